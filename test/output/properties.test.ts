import {
  Decimal,
  Field,
  Int,
  Json,
  ListOf,
  MapOf,
  OneOf,
  RecordOf,
  SetOf,
  Valid,
  createValidator,
  defineModel,
  toJson,
  toPlain,
} from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build, trees } from './random-values.js';

const settings = { seed: 11, numRuns: Number(process.env.RUNS ?? 400) };

test('a type writes all that it declares and no class hides, and nothing else', () => {
  fc.assert(
    fc.property(trees, (tree) => {
      const shown = [];
      const { Declared, value } = build(tree, shown);
      const json = toJson(value, Declared);
      expect(json).toBe(JSON.stringify(toPlain(value, Declared)));
      expect(json.match(/(?:hidden|undeclared|shown)-\d+-\d+/g) ?? []).toEqual(shown);
      const prefixOf = ({ isRenamed }) => (isRenamed ? 'wire' : tree.hasNaming ? 'named_field' : 'field');
      const names = tree.fields.map((field, index) => prefixOf(field) + index);
      expect(names).toEqual(expect.arrayContaining(Object.keys(JSON.parse(json))));
    }),
    settings,
  );
});

test('with no type, and in violations, nothing is written that the declared or the actual class hides', () => {
  const validator = createValidator();
  fc.assert(
    fc.property(trees, (tree) => {
      const shown = [];
      const { Declared, value } = build(tree, shown);
      const owner = Object.assign(new (defineModel(class Owner {}, { value: [Field(Declared), Valid()] }))(), {
        value,
      });
      const json = JSON.stringify(toPlain(owner));
      expect(json + toJson(owner) + JSON.stringify(validator.validate(owner))).not.toContain('hidden');
      expect(shown.filter((text) => !json.includes(text))).toEqual([]);
    }),
    settings,
  );
});

const names = ['a', 'b', 'kind', '0', '7', 'q"\n', 'constructor', 'toString', 'toJSON'];
const leaves = fc.constantFrom(String, Int, Number, Boolean, BigInt, Date, Decimal, Json);

const { types } = fc.letrec((tie) => ({
  model: fc
    .uniqueArray(fc.tuple(fc.constantFrom(...names), tie('types')), { selector: ([name]) => name, maxLength: 4 })
    .map((fields) => defineModel(class Any {}, Object.fromEntries(fields.map(([name, type]) => [name, Field(type)])))),
  types: fc.oneof(
    { maxDepth: 3 },
    leaves,
    tie('model'),
    tie('model'),
    tie('model').map((one) => OneOf('kind', { a: one })),
    fc.tuple(fc.constantFrom(ListOf, SetOf, MapOf, RecordOf), tie('types')).map(([of, type]) => of(type)),
  ),
}));

const { values } = fc.letrec((tie) => ({
  values: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constantFrom('a', undefined, null, true, -0, 1n, '\ud800', '\u2028"\\', Symbol.iterator, () => 1),
      fc.string({ unit: 'binary', maxLength: 40 }),
      fc.double(),
      fc.date(),
    ),
    fc.dictionary(fc.constantFrom(...names, '__proto__'), tie('values')),
    fc.dictionary(fc.constantFrom(...names), tie('values')),
    fc
      .array(tie('values'), { maxLength: 2 })
      .chain((list) => fc.constantFrom(list, new Set(list), new Map(list.entries()))),
  ),
}));

function outcome(write) {
  try {
    return write();
  } catch (error) {
    return error.message;
  }
}

test('toJson is the JSON of toPlain, also for values that are not of the type', () => {
  fc.assert(
    fc.property(types, fc.array(values, { minLength: 5 }), fc.constantFrom('keep', 'omit'), (type, list, nulls) => {
      for (const value of list) {
        const plain = outcome(() => JSON.stringify(toPlain(value, type, { nulls })) ?? 'null');
        expect(outcome(() => toJson(value, type, { nulls }))).toBe(plain);
      }
    }),
    settings,
  );
});

test("nulls: 'omit' leaves out the members that are null, and changes nothing else", () => {
  function withoutNulls(key, value) {
    return value === null && key !== '' && !Array.isArray(this) ? undefined : value;
  }
  fc.assert(
    fc.property(fc.option(types, { nil: undefined }), fc.array(values, { minLength: 5 }), (type, list) => {
      for (const value of list) {
        const kept = outcome(() => JSON.parse(toJson(value, type), withoutNulls));
        expect(outcome(() => JSON.parse(toJson(value, type, { nulls: 'omit' })))).toEqual(kept);
      }
    }),
    settings,
  );
});

test('with no type, plain data is written as JSON.stringify writes it', () => {
  fc.assert(
    fc.property(
      fc.anything({ withDate: true, withBoxedValues: true, withNullPrototype: true, withSparseArray: true }),
      (value) => {
        expect(toJson(value)).toBe(JSON.stringify(value) ?? 'null');
      },
    ),
    settings,
  );
});

test('a date is written as JSON.stringify writes it', () => {
  const dates = fc.oneof(fc.date(), fc.date({ min: new Date(0), max: new Date('+010000-01-02') }));
  const turns = [1970, 2000, 2024, 2100, 2400, 9999].flatMap((year) =>
    [0, 2, 12].map((month) => Date.UTC(year, month)),
  );
  const edges = turns.flatMap((time) => [new Date(time - 1), new Date(time)]);
  fc.assert(
    fc.property(fc.array(dates), (list) => toJson(list, ListOf(Date)) === JSON.stringify(list)),
    { ...settings, examples: [[edges]] },
  );
});
