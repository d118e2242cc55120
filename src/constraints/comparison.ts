import { compareDecimals, decimalOf, equalsNumber } from '../types/numbers/decimal-parts.js';
import { shortDecimal } from '../types/numbers/number-text.js';

/** Gives below, at or above zero as a value is below, at or above the bound; `NaN` if it is not a number. */
type Comparer = (value: unknown) => number;

/** The bound as a `number`, if one holds it exactly. Numbers are then compared directly. */
export function asNumber(bound: unknown): number | undefined {
  if (typeof bound === 'number') return bound;
  const parts = decimalOf(bound);
  return parts && equalsNumber(parts, Number(bound)) ? Number(bound) : undefined;
}

function exactComparerTo(bound: unknown): Comparer {
  if (bound === Infinity || bound === -Infinity) {
    return (value) => {
      if (typeof value === 'number') return value === bound ? 0 : value - bound;
      return decimalOf(value) ? -bound : NaN;
    };
  }
  const parts = decimalOf(bound);
  if (!parts) throw new RangeError(`the bound must be a number, not ${String(bound)}.`);
  return (value) => {
    if (value === Infinity || value === -Infinity) return value;
    const own = decimalOf(value);
    return own ? compareDecimals(own, parts) : NaN;
  };
}

/** Compares numbers, `bigint`s and numeric text with a bound, exactly. Throws if the bound is no number. */
export function comparerTo(bound: unknown): Comparer {
  const compareExactly = exactComparerTo(bound);
  const nearest = Number(bound);
  const isExact = asNumber(bound) !== undefined;
  return (value) => {
    // Rounding never reverses an order, so only a tie needs all the digits.
    if (typeof value === 'string') {
      const number = shortDecimal(value);
      if (number < nearest) return -1;
      if (number > nearest) return 1;
      if (number === nearest && isExact) return 0;
    } else if (typeof value === 'number' || typeof value === 'bigint') {
      const number = Number(value);
      if (number < nearest) return -1;
      if (number > nearest) return 1;
    }
    return compareExactly(value);
  };
}

/** A bound and some numbers on both sides of it, as text. */
export function numbersAround(bound: unknown): string[] {
  if (!decimalOf(bound)) return [];
  const steps = [1, -1, 0.5, -0.5, 0.01, -0.01];
  return [String(bound), ...steps.map((step) => String(Number((Number(bound) + step).toPrecision(15))))];
}

/** Makes the test that compares a value with a bound, as `atLeast` does. */
export type Relation = (bound: unknown) => (value: unknown) => boolean;

// Each relation has a closure of its own, so that the test of a number is one instruction once it is inlined.

/** The test that a value is the bound or more. */
export function atLeast(bound: unknown): (value: unknown) => boolean {
  const compare = comparerTo(bound);
  const least = asNumber(bound);
  if (least === undefined) return (value) => compare(value) >= 0;
  return (value) => (typeof value === 'number' ? value >= least : compare(value) >= 0);
}

/** The test that a value is more than the bound. */
export function above(bound: unknown): (value: unknown) => boolean {
  const compare = comparerTo(bound);
  const least = asNumber(bound);
  if (least === undefined) return (value) => compare(value) > 0;
  return (value) => (typeof value === 'number' ? value > least : compare(value) > 0);
}

/** The test that a value is the bound or less. */
export function atMost(bound: unknown): (value: unknown) => boolean {
  const compare = comparerTo(bound);
  const most = asNumber(bound);
  if (most === undefined) return (value) => compare(value) <= 0;
  return (value) => (typeof value === 'number' ? value <= most : compare(value) <= 0);
}

/** The test that a value is less than the bound. */
export function below(bound: unknown): (value: unknown) => boolean {
  const compare = comparerTo(bound);
  const most = asNumber(bound);
  if (most === undefined) return (value) => compare(value) < 0;
  return (value) => (typeof value === 'number' ? value < most : compare(value) < 0);
}
