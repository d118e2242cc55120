import { Decimal, Int, SetOf, createBinder } from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locales } from './locales.js';
import { REFUSED, converted, thrown } from '../support/outcomes.js';

const systems = Intl.supportedValuesOf('numberingSystem');

test.each(['he', 'ar-EG'])('a negative number in %s binds, with its direction marks', (locale) => {
  expect(converted(Number, new Intl.NumberFormat(locale).format(-1_234_567.5), { locale })).toBe(-1_234_567.5);
});

test('whatever Intl.NumberFormat writes binds, in any locale and numbering system', () => {
  const styles = [
    {},
    { useGrouping: false },
    { signDisplay: 'always' },
    { notation: 'scientific' },
    { minimumFractionDigits: 4 },
  ];
  const written = fc.record({
    locale: fc.constantFrom(...locales),
    numberingSystem: fc.option(fc.constantFrom('latn', 'arab', 'arabext', ...systems), { nil: undefined, freq: 2 }),
    style: fc.constantFrom(...styles),
    number: fc.integer({ min: -2e9, max: 2e9 }).chain((whole) => fc.constantFrom(whole, whole / 1000, whole * 1000)),
  });
  fc.assert(
    fc.property(fc.noBias(written), ({ locale, numberingSystem, style, number }) => {
      const text = new Intl.NumberFormat(locale, { numberingSystem, maximumFractionDigits: 20, ...style }).format(
        number,
      );
      // ICU garbles an exponent of astral digits, and has stray words and digits in two of its mixed notations.
      fc.pre(text.isWellFormed() && !(['az', 'sv'].includes(locale) && numberingSystem?.startsWith('arab')));
      expect(converted(Number, text, { locale }), text).toBe(number);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 600) },
  );
});

test.each([
  [Int, 'ar-EG', '١٬٢٣٤', 1234],
  [BigInt, 'fa', '\u200e−۱۲۳', -123n],
  [Decimal, 'ar-EG', '1,234.50', '1234.50'],
  [Decimal, 'ar-EG', '12٫50', '12.50'],
  [Number, 'ar-EG', '١२', REFUSED],
  [Number, 'de', '1,2,3', REFUSED],
  [Number, 'de', '1,234.5', REFUSED],
  [Number, 'de', '12 €', REFUSED],
  [Int, 'de', '1,5', REFUSED],
  [Number, undefined, '١٢', REFUSED],
])('%o in %s makes of %s %o', (type, locale, sent, value) => {
  expect(converted(type, sent, { locale })).toBe(value);
});

const bigInts = (make) => Array.from({ length: 2000 }, (_, n) => String(make(BigInt(n))));

test('a set of numbers that would all share one hash is refused', () => {
  const error = thrown(() => createBinder(SetOf(BigInt))(bigInts((n) => n << 64n)));
  expect([error.status, error.code]).toEqual([400, 'LimitExceeded']);
});

test('a set of other long numbers binds', () => {
  expect(createBinder(SetOf(BigInt))(bigInts((n) => (n << 64n) + n)).target.size).toBe(2000);
});

/** Undoes the hash that V8 gives a small integer. */
function integerWithHash(hash) {
  let value = Math.imul(hash ^ (hash >>> 16), 0xc8de0639);
  for (const shift of [4, 8, 16]) value ^= value >>> shift;
  value = Math.imul(value, 0xcccccccd);
  for (const shift of [12, 24]) value ^= value >>> shift;
  return Math.imul(value + 1, 0xbfff7fff);
}

const colliding = (length) => Array.from({ length }, (_, n) => integerWithHash(n << 16));

test('whether a set of colliding numbers binds depends on how many there are, repeats included', () => {
  const bind = createBinder(SetOf(Number));
  expect(bind(colliding(1030)).target.size).toBe(1030);
  expect(thrown(() => bind(colliding(1100))).code).toBe('LimitExceeded');
  expect(thrown(() => bind([...colliding(900), ...colliding(900)])).code).toBe('LimitExceeded');
});

test.each([
  ['fractions', (n) => n / 8],
  ['times in milliseconds', (n) => 1.7e12 + n * 86_400_000],
  ['multiples of 2^32', (n) => n * 2 ** 32],
  ['negative numbers', (n) => -n],
  ['a few numbers many times', (n) => n % 7],
])('a large set of %s binds', (_, make) => {
  const numbers = Array.from({ length: 50_000 }, (_unused, n) => make(n));
  expect(createBinder(SetOf(Number))(numbers).target.size).toBe(new Set(numbers).size);
});
