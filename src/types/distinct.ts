import { TooCostlyError } from '../core/request-errors.js';

const BATCH = 256;
/** Looking up a batch of ordinary numbers takes a fortieth of this. */
const SLOW_BATCH_MS = 0.25;
/** A pause of the process slows one try. Only collisions slow them all. */
const TRIES = 5;

/** The milliseconds that it takes to look a batch up. The count is kept so that the engine cannot drop the work. */
function probe(set: ReadonlySet<unknown>, batch: readonly unknown[]): { found: number; time: number } {
  const start = performance.now();
  const found = batch.filter((element) => set.has(element)).length;
  return { found, time: performance.now() - start };
}

/**
 * V8's hash of a number or a `bigint` has no seed, so a client can choose some that all collide, and the `Set` takes
 * quadratic time to make. Nothing but the time shows that in every engine.
 */
function numberSet(elements: readonly unknown[]): Set<unknown> {
  const set = new Set<unknown>();
  for (let start = 0; start < elements.length; start += BATCH) {
    const batch = elements.slice(start, start + BATCH);
    let slowTries = 0;
    while (probe(set, batch).time > SLOW_BATCH_MS) {
      if (++slowTries < TRIES) continue;
      throw new TooCostlyError('A set has too many numbers whose hashes collide. Send fewer.');
    }
    for (const element of batch) set.add(element);
  }
  return set;
}

const isNumeric = (element: unknown): boolean => typeof element === 'number' || typeof element === 'bigint';

/** A `Set` of bound values. Dates count as equal by their time. */
export function distinctSet(elements: readonly unknown[]): Set<unknown> {
  if (elements.some((element) => element instanceof Date)) {
    const times = new Set<string>();
    const isNew = (date: Date): boolean => times.size < times.add(`t${date.getTime()}`).size;
    return new Set(elements.filter((element) => !(element instanceof Date) || isNew(element)));
  }
  return elements.length > 4 * BATCH && elements.some(isNumeric) ? numberSet(elements) : new Set(elements);
}
