import { type JsonSchema, type Test, constraintFactory } from '../model/constraint.js';
import { compareDecimals, decimalOf, equalsNumber } from '../types/decimal-parts.js';

/** A number, a `bigint`, or text that spells a number, as a `Decimal` does. */
export type Numeric = number | bigint | string;

const fits = ['Int', 'Number', 'BigInt', 'Decimal', 'String', 'Enum'];

/** Gives below, at or above zero as a value is below, at or above the bound; `NaN` if it is not a number. */
function comparerTo(bound: unknown): (value: unknown) => number {
  if (bound === Infinity || bound === -Infinity) {
    return (value) =>
      value === bound ? 0 : typeof value === 'number' ? value - bound : decimalOf(value) ? -bound : NaN;
  }
  const parts = decimalOf(bound);
  if (!parts) throw new RangeError(`the bound must be a number, not ${String(bound)}.`);
  return (value) => {
    if (value === Infinity || value === -Infinity) return value;
    const own = decimalOf(value);
    return own ? compareDecimals(own, parts) : NaN;
  };
}

/** The bound as a `number`, if one holds it exactly. Numbers are then compared directly. */
function asNumber(bound: unknown): number | undefined {
  if (typeof bound === 'number') return bound;
  const parts = decimalOf(bound);
  return parts && equalsNumber(parts, Number(bound)) ? Number(bound) : undefined;
}

function above(bound: unknown, inclusive: boolean): Test {
  const compare = comparerTo(bound);
  const least = asNumber(bound);
  if (least === undefined) return (value) => (inclusive ? compare(value) >= 0 : compare(value) > 0);
  return inclusive
    ? (value) => (typeof value === 'number' ? value >= least : compare(value) >= 0)
    : (value) => (typeof value === 'number' ? value > least : compare(value) > 0);
}

function below(bound: unknown, inclusive: boolean): Test {
  const compare = comparerTo(bound);
  const most = asNumber(bound);
  if (most === undefined) return (value) => (inclusive ? compare(value) <= 0 : compare(value) < 0);
  return inclusive
    ? (value) => (typeof value === 'number' ? value <= most : compare(value) <= 0)
    : (value) => (typeof value === 'number' ? value < most : compare(value) < 0);
}

/** JSON Schema has bounds for JSON numbers only. */
function keywords(bounds: Record<string, Numeric | undefined>, typeName: string | undefined): JsonSchema | undefined {
  const given = Object.entries(bounds).filter(([, bound]) => bound !== undefined && Number.isFinite(Number(bound)));
  const isNumber = typeName === 'Int' || typeName === 'Number' || typeName === 'Enum';
  if (!isNumber || given.some(([, bound]) => asNumber(bound) === undefined)) return undefined;
  return Object.fromEntries(given.map(([keyword, bound]) => [keyword, Number(bound)]));
}

/** The number must be `value` or more. */
export const Min = constraintFactory<Numeric, { readonly value: number | bigint }, 'value'>({
  name: 'Min',
  main: 'value',
  defaults: { value: undefined },
  fits,
  test: ({ value }) => above(value, true),
  jsonSchema: ({ value }, typeName) => keywords({ minimum: value }, typeName),
});

/** The number must be `value` or less. */
export const Max = constraintFactory<Numeric, { readonly value: number | bigint }, 'value'>({
  name: 'Max',
  main: 'value',
  defaults: { value: undefined },
  fits,
  test: ({ value }) => below(value, true),
  jsonSchema: ({ value }, typeName) => keywords({ maximum: value }, typeName),
});

interface DecimalBound {
  readonly value: Numeric;
  readonly inclusive?: boolean;
}

/** The number must be `value` or more; with `inclusive: false`, more. */
export const DecimalMin = constraintFactory<Numeric, DecimalBound, 'value'>({
  name: 'DecimalMin',
  main: 'value',
  defaults: { value: undefined, inclusive: true },
  fits,
  message: ({ inclusive }) => (inclusive ? '{DecimalMin}' : '{DecimalMin.exclusive}'),
  test: ({ value, inclusive }) => above(value, inclusive!),
  jsonSchema: ({ value, inclusive }, typeName) =>
    keywords({ [inclusive ? 'minimum' : 'exclusiveMinimum']: value }, typeName),
});

/** The number must be `value` or less; with `inclusive: false`, less. */
export const DecimalMax = constraintFactory<Numeric, DecimalBound, 'value'>({
  name: 'DecimalMax',
  main: 'value',
  defaults: { value: undefined, inclusive: true },
  fits,
  message: ({ inclusive }) => (inclusive ? '{DecimalMax}' : '{DecimalMax.exclusive}'),
  test: ({ value, inclusive }) => below(value, inclusive!),
  jsonSchema: ({ value, inclusive }, typeName) =>
    keywords({ [inclusive ? 'maximum' : 'exclusiveMaximum']: value }, typeName),
});

/** The number must be from `min` to `max`. A bound that is left out does not apply. */
export const Range = constraintFactory<Numeric, { readonly min?: Numeric; readonly max?: Numeric }>({
  name: 'Range',
  defaults: { min: undefined, max: undefined },
  fits,
  message: ({ min, max }) =>
    min === undefined && max === undefined
      ? '{typeMismatch.Number}'
      : `{Range${max === undefined ? '.atLeast' : min === undefined ? '.atMost' : ''}}`,
  test({ min = -Infinity, max = Infinity }) {
    const isAbove = above(min, true);
    const isBelow = below(max, true);
    if (comparerTo(max)(min) > 0) throw new RangeError(`min (${min}) is more than max (${max}).`);
    return (value, clock) => isAbove(value, clock) && isBelow(value, clock);
  },
  jsonSchema: ({ min, max }, typeName) => keywords({ minimum: min, maximum: max }, typeName),
});

const sign = (name: string, test: Test, keyword: string) =>
  constraintFactory<Numeric>({
    name,
    defaults: {},
    fits,
    test: () => test,
    jsonSchema: (_, typeName) => keywords({ [keyword]: 0 }, typeName),
  });

/** The number must be above zero. */
export const Positive = sign('Positive', above(0, false), 'exclusiveMinimum');
/** The number must be zero or above. */
export const PositiveOrZero = sign('PositiveOrZero', above(0, true), 'minimum');
/** The number must be below zero. */
export const Negative = sign('Negative', below(0, false), 'exclusiveMaximum');
/** The number must be zero or below. */
export const NegativeOrZero = sign('NegativeOrZero', below(0, true), 'maximum');

/** The number may have at most `integer` digits before the point and `fraction` after it. */
export const Digits = constraintFactory<Numeric, { readonly integer: number; readonly fraction: number }>({
  name: 'Digits',
  defaults: { integer: undefined, fraction: undefined },
  fits,
  test({ integer, fraction }) {
    if (![integer, fraction].every((count) => Number.isInteger(count) && count >= 0)) {
      throw new RangeError('integer and fraction must both be whole numbers, zero or more.');
    }
    return (value) => {
      const parts = decimalOf(value);
      if (!parts) return false;
      // As in Java, zero has one significant digit, which is the last one written.
      const before = parts.digits === '' ? 1 - parts.scale : parts.point;
      return before <= integer && parts.scale <= fraction;
    };
  },
});
