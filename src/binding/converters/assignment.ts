import { isBlank, readProperty } from '../../core/values.js';
import type { ModelField } from '../../model/model.js';
import { classesIn, isTextType } from '../../model/resolved-type.js';
import { BindingFailure, typeMismatch } from '../../types/binding-failure.js';
import type { BindingContext } from '../binding-context.js';
import { type Members, hasMembers, sentName } from '../sent-values.js';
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
  readonly bean: Members;
  readonly context: BindingContext;
  readonly depth: number;
  readonly isExisting: boolean;
}

/** Whether the bean's values are stored ones, and not defaults. */
export const isStored = ({ context, isExisting }: Assignment): boolean =>
  isExisting && context.setup?.isStored === true;

/** Whether a field that was not sent stays as it is, with no default of its type or its transform. */
export const keepsAbsent = (assignment: Assignment): boolean =>
  assignment.context.settings.partial || isStored(assignment);

/** The object in the field of an existing bean, which keeps what was not sent. */
export function heldObject({ plan: { field }, bean, context, isExisting }: Assignment): object | undefined {
  if (!isExisting || field.mayBeList || field.type?.kind === 'container') return undefined;
  const held = readProperty(bean, field.property);
  const classes = classesIn(field.type);
  const fits =
    classes.some((type) => held instanceof type) || (classes.length > 0 && context.setup?.isStored && hasMembers(held));
  return fits ? (held as object) : undefined;
}

/** A form cannot leave out a text box, so there a blank is no value for `Optional` or `Nullable` text either. */
export const isClearedByBlank = (field: ModelField): boolean =>
  (field.clearsToUndefined === true || field.presence.nullableLevel >= 0) && isTextType(field.type);

/** Converts a value to the type of the field. */
export function convertField(assignment: Assignment, value: unknown): unknown {
  const { plan, source, bean, context, depth } = assignment;
  if (value === undefined || value === null) return value;
  if (isClearedByBlank(plan.field) && context.input.isForm && isBlank(value)) return undefined;
  const valuePlan = plan.choose?.(value, source, bean, context) ?? plan.value;
  return convertMember(valuePlan, value, source, sentName(source, plan.field), context, depth, heldObject(assignment));
}

/** Notes that what was sent for the field may not be set. */
export function suppressField({ plan, context }: Assignment, sent: unknown): typeof UNTOUCHED {
  if (sent !== undefined) plan.value.scope.suppress(plan.field.type, sent, context);
  return UNTOUCHED;
}
