import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { toJsonSchema } from 'bindwell/openapi';
import fc from 'fast-check';
import * as z from 'zod';
import {
  Duration,
  DurationMin,
  Email,
  Field,
  Int,
  ListOf,
  LocalDateTime,
  LocalTime,
  MapOf,
  Min,
  Model,
  NotBlank,
  NotNull,
  Nullable,
  OmitType,
  OneOf,
  Optional,
  PartialType,
  RequiredByDefault,
  Url,
  Valid,
  When,
  createBinder,
} from 'bindwell';
import { expect, test } from 'vitest';
import { model, warnings } from '../support/outcomes.js';

const compile = (schema) => addFormats(new Ajv2020({ strictTypes: false, strictRequired: false })).compile(schema);

const Inner = Model({ n: [Int, Min(1)] });
const Other = Model({ text: String });
const inners = [{}, { n: 0 }, { n: 1 }, { n: null }];

/** A type, its options and its rules, with values that JSON Schema and the binder both read as that type. */
const kinds = [
  [Int, {}, [Min(1)], [0, 1]],
  [String, {}, [NotBlank()], [' ', 'a']],
  [String, {}, [Email({ strict: true })], ['', 'a@b', 'a@example.com', 'a@b.1']],
  [String, {}, [Url({ strict: true })], ['', 'http://a', 'https://example.com/x']],
  [Date, { epoch: 'seconds' }, [], [0, -1.5, true]],
  [Duration, {}, [], ['PT1M', '5m', 'soon', 'P1Y']],
  [LocalTime, {}, [], ['14:05:00', '14:05:00Z', 'noon']],
  [LocalDateTime, {}, [], ['2030-01-31T14:05:00', '2030-01-31T14:05:00Z']],
  [ListOf(Int), {}, [], [[], [1], [null]]],
  [MapOf(Inner), {}, [Valid()], [{}, { k: null }, ...inners.map((k) => ({ k }))]],
  [Inner, {}, [Valid()], inners],
  [
    OneOf('kind', { inner: Inner, other: Other }, { default: 'inner' }),
    {},
    [Valid()],
    [...inners, { kind: 'other', text: '' }, { kind: 'other', n: 1 }, { kind: 'x', n: 1 }, { kind: 'inner', n: 1 }],
  ],
];

const field = fc.record({
  kind: fc.constantFrom(...kinds),
  presence: fc.constantFrom([], [], [Optional()], [Nullable()], [Optional(), Nullable()], [NotNull()]),
  hasAlias: fc.boolean(),
});

const cases = fc
  .record({
    fields: fc.array(field, { minLength: 1, maxLength: 2 }),
    isRequiredByDefault: fc.boolean(),
    derive: fc.constantFrom(
      (type) => type,
      PartialType,
      (type) => OmitType(type, ['f0']),
    ),
    unknownFields: fc.constantFrom('ignore', 'reject'),
  })
  .chain((declared) => {
    const member = ({ kind }, index) =>
      fc.tuple(
        fc.constantFrom(`f${index}`, `f${index}`, `alias${index}`),
        fc.constantFrom(undefined, null, ...kind[3]),
      );
    const input = fc
      .tuple(...declared.fields.map(member))
      .map((pairs) => JSON.parse(JSON.stringify(Object.fromEntries(pairs))));
    return fc.tuple(fc.constant(declared), fc.array(input, { minLength: 10, maxLength: 10 }));
  });

function classOf({ fields, isRequiredByDefault, derive }) {
  const members = fields.map(({ kind: [type, options, rules], presence, hasAlias }, index) => [
    `f${index}`,
    [Field(type, { ...options, ...(hasAlias && { aliases: [`alias${index}`] }) }), ...presence, ...rules],
  ]);
  return derive(model(Object.fromEntries(members), ...(isRequiredByDefault ? [RequiredByDefault()] : [])));
}

test('Ajv and the binder agree on presence, aliases, mapped types, times and default choices', () => {
  warnings();
  const counts = { true: 0, false: 0 };
  fc.assert(
    fc.property(cases, ([declared, inputs]) => {
      const [type, { unknownFields }] = [classOf(declared), declared];
      const schema = toJsonSchema(type, { unknownFields });
      const [accepts, bind] = [compile(schema), createBinder(type, Valid(), { unknownFields })];
      for (const input of inputs) {
        expect(accepts(input), JSON.stringify([input, schema])).toBe(!bind(input).hasErrors());
        counts[accepts(input)]++;
      }
    }),
    { seed: 11, numRuns: 250 },
  );
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(400);
});

test('a rule under When is in words only', () => {
  const { required, properties } = toJsonSchema(model({ n: [Field(Int), When(() => true, NotNull(), Min(1))] }));
  expect(required).toBeUndefined();
  expect(properties.n).toEqual({
    type: ['integer', 'null'],
    description: expect.stringMatching(/^In some cases, NotNull.*\nIn some cases, Min/),
  });
});

test.each([
  ['no Valid', []],
  ['Valid under When', [When(() => false, Valid())]],
])('with %s, a nested Model keeps its required fields and loses its other rules', (_, markers) => {
  warnings();
  const type = model({ inner: [Field(Inner), ...markers] });
  const [accepts, bind] = [compile(toJsonSchema(type)), createBinder(type, Valid())];
  expect(inners.map((inner) => accepts({ inner }))).toEqual(inners.map((inner) => !bind({ inner }).hasErrors()));
});

test('a bound on a duration is in words', () => {
  expect(toJsonSchema(Model({ wait: [Duration, DurationMin('5m')] })).properties.wait.description).toMatch(
    /^DurationMin: .*5m/,
  );
});

test('a default is spelled as it would be sent', () => {
  class Job {
    @Field(Duration) wait = 60_000;
    @Field(ListOf(Date), { epoch: 'seconds' }) times = [new Date(2000)];
    @Field(LocalTime, { format: 'HH.mm' }) at = '14:05:00';
  }
  expect(Object.values(toJsonSchema(Job).properties).map((one) => one.default)).toEqual(['PT1M', [2], '14.05']);
});

test("a schema's own default fills a required field", () => {
  const type = Model({ a: z.number().default(1), b: z.number() });
  expect([toJsonSchema(type).required, createBinder(type, Valid())({ b: 1 }).hasErrors()]).toEqual([['b'], false]);
});
