import type { Condition } from '../declarations/constraint.js';
import { hasCreator } from '../declarations/creator.js';
import { Group } from '../declarations/groups.js';
import { type Model, holdsRequiredClass, modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type Slot, isBuiltInType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { cascades } from '../model/slot.js';
import { storedReader } from '../model/stored-value.js';
import type { FromStored } from '../types/definition.js';
import type { Class } from '../types/type.js';
import { type GroupSet, type Order, PRESENCE_ONLY, convertedOrder, orderOf } from './order.js';
import type { ValidationContext } from './validation-context.js';

/** The objects that the walk is inside of, by which it knows a cycle. */
export interface WalkFrame {
  readonly bean: unknown;
  readonly walk: unknown;
  readonly parent: WalkFrame | undefined;
}

/** Whether the same walk is already under way for an object. */
export function isInside(frame: WalkFrame | undefined, bean: unknown, walk: unknown): boolean {
  for (let at = frame; at; at = at.parent) if (at.bean === bean && at.walk === walk) return true;
  return false;
}

/** Checks a value, and adds what it finds to the context. `bean` is the object that has the value. */
export type Walk = (value: unknown, context: ValidationContext, frame?: WalkFrame, bean?: unknown) => void;

/** How validation goes on into a nested value. */
export interface Cascade {
  /** Checks the value by its own class. */
  readonly walk: Walk;
  /** The groups that the value is validated for, unless they are a sequence. */
  readonly groupSet: GroupSet | undefined;
  readonly condition?: Condition | undefined;
  /** What is checked where the condition does not hold. */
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
  /** For a container: checks what its own class declares, if it is a subclass of `Array`, `Set` or `Map`. */
  readonly subclass?: Cascade | undefined;
  /** Reads what an object holds, such as an ORM's decimal or collection, as a value of the slot's type. */
  readonly read?: FromStored | undefined;
  /** Whether it is a field that a `Creator` takes. That makes a whole instance, even under `partial`. */
  readonly isForCreator?: boolean;
}

/** Whether a plan checks anything beyond the value's own rules. */
export const goesInside = ({ cascade, element, key, subclass }: SlotPlan): boolean =>
  (cascade ?? element ?? key ?? subclass) !== undefined;

/** The groups that one marker asks for, and the condition under which it does. */
export interface Branch {
  readonly order: Order;
  readonly condition?: Condition | undefined;
}

/** What is checked on an object: its fields, then its class's own rules. */
export interface BeanPlan {
  readonly fields: readonly { readonly field: ModelField; readonly plan: SlotPlan }[];
  readonly own: SlotPlan;
  readonly mayCycle: boolean;
}

/** Which of a model's declarations a plan is for. */
export interface RuleSelection {
  readonly includes: (rule: Rule) => boolean;
  /** Absent if nested values are left out. */
  readonly nested?: {
    readonly groupSet: GroupSet;
    readonly cascade: (slot: Slot, branches: readonly Branch[], otherwise?: Cascade) => Cascade;
  };
}

/** Tells whether a rule runs for a group set. */
export const inGroupSet =
  (groupSet: GroupSet) =>
  (rule: Rule): boolean =>
    rule.isInEveryGroup ||
    (rule.constraint.foreign !== undefined && groupSet.size > 0) ||
    rule.groups.some((group) => groupSet.has(group));

function planRules(all: readonly Rule[], { includes }: RuleSelection): SlotPlan {
  const rules = all.filter(includes);
  return { rules: rules.filter((rule) => !rule.isAsync), asyncRules: rules.filter((rule) => rule.isAsync) };
}

/** The groups that the objects in a slot are validated for, if any. */
export function nestedOrder(slot: Slot, groupSet: GroupSet, inherited: Order | undefined): Order | undefined {
  if (groupSet.size === 0) return undefined;
  if (!cascades(slot)) return slot.marker ? undefined : inherited;
  const groups = slot.marker!.hints.filter((hint) => hint instanceof Group);
  if (groups.length > 0) return orderOf(groups);
  return inherited && slot.conversions.size === 0 ? inherited : convertedOrder(groupSet, slot.conversions);
}

/** Whether a rule's whole verdict needs none of the user's code. */
export const isBuiltInTest = ({ test, condition }: Rule): boolean => test !== undefined && !condition;

/** Whether none of a plan's own rules needs the user's code. */
export const hasOnlyTests = ({ rules, asyncRules }: SlotPlan): boolean =>
  asyncRules.length === 0 && rules.every(isBuiltInTest);

/** The plan, or `undefined` if it has nothing to check. */
export const unlessEmpty = (plan: SlotPlan): SlotPlan | undefined =>
  plan.rules.length + plan.asyncRules.length > 0 || goesInside(plan) ? plan : undefined;

/** A branch for each marker of a slot. With none of its own, an element has those of its container. */
export function branchesOf(slot: Slot, groupSet: GroupSet, inherited: readonly Branch[]): readonly Branch[] {
  if (!slot.marker) return inherited;
  const [only] = inherited.length === 1 ? inherited : [];
  const own = (slot.markers.length > 1 ? slot.markers : [slot.marker]).flatMap((marker) => {
    const order = nestedOrder({ ...slot, marker }, groupSet, only?.order);
    return order ? { order, condition: marker.condition } : [];
  });
  return only || own.length === 0 ? own : [...inherited, ...own];
}

/** The plan for one value, or `undefined` if there is nothing to check. A container hands its markers to its elements. */
export function planSlot(
  slot: Slot,
  selection: RuleSelection,
  outer: { branches?: readonly Branch[]; checksRequiredInside?: boolean } = {},
): SlotPlan | undefined {
  const { type } = slot;
  const { nested } = selection;
  const branches = nested ? branchesOf(slot, nested.groupSet, outer.branches ?? []) : [];
  const { rules, asyncRules } = planRules(slot.rules, selection);
  const isContainer = type?.kind === 'container';
  const element = isContainer ? planSlot(type.element, selection, { ...outer, branches }) : undefined;
  const key = isContainer ? planSlot(type.key, selection) : undefined;
  const mayHoldClass = nested && !isBuiltInType(type);
  const otherwise =
    mayHoldClass && !isContainer && outer.checksRequiredInside
      ? nested.cascade(slot, [{ order: PRESENCE_ONLY }])
      : undefined;
  const marked = mayHoldClass && branches.length > 0 ? nested.cascade(slot, branches, otherwise) : undefined;
  const looksAtValue = element ?? key ?? [...rules, ...asyncRules].some((rule) => !rule.constraint.passesAnyValue);
  return unlessEmpty({
    rules,
    asyncRules,
    element,
    key,
    cascade: isContainer ? undefined : (marked ?? otherwise),
    subclass: isContainer ? marked : undefined,
    read: looksAtValue ? storedReader(slot) : undefined,
  });
}

/**
 * Whether the required fields of a nested `RequiredByDefault` object are checked although the field has no `Valid`.
 * `NotValidated` turns that off, unless the field's own class is `RequiredByDefault` too.
 */
function checksRequiredInside(field: ModelField): boolean {
  const optsOut = field.marker?.name === 'NotValidated' && !modelOf(field.owner).isRequiredByDefault;
  return !optsOut && field.isBound && holdsRequiredClass(field.type);
}

const goesDeeper = (plan: SlotPlan | undefined): boolean =>
  Boolean(plan && (plan.cascade || plan.subclass || goesDeeper(plan.element)));

/** The plan for the instances of a class. */
export function planBean({ fields, rules }: Pick<Model, 'fields' | 'rules'>, selection: RuleSelection): BeanPlan {
  const planned = fields.flatMap((field) => {
    const plan = planSlot(field, selection, { checksRequiredInside: checksRequiredInside(field) });
    if (!plan) return [];
    return { field, plan: field.isBound && hasCreator(field.owner) ? { ...plan, isForCreator: true } : plan };
  });
  return { fields: planned, own: planRules(rules, selection), mayCycle: planned.some(({ plan }) => goesDeeper(plan)) };
}
