import { readProperty } from '../core/values.js';
import type { Test } from '../declarations/constraint.js';
import { unkeptValue } from '../declarations/creator.js';
import type { ModelField } from '../model/model-fields.js';
import type { Rule } from '../model/rule.js';
import { queueCheck, runCheck } from './check.js';
import { countsAsCollection, forEachElement } from './elements.js';
import {
  type BeanPlan,
  type Cascade,
  type SlotPlan,
  type Walk,
  type WalkFrame,
  goesInside,
  hasOnlyTests,
  isInside,
} from './plan.js';
import type { ValidationContext } from './validation-context.js';

/** Checks the keys and elements of a container, from the index `from` on. */
export function interpretElements(
  plan: SlotPlan,
  container: unknown,
  context: ValidationContext,
  frame: WalkFrame | undefined,
  bean: unknown,
  from = 0,
): void {
  function visit(element: unknown, key?: unknown): void {
    if (plan.key && key !== undefined) interpretSlot(plan.key, key, context, frame, bean);
    if (plan.element) interpretSlot(plan.element, element, context, frame, bean);
  }
  forEachElement(container, context, visit, from);
}

/** `value` is what the slot's type has read of `held`. */
function interpretRules(
  rules: readonly Rule[],
  value: unknown,
  held: unknown,
  context: ValidationContext,
  bean: unknown,
): void {
  const isPresent = value !== undefined && value !== null;
  for (let index = 0; index < rules.length; index++) {
    const rule = rules[index]!;
    const { test, condition } = rule;
    if (!(isPresent || rule.checksNull) || (condition && !context.holds(condition, bean))) continue;
    if (!test) (rule.isAsync ? queueCheck : runCheck)(rule, context.isStored ? value : held, bean, context);
    else if (!test(value, context)) context.fail(rule, held, bean);
  }
}

function interpretCascade(
  { condition, expected, walk, otherwise }: Cascade,
  value: object,
  context: ValidationContext,
  frame: WalkFrame | undefined,
  bean: unknown,
): void {
  if (condition && !context.holds(condition, bean)) otherwise?.walk(value, context, frame);
  else if (expected && value.constructor === expected.type) expected.walker()(value, context, frame);
  else walk(value, context, frame, bean);
}

function interpretSlot(
  plan: SlotPlan,
  held: unknown,
  context: ValidationContext,
  frame: WalkFrame | undefined,
  bean: unknown,
): void {
  if (held === undefined && context.settings.partial && !plan.isForCreator) return;
  const value = plan.read ? plan.read(held, context.timeZone) : held;
  const start = context.violations.length;
  interpretRules(plan.rules, value, held, context, bean);
  const hasFailed = context.violations.length !== start;
  if (!hasFailed && plan.asyncRules.length > 0) interpretRules(plan.asyncRules, value, held, context, bean);
  if (value === undefined || value === null || !(plan.cascade ?? plan.element ?? plan.key ?? plan.subclass)) return;
  const failed = (hasFailed || context.failedEarlier(held)) && countsAsCollection(value, plan) ? 1 : 0;
  context.failedContainers += failed;
  if (plan.cascade) interpretCascade(plan.cascade, value, context, frame, bean);
  if (plan.element ?? plan.key) interpretElements(plan, value, context, frame, bean);
  context.failedContainers -= failed;
  if (plan.subclass) interpretCascade(plan.subclass, held as object, context, frame, bean);
}

/** Checks a value that is not in a field. */
const interpretValue =
  (plan: SlotPlan): Walk =>
  (value, context, frame, bean) =>
    interpretSlot(plan, value, context, frame, bean);

function readerOf(field: ModelField): (bean: Record<string, unknown>, context: ValidationContext) => unknown {
  const { property } = field;
  if (field.isAccessor) return (bean, context) => context.readGetter(bean, field);
  return property in Object.prototype ? (bean) => readProperty(bean, property) : (bean) => bean[property];
}

/** The tests that decide on a value that is present, if built-in tests are all that its plan has. */
const onlyTests = (plan: SlotPlan): Test[] | undefined =>
  hasOnlyTests(plan) && !goesInside(plan)
    ? plan.rules.filter(({ constraint }) => !constraint.passesAnyValue).map(({ test }) => test!)
    : undefined;

function passesAll(tests: readonly Test[], value: unknown, context: ValidationContext): boolean {
  for (let index = 0; index < tests.length; index++) if (!tests[index]!(value, context)) return false;
  return true;
}

/** Checks the fields of an object, then the object itself. */
export function interpretBean(plan: BeanPlan): Walk {
  const fields = plan.fields.map(({ field, plan: slot }) => ({
    field,
    slot,
    read: readerOf(field),
    tests: onlyTests(slot),
  }));
  const hasOwnRules = plan.own.rules.length + plan.own.asyncRules.length > 0;
  return (bean, context, parent) => {
    if (plan.mayCycle && isInside(parent, bean, plan)) return;
    const frame = plan.mayCycle ? { bean, walk: plan, parent } : parent;
    const { violations } = context;
    for (let index = 0; index < fields.length; index++) {
      const { field, slot, read, tests } = fields[index]!;
      const start = violations.length;
      let held = read(bean as Record<string, unknown>, context);
      if (held === undefined && slot.isForCreator) held = unkeptValue(bean as object, field.property);
      if (field.isReadOnly && context.skipsReadOnly(field, held)) continue;
      const isPresent = held !== undefined && held !== null;
      if (isPresent && tests && passesAll(tests, slot.read ? slot.read(held, context.timeZone) : held, context))
        continue;
      interpretSlot(slot, held, context, frame, bean);
      if (violations.length !== start && context.prependStep(start, field)) return;
    }
    if (hasOwnRules) interpretSlot(plan.own, bean, context, frame, bean);
  };
}

/** How plans become walks: by generating code, or by interpreting them. */
export interface Backend {
  readonly bean: (plan: BeanPlan) => Walk;
  readonly value: (plan: SlotPlan) => Walk;
}

/** The interpreter. In a page's bundle `#validation-backend` is this file, so the generator stays out. */
export const backend = (): Backend => ({ bean: interpretBean, value: interpretValue });
