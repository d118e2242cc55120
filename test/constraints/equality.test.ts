import { isDeepStrictEqual } from 'node:util';
import { runInNewContext, runInThisContext } from 'node:vm';
import { Field, ListOf, Same, SetOf, UniqueElements, Valid, createBinder, defineType } from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { brief, model } from '../support/outcomes.js';
import { testOf } from './rule-tests.js';

const isUnique = testOf(UniqueElements());
const isSame = (a, b) => testOf(Same({ field: 'a', comparingField: 'b' }))({ a, b });
const nested = (depth, core) => Array.from({ length: depth }).reduce((inner) => [inner], core);

test('a list is unique exactly when no two elements are deeply equal', () => {
  const leaf = fc.constantFrom(0, 1, 1n, '1', 'n1', '', ',', '"1"1', 'x'.repeat(200), null, true, NaN, new Date(0));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.uniqueArray(leaf, { maxLength: 2 }).map((items) => new Set(items)),
      fc.dictionary(fc.constantFrom('a', 'b'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(fc.array(value, { maxLength: 5 }), (list) => {
      const hasPair = list.some((one, at) => list.slice(at + 1).some((other) => isDeepStrictEqual(one, other)));
      expect(isUnique(list)).toBe(!hasPair);
      if (list.length > 0) expect(isUnique([...list, structuredClone(list[0])])).toBe(false);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

// With quadratic time, this would run for minutes.
test('bigints that share their lowest 64 bits are told apart', () => {
  const list = Array.from({ length: 200_000 }, (_, index) => BigInt(index) << 64n);
  expect(isUnique(list)).toBe(true);
  expect(isUnique([...list, 1n << 64n])).toBe(false);
});

test('long texts are compared to their ends', () => {
  const list = Array.from({ length: 20 }, (_, index) => 'a'.repeat(40_000) + (index + 10));
  expect(isUnique(list)).toBe(true);
  expect(isUnique([...list, `${'a'.repeat(40_000)}10`])).toBe(false);
});

test('no depth overflows the stack', () => {
  expect(isSame(nested(30_000, 1), nested(30_000, 1))).toBe(true);
  expect(isSame(nested(30_000, 1), nested(30_000, 2))).toBe(false);
});

test('elements may point back to their parent', () => {
  const parent = { children: [] };
  parent.children.push(...Array.from({ length: 30 }, (_, id) => ({ id, parent })));
  expect(isUnique(parent.children)).toBe(true);
  expect(isUnique([parent.children[0], parent.children[0]])).toBe(false);
});

test('an object that is shared at every level is read once', () => {
  const shared = () => Array.from({ length: 60 }).reduce((inner) => [inner, inner], 1);
  expect(isUnique([shared(), shared()])).toBe(false);
});

test('one very large element hides no pair among the others', () => {
  const large = Array.from({ length: 1000 }, () => 0);
  expect(isUnique([[1], large, [1]])).toBe(false);
  expect(isUnique([[1], large, [2]])).toBe(true);
});

test.each([
  [null, undefined, true],
  [NaN, NaN, true],
  [1, '1', false],
  [new Date(5), new Date(5), true],
  [new Date(5), new Date(6), false],
  [new Date(5), 5, false],
  [new Map([[1, [2]]]), new Map([[1, [2]]]), true],
  [{ a: 1, b: undefined }, { a: 1 }, true],
])('Same on %o and %o is %s', (a, b, expected) => {
  expect(isSame(a, b)).toBe(expected);
});

class Code {
  readonly #text;
  constructor(text) {
    this.#text = text.toUpperCase();
  }
  get text() {
    return this.#text;
  }
}
const CodeType = defineType({ name: 'Code', convert: (text) => new Code(text), print: (code) => code.text });
const Link = defineType({ name: 'Link', convert: (text) => new URL(text), print: (url) => url.href });
const errorsOf = (type, sent) => brief(createBinder(type, Valid())(sent));

test.each([
  ['a list', ListOf(CodeType), (text) => text],
  ['a set', SetOf(CodeType), (text) => text],
  ['a list of objects', ListOf(model({ code: Field(CodeType) })), (code) => ({ code })],
  ['a list of objects with lists', ListOf(model({ codes: Field(ListOf(CodeType)) })), (code) => ({ codes: [code] })],
  ['a list of lists of URLs', ListOf(ListOf(Link)), (host) => [`http://${host}.example`]],
])('in %s, values of a type of your own are equal if they print alike', (_, type, element) => {
  const Bean = model({ all: [Field(type), UniqueElements()] });
  expect(errorsOf(Bean, { all: ['a', 'A'].map(element) })).toEqual(['all UniqueElements']);
  expect(errorsOf(Bean, { all: ['a', 'b'].map(element) })).toEqual([]);
});

test('Same compares values of a type of your own by what they print', () => {
  const Bean = model({ a: Field(CodeType), b: Field(CodeType) }, Same({ field: 'a', comparingField: 'b' }));
  const sent = [{ a: 'x', b: 'X' }, {}, { a: 'x', b: 'y' }, { a: 'x' }];
  expect(sent.map((one) => errorsOf(Bean, one))).toEqual([[], [], ['a Same'], ['a Same']]);
});

test('values of another realm equal those of this one', () => {
  const value = '({ at: new Date(5), all: [new Set([1]), new Map([[1, 2]])] })';
  expect(isSame(runInNewContext(value), runInThisContext(value))).toBe(true);
  expect(isSame(runInNewContext('new Date(5)'), runInNewContext('new Date(6)'))).toBe(false);
});
