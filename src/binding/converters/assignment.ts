import { type Members, hasMembers, isBlank, isIterable, readProperty } from '../../core/values.js';
import type { ModelField } from '../../model/model-fields.js';
import { isTextType } from '../../model/resolved-type.js';
import { BindingFailure, typeMismatch } from '../../types/binding-failure.js';
import { isEmptyUpload } from '../../types/file.js';
import type { BindingContext } from '../binding-context.js';
import type { Draft } from '../drafts/draft.js';
import { Deferred, defer } from '../lookups.js';
import { sentName } from '../sent-values.js';
import { type FieldPlan, convertMember } from './plans.js';

/** A `@Transform` or a setter has thrown. */
export const NOT_TRANSFORMED = typeMismatch('transform');

/** A key that no field takes, under `unknownFields: 'reject'`. */
export const UNKNOWN_FIELD = new BindingFailure('unknownField', '{unknownField}');

/** Leaves a field as it is, even where a blank would clear it. */
export const UNTOUCHED = Symbol('untouched');

/** Sets a field to `undefined`, even over its default. */
export const UNSET = Symbol('unset');

/** The place of one field in one binding. */
export interface Assignment {
  readonly plan: FieldPlan;
  readonly source: Members;
  /** A new object, or the view of `draft`. */
  readonly bean: Members;
  readonly context: BindingContext;
  readonly depth: number;
  /** Present if the bean's values are stored ones, and not defaults. */
  readonly draft: Draft | undefined;
  /** Whether the bean was there before this binding. */
  readonly isExisting: boolean;
}

/** Whether a field that was not sent stays as it is, with no default of its type or its transform. */
export const keepsAbsent = ({ context, draft }: Assignment): boolean => context.settings.partial || draft !== undefined;

/** The value that the field has so far. */
export const heldValue = ({ plan: { field }, bean, draft }: Assignment): unknown =>
  draft ? draft.peek(field.property) : readProperty(bean, field.property);

/** The object in the field of an existing bean, if it keeps what was not sent. */
export function heldObject(assignment: Assignment): object | undefined {
  const { plan, context, draft, isExisting } = assignment;
  if (!isExisting || plan.value.direct || plan.field.type?.kind === 'container') return undefined;
  const held = heldValue(assignment);
  return hasMembers(held) && !isIterable(held) && (draft || context.setup?.keeps?.(held)) ? held : undefined;
}

/** Whether a blank in a form clears a text field. It does for `Optional` and `Nullable`, since a form cannot leave a box out. */
export const isClearedByBlank = (field: ModelField): boolean =>
  (field.clearsToUndefined === true || field.presence.nullableLevel >= 0) && isTextType(field.type);

/** Converts a value to the type of the field. */
export function convertField(assignment: Assignment, value: unknown): unknown {
  const { plan, source, bean, context, depth } = assignment;
  if (value === undefined || value === null) return value;
  if (isClearedByBlank(plan.field) && context.input.isForm && isBlank(value)) return undefined;
  const valuePlan = plan.choose?.(value, source, bean, context) ?? plan.value;
  assignment.draft?.noteSent(plan.field, value, plan.value.scope);
  return convertMember(valuePlan, value, source, sentName(source, plan.field), context, depth, heldObject(assignment));
}

/** Notes that what was sent for the field may not be set. */
export function suppressField({ plan, context }: Assignment, sent: unknown): typeof UNTOUCHED {
  if (sent !== undefined) plan.value.scope.suppress(plan.field.type, sent, context);
  return UNTOUCHED;
}

/** Sets a property of a bean. As in Spring, a setter that throws refuses the value. */
function assign({ plan, bean, context, draft }: Assignment, value: unknown, sent: unknown): void {
  const { field } = plan;
  if (draft) return draft.change(field, value, sent, plan.value.scope, context);
  try {
    bean[field.property] = value;
  } catch (error) {
    if (!field.isAccessor) throw error;
    context.reject(sent, NOT_TRANSFORMED);
  }
}

/** The value to assign where there is none, or `UNTOUCHED`. A blank leaves a default, but clears a stored value. */
function clearedValue(assignment: Assignment, value: null | undefined, sent: unknown): unknown {
  const { context } = assignment;
  const { field } = assignment.plan;
  const cleared = field.clearsToUndefined ? undefined : null;
  // A form has no null: it stands for a marker, which says that the field was left empty.
  if (value === null) return context.input.isForm && sent === null ? cleared : null;
  if (sent === undefined || isEmptyUpload(sent)) return UNTOUCHED;
  if (field.clearsToUndefined || isClearedByBlank(field) || keepsAbsent(assignment)) return cleared;
  const isNullable = field.mayBeNull && !field.mayBeAbsent;
  return isNullable && heldValue(assignment) === undefined ? null : UNTOUCHED;
}

function assignUnlessRefused(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const { context } = assignment;
  if (value === UNTOUCHED || (value === undefined && context.hasRejected(start))) return value;
  const stored = value === UNSET ? undefined : (value ?? clearedValue(assignment, value as null | undefined, sent));
  if (stored !== UNTOUCHED && !(stored === undefined && context.isFull)) assign(assignment, stored, sent);
  return stored;
}

function storeLater(assignment: Assignment, sent: unknown, deferred: Deferred): Deferred {
  const { plan, bean, context } = assignment;
  return defer(() => {
    const start = context.unbound.length;
    const { path } = context.lookups!;
    path.push({ field: plan.field, bean });
    const value = deferred.finish(context);
    path.pop();
    return store(assignment, sent, value, start);
  });
}

/** Assigns a converted value, now or after its lookups, and puts what was not bound since `start` under the field. */
export function store(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const stored =
    value instanceof Deferred
      ? storeLater(assignment, sent, value)
      : assignUnlessRefused(assignment, sent, value, start);
  assignment.context.prependStep(start, assignment.plan.field);
  return stored;
}
