import { Group } from '../declarations/groups.js';
import { type Model, type ModelField, holdsRequiredClass, modelOf } from '../model/model.js';
import { type ResolvedType, definitionOf } from '../model/resolved-type.js';
import type { Condition, Rule } from '../model/rule.js';
import { type Slot, cascades } from '../model/slot.js';
import type { Class } from '../types/type.js';
import { PRESENCE_ONLY, type Order, type Pass, convertedOrder, orderOf } from './order.js';
import type { ValidationContext } from './validation-context.js';

/** The objects that the walk is inside of, by which it knows a cycle. */
export interface Frame {
  readonly bean: unknown;
  readonly walk: unknown;
  readonly parent: Frame | undefined;
}

/** Whether the same walk is already under way for an object. */
export function isInside(frame: Frame | undefined, bean: unknown, walk: unknown): boolean {
  for (let at = frame; at; at = at.parent) if (at.bean === bean && at.walk === walk) return true;
  return false;
}

/** Checks a value, and adds what it finds to the run. */
export type Walk = (value: unknown, context: ValidationContext, frame?: Frame, bean?: unknown) => void;

/** The way on into a nested value. */
export interface Cascade {
  /** Goes by the value's own class. */
  readonly walk: Walk;
  /** The groups that the value is validated for, unless they are a sequence. */
  readonly pass: Pass | undefined;
  readonly condition?: Condition | undefined;
  /** The way on where the condition does not hold. */
  readonly otherwise?: Cascade | undefined;
  /** The short cut for a value of exactly the declared class. */
  readonly expected:
    | {
        readonly type: Class;
        readonly walker: () => Walk;
        readonly plan: () => BeanPlan | undefined;
      }
    | undefined;
}

/** What is checked on one value. */
export interface SlotPlan {
  readonly rules: readonly Rule[];
  /** Queued only if the value passes `rules`. */
  readonly asyncRules: readonly Rule[];
  readonly element?: SlotPlan | undefined;
  readonly key?: SlotPlan | undefined;
  readonly cascade?: Cascade | undefined;
}

/** What is checked on an object: its fields, then its class's own rules. */
export interface BeanPlan {
  readonly fields: readonly { readonly field: ModelField; readonly plan: SlotPlan }[];
  readonly own: SlotPlan;
  readonly mayCycle: boolean;
}

/** Which of a model's declarations a plan is for. */
export interface Selection {
  readonly includes: (rule: Rule) => boolean;
  /** Absent if nested values are left out. */
  readonly nested?: {
    readonly pass: Pass;
    readonly cascade: (type: ResolvedType | undefined, order: Order, slot: Slot) => Cascade;
  };
}

/** Tells whether a rule runs for the groups of a pass. */
export const inPass =
  (pass: Pass) =>
  (rule: Rule): boolean =>
    rule.isInEveryGroup ||
    (rule.constraint.foreign !== undefined && pass.size > 0) ||
    rule.groups.some((group) => pass.has(group));

function planRules(all: readonly Rule[], { includes }: Selection): SlotPlan {
  const rules = all.filter(includes);
  return { rules: rules.filter((rule) => !rule.isAsync), asyncRules: rules.filter((rule) => rule.isAsync) };
}

/** The groups that the objects in a slot are validated for, if any. */
export function nestedOrder(slot: Slot, pass: Pass, inherited: Order | undefined): Order | undefined {
  if (pass.size === 0) return undefined;
  if (!cascades(slot)) return slot.marker ? undefined : inherited;
  const groups = slot.marker!.hints.filter((hint) => hint instanceof Group);
  if (groups.length > 0) return orderOf(groups);
  return inherited && slot.conversions.size === 0 ? inherited : convertedOrder(pass, slot.conversions);
}

/** Whether a rule's whole verdict needs none of the user's code. */
export const isBuiltInTest = ({ test, condition }: Rule): boolean => test !== undefined && !condition;

/** Leaves out a plan that has nothing to check. */
export const unlessEmpty = (plan: SlotPlan): SlotPlan | undefined =>
  plan.rules.length + plan.asyncRules.length > 0 || plan.element || plan.key || plan.cascade ? plan : undefined;

/** The plan for one value, or `undefined` if there is nothing to check. A container hands its marker to its elements. */
export function planSlot(
  slot: Slot,
  selection: Selection,
  outer?: { order?: Order; condition?: Condition; keepsTypesTrue?: boolean },
): SlotPlan | undefined {
  const { type } = slot;
  const { nested } = selection;
  const order = nested && nestedOrder(slot, nested.pass, outer?.order);
  const condition = slot.marker ? slot.marker.condition : outer?.condition;
  const own = planRules(slot.rules, selection);
  if (type?.kind === 'container') {
    const element = planSlot(type.element, selection, { ...outer, order, condition });
    return unlessEmpty({ ...own, element, key: planSlot(type.key, selection) });
  }
  if (!nested || definitionOf(type)?.checkedAs !== undefined) return unlessEmpty(own);
  const otherwise = outer?.keepsTypesTrue ? nested.cascade(type, PRESENCE_ONLY, slot) : undefined;
  return unlessEmpty({
    ...own,
    cascade: order ? { ...nested.cascade(type, order, slot), condition, otherwise } : otherwise,
  });
}

/** A `RequiredByDefault` object is true to its type even without `Valid`. Only a lenient class can opt out of that. */
function keepsTypesTrue(field: ModelField): boolean {
  const optsOut = field.marker?.name === 'NotValidated' && !modelOf(field.owner).isRequiredByDefault;
  return !optsOut && field.isBound && holdsRequiredClass(field.type);
}

const goesDeeper = (plan: SlotPlan | undefined): boolean => Boolean(plan && (plan.cascade || goesDeeper(plan.element)));

/** The plan for the instances of a class. */
export function planBean({ fields, rules }: Pick<Model, 'fields' | 'rules'>, selection: Selection): BeanPlan {
  const planned = fields.flatMap((field) => {
    const plan = planSlot(field, selection, { keepsTypesTrue: keepsTypesTrue(field) });
    return plan ? { field, plan } : [];
  });
  return { fields: planned, own: planRules(rules, selection), mayCycle: planned.some(({ plan }) => goesDeeper(plan)) };
}
