import { constraintFactory } from '../declarations/constraint.js';

interface UuidAttributes {
  readonly allowEmpty?: boolean;
  readonly allowNil?: boolean;
  readonly version?: readonly number[];
  readonly variant?: readonly number[];
  readonly letterCase?: 'LOWER_CASE' | 'UPPER_CASE' | 'INSENSITIVE';
}

/** The first digits of the fourth group that mean variant 0, 1 and 2. */
const variantDigits = ['01234567', '89ab', 'cd'];

function uuidPattern({ allowEmpty, allowNil, version, variant, letterCase }: UuidAttributes): string {
  const within = (numbers: unknown, least: number, most: number): numbers is number[] =>
    Array.isArray(numbers) &&
    numbers.length > 0 &&
    numbers.every((n) => Number.isInteger(n) && n >= least && n <= most);
  if (!within(version, 1, 15) || !within(variant, 0, 2)) {
    throw new RangeError('version must be an array of numbers from 1 to 15, and variant one of numbers from 0 to 2.');
  }
  if (!['LOWER_CASE', 'UPPER_CASE', 'INSENSITIVE'].includes(letterCase!)) {
    throw new RangeError('letterCase must be LOWER_CASE, UPPER_CASE or INSENSITIVE.');
  }
  const anyOf = (lower: string): string => {
    const upper = lower.replace(letterCase === 'UPPER_CASE' ? /^$/ : /0-9|\d/g, '').toUpperCase();
    return `[${letterCase === 'UPPER_CASE' ? '' : lower}${letterCase === 'LOWER_CASE' ? '' : upper}]`;
  };
  const hex = anyOf('0-9a-f');
  const versions = anyOf(version.map((number) => number.toString(16)).join(''));
  const variants = anyOf(variant.map((number) => variantDigits[number]).join(''));
  const others = `${allowNil ? '|0{8}(?:-0{4}){3}-0{12}' : ''}${allowEmpty ? '|' : ''}`;
  return `^(?:${hex}{8}-${hex}{4}-${versions}${hex}{3}-${variants}${hex}{3}-${hex}{12}${others})$`;
}

/** The text must be a UUID with hyphens: by default of version 1 to 8 or nil, in either letter case. */
export const UUID = /* @__PURE__ */ constraintFactory<string, UuidAttributes>({
  name: 'UUID',
  defaults: {
    allowEmpty: false,
    allowNil: true,
    version: [1, 2, 3, 4, 5, 6, 7, 8],
    variant: [0, 1, 2],
    letterCase: 'INSENSITIVE',
  },
  fits: ['String'],
  implies: String,
  test(attributes) {
    const pattern = new RegExp(uuidPattern(attributes));
    return (value) => typeof value === 'string' && pattern.test(value);
  },
  examples: ({ version = [], variant = [] }) =>
    [4, ...version].flatMap((number) => {
      const first = variantDigits[variant.includes(1) ? 1 : variant[0]!]![0];
      const uuid = `3f2b8c1e-5d4a-${number.toString(16)}b7c-${first}e21-6a0f9d3c7b15`;
      return [uuid, uuid.toUpperCase()];
    }),
  jsonSchema: (attributes) => ({ ...(!attributes.allowEmpty && { format: 'uuid' }), pattern: uuidPattern(attributes) }),
});
