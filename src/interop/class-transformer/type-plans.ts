import type { Convert } from '../../binding/binding-context.js';
import type { EarlyChecks, FieldPlan, PlanValue, ValuePlan } from '../../binding/converters/plans.js';
import type { Scope } from '../../binding/restrictions/scope.js';
import { getOrSet } from '../../core/cache.js';
import { isPlainObject } from '../../core/values.js';
import type { ModelField } from '../../model/model-fields.js';
import type { ResolvedType } from '../../model/resolved-type.js';
import { listOfType, resolveType } from '../../model/slot.js';

/** For a `@Type` that does not tell whether the field holds one value or a list. */
export function planOneOrMany(
  planValue: PlanValue,
  type: ResolvedType,
  { options, where, transform, rules }: ModelField,
  scope: Scope,
  checks?: EarlyChecks,
): ValuePlan {
  // A transform may wrap one value in a list. Whatever it makes is restricted again.
  const one = planValue(type, options, transform ? scope.after(0) : scope);
  const many = planValue(listOfType(type, where), options, scope, undefined, transform ? [] : rules);
  const convert: Convert = (sent, context, depth, existing) =>
    (Array.isArray(sent) ? many : one).converter()(sent, context, depth, existing);
  return {
    type,
    scope,
    checks,
    converter: () => convert,
    wrongType: one.wrongType,
    convertLiteral: one.convertLiteral,
  };
}

/** Plans a class that the data has chosen. An existing object of another class is replaced. */
function planChosen(planValue: PlanValue, chosen: object, field: ModelField, scope: Scope): ValuePlan {
  const plan = planOneOrMany(planValue, resolveType(chosen, field.where), field, scope.orFirstElement);
  const fits = (held: unknown): boolean =>
    isPlainObject(held) || (typeof chosen === 'function' && held instanceof chosen);
  const convert: Convert = (sent, context, depth, existing) =>
    plan.converter()(sent, context, depth, fits(existing) ? existing : undefined);
  return { ...plan, converter: () => convert };
}

/** For a `@Type` whose function looks at the data. */
export function typeChooser(planValue: PlanValue, field: ModelField, scope: Scope): FieldPlan['choose'] {
  if (!field.typeFor) return undefined;
  const plans = new WeakMap<object, ValuePlan>();
  return (_, source, bean) => {
    const chosen = field.typeFor!(source, bean);
    return getOrSet(plans, chosen, () => planChosen(planValue, chosen, field, scope));
  };
}
