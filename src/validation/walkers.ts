import { backend } from '#validation-backend';
import { lazy } from '../core/cache.js';
import { classOf, isIterator, isPlainObject } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { Default, withAncestors } from '../declarations/groups.js';
import { type Model, modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type ResolvedType, type Slot, classFor, classesIn } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { cascades } from '../model/slot.js';
import { hidesFields } from '../model/stored-value.js';
import type { Class } from '../types/type.js';
import { forEachElement, hasElements } from './elements.js';
import { interpretBean } from './interpret.js';
import {
  type GroupSet,
  type Order,
  cacheByGroupSet,
  groupSetOf,
  joinedOrder,
  onlyGroupSet,
  walkOrder,
  walkSequences,
} from './order.js';
import {
  type BeanPlan,
  type Branch,
  type Cascade,
  type RuleSelection,
  type Walk,
  type WalkFrame,
  inGroupSet,
  isInside,
  planBean,
  planSlot,
} from './plan.js';
import { type ValidationContext, isPending } from './validation-context.js';

/** What `Default` stands for in a class with a `GroupSequence`. */
type DefaultSequence = Model['defaultSequence'];

/**
 * The walk for a group set, made of those that `walkFor` gives. Where `Default` is redefined, its sequence applies
 * to the class's own rules and does not cascade.
 */
export function walkWithDefault(
  sequence: DefaultSequence,
  groupSet: GroupSet,
  nested: RuleSelection['nested'],
  walkFor: (selection: RuleSelection) => Walk,
): Walk {
  if (!sequence || !groupSet.has(Default)) return walkFor({ includes: inGroupSet(groupSet), nested });
  const isSequenced = (rule: Rule): boolean => rule.level <= sequence.level;
  const inOthers = inGroupSet(groupSetOf([...groupSet].filter((group) => group !== Default)));
  const steps = sequence.groups.map((group) => {
    const inStep = inGroupSet(groupSetOf(withAncestors([group])));
    return walkFor({ includes: (rule) => isSequenced(rule) && inStep(rule) });
  });
  const rest = walkFor({ includes: (rule) => (isSequenced(rule) ? inOthers : inGroupSet(groupSet))(rule), nested });
  return (value, context, parent, bean) => {
    if (isInside(parent, value, steps)) return;
    const frame = { bean: value, walk: steps, parent };
    walkSequences([steps, [rest]], (walk) => walk(value, context, frame, bean), context, 'any violation');
  };
}

const modelWalk = (
  model: Model,
  groupSet: GroupSet,
  nested: RuleSelection['nested'],
  toWalk: (plan: BeanPlan) => Walk,
): Walk => walkWithDefault(model.defaultSequence, groupSet, nested, (selection) => toWalk(planBean(model, selection)));

/** Checks an instance of a class, for a group set. */
export const beanWalker = cacheByGroupSet((type: Class, groupSet): Walk =>
  modelWalk(modelOf(type), groupSet, { groupSet, cascade: cascadeFor }, backend().bean),
);

/** The one plan of a class for a group set, unless it has redefined `Default`. */
export function plainPlan(type: Class, groupSet: GroupSet): BeanPlan | undefined {
  const model = modelOf(type);
  return model.defaultSequence ? undefined : planBean(model, selectionFor(groupSet));
}

/**
 * A plain object is checked as the class that was declared for it, and so is a stored object of an unrelated class,
 * unless it is only a reference.
 */
function classToCheck(
  value: object,
  declared: ResolvedType | undefined,
  { isStored }: ValidationContext,
): Class | undefined {
  if (!isPlainObject(value)) {
    const classes = isStored ? classesIn(declared) : [];
    const isRelated = (type: Class): boolean => value instanceof type || hidesFields(value, modelOf(type));
    if (classes.length === 0 || classes.some(isRelated)) return classOf(value);
  }
  return classFor(declared, value);
}

const warned = new WeakSet<Slot>();

/** What a value is, with the fix, if `Valid` cannot check it. */
function whyUnchecked(slot: Slot, value: object): string | undefined {
  if (value instanceof Promise) return 'a promise. Await it first.';
  if (hasElements(value) && isIterator(value)) return 'an iterator, which checking would use up. Give it an array.';
  // With no type, a plain object is taken for a record. One that holds plain values was more likely meant to be checked.
  const isClassless =
    !slot.type &&
    isPlainObject(value) &&
    Object.values(value).some((item) => item !== undefined && typeof item !== 'object');
  return isClassless ? 'a plain object, which has no rules. Add Field(Class) to check it as that class.' : undefined;
}

/** Warns, once for a slot, of a value in it that `Valid` cannot check. */
function warnOfUnchecked(slot: Slot, value: object): void {
  const problem = warned.has(slot) ? undefined : whyUnchecked(slot, value);
  if (problem === undefined) return;
  warned.add(slot);
  warn(`${slot.where} has Valid, but got ${problem}`);
}

/** The objects that the `Valid` fields of an iterable object hold, which are reported there and not again as its elements. */
function heldInMarkedFields(bean: object, type: Class): Set<unknown> {
  const fields = modelOf(type).fields.filter((field) => cascades(field) && !field.marker!.condition);
  const held = fields.map(({ property }): unknown => Object.getOwnPropertyDescriptor(bean, property)?.value);
  return new Set(held.flatMap((one) => (Array.isArray(one) || one instanceof Set ? [...one] : one)));
}

const BUILT_IN_CONTAINERS = new Set<unknown>([Array, Set, Map, Object]);

/** Checks an object as a class, for each group of an order. */
function orderWalker(
  order: Order,
): (type: Class, value: object, context: ValidationContext, frame?: WalkFrame) => void {
  const groupSet = onlyGroupSet(order);
  return (type, value, context, frame) => {
    if (groupSet) beanWalker(type, groupSet)(value, context, frame);
    else walkSequences(order, (step) => beanWalker(type, step)(value, context, frame), context);
  };
}

/** Checks what a collection's own class declares. Its elements have a plan of their own. */
function subclassCascade(order: Order): Cascade {
  const walkAs = orderWalker(order);
  const walk: Walk = (value, context, frame) => {
    if (!hasElements(value) || BUILT_IN_CONTAINERS.has(value.constructor)) return;
    walkAs(classOf(value), value, context, frame);
  };
  return { walk, groupSet: undefined, expected: undefined };
}

/** Validates an object by its own class, and the elements of an iterable or a record by theirs. */
export function cascade(declared: ResolvedType | undefined, order: Order, slot?: Slot): Cascade {
  const walkAs = orderWalker(order);
  const walk: Walk = (value, context, frame) => {
    if (typeof value !== 'object' || value === null) return;
    const isIterable = hasElements(value);
    const isBare = isIterable && BUILT_IN_CONTAINERS.has(value.constructor) && !isPlainObject(value);
    const type = isBare ? undefined : classToCheck(value, declared, context);
    if (type && !isIterable && type !== Promise) return walkAs(type, value, context, frame);
    if (slot) warnOfUnchecked(slot, value);
    if (isInside(frame, value, walk)) return;
    const inside = { bean: value, walk, parent: frame };
    const start = context.violations.length;
    if (type) walkAs(type, value, context, inside);
    const failed = context.violations.slice(start).some((one) => !isPending(one)) ? 1 : 0;
    const reported = type && heldInMarkedFields(value, type);
    context.failedContainers += failed;
    forEachElement(value, context, (element) => reported?.has(element) || walk(element, context, inside));
    context.failedContainers -= failed;
  };
  // The short cut for the declared class would skip the elements of an iterable one.
  const groupSet = classesIn(declared).some(({ prototype }) => hasElements(prototype))
    ? undefined
    : onlyGroupSet(order);
  const type = declared?.kind === 'model' ? declared.type : undefined;
  return {
    walk,
    groupSet,
    expected: type &&
      groupSet && { type, walker: lazy(() => beanWalker(type, groupSet)), plan: () => plainPlan(type, groupSet) },
  };
}

/** The cascade of a slot. Of several markers, those whose conditions hold are validated together. */
function cascadeFor(slot: Slot, branches: readonly Branch[], otherwise?: Cascade): Cascade {
  const cascadeIn = (order: Order): Cascade =>
    slot.type?.kind === 'container' ? subclassCascade(order) : cascade(slot.type, order, slot);
  if (branches.length === 1) return { ...cascadeIn(branches[0]!.order), condition: branches[0]!.condition, otherwise };
  const walks = new Map<string, Walk>();
  const walk: Walk = (value, context, frame, bean) => {
    const holding = branches.map(({ condition }) => !condition || context.holds(condition, bean));
    const key = holding.join();
    if (!walks.has(key)) {
      const orders = branches.filter((_, index) => holding[index]).map(({ order }) => order);
      walks.set(key, orders.length > 0 ? cascadeIn(joinedOrder(orders)).walk : (otherwise?.walk ?? nothingToCheck));
    }
    walks.get(key)!(value, context, frame);
  };
  return { walk, groupSet: undefined, expected: undefined };
}

/** Selects the rules of a group set, at every depth. */
export const selectionFor = (groupSet: GroupSet): RuleSelection => ({
  includes: inGroupSet(groupSet),
  nested: { groupSet, cascade: cascadeFor },
});

const nothingToCheck: Walk = () => {};

/** Checks the selected rules of a value that is not in a field: an argument, a parameter or a return value. */
export function valueWalker(slot: Slot, selection: RuleSelection): Walk {
  const plan = planSlot(slot, selection);
  return plan ? backend().value(plan) : nothingToCheck;
}

/** Checks a value that is not in a field, for all the rules of some groups. */
export const slotWalker = cacheByGroupSet((slot: Slot, groupSet): Walk => valueWalker(slot, selectionFor(groupSet)));

/** Checks one field's own rules and those of its elements, without cascading. */
export const fieldWalker =
  (model: Model, field: ModelField, order: Order): Walk =>
  (bean, context) =>
    walkOrder(
      order,
      (groupSet) =>
        modelWalk({ ...model, fields: [field], rules: [] }, groupSet, undefined, interpretBean)(bean, context),
      context,
    );
