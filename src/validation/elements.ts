import { isPlainObject } from '../core/values.js';
import type { Step } from '../paths/property-path.js';
import { settle } from './pending.js';
import type { ValidationContext, Violation } from './validation-context.js';

type Visit = (element: unknown, key?: unknown) => void;

/** The contents of an array, a `Set`, a `Map` or a record. */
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

function elementsIn(container: unknown): Elements | undefined {
  if (Array.isArray(container)) return { values: container, stepAt: (index) => index };
  if (container instanceof Set) return { values: [...container], stepAt: (position) => ({ key: '', position }) };
  if (container instanceof Map) return keyed([...container.keys()], [...container.values()]);
  return isPlainObject(container) ? keyed(Object.keys(container), Object.values(container)) : undefined;
}

/** Visits elements until the walk is over or too many async checks wait. Gives the index to go on from. */
function visitSome({ values, keys, stepAt }: Elements, from: number, context: ValidationContext, visit: Visit): number {
  for (let index = from; index < values.length; index++) {
    const start = context.violations.length;
    visit(values[index], keys?.[index]);
    if (context.violations.length === start && !context.stopped) continue;
    if (context.prependStep(start, stepAt(index))) break;
    if (context.isBacklogged && context.failedContainers === 0) return index + 1;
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
