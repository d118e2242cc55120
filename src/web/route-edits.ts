import type { DataBinder } from '../binders/data-binder.js';
import { makeWrites, plannedWrites, runsSetters } from '../binding/drafts/assign-draft.js';
import type { Draft } from '../binding/drafts/draft.js';
import { changesOf } from '../binding/drafts/stored-objects.js';
import type { UndoLog } from '../binding/drafts/undo-log.js';
import type { Input } from '../binding/input.js';
import type { Members } from '../binding/sent-values.js';
import { type MaybePromise, andThen, asMaybePromise } from '../core/promises.js';
import type { BindingResult } from '../results/binding-result.js';
import { reportUnbound } from '../binding/report-unbound.js';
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

/** Validates once more if a getter or a method may have told the rules something that is no longer true. */
function validateIfMisread({ step, draft, result, binder }: Edit, hasRunSetters: boolean): MaybePromise<unknown> {
  if (result.hasErrors() || !draft.wasMisread(hasRunSetters)) return undefined;
  return binder ? binder.validateAsMarked() : step.typed!.plan.validation.validate(result, result.caller, 'async');
}

function callAssign({ step, draft }: Edit, log: UndoLog, context: ResolverContext): MaybePromise<unknown> {
  const changes = changesOf(draft);
  const assign = (values: Members): unknown => step.options.assign!(draft.stored, values, context);
  log.noteAllState(draft);
  log.noteCollections(draft, assign);
  // What an added validator has written is not the request's, so `assign` does not get it.
  for (const { key, field, value } of draft.changes) if (!field) draft.stored[key] = value;
  if (Object.keys(changes).length === 0) return undefined;
  return asMaybePromise(assign(changes));
}

/** Assigns an edit's changes to its stored object. A setter that refuses its value adds an error to the result. */
export function assignEdit(edit: Edit, log: UndoLog, context: () => ResolverContext): MaybePromise<unknown> {
  if (edit.step.options.assign) return andThen(callAssign(edit, log, context()), () => validateIfMisread(edit, false));
  const writes = plannedWrites(edit.draft);
  const refused = makeWrites(writes, log);
  if (refused.length > 0) reportUnbound(edit.result, refused, edit.input);
  return validateIfMisread(edit, runsSetters(writes));
}
