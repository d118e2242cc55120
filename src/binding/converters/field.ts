import { type Members, readProperty } from '../../core/values.js';
import { transformedValue } from '../../interop/class-transformer/transformed-value.js';
import { type ModelField, sentNames } from '../../model/model-fields.js';
import { SEVERAL_VALUES } from '../../types/binding-failure.js';
import type { BindingContext } from '../binding-context.js';
import type { Draft } from '../drafts/draft.js';
import { isMissing, isRequired } from '../restrictions/required.js';
import { isEqualData, sentName } from '../sent-values.js';
import {
  type Assignment,
  UNKNOWN_FIELD,
  UNTOUCHED,
  convertField,
  heldValue,
  keepsAbsent,
  store,
  suppressField,
} from './assignment.js';
import type { FieldPlan } from './plans.js';

/** The different values that were sent under a field's name and its aliases, if there are several. */
function conflictIn(source: Members, field: ModelField): unknown[] | undefined {
  if (!field.options.aliases) return undefined;
  const values = sentNames(field)
    .map((name) => readProperty(source, name))
    .filter((value) => value !== undefined);
  return values.some((value) => !isEqualData(value, values[0], Infinity)) ? values : undefined;
}

/** A field that is not on the whitelist is like a key that no field declares. */
function skipUnlisted(assignment: Assignment, sent: unknown): typeof UNTOUCHED {
  const { plan, context } = assignment;
  if (plan.value.scope.isSuppressed) return suppressField(assignment, sent);
  if (sent !== undefined && context.settings.rejectsUnknown) context.reject(sent, UNKNOWN_FIELD);
  return UNTOUCHED;
}

/** Whether a schema's default fills the field if nothing is sent for it, or nothing that may be set. */
function takesTypeDefault(assignment: Assignment): boolean {
  const { field, value } = assignment.plan;
  if (!value.whenAbsent || field.isAccessor || keepsAbsent(assignment)) return false;
  return heldValue(assignment) === undefined;
}

function fieldValue(assignment: Assignment, sent: unknown): unknown {
  const { plan, source, context } = assignment;
  const { field, value } = plan;
  if (plan.choice === undefined && plan.isWhitelisted?.(context) === false) return skipUnlisted(assignment, sent);
  if (isRequired(value.scope) && isMissing(sent)) return UNTOUCHED;
  const conflict = conflictIn(source, field);
  if (conflict && !value.scope.isSuppressed) return context.reject(conflict, SEVERAL_VALUES);
  const transforms = field.transform !== undefined;
  const isAbsent =
    sent === undefined ||
    (transforms ? value.scope.isSuppressed : value.scope.suppressesAll(field.type, sent, context.input));
  if (isAbsent && takesTypeDefault(assignment)) {
    suppressField(assignment, sent);
    const filled = value.whenAbsent!(context, undefined, () => UNTOUCHED);
    return filled === undefined ? UNTOUCHED : filled;
  }
  if (transforms) return transformedValue(assignment, sent);
  return isAbsent ? suppressField(assignment, sent) : convertField(assignment, sent);
}

/** Whether binding a field can do something even when its key is absent. */
export const actsWhenAbsent = ({ field, value }: FieldPlan): boolean => Boolean(field.transform || value.whenAbsent);

/** Whether a field only converts and assigns, unless an alias is sent or all of its value is suppressed. */
export function isPlainField(plan: FieldPlan): boolean {
  const { scope, direct } = plan.value;
  const isRestricted = scope.isSuppressed || isRequired(scope) || (scope.allowsOnlyParts && direct !== undefined);
  return !actsWhenAbsent(plan) && !plan.field.isAccessor && !plan.choose && !isRestricted;
}

/** Binds one field of any kind. Gives what it stored, or a `Deferred` that will store it. */
export function bindField(
  plan: FieldPlan,
  source: Members,
  bean: Members,
  context: BindingContext,
  depth: number,
  existing?: object,
  draft?: Draft,
): unknown {
  const assignment = { plan, source, bean, context, depth, draft, isExisting: existing !== undefined };
  const named = readProperty(source, sentName(source, plan.field));
  // A stored discriminator that was not sent is no change.
  if (draft && named === undefined && plan.choice !== undefined && heldValue(assignment) !== undefined)
    return undefined;
  const sent = plan.choice !== undefined && typeof named !== 'number' ? plan.choice : named;
  const start = context.unbound.length;
  return store(assignment, sent, fieldValue(assignment, sent), start);
}

/** For generated code, which has converted a value and cannot simply assign it. `start` is from before that. */
export const storeField = (
  plan: FieldPlan,
  source: Members,
  bean: Members,
  context: BindingContext,
  sent: unknown,
  value: unknown,
  start: number,
): unknown => store({ plan, source, bean, context, depth: 0, draft: undefined, isExisting: false }, sent, value, start);
