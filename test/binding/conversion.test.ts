import {
  Decimal,
  EnumOf,
  Field,
  Int,
  Json,
  ListOf,
  LocalDate,
  Min,
  NotBlank,
  NotNull,
  OneOf,
  SetOf,
  Valid,
  createBinder,
  defineType,
} from 'bindwell';
import { expect, test } from 'vitest';
import { REFUSED, brief, converted, make, model } from '../support/outcomes.js';

const instant = (text) => new Date(text);
const Cents = defineType({ name: 'Cents', convert: (text) => BigInt(text.replace('.', '')) });

test.each([
  [
    'Int',
    Int,
    {},
    [
      [' ７ ', 7],
      ['1.0', 1],
      ['-0', 0],
      ['', undefined],
      ['1.9', REFUSED],
      ['1e3', REFUSED],
      [2 ** 53, REFUSED],
      [[1], REFUSED],
    ],
  ],
  [
    'Number',
    Number,
    {},
    [
      ['0.1', 0.1],
      ['123456.789012', 123456.789012],
      ['-1e-3', -0.001],
      ['1.2.3', REFUSED],
      ['.', REFUSED],
      [Infinity, REFUSED],
    ],
  ],
  [
    'Number in German',
    Number,
    { locale: 'de' },
    [
      ['1.234,5', 1234.5],
      ['-1,5', -1.5],
      ['1.234', 1234],
      [1.5, 1.5],
      ['1.5', REFUSED],
    ],
  ],
  [
    'Decimal in French',
    Decimal,
    { locale: 'fr' },
    [
      ['1 234,50', '1234.50'],
      ['12 34', REFUSED],
    ],
  ],
  [
    'Int in India',
    Int,
    { locale: 'en-IN' },
    [
      ['12,34,567', 1234567],
      ['1,234,567', REFUSED],
    ],
  ],
  [
    'Decimal',
    Decimal,
    {},
    [
      ['1.50', '1.50'],
      ['-1.5e-3', '-0.0015'],
      [0.1, '0.1'],
      [0.1 + 0.2, REFUSED],
      [1e21, REFUSED],
    ],
  ],
  [
    'BigInt',
    BigInt,
    {},
    [
      ['-90071992547409930', -90071992547409930n],
      [5, 5n],
      [2 ** 53, REFUSED],
      ['1.5', REFUSED],
    ],
  ],
  [
    'trimmed text',
    String,
    { trim: true },
    [
      [' a ', 'a'],
      [5, REFUSED],
    ],
  ],
  [
    'Date',
    Date,
    {},
    [
      ['2030/01/31', instant('2030-01-31')],
      ['2030-01-31 09:00 09:00', instant('2030-01-31')],
      [1893456000, instant('2030-01-01')],
      ['2030-01-31 9:00:00 +0900', instant('2030-01-31')],
      ['Tuesday, 01-Jan-30 00:00:00 GMT', instant('2030-01-01')],
      ['Tue Jan  1 00:00:00 2030', instant('2030-01-01')],
      ['2030', REFUSED],
      ['2030-01-31T24:00', REFUSED],
      ['Wed, 1 Jan 2030 00:00:00 GMT', REFUSED],
    ],
  ],
  [
    'Date with a format',
    Date,
    { format: "d MMMM yyyy 'um' hh:mm a", locale: 'de' },
    [
      ['3 März 2030 um 12:30 AM', instant('2030-03-03T00:30Z')],
      ['31 Februar 2030 um 01:00 PM', REFUSED],
    ],
  ],
  [
    'LocalDate',
    LocalDate,
    {},
    [
      ['2028-02-29', '2028-02-29'],
      ['2030-02-29', REFUSED],
      ['2030-01-31T00:00:00Z', REFUSED],
    ],
  ],
  [
    'LocalDate with a format',
    LocalDate,
    { format: 'dd/MM/yyyy' },
    [
      ['01/02/2030', '2030-02-01'],
      ['2030-02-01', '2030-02-01'],
      ['13/13/2030', REFUSED],
    ],
  ],
  [
    'an enum whose members differ in case',
    EnumOf(['a', 'A', 'Bc']),
    {},
    [
      ['A', 'A'],
      ['bC', 'Bc'],
      ['toString', REFUSED],
    ],
  ],
  ['a set of dates', SetOf(Date), {}, [[['2030-01-01', '2030/01/01'], new Set([instant('2030-01-01')])]]],
  [
    'a list',
    ListOf(Int),
    {},
    [
      [1, [1]],
      ['1, 2', [1, 2]],
      [
        [1, null],
        [1, null],
      ],
      [{ 0: 1 }, REFUSED],
    ],
  ],
  [
    'Json',
    Json,
    {},
    [
      [{ a: [' '] }, { a: [' '] }],
      ['', ''],
    ],
  ],
  [
    "a type of the user's",
    Cents,
    {},
    [
      ['1.50', 150n],
      [' ', undefined],
      ['x', REFUSED],
      [{}, REFUSED],
    ],
  ],
])('%s', (_, type, options, pairs) => {
  expect(pairs.map(([sent]) => [sent, converted(type, sent, options)])).toEqual(pairs);
});

test('a date with no offset is in timeZone, across a change of the clocks too', () => {
  const inBerlin = (text) => converted(Date, text, {}, { timeZone: 'Europe/Berlin' }).toISOString().slice(5, 16);
  expect(
    ['2030-01-01', '2030-07-01T12:00', '2030-03-31T02:30', '2030-10-27T02:30', '2030-01-01T00:00Z'].map(inBerlin),
  ).toEqual(['12-31T23:00', '07-01T10:00', '03-31T01:30', '10-27T00:30', '01-01T00:00']);
});

test('a mismatch says what was expected', () => {
  const type = model({
    a: Field(EnumOf(['x', 'y'])),
    b: Field(LocalDate, { format: 'dd.MM.yyyy' }),
    c: Field(Cents),
    d: Field(Int),
  });
  expect(
    createBinder(type)(new URLSearchParams('a=z&b=z&c=z&d=1&d=2')).allErrors.map(({ message }) => message),
  ).toEqual([
    'must be one of: x, y',
    'must be a real date, written as dd.MM.yyyy',
    'is not a valid Cents',
    'takes one value, but several different ones were sent',
  ]);
});

test('OneOf binds the class that the discriminator names, from JSON and from a form', () => {
  class Card {
    @Field(Int) @Min(1) number;
  }
  class Bank {
    @NotBlank() iban;
  }
  const binder = createBinder(
    model({ pay: [Field(OneOf('kind', { card: Card, bank: () => Bank })), Valid(), NotNull()] }),
    Valid(),
    { unknownFields: 'reject' },
  );
  expect(binder({ pay: { kind: 'card', number: 1 } }).throwIfErrors().pay).toStrictEqual(
    make(Card, { kind: 'card', number: 1 }),
  );
  expect(brief(binder(new URLSearchParams('pay.kind=bank&pay.iban=')))).toEqual(['pay.iban NotBlank']);
  expect(brief(binder({ pay: {} }))).toEqual(['pay.kind typeMismatch']);
});

test('a wire name may start with an underscore, or have dots and brackets in it', () => {
  const type = model({ id: Field(Int, { name: '_id' }), size: Field(Int, { name: 'page[size]' }) });
  expect(
    createBinder(type, { unknownFields: 'reject' })(new URLSearchParams('_id=1&page.size=2&_csrf=x')).throwIfErrors(),
  ).toEqual({ id: 1, size: 2 });
});

test('under partial, a blank clears a field, and nested objects hold only what was sent', () => {
  class Inner {
    @Field(Int) a = 1;
    @NotBlank() b;
  }
  const binder = createBinder(
    model({ age: [Field(Int), NotNull()], size: Field(Int), inner: [Field(ListOf(Inner)), Valid()] }),
    Valid(),
    { partial: true },
  );
  expect(JSON.stringify(binder({ size: '', inner: [{ b: 'x' }, {}] }).throwIfErrors())).toBe(
    '{"size":null,"inner":[{"b":"x"},{}]}',
  );
  expect(brief(binder({ age: '' }))).toEqual(['age NotNull']);
});

test('defaults are validated, those with objects in them too', () => {
  class Inner {
    @NotBlank() name = '';
  }
  class Outer {
    @Field(Int) @Min(1) count = 0;
  }
  class Nested {
    @Field(ListOf(Inner)) @Valid() list = [new Inner()];
  }
  expect([Outer, Nested].map((type) => brief(createBinder(type, Valid())({})))).toEqual([
    ['count Min'],
    ['list[0].name NotBlank'],
  ]);
});
