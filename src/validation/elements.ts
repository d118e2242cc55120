import { isIterable, isIterator, isMap, isPlainObject, isSet } from '../core/values.js';
import type { Step } from '../paths/property-path.js';
import type { SlotPlan } from './plan.js';
import { type ValidationContext, type Violation, settle } from './validation-context.js';

type Visit = (element: unknown, key?: unknown) => void;

/** The contents of an iterable or a record. */
interface Elements {
  readonly values: readonly unknown[];
  readonly keys?: readonly unknown[];
  stepAt(index: number): Step;
}

const keyed = (keys: readonly unknown[], values: readonly unknown[]): Elements => ({
  values,
  keys,
  stepAt: (index) => ({ key: String(keys[index]) }),
});

/** Whether a value is an iterable that may hold objects. Bytes and boxed text are single values. */
export const hasElements = (value: unknown): value is Iterable<unknown> =>
  isIterable(value) && !ArrayBuffer.isView(value) && !(value instanceof String);

/** Whether the rules of a slot are about a collection. With no type, a plain object under `Valid` is a record. */
export const countsAsCollection = (value: unknown, { cascade }: SlotPlan): boolean =>
  !cascade || hasElements(value) || (isPlainObject(value) && !cascade.expected);

function elementsIn(container: unknown): Elements | undefined {
  if (Array.isArray(container)) return { values: container, stepAt: (index) => index };
  if (isSet(container)) return { values: [...container], stepAt: (position) => ({ key: '', position }) };
  if (isMap(container)) return keyed([...container.keys()], [...container.values()]);
  if (hasElements(container)) return isIterator(container) ? undefined : elementsIn([...container]);
  return isPlainObject(container) ? keyed(Object.keys(container), Object.values(container)) : undefined;
}

/** Visits elements until the walk is over or too many async checks wait. Gives the index to go on from. */
function visitSome({ values, keys, stepAt }: Elements, from: number, context: ValidationContext, visit: Visit): number {
  for (let index = from; index < values.length; index++) {
    if (context.stopped) break;
    const start = context.violations.length;
    visit(values[index], keys?.[index]);
    if (context.violations.length === start) continue;
    if (context.prependStep(start, stepAt(index))) break;
    if (context.mustPause) return index + 1;
  }
  return values.length;
}

async function visitRest(
  elements: Elements,
  from: number,
  context: ValidationContext,
  visit: Visit,
): Promise<Violation[]> {
  const violations: Violation[] = [];
  for (let next = from; next < elements.values.length && !context.stopped;) {
    next = visitSome(elements, next, context, visit);
    for (const violation of await settle(context.violations.splice(0))) violations.push(violation);
  }
  return violations;
}

/** Visits the elements of any container from `from` on. Behind a backlog of async checks, the rest are left pending. */
export function forEachElement(container: unknown, context: ValidationContext, visit: Visit, from = 0): void {
  const elements = elementsIn(container);
  if (!elements) return;
  const next = visitSome(elements, from, context, visit);
  if (next === elements.values.length) return;
  context.violations.push({ steps: [], isRest: true, settle: () => visitRest(elements, next, context, visit) });
}
