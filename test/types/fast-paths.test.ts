import { Decimal, EnumOf, Field, Int, LocalDate, LocalDateTime, LocalTime, createBinder } from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withDefaultLimits } from '../../src/core/limits.js';
import { BigIntType } from '../../src/types/numbers/big-int.js';
import { model } from '../support/outcomes.js';

const settings = { seed: 1, numRuns: 3000 };

function outcome(bind, sent) {
  try {
    const result = bind(sent);
    return result.hasErrors() ? result.allErrors[0].message : [result.target];
  } catch (error) {
    return error.message;
  }
}

/** Text that is right, or wrong in one place. */
const nearly = (texts) =>
  fc
    .tuple(texts, fc.nat(45), fc.nat(1), fc.constantFrom('', ...'0123569-+:.TZe/,'))
    .map(([text, at, cut, put]) => (at > text.length ? text : text.slice(0, at) + put + text.slice(at + cut)));

const instants = fc.noBias(fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }));
const iso = (from, to) => instants.map((date) => date.toISOString().slice(from, to));
const dates = fc
  .tuple(iso(0, 23), fc.constantFrom(10, 19, 21, 23), fc.constantFrom('', 'Z', '+05:30', '-18:00', '456Z'))
  .map(([text, length, end]) => text.slice(0, length) + end);
const numbers = fc.stringMatching(/^-?[0-9]{1,18}(\.[0-9]{1,6})?$|^-?0(\.0{1,3})?$/);

// No fast path takes text with a tab in front, and the general path trims it.
test.each([
  ['Date', Date, dates, {}],
  ['Date in a zone', Date, dates, { timeZone: 'America/New_York' }],
  ['LocalDate', LocalDate, iso(0, 10), {}],
  ['LocalTime', LocalTime, iso(11, 19), {}],
  ['LocalDateTime', LocalDateTime, iso(0, 19), {}],
  ['Int', Int, numbers, {}],
  ['Number', Number, numbers, {}],
  ['BigInt', BigInt, numbers, {}],
  ['Decimal', Decimal, numbers, {}],
  ['Decimal under a low limit', Decimal, numbers, { limits: { digits: 5 } }],
  ['a short enum', EnumOf(['0', '1', 'T']), fc.constantFrom('0', '1', 'T', 't'), {}],
  ['a long enum', EnumOf([...'01235T']), fc.constantFrom(...'01235Tt'), {}],
])("%s's fast path agrees with the general one", (_, type, texts, options) => {
  const bind = createBinder(type, options);
  fc.assert(
    fc.property(nearly(texts), (text) => {
      expect(outcome(bind, text)).toEqual(outcome(bind, `\t${text}`));
    }),
    settings,
  );
});

test.each([
  ['Decimal', Decimal, fc.integer().map((whole) => whole / 1000)],
  ['A price', Decimal, fc.integer({ min: -1e4, max: 5e9 }).map((whole) => whole / 100)],
  ['BigInt', BigInt, fc.maxSafeInteger()],
])('%s makes the same of a JSON number as of its text', (_, type, values) => {
  const bind = createBinder(type);
  fc.assert(
    fc.property(values, (value) => {
      expect(outcome(bind, value)).toEqual(outcome(bind, `\t${value}`));
    }),
    settings,
  );
});

test.each([
  ['Decimal', Decimal],
  ['BigInt', BigIntType],
])("%s makes the same of a JSON number's own digits as of text", (_, type) => {
  const { convert, convertLiteral } = type.written.definition();
  const context = { limits: withDefaultLimits(), countExpansion() {} };
  fc.assert(
    fc.property(numbers, (text) => {
      expect(convertLiteral(text, context)).toEqual(convert(`\t${text}`, context));
    }),
    settings,
  );
});

test("epoch's fast path agrees with the general one", () => {
  const binder = createBinder(model({ value: Field(Date, { epoch: 'seconds' }) }));
  const bind = (value) => binder({ value });
  fc.assert(
    fc.property(nearly(numbers), (text) => {
      expect(outcome(bind, text)).toEqual(outcome(bind, `\t${text}`));
    }),
    settings,
  );
});

test.each([Int, Number, BigInt, Decimal])(
  'under a locale, plain digits bind as they do by its own rules: %#',
  (type) => {
    const binder = createBinder(model({ value: Field(type, { locale: 'de' }) }));
    const bind = (value) => binder({ value });
    fc.assert(
      fc.property(nearly(numbers), (text) => {
        expect(outcome(bind, text)).toEqual(outcome(bind, `\t${text}`));
      }),
      settings,
    );
  },
);

test('an enum gives its own zero for a negative one', () => {
  expect(createBinder(EnumOf([0, 1]))(-0).target).toBe(0);
});
