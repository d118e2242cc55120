import { generatesCode } from '../core/code-generation.js';
import { classOf, isPlainObject, readProperty } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { Default, withAncestors } from '../declarations/groups.js';
import { type Model, type ModelField, modelOf } from '../model/model.js';
import { type ResolvedType, classesIn } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import type { Slot } from '../model/slot.js';
import type { Class } from '../types/type.js';
import { forEachElement } from './elements.js';
import { generateBean, generateValue } from './generate.js';
import { interpretBean, interpretValue } from './interpret.js';
import { type Order, type Pass, cacheByPass, onlyPass, passOf, walkOrder, walkTracks } from './order.js';
import {
  type BeanPlan,
  type Cascade,
  type Selection,
  type Walk,
  inPass,
  isInside,
  planBean,
  planSlot,
} from './plan.js';
import type { ValidationContext } from './validation-context.js';

type ToWalk = (plan: BeanPlan) => Walk;

/** Where `Default` is redefined, its sequence applies to the class's own rules and does not cascade. */
function sequenceWalk(model: Model, pass: Pass, nested: Selection['nested'], toWalk: ToWalk): Walk {
  const sequence = model.defaultSequence!;
  const isSequenced = (rule: Rule): boolean => rule.level <= sequence.level;
  const inOthers = inPass(passOf([...pass].filter((group) => group !== Default)));
  const steps = sequence.groups.map((group) => {
    const inStep = inPass(passOf(withAncestors([group])));
    return toWalk(planBean(model, { includes: (rule) => isSequenced(rule) && inStep(rule) }));
  });
  const rest = toWalk(
    planBean(model, { includes: (rule) => (isSequenced(rule) ? inOthers : inPass(pass))(rule), nested }),
  );
  return (bean, context, parent) => {
    if (isInside(parent, bean, steps)) return;
    const frame = { bean, walk: steps, parent };
    walkTracks([steps, [rest]], (walk) => walk(bean, context, frame), context, 'any violation');
  };
}

function modelWalk(model: Model, pass: Pass, nested: Selection['nested'], toWalk: ToWalk): Walk {
  if (model.defaultSequence && pass.has(Default)) return sequenceWalk(model, pass, nested, toWalk);
  return toWalk(planBean(model, { includes: inPass(pass), nested }));
}

/** Checks an instance of a class, for the groups of a pass. */
export const beanWalker = cacheByPass((type: Class, pass): Walk =>
  modelWalk(modelOf(type), pass, { pass, cascade }, generatesCode() ? generateBean : interpretBean),
);

/** The one plan of a class for a pass, unless it has redefined `Default`. */
export function plainPlan(type: Class, pass: Pass): BeanPlan | undefined {
  const model = modelOf(type);
  return model.defaultSequence ? undefined : planBean(model, selectionFor(pass));
}

/** A plain object is checked as the class that was declared for it, and so is a stored object of an unrelated class. */
function classToCheck(
  value: object,
  declared: ResolvedType | undefined,
  { binding }: ValidationContext,
): Class | undefined {
  const classes = binding?.isStored ? classesIn(declared) : [];
  const isUnrelated = classes.length > 0 && !classes.some((type) => value instanceof type);
  if (!isPlainObject(value) && !isUnrelated) return classOf(value);
  if (declared?.kind === 'oneOf')
    return declared.variants.get(declared.choiceOf(readProperty(value, declared.property))!);
  return declared?.kind === 'model' ? declared.type : undefined;
}

const warned = new WeakSet<Slot>();

/** With no type, a plain object is taken for a record. One that holds plain values was more likely meant to be checked. */
function warnOfClasslessObject(slot: Slot, value: object): void {
  if (warned.has(slot) || Object.values(value).every((item) => item === undefined || typeof item === 'object')) return;
  warned.add(slot);
  warn(
    `${slot.where} has Valid, but got a plain object, which has no rules. Add Field(Class) to check it as that class.`,
  );
}

/** Validates an object by its own class, or the elements of a container by theirs. */
export function cascade(declared: ResolvedType | undefined, order: Order, slot?: Slot): Cascade {
  const pass = onlyPass(order);
  const walk: Walk = (value, context, frame) => {
    if (typeof value !== 'object' || value === null) return;
    const isContainer = Array.isArray(value) || value instanceof Set || value instanceof Map;
    const type = isContainer ? undefined : classToCheck(value, declared, context);
    if (type && pass) return beanWalker(type, pass)(value, context, frame);
    if (type) return walkTracks(order, (step) => beanWalker(type, step)(value, context, frame), context);
    if (!isContainer && slot && !slot.type) warnOfClasslessObject(slot, value);
    if (isInside(frame, value, walk)) return;
    const inside = { bean: value, walk, parent: frame };
    forEachElement(value, context, (element) => walk(element, context, inside));
  };
  const type = declared?.kind === 'model' ? declared.type : undefined;
  return {
    walk,
    pass,
    expected: type && pass && { type, walker: () => beanWalker(type, pass), plan: () => plainPlan(type, pass) },
  };
}

/** Selects the rules of a pass, at every depth. */
export const selectionFor = (pass: Pass): Selection => ({ includes: inPass(pass), nested: { pass, cascade } });

const nothingToCheck: Walk = () => {};

/** Checks a value that is not in a field: an argument, a parameter or a return value. */
export const slotWalker = cacheByPass((slot: Slot, pass): Walk => {
  const plan = planSlot(slot, selectionFor(pass));
  if (!plan) return nothingToCheck;
  return generatesCode() ? generateValue(plan) : interpretValue(plan);
});

/** Checks one field's own rules and those of its elements, without cascading. */
export const fieldWalker =
  (model: Model, field: ModelField, order: Order): Walk =>
  (bean, context) =>
    walkOrder(
      order,
      (pass) => modelWalk({ ...model, fields: [field], rules: [] }, pass, undefined, interpretBean)(bean, context),
      context,
    );
