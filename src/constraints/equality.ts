import { classOf, isPlainObject, readProperty } from '../core/values.js';
import { constraintFactory } from '../model/constraint.js';
import { findField, modelOf, sampleOf } from '../model/model.js';

/** Numbers values so that equal ones get the same number, visiting each object once. */
function valueNumbering(): (value: unknown) => number {
  const numbers = new Map<unknown, number>();
  const shapes = new Map<string, number>();
  let last = 0;
  const pairs = (entries: [unknown, unknown][]): string[] =>
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => `${numberOf(key)}:${numberOf(item)}`);
  function contentsOf(value: object): unknown[] | undefined {
    if (value instanceof Date) return [value.getTime()];
    if (Array.isArray(value)) return value.map(numberOf);
    if (value instanceof Set) return [...value].map(numberOf).toSorted((a, b) => a - b);
    if (value instanceof Map) return pairs([...value]).toSorted();
    const entries = Object.entries(value);
    // An instance that shows no fields, such as a File, keeps its state elsewhere and equals only itself.
    return entries.length > 0 || isPlainObject(value) ? pairs(entries).toSorted() : undefined;
  }
  function numberOf(value: unknown): number {
    const known = numbers.get(value);
    if (known !== undefined) return known;
    const fresh = ++last;
    numbers.set(value, fresh);
    const contents = typeof value === 'object' && value !== null ? contentsOf(value) : undefined;
    if (!contents) return fresh;
    const shape = `${numberOf(classOf(value as object))}(${contents.join()})`;
    if (!shapes.has(shape)) shapes.set(shape, fresh);
    numbers.set(value, shapes.get(shape)!);
    return shapes.get(shape)!;
  }
  return numberOf;
}

/** No two elements may be equal. Dates and objects are compared by their contents. */
export const UniqueElements = constraintFactory<readonly unknown[] | ReadonlySet<unknown>>({
  name: 'UniqueElements',
  defaults: {},
  fits: ['List', 'Set'],
  test: () => (value) => {
    if (!Array.isArray(value) && !(value instanceof Set)) return false;
    const elements: unknown[] = [...value];
    return new Set(elements.map(valueNumbering())).size === elements.length;
  },
  jsonSchema: () => ({ uniqueItems: true }),
});

function isSame(a: unknown, b: unknown): boolean {
  if ((a ?? null) === (b ?? null)) return true;
  const numberOf = valueNumbering();
  return numberOf(a) === numberOf(b);
}

/** On a class or among cross-parameter rules: two values must be equal. The violation is reported on `field`. */
export const Same = constraintFactory<object, { readonly field: string; readonly comparingField: string }>({
  name: 'Same',
  defaults: { field: undefined, comparingField: undefined },
  fits: ['Object'],
  reportsAt: ({ field }) => field,
  test: ({ field, comparingField }, { names }) => {
    if (typeof field !== 'string' || typeof comparingField !== 'string')
      throw new TypeError('needs field and comparingField.');
    const [one, other] = [field, comparingField].map((name) => (names ? String(names.indexOf(name)) : name));
    return (bean) => isSame(readProperty(Object(bean), one!), readProperty(Object(bean), other!));
  },
  verify({ field, comparingField }, { type, names }) {
    const has = (name: string): boolean =>
      type
        ? findField(modelOf(type), name)?.property === name || name in sampleOf(type)
        : (names?.includes(name) ?? true);
    const missing = [field, comparingField].find((name) => !has(name));
    if (missing !== undefined)
      throw new RangeError(`there is no "${missing}" to compare. Declare it, or correct the name.`);
  },
});
