import {
  DataBinder,
  Decimal,
  Duration,
  EnumOf,
  Field,
  Int,
  ListOf,
  LocalDate,
  LocalDateTime,
  LocalTime,
  MapOf,
  Max,
  SetOf,
  Valid,
  createBinder,
  defineType,
} from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { make, model } from '../support/outcomes.js';
import { locales } from './locales.js';

const Point = defineType({
  name: 'Point',
  convert: (text) => text.split('x').map(Number),
  print: (point) => point.join('x'),
});

const locale = fc.constantFrom(...locales);
const localized = fc.record({ locale }, { requiredKeys: [] });
const formatted = (...formats) => fc.record({ format: fc.constantFrom(...formats), locale }, { requiredKeys: [] });
const dayFormats = [
  'dd/MM/yyyy',
  'd.M.yy',
  'yyyy-dd-MM',
  'yyyyMd',
  'EEEE, d MMMM yyyy',
  'EEE d MMM yyyy',
  'MMMM yyyy',
  "YYYY-'W'ww",
];
const dayAndTimeFormats = [...dayFormats, "yyyy-MM-dd'T'HH:mm", 'M/d/yyyy h:mm:ss.SSS a', 'yyyyMMddHHmmss'];

const between = (min, max) => fc.noBias(fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true }));
const dates = fc
  .tuple(
    fc.oneof(
      between('0001-01-01', '9999-12-30'),
      between('2000-01-01', '2040-01-01'),
      between('2030-10-27T00:00Z', '2030-10-27T02:00Z'),
    ),
    fc.constantFrom(1, 60_000, 86_400_000),
  )
  .map(([date, unit]) => new Date(Math.floor(date / unit) * unit));
const isoParts = (from, to) =>
  dates.map((date) =>
    date
      .toISOString()
      .slice(from, to)
      .replace(/\.?0*Z$/, ''),
  );
const anyDates = fc.oneof(dates, fc.date({ noInvalidDate: true }));
const withoutMinusZero = (numbers) => numbers.map((number) => number + 0);

const cases = [
  ['String', String, fc.string().filter((text) => text.trim() !== ''), fc.constant({})],
  ['trimmed String', String, fc.stringMatching(/^[a-z]([a-z ,;]*[a-z])?$/), fc.constant({ trim: true })],
  ['Boolean', Boolean, fc.boolean(), fc.constant({})],
  ['EnumOf', EnumOf(['a;b', 'c', 3]), fc.constantFrom('a;b', 'c', 3), fc.constant({})],
  ['Int', Int, fc.maxSafeInteger(), localized],
  ['Number', Number, withoutMinusZero(fc.double({ noNaN: true, noDefaultInfinity: true })), localized],
  ['BigInt', BigInt, fc.bigInt(), localized],
  ['Decimal', Decimal, fc.stringMatching(/^(-?[1-9][0-9]{0,25}|0)(\.[0-9]{1,4})?$/), localized],
  ['Date', Date, anyDates, formatted(...dayAndTimeFormats, 'dd/MM/yyyy HH:mm XXX', 'yyyy-MM-dd HH:mm:ss.SSSx')],
  ['Date with epoch', Date, anyDates, fc.record({ epoch: fc.constantFrom('seconds', 'milliseconds') })],
  ['LocalDate', LocalDate, isoParts(0, 10), formatted(...dayFormats)],
  ['LocalTime', LocalTime, isoParts(11), formatted('HH:mm', 'H.mm.ss', 'h:mm a', 'a hh:mm:ss.SSS', 'HHmm')],
  ['LocalDateTime', LocalDateTime, isoParts(0), formatted(...dayAndTimeFormats)],
  [
    'Duration',
    Duration,
    fc.oneof(
      fc.maxSafeInteger(),
      fc.integer().map((whole) => whole / 1000),
    ),
    fc.constant({}),
  ],
  ["a user's type", Point, fc.tuple(fc.nat(), fc.nat()), fc.constant({})],
];

const asText = (value) => (value instanceof Date ? value.toISOString() : String(value));

/** What a page sends: one input for text, and one for each element of a collection. */
function formOf(shown) {
  if (Array.isArray(shown) || shown instanceof Set) return [...shown].map((element) => ['value[]', asText(element)]);
  if (shown instanceof Map) return [...shown].map(([key, item]) => [`value[${key}]`, asText(item)]);
  return [['value', asText(shown)]];
}

test.each(cases)('binding what getFieldValue gives for %s yields the same value', (_, type, values, options) => {
  const separator = fc.record({ separator: fc.constantFrom(';', ',', ' ', '|', false) }, { requiredKeys: [] });
  const elements = fc.uniqueArray(values, { minLength: 1, maxLength: 3, selector: asText });
  const fields = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constant(type), values, fc.constant({})) },
    fc.tuple(fc.constant(ListOf(type)), elements, separator),
    fc.tuple(
      fc.constant(SetOf(type)),
      elements.map((list) => new Set(list)),
      separator,
    ),
    fc.tuple(
      fc.constant(MapOf(type)),
      values.map((value) => new Map([['key', value]])),
      fc.constant({}),
    ),
  );
  const zones = fc.constantFrom('UTC', 'Europe/Paris', 'America/St_Johns', 'Pacific/Apia');
  fc.assert(
    fc.property(fields, options, zones, ([whole, value, listOptions], typeOptions, timeZone) => {
      const Form = model({ value: Field(whole, { ...typeOptions, ...listOptions }) });
      const shown = new DataBinder(make(Form, { value }), { timeZone }).bindingResult.getFieldValue('value');
      const bind = createBinder(Form, { timeZone });
      const sent = bind(new URLSearchParams(formOf(shown)));
      expect(sent.throwIfErrors().value).toEqual(value);
      expect(sent.getFieldValue('value')).toEqual(shown);
      expect(bind({ value: shown }).throwIfErrors().value).toEqual(value);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 120) },
  );
});

const shownFor = (type, options, value, binderOptions?) =>
  new DataBinder(make(model({ value: Field(type, options) }), { value }), binderOptions).bindingResult.getFieldValue(
    'value',
  );

test.each([
  ['1,250', Decimal, { locale: 'de' }, '1.250'],
  ['-١٢٫٥', Number, { locale: 'ar-EG' }, -12.5],
  ['31. Januar 2030', LocalDate, { format: 'd. MMMM yyyy', locale: 'de' }, '2030-01-31'],
  ['31 января 2030', LocalDate, { format: 'd MMMM yyyy', locale: 'ru' }, '2030-01-31'],
  ['2030-W01', LocalDate, { format: "YYYY-'W'ww" }, '2029-12-31'],
  ['2:05 PM', LocalTime, { format: 'h:mm a' }, '14:05:00'],
  ['31/01/2030 14:05', Date, { format: 'dd/MM/yyyy HH:mm' }, new Date('2030-01-31T13:05Z')],
  ['2030-01-31T14:05:09', Date, { format: 'dd/MM/yyyy HH:mm' }, new Date('2030-01-31T13:05:09Z')],
  ['1.5', Date, { epoch: 'seconds' }, new Date(1500)],
  ['PT1M30S', Duration, {}, 90_000],
  ['1,5;2', ListOf(Number), { locale: 'de', separator: ';' }, [1.5, 2]],
])('a stored value is shown as %s', (shown, type, options, value) => {
  expect(shownFor(type, options, value, { timeZone: 'Europe/Paris' })).toBe(shown);
});

test.each([
  [Int, 5],
  [BigInt, 5n],
  [Date, new Date(5)],
  [ListOf(Int), [5]],
])('a field with no option gives the bound value itself: %#', (type, value) => {
  expect(shownFor(type, {}, value)).toBe(value);
});

test('a value that broke a rule is shown in its own spelling', () => {
  const bind = createBinder(model({ price: [Field(Decimal, { locale: 'de' }), Max(1)] }), Valid());
  const result = bind(new URLSearchParams('price=1,250'));
  expect([result.hasErrors(), result.getFieldValue('price')]).toEqual([true, '1,250']);
});

test.each([ListOf, SetOf])('a refused element is shown as it was typed, among the others: %#', (of) => {
  const bind = createBinder(model({ sizes: Field(of(Number), { locale: 'de', separator: ';' }) }));
  expect(bind(new URLSearchParams('sizes=1,5;x;2')).getFieldValue('sizes')).toBe('1,5;x;2');
});
