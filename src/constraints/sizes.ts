import { isMap, isPlainObject, isSet } from '../core/values.js';
import { type JsonSchema, type Test, constraintFactory } from '../declarations/constraint.js';
import { type NormalizationForm, normalizationForms, normalize } from './normalization.js';

/** Whatever has a size: text, an array, a `Set`, a `Map` or a record. */
export type Sized =
  | string
  | ArrayLike<unknown>
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>
  | Readonly<Record<string, unknown>>;

/** The least and the most that a size may be. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

const sizedTypes = ['String', 'List', 'Set', 'Map', 'Record', 'Buffer'];
/** The defaults of a rule with `Bounds`. */
export const unbounded = { min: 0, max: Infinity };

/** `NaN` for a value that has no size, which fails every comparison. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  if (isSet(value) || isMap(value)) return value.size;
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).length;
  return isPlainObject(value) ? Object.keys(value).length : NaN;
}

/** The bounds with their defaults. Throws if no size could meet them. */
export function checkedBounds({ min = 0, max = Infinity }: Bounds): [min: number, max: number] {
  if (!Number.isInteger(min) || min < 0 || !(Number.isInteger(max) || max === Infinity) || max < min) {
    throw new RangeError(`min and max must be whole numbers with 0 ≤ min ≤ max, not ${min} and ${max}.`);
  }
  return [min, max];
}

/** The message key that names only the bounds that were given. */
export function boundsMessage(name: string, { min, max }: Bounds): string {
  if (min === max) return `{${name}.exactly}`;
  if (max === Infinity) return `{${name}.atLeast}`;
  return min === 0 ? `{${name}.atMost}` : `{${name}}`;
}

const sizeUnits: Readonly<Record<string, string>> = { String: 'Length', List: 'Items', Set: 'Items' };

function sizeKeywords({ min = 0, max = Infinity }: Bounds, typeName: string | undefined): JsonSchema | undefined {
  // JSON Schema has no keyword for a number of bytes.
  if (typeName === undefined || typeName === 'Buffer') return undefined;
  const unit = sizeUnits[typeName] ?? 'Properties';
  return { ...(min > 0 && { [`min${unit}`]: min }), ...(max < Infinity && { [`max${unit}`]: max }) };
}

/** Text of a length within the bounds. */
const textWithin = ({ min = 0, max = Infinity }: Bounds): string[] =>
  min > 1000 ? [] : ['text'.padEnd(min, 'text').slice(0, max)];

/** The text or collection must be there, and not be empty. */
export const NotEmpty = /* @__PURE__ */ constraintFactory<Sized>({
  name: 'NotEmpty',
  defaults: {},
  fits: sizedTypes,
  checksNull: true,
  test: () => (value) => sizeOf(value) > 0,
  jsonSchema: (_, typeName) => sizeKeywords({ min: 1 }, typeName),
});

/** The length of text, or the size of a collection, must be within the bounds. */
export const Size = /* @__PURE__ */ constraintFactory<Sized, Bounds>({
  name: 'Size',
  defaults: unbounded,
  fits: sizedTypes,
  readsOnlySize: true,
  message: (bounds) => boundsMessage('Size', bounds),
  test(bounds) {
    const [min, max] = checkedBounds(bounds);
    return (value) => {
      const size = typeof value === 'string' ? value.length : sizeOf(value);
      return size >= min && size <= max;
    };
  },
  jsonSchema: sizeKeywords,
  examples: textWithin,
});

/** The length of the text, in UTF-16 units as in Java and JavaScript, must be within the bounds. */
export const Length = /* @__PURE__ */ constraintFactory<string, Bounds>({
  name: 'Length',
  defaults: unbounded,
  fits: ['String'],
  implies: String,
  message: (bounds) => boundsMessage('Length', bounds),
  test(bounds) {
    const [min, max] = checkedBounds(bounds);
    return (value) => typeof value === 'string' && value.length >= min && value.length <= max;
  },
  jsonSchema: sizeKeywords,
  examples: textWithin,
});

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; index += text.codePointAt(index)! > 0xffff ? 2 : 1) count++;
  return count;
}

/** The number of code points in the text must be within the bounds, so that an emoji counts once. */
export const CodePointLength = /* @__PURE__ */ constraintFactory<
  string,
  Bounds & { readonly normalizationStrategy?: NormalizationForm | 'NONE' }
>({
  name: 'CodePointLength',
  defaults: { min: 0, max: Infinity, normalizationStrategy: 'NONE' },
  fits: ['String'],
  implies: String,
  message: (bounds) => boundsMessage('Length', bounds),
  test({ normalizationStrategy: form = 'NONE', ...bounds }): Test {
    const [min, max] = checkedBounds(bounds);
    if (form !== 'NONE' && !normalizationForms.includes(form)) {
      throw new RangeError(`normalizationStrategy must be NONE or one of ${normalizationForms.join(', ')}.`);
    }
    return (value) => {
      if (typeof value !== 'string') return false;
      const count = countCodePoints(form === 'NONE' ? value : normalize(value, form));
      return count >= min && count <= max;
    };
  },
  examples: textWithin,
  jsonSchema: (attributes, typeName) =>
    attributes.normalizationStrategy === 'NONE' ? sizeKeywords(attributes, typeName) : undefined,
});
