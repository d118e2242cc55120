import { type JsonSchema, type Test, constraintFactory } from '../declarations/constraint.js';
import { decimalOf } from '../types/numbers/decimal-parts.js';
import { type Relation, above, asNumber, atLeast, atMost, below, comparerTo, numbersAround } from './comparison.js';

/** A number, a `bigint`, or text that spells a number, as a `Decimal` does. */
export type Numeric = number | bigint | string;

const fits = ['Int', 'Number', 'BigInt', 'Decimal', 'Duration', 'String', 'Enum'];
const sentAsNumbers = ['Int', 'Number', 'Enum'];

/** JSON Schema has bounds for JSON numbers only. */
function keywords(bounds: Record<string, Numeric | undefined>, typeName: string | undefined): JsonSchema | undefined {
  const given = Object.entries(bounds).filter(([, bound]) => bound !== undefined && Number.isFinite(Number(bound)));
  const isNumber = typeName !== undefined && sentAsNumbers.includes(typeName);
  if (!isNumber || given.some(([, bound]) => asNumber(bound) === undefined)) return undefined;
  return Object.fromEntries(given.map(([keyword, bound]) => [keyword, Number(bound)]));
}

const boundRule = (name: string, compareWith: Relation, keyword: string) =>
  constraintFactory<Numeric, { readonly value: number | bigint }, 'value'>({
    name,
    main: 'value',
    defaults: { value: undefined },
    fits,
    test: ({ value }) => compareWith(value),
    examples: ({ value }) => numbersAround(value),
    jsonSchema: ({ value }, typeName) => keywords({ [keyword]: value }, typeName),
  });

/** The number must be `value` or more. */
export const Min = /* @__PURE__ */ boundRule('Min', atLeast, 'minimum');

/** The number must be `value` or less. */
export const Max = /* @__PURE__ */ boundRule('Max', atMost, 'maximum');

interface DecimalBound {
  readonly value: Numeric;
  readonly inclusive?: boolean;
}

const decimalRule = (name: string, inclusively: Relation, exclusively: Relation, keyword: 'Minimum' | 'Maximum') =>
  constraintFactory<Numeric, DecimalBound, 'value'>({
    name,
    main: 'value',
    defaults: { value: undefined, inclusive: true },
    fits,
    message: ({ inclusive }) => (inclusive ? `{${name}}` : `{${name}.exclusive}`),
    test: ({ value, inclusive }) => (inclusive ? inclusively : exclusively)(value),
    examples: ({ value }) => numbersAround(value),
    jsonSchema: ({ value, inclusive }, typeName) =>
      keywords({ [inclusive ? keyword.toLowerCase() : `exclusive${keyword}`]: value }, typeName),
  });

/** The number must be `value` or more; with `inclusive: false`, more. */
export const DecimalMin = /* @__PURE__ */ decimalRule('DecimalMin', atLeast, above, 'Minimum');

/** The number must be `value` or less; with `inclusive: false`, less. */
export const DecimalMax = /* @__PURE__ */ decimalRule('DecimalMax', atMost, below, 'Maximum');

/** The number must be from `min` to `max`. A bound that is left out does not apply. */
export const Range = /* @__PURE__ */ constraintFactory<Numeric, { readonly min?: Numeric; readonly max?: Numeric }>({
  name: 'Range',
  defaults: { min: undefined, max: undefined },
  fits,
  message({ min, max }) {
    if (min === undefined) return max === undefined ? '{typeMismatch.Number}' : '{Range.atMost}';
    return max === undefined ? '{Range.atLeast}' : '{Range}';
  },
  test({ min = -Infinity, max = Infinity }) {
    const isAbove = atLeast(min);
    const isBelow = atMost(max);
    if (comparerTo(max)(min) > 0) throw new RangeError(`min (${min}) is more than max (${max}).`);
    return (value) => isAbove(value) && isBelow(value);
  },
  examples: ({ min, max }) => [min, max].flatMap(numbersAround),
  jsonSchema: ({ min, max }, typeName) => keywords({ minimum: min, maximum: max }, typeName),
});

const sign = (name: string, compareWith: Relation, keyword: string) =>
  constraintFactory<Numeric>({
    name,
    defaults: {},
    fits,
    test: () => compareWith(0),
    examples: (_, typeName) => (typeName === 'String' || typeName === 'Duration' ? ['1', '-1', '1s', '-1s'] : []),
    jsonSchema: (_, typeName) => keywords({ [keyword]: 0 }, typeName),
  });

/** The number must be above zero. */
export const Positive = /* @__PURE__ */ sign('Positive', above, 'exclusiveMinimum');
/** The number must be zero or above. */
export const PositiveOrZero = /* @__PURE__ */ sign('PositiveOrZero', atLeast, 'minimum');
/** The number must be below zero. */
export const Negative = /* @__PURE__ */ sign('Negative', below, 'exclusiveMaximum');
/** The number must be zero or below. */
export const NegativeOrZero = /* @__PURE__ */ sign('NegativeOrZero', atMost, 'maximum');

function digitsTest(integer: number, fraction: number): Test {
  function hasRoom(value: unknown): boolean {
    const parts = decimalOf(value);
    if (!parts) return false;
    // As in Java, zero has one significant digit, which is the last one written.
    const before = parts.digits === '' ? 1 - parts.scale : parts.point;
    return before <= integer && parts.scale <= fraction;
  }
  if (integer === 0) return hasRoom;
  // Everyday values are passed without being taken apart. A number keeps 15 digits exactly.
  const places = Math.min(fraction, 8);
  const unit = Number(`1e${places}`);
  const limit = Number(`1e${Math.min(integer, 15 - places)}`);
  const decimals = fraction > 0 ? `(?:\\.\\d{1,${Math.min(fraction, 1000)}})?` : '';
  const plain = new RegExp(`^-?\\d{1,${Math.min(integer, 1000)}}${decimals}$`);
  return (value) =>
    (typeof value === 'number'
      ? Math.abs(value) < limit && Math.round(value * unit) / unit === value
      : typeof value === 'string' && plain.test(value)) || hasRoom(value);
}

/** The number may have at most `integer` digits before the point and `fraction` after it. */
export const Digits = /* @__PURE__ */ constraintFactory<
  Numeric,
  { readonly integer: number; readonly fraction: number }
>({
  name: 'Digits',
  defaults: { integer: undefined, fraction: undefined },
  fits,
  test({ integer, fraction }) {
    if (![integer, fraction].every((count) => Number.isInteger(count) && count >= 0)) {
      throw new RangeError('integer and fraction must both be whole numbers, zero or more.');
    }
    return digitsTest(integer, fraction);
  },
  examples: ({ integer, fraction }) => [
    `${'12'.slice(0, integer) || '0'}.${'50'.slice(0, fraction)}`.replace(/\.$/, ''),
  ],
});
