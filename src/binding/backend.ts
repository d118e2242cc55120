import type { ModelField } from '../model/model-fields.js';
import type { Slot } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import type { Class } from '../types/type.js';
import type { GroupSet } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import { slotWalker } from '../validation/walkers.js';
import type { Convert } from './binding-context.js';
import { beanInterpreter } from './converters/bean.js';
import { type ListPlan, listInterpreter } from './converters/collections.js';
import type { BeanBinding, EarlyChecks, ValuePlan } from './converters/plans.js';

/** The early checks of a class's fields and of its instances. */
export interface BeanChecks {
  readonly fields: ReadonlyMap<ModelField, EarlyChecks | undefined>;
  readonly own: readonly Rule[];
}

/** The validation of an argument: what the binder tries, and what is left for the walk that follows it. */
export interface SplitChecks {
  readonly early: EarlyChecks | undefined;
  readonly remaining: Walk | undefined;
}

/** How plans become converters: by generating code, or by interpreting them. */
export interface Backend {
  root(plan: ValuePlan): Convert;
  bean(binding: BeanBinding): Convert;
  list(plan: ListPlan): Convert;
  beanChecks(type: Class, groupSet: GroupSet): BeanChecks | undefined;
  split(slot: Slot, groupSet: GroupSet): SplitChecks;
}

/** The interpreter, which has no early checks. In a page's bundle `#binding-backend` is this file, so the generators stay out. */
export const backend = (): Backend => ({
  root: (plan) => plan.converter(),
  bean: beanInterpreter,
  list: listInterpreter,
  beanChecks: () => undefined,
  split: (slot, groupSet) => ({ early: undefined, remaining: slotWalker(slot, groupSet) }),
});
