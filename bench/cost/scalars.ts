// A row for each type and each rule that takes a single value.
import * as b from 'bindwell';
import { repeated } from './bodies.js';
import { Literal, type Scalar } from './subject.js';

/** Makes a huge text: `unit` over and over, between a start and an end. */
const run =
  (unit: string, start = '', end = '') =>
  (bytes: number): string =>
    start + repeated(unit, bytes - start.length - end.length) + end;

const longNumber = '9'.repeat(990);
const hugeNumbers = [run('9'), run('0', '0.', '1'), run('9', '1e'), run(' ', '1', 'x')];
const hugeDates = [
  run('1', '2030-01-31T14:05:09.', 'Z'),
  run(' ', 'Thu', 'x'),
  run('(', 'Thu Jan 31 2030 14:05:09 GMT+0100 '),
];
const ISO = '2020-01-31T14:05:09Z';
/** Each of them is new to what a zone remembers of its offsets. */
const everyFourthDay = (n: number): string => new Date(Date.UTC(1840, 0, 1 + n * 4)).toISOString().slice(0, 10);
const inParis = { timeZone: 'Europe/Paris' };

const types: Scalar[] = [
  { id: 'String', valid: ['a'], invalid: [{}, 1], fieldOptions: { trim: true }, huge: [run(' ', 'a', 'a'), run('é')] },
  { id: 'Boolean', type: Boolean, valid: [1, 'ON'], invalid: [2], huge: [run('İ')] },
  { id: 'Int', type: b.Int, valid: [1, '1', new Literal('1e15')], invalid: ['x', 0.5, '1e999'], huge: hugeNumbers },
  { id: 'Number', type: Number, valid: [1, '1e-300', `0.${longNumber}`], invalid: ['x', '1e999'], huge: hugeNumbers },
  {
    id: 'Number-locale',
    type: Number,
    fieldOptions: { locale: 'de' },
    valid: ['1', '1.234,5'],
    invalid: ['x', '1.2.3'],
    huge: [run('.111', '1')],
  },
  {
    id: 'BigInt',
    type: BigInt,
    valid: [1, new Literal(longNumber), new Literal('9007199254740993')],
    invalid: ['x', new Literal('1e990')],
    huge: hugeNumbers,
  },
  {
    id: 'Decimal',
    type: b.Decimal,
    valid: [1, new Literal('1.0'), new Literal(longNumber)],
    invalid: ['x', new Literal('1e990'), '1e-990'],
    huge: hugeNumbers,
  },
  {
    id: 'Date',
    type: Date,
    valid: ['2020-01-31', ISO, 1e12, 'Fri, 31 Jan 2020 14:05:09 GMT'],
    invalid: ['x', '2020-02-30'],
    huge: hugeDates,
  },
  {
    id: 'Date-zone',
    type: Date,
    options: inParis,
    valid: ['2020-01-31', '2020-10-25T02:30', (n: number) => `${1000 + (n % 9000)}-0${1 + (n % 7)}-15`, everyFourthDay],
  },
  {
    id: 'Date-format',
    type: Date,
    fieldOptions: { format: 'dd MMMM yyyy', locale: 'fr' },
    options: inParis,
    valid: ['01 mai 2020'],
    invalid: ['x'],
    huge: [run('é', '01 ')],
  },
  { id: 'LocalDate', type: b.LocalDate, valid: ['2020-01-31'], invalid: ['x', '2020-02-30'], huge: hugeDates },
  {
    id: 'Date-printed',
    type: Date,
    valid: [
      'Fri Jan 31 2020 14:05:09 GMT+0100 (Central European Standard Time)',
      '2020-1-1 1:05Z[UTC]',
      '31/1/2020 1:05Z',
      '2020-1-1',
    ],
    invalid: [`Fri Jan 31 2020 14:05:09 GMT+0100 ${'('.repeat(160)}`],
  },
  {
    id: 'Date-epoch',
    type: Date,
    fieldOptions: { epoch: 'seconds' },
    valid: [1, 0.5, '1', '1e-999'],
    invalid: ['x', '1e999'],
    huge: hugeNumbers,
  },
  {
    id: 'LocalDate-week',
    type: b.LocalDate,
    fieldOptions: { format: "YYYY-'W'ww" },
    valid: ['2020-W05'],
    invalid: ['2021-W53'],
  },
  {
    id: 'LocalTime',
    type: b.LocalTime,
    valid: ['14:05:00', '1:05', '1:05pm'],
    invalid: ['x'],
    huge: [run('0', '14:05:00.', '1')],
  },
  {
    id: 'LocalDateTime',
    type: b.LocalDateTime,
    valid: ['2020-01-31T14:05:00', '2020-1-1 1:05'],
    invalid: ['x', ISO],
    huge: hugeDates,
  },
  {
    id: 'Duration',
    type: b.Duration,
    valid: ['1s', 1, 'P1D', '0.1s', 'PT0.1S', 'P1.1W1.1DT1.1H1.1M1.1S', `0.${'0'.repeat(300)}1s`],
    invalid: ['x', `${'9'.repeat(390)}d`],
    huge: [run('1', 'PT', 'S'), run('1,', 'P')],
  },
  {
    id: 'Decimal-locale',
    type: b.Decimal,
    fieldOptions: { locale: 'ar-EG' },
    valid: ['1', '١', '١٬٢٣٤٫٥', '1,234.5'],
    invalid: ['x'],
    huge: [run('١'), run('٬١١١', '١'), run('\u200f', '', '1')],
  },
  {
    id: 'EnumOf',
    type: b.EnumOf(Array.from({ length: 250 }, (_, n) => n.toString(36))),
    valid: ['z'],
    invalid: ['!'],
    huge: [run('a')],
  },
  { id: 'defineType', type: b.defineType({ name: 'Even', convert: even }), valid: [2], invalid: [1], huge: [run('1')] },
];

function even(value: unknown): number {
  if (Number(value) % 2 !== 0) throw new RangeError('odd');
  return Number(value);
}

/** A rule on numbers costs most on exact decimals. */
const onDecimals = (id: string, rule: NonNullable<Scalar['rule']>, valid: number, invalid: number): Scalar => ({
  id,
  rule,
  type: b.Decimal,
  valid: [valid, `${valid}.${'0'.repeat(900)}`],
  invalid: [invalid],
});

const onDates = (id: string, rule: NonNullable<Scalar['rule']>, valid: string, invalid: string): Scalar[] => [
  { id, rule, type: Date, valid: [valid], invalid: [invalid] },
  { id: `${id}-LocalDate`, rule, type: b.LocalDate, options: inParis, valid: [valid], invalid: [invalid] },
];

const digits = [run('1'), run('1-')];
const hugeEmails = [run('a.', '', '@'), run('a-', 'a@', '!'), run('é.', 'a@', 'com'), run('a', '"')];
const hugeUrls = [
  run('é.', 'http://', 'com'),
  run('%41', 'http://a.co/'),
  run('/..', 'http://a.co'),
  run('@', 'http://'),
  (bytes: number) => `http://${distinctLetters(bytes / 3 - 10)}.com`,
];
const marks = [
  run('\u0323\u0301', 'a'),
  (bytes: number) => `a${repeated('\u0301', bytes / 2 - 1)}${repeated('\u0323', bytes / 2 - 1)}`,
  run('\ufdfa'),
];

/** Punycode takes time for each different letter. */
function distinctLetters(count: number): string {
  return Array.from({ length: count }, (_, n) => String.fromCharCode(0x4e00 + (n % 20_000))).join('');
}

const rules: Scalar[] = [
  { id: 'Null', rule: b.Null(), type: b.Int, valid: [], invalid: [1] },
  { id: 'NotNull', rule: b.NotNull(), type: b.Int, valid: [1], invalid: [''] },
  { id: 'NotBlank', rule: b.NotBlank(), valid: ['a', `${' '.repeat(50_000)}a`], invalid: [' '] },
  { id: 'NotEmpty', rule: b.NotEmpty(), valid: ['a'], invalid: [''] },
  { id: 'Size', rule: b.Size({ max: 1 }), valid: ['a'], invalid: ['aa'], huge: [run('a')] },
  { id: 'Length', rule: b.Length({ max: 1 }), valid: ['a'], invalid: ['aa'], huge: [run('a')] },
  {
    id: 'CodePointLength',
    rule: b.CodePointLength({ max: 1, normalizationStrategy: 'NFKD' }),
    valid: ['a'],
    invalid: ['aa'],
    huge: marks,
  },
  { id: 'AssertTrue', rule: b.AssertTrue(), type: Boolean, valid: [1], invalid: [0] },
  { id: 'AssertFalse', rule: b.AssertFalse(), type: Boolean, valid: [0], invalid: [1] },
  onDecimals('Min', b.Min(1), 1, 0),
  onDecimals('Max', b.Max(1), 1, 2),
  onDecimals('DecimalMin', b.DecimalMin('0.5'), 1, 0),
  onDecimals('DecimalMax', b.DecimalMax('1.5'), 1, 2),
  onDecimals('Range', b.Range({ min: 1, max: 2 }), 1, 3),
  onDecimals('Positive', b.Positive(), 1, 0),
  onDecimals('PositiveOrZero', b.PositiveOrZero(), 0, -1),
  onDecimals('Negative', b.Negative(), -1, 0),
  onDecimals('NegativeOrZero', b.NegativeOrZero(), 0, 1),
  { id: 'Min-text', rule: b.Min(1), valid: ['1', '1e990'], invalid: ['0'], huge: hugeNumbers },
  { id: 'Digits', rule: b.Digits({ integer: 1, fraction: 1 }), type: Number, valid: [1, 0.5], invalid: [10, 1e-300] },
  ...onDates('Past', b.Past(), '2020-01-31', '2999-01-31'),
  ...onDates('PastOrPresent', b.PastOrPresent(), '2020-01-31', '2999-01-31'),
  ...onDates('Future', b.Future(), '2999-01-31', '2020-01-31'),
  ...onDates('FutureOrPresent', b.FutureOrPresent(), '2999-01-31', '2020-01-31'),
  { id: 'Pattern', rule: b.Pattern(/[a-z]+/), valid: ['a'], invalid: ['1'], huge: [run('a', '', '1')] },
  {
    id: 'Email',
    rule: b.Email(),
    valid: ['a@b', 'a@é', `a@${distinctLetters(15)}`, 'a@[IPv6:::1]'],
    invalid: ['x', 'a@é!'],
    huge: hugeEmails,
  },
  { id: 'Url', rule: b.Url(), valid: ['ftp://a', 'ftp://é', 'ftp://[::1]'], invalid: ['x', 'ftp://['], huge: hugeUrls },
  { id: 'UUID', rule: b.UUID(), valid: ['3f2b8c1e-7a4d-4e9b-8c55-000000000000'], invalid: ['x'], huge: [run('a')] },
  {
    id: 'IpAddress',
    rule: b.IpAddress(),
    valid: ['::', '::1.1.1.1', '1.1.1.1'],
    invalid: [':'],
    huge: [run('1:'), run('1.')],
  },
  { id: 'Normalized', rule: b.Normalized(), valid: ['a', 'é'], invalid: ['e\u0301'], huge: marks },
  {
    id: 'CreditCardNumber',
    rule: b.CreditCardNumber({ ignoreNonDigitCharacters: true }),
    valid: ['4111111111111111'],
    invalid: ['1'],
    huge: digits,
  },
  { id: 'LuhnCheck', rule: b.LuhnCheck(), valid: ['18'], invalid: ['11'], huge: digits },
  { id: 'Mod10Check', rule: b.Mod10Check(), valid: ['17'], invalid: ['11'], huge: digits },
  { id: 'Mod11Check', rule: b.Mod11Check(), valid: ['19'], invalid: ['11'], huge: digits },
  { id: 'ISBN', rule: b.ISBN('ANY'), valid: ['080442957X'], invalid: ['1'], huge: digits },
  { id: 'EAN', rule: b.EAN('EAN8'), valid: ['96385074'], invalid: ['1'], huge: digits },
  { id: 'Check', rule: b.Check((value: number) => value > 0), type: b.Int, valid: [1], invalid: [0] },
  {
    id: 'Check-async',
    rule: b.Check(async (value: number) => value > 0, { async: true }),
    type: b.Int,
    valid: [1],
    invalid: [0],
  },
  { id: 'AnyOf', rule: b.AnyOf(b.Email(), b.Url(), b.Length({ max: 1 })), valid: ['a'], invalid: ['aa'] },
  { id: 'AllOf', rule: b.AllOf(b.NotBlank(), b.Length({ max: 1 })), valid: ['a'], invalid: ['aa'] },
  { id: 'NoneOf', rule: b.NoneOf(b.Email(), b.Url()), valid: ['a'], invalid: ['a@b'] },
];

export const scalars: readonly Scalar[] = [...types, ...rules];
