import type { DataBinder } from '../binders/data-binder.js';
import { makeWrites, plannedWrites, runsSetters } from '../binding/drafts/assign-draft.js';
import type { Draft } from '../binding/drafts/draft.js';
import { changesOf } from '../binding/drafts/stored-objects.js';
import type { UndoLog } from '../binding/drafts/undo-log.js';
import type { Input } from '../binding/input.js';
import { reportUnbound } from '../binding/report-unbound.js';
import { type MaybePromise, andThen, asMaybePromise } from '../core/promises.js';
import { type Members, findDescriptor } from '../core/values.js';
import type { BindingResult } from '../results/binding-result.js';
import type { ResolverContext } from './resolvers/resolver.js';
import type { RouteStep } from './route-plan.js';

/** An argument that has been bound onto the draft of a stored object. */
export interface Edit {
  readonly step: RouteStep;
  readonly draft: Draft;
  readonly input: Input;
  readonly result: BindingResult;
  /** The binder that `initBinder` has set up, if the route has that. */
  readonly binder: DataBinder | undefined;
}

/** Takes a result's errors back if all may be due to old private state. The rules then decide once the changes are assigned. */
export function postponeVerdict({ step, draft, result }: Edit): void {
  if (result.hasErrors() && !step.options.assign && draft.doubts(result.allErrors)) result.clearErrors();
}

/** Validates once more if a getter or a method may have told the rules something that is no longer true. */
function validateIfMisread({ step, draft, result, binder }: Edit, hasRunSetters: boolean): MaybePromise<unknown> {
  if (result.hasErrors() || !draft.wasMisread(hasRunSetters)) return undefined;
  return binder ? binder.validateAsMarked() : step.typed!.plan.validation.validate(result, result.caller, 'async');
}

/** Calls `assign`, and notes what that has changed, even if it throws. */
function callAssign({ step, draft }: Edit, log: UndoLog, context: ResolverContext): MaybePromise<unknown> {
  const changes = changesOf(draft);
  const assign = (values: Members): unknown => step.options.assign!(draft.stored, values, context);
  const noteChanges = log.watch(draft);
  log.noteCollections(draft, assign);
  let assigned: MaybePromise<unknown>;
  try {
    // What an added validator has written is not the request's, so `assign` does not get it.
    for (const { key, field, value } of draft.changes) if (!field) draft.stored[key] = value;
    if (Object.keys(changes).length > 0) assigned = asMaybePromise(assign(changes));
    return assigned instanceof Promise ? assigned.finally(noteChanges) : undefined;
  } finally {
    if (!(assigned instanceof Promise)) noteChanges();
  }
}

/** Assigns an edit's changes to its stored object. A setter that refuses its value adds an error to the result. */
export function assignEdit(edit: Edit, log: UndoLog, context: () => ResolverContext): MaybePromise<unknown> {
  const { step, draft } = edit;
  if (step.options.assign) {
    const hasSetters = draft.changes.some(({ key }) => findDescriptor(draft.stored, key)?.set);
    return andThen(callAssign(edit, log, context()), () => validateIfMisread(edit, hasSetters));
  }
  const writes = plannedWrites(draft);
  const noteChanges = runsSetters(writes) ? log.watch(draft) : undefined;
  try {
    const refused = makeWrites(writes, noteChanges ? undefined : log);
    if (refused.length > 0) reportUnbound(edit.result, refused, edit.input);
  } finally {
    noteChanges?.();
  }
  return validateIfMisread(edit, noteChanges !== undefined);
}
