import * as b from 'bindwell';
import { Decimal, Duration, Field, Int, ListOf, LocalDate, LocalDateTime, LocalTime, Pattern } from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { brief, model } from '../support/outcomes.js';

const ajv = new Ajv({ strict: false, validateFormats: false });
const schemaOf = (...declarations) => toJsonSchema(model({ value: declarations })).properties.value;

const Code = b.defineConstraint({
  name: 'Code',
  validate: (text) => /^[A-Z]+-\d{2}$/.test(text),
  jsonSchema: () => ({ pattern: '^[A-Z]+-\\d{2}$' }),
});

test.each([
  ['text that is not blank', [b.NotBlank()], 'text'],
  ['longer text', [b.NotBlank(), b.Length({ min: 6 })], 'textte'],
  ['a pattern', [b.NotBlank(), Pattern(/SKU-\d{4}/)], 'SKU-1234'],
  ['a pattern with groups', [Pattern(/^(?:red|green)(-[A-Z]+)?\.(?<n>[^a-z])$/)], 'red.A'],
  ['a pattern and a length', [Pattern(/[a-z]+/), b.Size({ min: 7, max: 9 })], 'abcdefgh'],
  ['a pattern with lookaheads', [Pattern(/(?=.*\d)(?=.*[A-Z])(?=.*\W).{8,}/)], 'Example-123!'],
  ['a pattern for another script', [Pattern(/\p{Script=Cyrillic}{2}/u)], 'яЯ'],
  ['an address', [b.NotBlank(), b.Email({ strict: true })], 'ada@example.com'],
  ['an address of one domain', [b.Email({ regexp: /.+@corp\.example/ })], 'abc@corp.example'],
  ['a link', [b.Url({ protocol: 'wss', host: 'a.example' })], 'wss://a.example/'],
  ['a UUID', [b.UUID({ version: [7], letterCase: 'UPPER_CASE' })], '3F2B8C1E-5D4A-7B7C-8E21-6A0F9D3C7B15'],
  ['one of two rules', [b.AnyOf(Pattern(/\+\d{8}/), b.Email())], '+12345678'],
  ['a rule of your own with a pattern', [Field(String), Code()], 'ABC-12'],
  ['an IP address', [b.IpAddress()], '192.0.2.1'],
  ['a small share', [Field(Number), b.Positive(), b.DecimalMax('0.5')], 0.5],
  ['an ISBN', [b.ISBN('ISBN_10')], '0306406152'],
  ['a bar code', [b.EAN('EAN8')], '73513537'],
  ['a card', [b.CreditCardNumber()], '4111111111111111'],
  ['a check digit', [b.LuhnCheck()], '1234567897'],
  ['a check digit in a range', [b.Mod11Check({ startIndex: 1, endIndex: 4 })], '12348'],
  ['a Decimal', [Field(Decimal)], '12.50'],
  ['a Decimal with a scale', [Field(Decimal), b.Digits({ integer: 1, fraction: 1 })], '1.5'],
  ['a Decimal above a bound', [Field(Decimal), b.DecimalMin('100', { inclusive: false })], '101'],
  ['a negative Decimal', [Field(Decimal), b.Negative()], '-0.5'],
  ['a Decimal with a locale', [Field(Decimal, { locale: 'de' })], '12,50'],
  ['a BigInt', [Field(BigInt), b.Min(10n ** 20n)], '100000000000000000000'],
  ['a Date with a format', [Field(Date, { format: 'dd/MM/yyyy' })], '31/01/2030'],
  ['a past day in French', [Field(LocalDate, { format: 'd MMMM yyyy', locale: 'fr' }), b.Past()], '31 janvier 2000'],
  ['a week', [Field(LocalDate, { format: "YYYY-'W'ww" })], '2030-W05'],
  ['a future Date', [Field(Date), b.Future()], '2099-01-31T14:05:00.000Z'],
  ['a future Date in seconds', [Field(Date, { epoch: 'seconds' }), b.Future()], 4_073_551_500],
  ['a past Date with a format', [Field(Date, { format: 'dd/MM/yyyy' }), b.Past()], '31/01/2000'],
  ['a past LocalDateTime', [Field(LocalDateTime), b.Past()], '2000-01-31T14:05:00'],
  ['a LocalTime with a format', [Field(LocalTime, { format: 'h:mm a' })], '2:05 PM'],
  ['a short Duration', [Field(Duration), b.DurationMax('5m', { inclusive: false })], 'PT4M59S'],
  ['a unique list', [Field(ListOf(Int, b.Min(10))), b.UniqueElements(), b.Size({ min: 3 })], [10, 11, 12]],
  ['a set of an enum', [Field(b.SetOf(b.EnumOf(['red', 'tan']))), b.NotEmpty(), b.Size({ min: 2 })], ['red', 'tan']],
  ['a set of days', [Field(b.SetOf(LocalDate)), b.Size({ min: 3 })], ['2030-01-31', '2030-01-30', '2030-01-01']],
  ['a map with patterned keys', [Field(b.MapOf(Int, b.Keys(Pattern(/[a-z]{2}/))))], { ab: 1 }],
  [
    'a map of several short keys',
    [Field(b.MapOf(Int, b.Keys(b.Size({ max: 1 })))), b.Size({ min: 2 })],
    { t: 1, a: 1 },
  ],
  ['a map of flags', [Field(b.MapOf(Boolean, b.Keys(Pattern(/\d/)))), b.NotEmpty()], { 1: true }],
  ['a map of objects with patterned keys', [Field(b.MapOf(b.Json, b.Keys(Pattern(/\d/))))], {}],
])('the example for %s fits its schema and binds', (_, declarations, example) => {
  const schema = schemaOf(...declarations);
  expect(schema.examples ?? schema.anyOf[0].examples).toEqual([example]);
  expect(ajv.validate(schema, example)).toBe(true);
  expect(brief(b.createBinder(model({ value: declarations }), b.Valid())({ value: example }))).toEqual([]);
});

test('the elements of a list have an example', () => {
  expect(schemaOf(Field(ListOf(String, Pattern(/#[\da-f]{6}/)))).items.examples).toEqual(['#abcdef']);
});

test("a field's own example comes first", () => {
  expect(schemaOf(Field(String, { example: 'Ada' }), b.NotBlank()).examples).toEqual(['Ada']);
});

test.each([
  ['the keywords say it all', [Field(Int), b.Min(3)]],
  ['a list may repeat its element', [Field(ListOf(Int)), b.Size({ min: 2 })]],
  ['there are too few values', [Field(b.SetOf(b.EnumOf(['a']))), b.Size({ min: 2 })]],
  ['nothing that was tried passes', [Pattern(/(\w)\1/)]],
])('there is no example if %s', (_, declarations) => {
  expect(schemaOf(...declarations).examples).toBeUndefined();
});
