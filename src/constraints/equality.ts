import { lazy } from '../core/cache.js';
import { isDate, isObject, isSet, readProperty } from '../core/values.js';
import { constraintFactory } from '../declarations/constraint.js';
import { sampleOf } from '../declarations/reflection.js';
import { findField, modelOf } from '../model/model.js';
import type { Class } from '../types/type.js';
import { MAX_TREE_DEPTH, ValueKeys, comparableAt, comparableFor, contentsOf } from './value-keys.js';

/** How much there is to read in a value. Counting stops once it passes `budget`; a cycle gives `NaN`. */
function weigh(value: unknown, budget: number, depth: number): number {
  if (typeof value === 'string') return value.length >> 5;
  if (!isObject(value)) return 0;
  if (depth > MAX_TREE_DEPTH) return NaN;
  const contents = contentsOf(value) ?? [];
  let weight = contents.length;
  for (let index = 0; index < contents.length && weight <= budget; index++) {
    weight += weigh(contents[index], budget - weight, depth + 1);
  }
  return weight;
}

/**
 * Leaves out an element that is far larger than all the others, since it can equal none of them.
 * Otherwise a tree with the rule at each level would have its largest branch read once for each level.
 */
function withoutLargest(elements: readonly unknown[]): readonly unknown[] {
  let large = elements;
  let budget = 16;
  let total = 0;
  while (large.length > 1) {
    const larger: unknown[] = [];
    let least = Infinity;
    for (const element of large) {
      const weight = weigh(element, budget, 0);
      total += weight;
      // More than a request can hold means that the elements share their contents, or have a cycle.
      if (!(total < 2 ** 22)) return elements;
      if (weight <= budget) continue;
      larger.push(element);
      least = Math.min(least, weight);
    }
    large = larger;
    budget = least * 4;
  }
  return large.length === 1 ? elements.filter((element) => element !== large[0]) : elements;
}

function isUnique(elements: readonly unknown[]): boolean {
  if (elements.length < 2) return true;
  if (elements.length <= 16 && !elements.some(isObject)) {
    for (let index = 1; index < elements.length; index++)
      if (elements.includes(elements[index - 1], index)) return false;
    return true;
  }
  const keys = new ValueKeys();
  const seen = new Set<string>();
  for (const element of withoutLargest(elements)) {
    if (seen.size === seen.add(keys.keyOf(element)).size) return false;
  }
  return true;
}

/** No two elements may be equal. Dates and objects are compared by their contents, and a type of your own by what it prints. */
export const UniqueElements = /* @__PURE__ */ constraintFactory<readonly unknown[] | ReadonlySet<unknown>>({
  name: 'UniqueElements',
  readsElements: true,
  defaults: {},
  fits: ['List', 'Set'],
  test(_, { elementDefinition }) {
    const comparable = comparableFor(elementDefinition);
    return (value) => {
      if (!Array.isArray(value) && !isSet(value)) return false;
      const elements = Array.isArray(value) ? value : [...value];
      return isUnique(comparable ? elements.map(comparable) : elements);
    };
  },
  jsonSchema: () => ({ uniqueItems: true }),
});

function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (!isObject(one) || !isObject(other)) return Object.is(one ?? null, other ?? null);
  if (isDate(one) && isDate(other)) return Object.is(one.getTime(), other.getTime());
  return !isUnique([one, other]);
}

type Comparison = (one: unknown, other: unknown) => boolean;

/** Compares two fields as their types see them. The class's model is not there yet when the rule is placed. */
function fieldComparison(type: Class, ...properties: [string, string]): Comparison {
  const comparables = lazy(() => properties.map((property) => comparableAt(type, property)));
  return (one, other) => {
    if (one === other) return true;
    const [first, second] = comparables();
    return isSame(first?.(one) ?? one, second?.(other) ?? other);
  };
}

/** On a class or among cross-parameter rules: two values must be equal. The violation is reported on `field`. */
export const Same = /* @__PURE__ */ constraintFactory<
  object,
  { readonly field: string; readonly comparingField: string }
>({
  name: 'Same',
  defaults: { field: undefined, comparingField: undefined },
  fits: ['Object'],
  reportsAt: ({ field }) => field,
  readsProperties: ({ field, comparingField }) => [field, comparingField],
  test: ({ field, comparingField }, { names, type }) => {
    if (typeof field !== 'string' || typeof comparingField !== 'string')
      throw new TypeError('needs field and comparingField.');
    const keyOf = (name: string): string => (names ? String(names.indexOf(name)) : name);
    const [one, other] = [keyOf(field), keyOf(comparingField)];
    const compare = type ? fieldComparison(type, field, comparingField) : isSame;
    return (bean) => compare(readProperty(Object(bean), one), readProperty(Object(bean), other));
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
