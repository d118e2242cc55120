import { failedOnAbsentField } from '../../core/absent-fields.js';
import type { Condition, ConstraintContext, ConstraintDeclaration, ConstraintKind } from '../constraint.js';
import type { Declaration } from '../store.js';

// A mapped class keeps conditions, rules and getters that were written for a class with more fields.

/** Whether the user's code threw because it read a field that the mapped class lets an object lack. */
export type FailedOnAbsent = (error: unknown, bean: unknown, runAgain: () => unknown) => boolean;

/** The test for a class whose objects may lack these fields; `undefined` if there are none. */
export function absenceTest(lackable: readonly string[]): FailedOnAbsent | undefined {
  if (lackable.length === 0) return undefined;
  return (error, bean, runAgain) =>
    failedOnAbsentField(
      error,
      runAgain,
      lackable.map((name) => [bean as object, name]),
    );
}

/** A condition that needs an absent field does not hold. */
export function withTolerantCondition<D extends Declaration & { readonly condition?: Condition | undefined }>(
  declaration: D,
  failedOnAbsent: FailedOnAbsent | undefined,
): D {
  const own = declaration.condition;
  if (!own || !failedOnAbsent) return declaration;
  const condition: Condition = (bean) => {
    try {
      return own(bean);
    } catch (error) {
      if (failedOnAbsent(error, bean, () => own(bean))) return false;
      throw error;
    }
  };
  return { ...declaration, condition };
}

/** For a second run of a rule, which must not report again. */
const muted = (context: ConstraintContext): ConstraintContext =>
  new Proxy(context, { get: (target, key) => (key === 'addViolation' ? () => {} : Reflect.get(target, key)) });

/** A class-level rule that needs an absent field passes. A rejection is never taken for that. */
export function withTolerantCheck(
  rule: ConstraintDeclaration,
  failedOnAbsent: FailedOnAbsent | undefined,
): ConstraintDeclaration {
  const makeCheck = rule.constraint.check;
  if (!makeCheck || !failedOnAbsent) return rule;
  const check: ConstraintKind['check'] = (attributes, place) => {
    const own = makeCheck(attributes, place);
    return (bean, context, instances) => {
      try {
        return own(bean, context, instances);
      } catch (error) {
        if (failedOnAbsent(error, bean, () => own(bean, muted(context), instances))) return true;
        throw error;
      }
    };
  };
  return { ...rule, constraint: { ...rule.constraint, check } };
}

/** A getter that needs an absent field gives `undefined`. */
export function withTolerantGetter(
  descriptor: PropertyDescriptor,
  failedOnAbsent: FailedOnAbsent | undefined,
): PropertyDescriptor {
  const { get } = descriptor;
  if (!get || !failedOnAbsent) return descriptor;
  return {
    ...descriptor,
    get() {
      try {
        return get.call(this);
      } catch (error) {
        if (failedOnAbsent(error, this, () => get.call(this))) return undefined;
        throw error;
      }
    },
  };
}
