import { RequestError } from '../core/request-errors.js';

/** How many comparisons an element of more than 64 bits may cost on average, when a `Set` is made. */
const MAX_COMPARISONS = 128;

class CrowdedSetError extends RequestError {
  constructor() {
    super(400, 'LimitExceeded', 'A set has too many numbers that differ only by multiples of 2^64.');
  }
}

/** V8 hashes a `bigint` by its lowest 64 bits, so a `Set` of numbers that share those takes quadratic time to make. */
function refuseCrowding(elements: readonly unknown[], budget: number): void {
  const groups = new Map<string, Set<string>>();
  let comparisons = 0;
  for (const element of elements) {
    if (typeof element !== 'bigint') continue;
    const digits = element.toString(16);
    const lowest = digits.replace('-', '').slice(-16).padStart(16, '0');
    const group = groups.get(lowest) ?? groups.set(lowest, new Set()).get(lowest)!;
    comparisons += group.add(digits).size - 1;
    if (comparisons > budget) throw new CrowdedSetError();
  }
}

const isWide = (element: unknown): boolean => typeof element === 'bigint' && BigInt.asIntN(65, element) !== element;

/** A `Set` of bound values. Dates count as equal by their time. */
export function distinctSet(elements: readonly unknown[]): Set<unknown> {
  const wide = elements.filter(isWide).length;
  if (wide > 16) refuseCrowding(elements, wide * MAX_COMPARISONS);
  const times = new Set<number>();
  return new Set(
    elements.filter((element) => !(element instanceof Date) || times.size < times.add(element.getTime()).size),
  );
}
