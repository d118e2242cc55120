import { isPlainObject, readProperty } from '../core/values.js';
import type { Step } from '../model/property-path.js';
import { queueCheck, runCheck } from './check.js';
import { type BeanPlan, type Frame, type SlotPlan, type Walk, isInside } from './plan.js';
import type { Run } from './run.js';

/** Visits the elements of an array, a `Set`, a `Map` or a record, until the run stops. */
export function forEachElement(container: unknown, run: Run, visit: (element: unknown, key?: unknown) => void): void {
  const enter = (step: Step, element: unknown, key?: unknown): boolean => {
    const start = run.found.length;
    visit(element, key);
    return run.under(start, step);
  };
  if (Array.isArray(container)) {
    for (let index = 0; index < container.length; index++) if (enter(index, container[index])) return;
  } else if (container instanceof Set) {
    let position = 0;
    for (const element of container) if (enter({ key: '', position: position++ }, element)) return;
  } else if (container instanceof Map || isPlainObject(container)) {
    const entries = container instanceof Map ? container : Object.entries(container);
    for (const [key, element] of entries) if (enter({ key: String(key) }, element, key)) return;
  }
}

export function interpretElements(
  plan: SlotPlan,
  container: unknown,
  run: Run,
  frame: Frame | undefined,
  bean: unknown,
): void {
  forEachElement(container, run, (element, key) => {
    if (plan.key && key !== undefined) interpretSlot(plan.key, key, run, frame, bean);
    if (plan.element) interpretSlot(plan.element, element, run, frame, bean);
  });
}

function interpretSlot(plan: SlotPlan, value: unknown, run: Run, frame: Frame | undefined, bean: unknown): void {
  if (value === undefined && run.settings.partial) return;
  const isPresent = value !== undefined && value !== null;
  const start = run.found.length;
  for (const rule of plan.rules) {
    if (!isPresent && !rule.checksNull) continue;
    if (!rule.test) runCheck(rule, value, bean, run);
    else if (!rule.test(value, run)) run.fail(rule, value, bean);
  }
  if (run.found.length === start) {
    for (const rule of plan.asyncRules) if (isPresent || rule.checksNull) queueCheck(rule, value, bean, run);
  }
  if (!isPresent) return;
  if (plan.element || plan.key) interpretElements(plan, value, run, frame, bean);
  plan.cascade?.walk(value, run, frame);
}

export const interpretValue =
  (plan: SlotPlan): Walk =>
  (value, run, frame, bean) =>
    interpretSlot(plan, value, run, frame, bean);

export const interpretBean =
  (plan: BeanPlan): Walk =>
  (bean, run, parent) => {
    if (plan.mayCycle && isInside(parent, bean, plan)) return;
    const frame = plan.mayCycle ? { bean, walk: plan, parent } : parent;
    for (const { field, plan: slot } of plan.fields) {
      const start = run.found.length;
      const read = field.isAccessor
        ? run.readGetter(bean as object, field.property)
        : readProperty(bean as object, field.property);
      interpretSlot(slot, read, run, frame, bean);
      if (run.under(start, field)) return;
    }
    interpretSlot(plan.own, bean, run, frame, bean);
  };
