import { ignoreRejection, isThenable } from './promises.js';

/** A field that an object is allowed to lack, although code that was written for its class may expect it. */
export type LackableField = readonly [owner: object, property: string];

/** Shared, since one watched getter may call another. */
let absentReads = 0;

/** Counts the reads of a field that give `undefined`, until the function that it returns is called. */
function watch([owner, property]: LackableField): (() => void) | undefined {
  const own = Object.getOwnPropertyDescriptor(owner, property);
  if (own && (own.get || own.value !== undefined)) return undefined;
  function get(): unknown {
    const value: unknown = own ? undefined : Reflect.get(Object.getPrototypeOf(owner) ?? {}, property, owner);
    if (value === undefined) absentReads++;
    return value;
  }
  if (!Reflect.defineProperty(owner, property, { get, set() {}, configurable: true })) return undefined;
  return () => (own ? Reflect.defineProperty(owner, property, own) : Reflect.deleteProperty(owner, property));
}

/**
 * Whether the user's synchronous code threw `error` because one of `fields` is absent. Using `undefined` as an object
 * gives a `TypeError`, so for that error alone the code is run again, to see whether it reads such a field before it throws.
 * The fields are watched on the objects themselves, since a proxy has no `#private` members, and are then put back.
 */
export function failedOnAbsentField(error: unknown, runAgain: () => unknown, fields: Iterable<LackableField>): boolean {
  // By name, since a test runner may give the user's code a realm of its own.
  if ((error as Error | undefined)?.name !== 'TypeError') return false;
  const restorers = Array.from(fields, watch);
  const before = absentReads;
  try {
    const outcome = runAgain();
    if (isThenable(outcome)) ignoreRejection(outcome);
    return false;
  } catch (again) {
    return absentReads > before && (again as Error | undefined)?.message === (error as Error).message;
  } finally {
    for (const restore of restorers) restore?.();
  }
}
