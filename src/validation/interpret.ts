import { readProperty } from '../core/values.js';
import type { Rule } from '../model/rule.js';
import { queueCheck, runCheck } from './check.js';
import { forEachElement } from './elements.js';
import { type BeanPlan, type Frame, type SlotPlan, type Walk, isInside } from './plan.js';
import type { ValidationContext } from './validation-context.js';

/** Checks the keys and elements of a container, from the index `from` on. */
export function interpretElements(
  plan: SlotPlan,
  container: unknown,
  context: ValidationContext,
  frame: Frame | undefined,
  bean: unknown,
  from = 0,
): void {
  function visit(element: unknown, key?: unknown): void {
    if (plan.key && key !== undefined) interpretSlot(plan.key, key, context, frame, bean);
    if (plan.element) interpretSlot(plan.element, element, context, frame, bean);
  }
  forEachElement(container, context, visit, from);
}

function interpretSlot(
  plan: SlotPlan,
  value: unknown,
  context: ValidationContext,
  frame: Frame | undefined,
  bean: unknown,
): void {
  if (value === undefined && context.settings.partial) return;
  const isPresent = value !== undefined && value !== null;
  const applies = ({ checksNull, condition }: Rule): boolean =>
    (isPresent || checksNull) && (!condition || context.holds(condition, bean));
  const start = context.violations.length;
  for (const rule of plan.rules) {
    if (!applies(rule)) continue;
    if (!rule.test) runCheck(rule, value, bean, context);
    else if (!rule.test(value, context)) context.fail(rule, value, bean);
  }
  const failed = context.violations.length === start ? 0 : 1;
  if (!failed) for (const rule of plan.asyncRules) if (applies(rule)) queueCheck(rule, value, bean, context);
  if (!isPresent) return;
  if (plan.element || plan.key) {
    context.failedContainers += failed;
    interpretElements(plan, value, context, frame, bean);
    context.failedContainers -= failed;
  }
  const { cascade } = plan;
  if (cascade && (!cascade.condition || context.holds(cascade.condition, bean))) cascade.walk(value, context, frame);
  else cascade?.otherwise?.walk(value, context, frame);
}

/** Checks a value that is not in a field. */
export const interpretValue =
  (plan: SlotPlan): Walk =>
  (value, context, frame, bean) =>
    interpretSlot(plan, value, context, frame, bean);

/** Checks the fields of an object, then the object itself. */
export const interpretBean =
  (plan: BeanPlan): Walk =>
  (bean, context, parent) => {
    if (plan.mayCycle && isInside(parent, bean, plan)) return;
    const frame = plan.mayCycle ? { bean, walk: plan, parent } : parent;
    for (const { field, plan: slot } of plan.fields) {
      const start = context.violations.length;
      const read = field.isAccessor
        ? context.readGetter(bean as object, field)
        : readProperty(bean as object, field.property);
      interpretSlot(slot, read, context, frame, bean);
      if (context.prependStep(start, field)) return;
    }
    interpretSlot(plan.own, bean, context, frame, bean);
  };
