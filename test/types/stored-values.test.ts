import { runInNewContext } from 'node:vm';
import * as b from 'bindwell';
import { DataBinder, Decimal, Field, Int, ListOf, LocalDate, LocalDateTime, defineType, toJson } from 'bindwell';
import { expect, onTestFinished, test, vi } from 'vitest';
import { brief, converted, model } from '../support/outcomes.js';

/** A decimal, an id or a Temporal object, which keeps its state to itself. */
const objectFor = (text) =>
  new (class Held {
    toString = () => text;
    toJSON = () => text;
  })();
const collectionOf = (...items) =>
  new (class Collection {
    [Symbol.iterator] = () => items.values();
  })();

/** Edits another field of a row, and gives what the rules, a form and a response make of `value`. */
function edited(declarations, value) {
  const type = model({ title: Field(String), value: declarations });
  const row = Object.assign(new type(), { value });
  const binder = new DataBinder(row);
  binder.bind({ title: 'new' });
  const result = binder.validate();
  expect(row.value).toBe(value);
  return { errors: brief(result), shown: result.getFieldValue('value'), written: JSON.parse(toJson(row, type)).value };
}

test.each([
  ['a decimal object', [Field(Decimal), b.Positive(), b.Digits({ integer: 1, fraction: 1 })], objectFor('1.5'), '1.5'],
  ['a decimal object with an exponent', [Field(Decimal), b.Min(1)], objectFor('1e+21'), '1000000000000000000000'],
  ['a decimal object in a Number', [Field(Number), b.Max(2)], objectFor('1.5'), 1.5],
  ['an id object', [b.NotBlank(), b.Length({ max: 4 })], objectFor('5f1d'), '5f1d'],
  ['a Temporal day', [Field(LocalDate), b.Past()], objectFor('2020-01-31'), '2020-01-31'],
  ['a Date at midnight in UTC', [Field(LocalDate), b.Past()], new Date('2020-01-31'), '2020-01-31'],
  ["SQL's day and time", [Field(LocalDateTime), b.Past()], '2020-01-31 14:05:00', '2020-01-31T14:05:00'],
  ['a collection', [Field(ListOf(Int, b.Min(1))), b.Size({ max: 2 }), b.UniqueElements()], collectionOf(1, 2), [1, 2]],
])('%s passes its rules, and is shown and written as its type', (_, declarations, held, value) => {
  expect(edited(declarations, held)).toEqual({ errors: [], shown: value, written: value });
});

test.each([
  ['timestamp text', [Field(Date), b.Past()], '2020-01-31 14:05:00+01'],
  ['a Date of another realm', [Field(Date), b.Past()], runInNewContext('new Date(0)')],
  ['the path of an upload', [Field(b.File), b.FileSize(10), b.FileType(['image/*'])], 'covers/1.png'],
])('%s passes its rules', (_, declarations, held) => {
  expect(edited(declarations, held).errors).toEqual([]);
});

test.each([
  ['a decimal object', [Field(Decimal), b.Positive()], objectFor('-1.5'), 'value Positive'],
  ['timestamp text', [Field(Date), b.Past()], '2999-01-31 14:05:00+01', 'value Past'],
  ['a collection', [Field(ListOf(Int)), b.Size({ max: 1 })], collectionOf(1, 2), 'value Size'],
  ["a collection's element", [Field(ListOf(Int, b.Min(2)))], collectionOf(2, 1), 'value[1] Min'],
])('%s that breaks a rule fails it', (_, declarations, held, error) => {
  expect(edited(declarations, held).errors).toEqual([error]);
});

test.each(['Europe/Berlin', 'America/Sao_Paulo', 'Pacific/Auckland'])(
  "a driver's Date at the start of a day in %s is that day",
  (zone) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => vi.unstubAllEnvs());
    // On this day São Paulo had no midnight.
    const held = new Date(2018, 10, 4);
    expect(held.getTimezoneOffset()).not.toBe(0);
    expect(edited([Field(LocalDate), b.Past()], held)).toEqual({
      errors: [],
      shown: '2018-11-04',
      written: '2018-11-04',
    });
  },
);

test('a Date of another realm binds', () => {
  expect(converted(Date, runInNewContext('new Date(5)'))).toEqual(new Date(5));
});

const lookup = (print) => defineType({ name: 'Author', async: true, convert: async () => undefined, print });
const mongoId = Object.assign(objectFor('5f1d'), { id: Uint8Array.of(0x5f, 0x1d) });

test.each([
  ['an entity', (author) => String(author.id), { id: 7, toJSON: () => ({}) }, '7'],
  ['a number as the key', (author) => String(author.id), 7, '7'],
  ['an id object as the key', (author) => author.slug, objectFor('5f1d'), '5f1d'],
  ['an id object whose id is its bytes', (author) => String(author.id), mongoId, '5f1d'],
  ['a value that has text of its own', (url) => url.host, new URL('https://a.example/b'), 'a.example'],
  [
    'an entity with a binary id',
    (author) => author.id.join('-'),
    { id: Uint8Array.of(1, 2), toJSON: () => ({}) },
    '1-2',
  ],
])('a lookup prints %s', (_, print, held, text) => {
  const type = model({ value: Field(lookup(print)) });
  expect(toJson({ value: held }, type)).toBe(`{"value":"${text}"}`);
});
