// Each type of single value, with the rules that fit it, its spellings, and code that trusts its TypeScript type.
import assert from 'node:assert/strict';
import { type as arkType } from 'arktype';
import * as b from 'bindwell';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { Literal, anyUpload, oddValue } from './odd-values.js';

const isA = (type) => (value) => assert.equal(typeof value, type);
const isText = isA('string');
const isFinite = (value) => assert(Number.isFinite(value));
const isDate = (value) => value.toISOString();
const matches = (pattern) => (value) => assert.match(value, pattern);

const textRules = [
  b.NotBlank(),
  b.NotEmpty(),
  b.Size({ min: 1, max: 20 }),
  b.Length({ max: 9 }),
  b.Pattern(/[a-z]+/),
  b.Min(1),
  b.Email(),
  b.Email({ strict: true }),
  b.Url(),
  b.Url({ strict: true }),
  b.UUID(),
  b.IpAddress(),
  b.Normalized(),
  b.ISBN('ANY'),
  b.EAN(),
  b.CreditCardNumber(),
  b.Mod11Check(),
  b.LuhnCheck({ startIndex: 2, endIndex: 6 }),
  b.CodePointLength({ max: 5 }),
  b.AnyOf(b.Email(), b.Url()),
  b.Digits({ integer: 2, fraction: 1 }),
];
const numberRules = [
  b.Min(1),
  b.Max(1e6),
  b.Positive(),
  b.NegativeOrZero(),
  b.Range({ min: 0, max: 50 }),
  b.DecimalMin('0.5'),
  b.DecimalMax('1e30'),
  b.Digits({ integer: 5, fraction: 2 }),
];
const timeRules = [b.Past(), b.Future(), b.PastOrPresent(), b.FutureOrPresent()];

const texts = ['a', 'café', 'a@b.example', 'http://é.example/a?b#c', 'fe80::1%eth0', '080442957X', '12.5'];
const decimals = ['12.50', '-1e3', new Literal('2.50'), new Literal('12345678901234567890.1')];
const dates = [
  '2030-01-31',
  '2020-10-25T02:30',
  '2030-01-31T14:05:09.123+01:00[Europe/Paris]',
  new Literal('1900000000000'),
  'Thu, 31 Jan 2030 14:05:09 GMT',
  'Thu Jan 31 2030 14:05:09 GMT+0100 (CET)',
  '2030-01-31 14:05:09.1 +0000 UTC',
];

function scalar(name, type, trust, samples, rules = [], options = {}) {
  const sample = typeof samples === 'function' ? samples : (random) => random.pick(samples);
  return { name, type, trust, sample, rules, options };
}

const scalars = [
  scalar('String', String, isText, texts, textRules),
  scalar('trimmed String', String, isText, [' a '], textRules, { trim: true }),
  scalar('Boolean', Boolean, isA('boolean'), [true, 'on', '0'], [b.AssertTrue()]),
  scalar('Int', b.Int, (value) => assert(Number.isSafeInteger(value)), [1, 42, '7'], numberRules),
  scalar('Number', Number, isFinite, [1.5, '-2e3'], numberRules),
  scalar('Number in de', Number, isFinite, ['1.234,5', 2], numberRules, { locale: 'de' }),
  scalar('Int in ar-EG', b.Int, isFinite, ['\u061c-١٬٢٣٤'], numberRules, { locale: 'ar-EG' }),
  scalar('BigInt', BigInt, isA('bigint'), ['5', new Literal('9007199254740993')], numberRules),
  scalar('Decimal', b.Decimal, matches(/^-?\d+(\.\d+)?$/), decimals, numberRules),
  scalar('Decimal in fr', b.Decimal, isText, ['1\u202f234,50'], numberRules, { locale: 'fr' }),
  scalar('Date', Date, isDate, dates, timeRules),
  scalar('Date by format', Date, isDate, ['31/01/2030 14:05'], timeRules, { format: 'dd/MM/yyyy HH:mm' }),
  scalar('Date in fr', Date, isDate, ['1 mai 2020'], timeRules, { format: 'd MMMM yyyy', locale: 'fr' }),
  scalar('LocalDate', b.LocalDate, matches(/^\d{4}-\d\d-\d\d$/), ['2030-01-31'], timeRules),
  scalar('LocalDate by format', b.LocalDate, isText, ['31.01.30'], timeRules, { format: 'dd.MM.yy' }),
  scalar('Date in seconds', Date, isDate, [new Literal('1900000000.25'), '-1'], timeRules, { epoch: 'seconds' }),
  scalar('Date in milliseconds', Date, isDate, [0, '1e12'], timeRules, { epoch: 'milliseconds' }),
  scalar('LocalTime', b.LocalTime, matches(/^\d\d:\d\d:\d\d(\.\d+)?$/), ['14:05', '14:05:09.5'], timeRules),
  scalar('LocalTime by format', b.LocalTime, isText, ['2:05 PM'], timeRules, { format: 'h:mm a' }),
  scalar(
    'LocalDateTime',
    b.LocalDateTime,
    matches(/^\d{4}-\d\d-\d\dT/),
    ['2030-03-31T02:30', '2030-01-31 14:05:09'],
    timeRules,
  ),
  scalar(
    'Duration',
    b.Duration,
    isFinite,
    ['PT1H30M', 'P1DT0.5S', '500ms', '2h'],
    [b.DurationMin('1s'), b.DurationMax('1d')],
  ),
  scalar('EnumOf', b.EnumOf(['red', 'a,b']), matches(/^(red|a,b)$/), ['red', 'RED', 'a,b']),
  scalar('numeric EnumOf', b.EnumOf({ Low: 0, High: 1 }), isFinite, [0, 'High']),
  scalar('z.string', z.string().max(9), isText, texts),
  scalar('z.coerce.number', z.coerce.number(), isFinite, ['1', 2]),
  scalar('z.boolean', z.boolean(), isA('boolean'), [true, 'on']),
  scalar('ArkType integer', arkType('number.integer'), isFinite, ['1', 2]),
  scalar('Valibot union', v.union([v.number(), v.literal('all')]), () => {}, ['5', 'all']),
];

/** The program's own types: one that converts at once, and a lookup that counts its calls. */
function ownScalars(author) {
  const Money = b.defineType({
    name: 'Money',
    convert: author.wrap((text) => ({ cents: BigInt(text.replace('.', '')) })),
    print: author.wrap(({ cents }) => cents.toString()),
  });
  const Owner = b.defineType({
    name: 'Owner',
    async: true,
    convert: author.wrap(async (id) => {
      author.lookups++;
      return /^[1-6]$/.test(id) ? { id } : undefined;
    }),
    print: author.wrap(({ id }) => id.trim()),
  });
  return {
    money: scalar('Money', Money, ({ cents }) => isA('bigint')(cents), ['1.50']),
    owner: scalar('Owner', Owner, ({ id }) => isText(id), [1, ...'1234567']),
  };
}

/** A type that a header, a cookie or a path can hold. */
export function anyScalar(author) {
  const { money, owner } = (author.ownScalars ??= ownScalars(author));
  return author.chance(0.15) ? owner : author.pick([...scalars, money]);
}

const filter = (random) => new Map(Object.entries({ a: random.pick(texts), b: random.upTo(2, () => 'x') }));
const isFilter = ({ a, b: list = [] }) => [a, ...list].forEach(isText);
const zodFilter = z.object({ a: z.string(), b: z.array(z.string()).optional() });

/** Those that take an object or a list, and whose inside bindwell does not know. */
export const opaque = [
  scalar('Json', b.Json, () => {}, oddValue),
  scalar('z.object', zodFilter, isFilter, filter),
  scalar(
    'async z.object',
    zodFilter.strict().refine(async ({ a }) => a.length < 9),
    isFilter,
    filter,
  ),
  scalar('z.record', z.record(z.string(), z.unknown()), isA('object'), filter),
  scalar('v.object', v.object({ a: v.string(), b: v.optional(v.array(v.string())) }), isFilter, filter),
  scalar('ArkType object', arkType({ a: 'string', 'b?': 'string[]' }), isFilter, filter),
  scalar('Yup object', yup.object({ a: yup.string().default('none') }), isA('object'), filter),
];

export const upload = {
  ...scalar('File', File, (value) => assert(value instanceof File), anyUpload),
  rules: [b.FileSize(4), b.FileType(['image/*', '.csv'])],
};

export const uploadForSchema = scalar('z.file', z.file(), upload.trust, anyUpload);
