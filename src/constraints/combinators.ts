import { isPlainObject } from '../core/values.js';
import { findDeclaration } from '../declarations/annotation.js';
import {
  type Constraint,
  type ConstraintKind,
  type ConstraintOptions,
  constraintOf,
} from '../declarations/constraint.js';
import type { AllChecked } from '../declarations/when.js';
import type { ElementAnnotation } from '../types/type.js';

type Rules = readonly ElementAnnotation<never>[];

/** Joins rules into one, with one violation. The options may follow the rules. */
export interface Combinator {
  <R extends Rules>(...rules: R): Constraint<AllChecked<R>>;
  <R extends Rules>(...rulesAndOptions: [...rules: R, options: ConstraintOptions]): Constraint<AllChecked<R>>;
}

function combinator(name: string, quorum: ConstraintKind['quorum']): Combinator {
  return (...given: unknown[]) => {
    const options = isPlainObject(given.at(-1)) ? (given.pop() as object) : {};
    const parts = (): unknown[] => {
      if (given.length === 0) throw new TypeError(`${name} needs at least one rule.`);
      if (given.some((rule) => (findDeclaration(rule) as ConstraintOptions | undefined)?.groups)) {
        throw new TypeError(`the rules in ${name} cannot have groups of their own. Give the groups to ${name}.`);
      }
      return given;
    };
    return constraintOf<never>({ name, quorum, defaults: {}, parts }, options) as never;
  };
}

/** At least one of the rules must hold. */
export const AnyOf = /* @__PURE__ */ combinator('AnyOf', 'any');
/** Every rule must hold. Unlike repeated constraints, they give one violation between them. */
export const AllOf = /* @__PURE__ */ combinator('AllOf', 'all');
/** None of the rules may hold. */
export const NoneOf = /* @__PURE__ */ combinator('NoneOf', 'none');
