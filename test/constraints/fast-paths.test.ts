import { DecimalMax, DecimalMin, Digits, Email, Pattern, Url } from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareDecimals, decimalOf } from '../../src/types/numbers/decimal-parts.js';
import { testOf } from './rule-tests.js';

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((chosen) => chosen.join(''));

test('Pattern agrees with RegExp', () => {
  const atoms = String.raw`a k - 1 \d \w \. \$ \\ \x2d [a-c] [ak1] [\d_-] [\]a] [^a] . \s é | (a) ^ $`.split(' ');
  const repeats = ['', '', '', '?', '*', '+', '{2}', '{0}', '{1,3}', '{2,}', '+?'];
  const term = fc.tuple(fc.constantFrom(...atoms), fc.constantFrom(...repeats));
  const alphabet = [...'abkAK1_-.$\\] \né\u212a😀'];
  let matches = 0;
  fc.assert(
    fc.property(
      fc.array(term, { maxLength: 4 }),
      fc.constantFrom('', 'u', 'i', 'iu'),
      fc.array(fc.nat(999), { minLength: 240, maxLength: 240 }),
      (terms, flags, dice) => {
        const source = terms.map(([atom, repeat]) => atom + (/^[|^$]$/.test(atom) ? '' : repeat)).join('');
        const whole = new RegExp(`^(?:${source})$`, flags);
        const holds = testOf(Pattern(new RegExp(source, flags)));
        let throws = 0;
        const pick = (list) => list[dice[throws++ % dice.length] % list.length];
        // Most characters are ones that their term accepts, so that many texts match or nearly do.
        const near = ([atom, repeat]) => {
          const fitting = alphabet.filter((sign) => new RegExp(atom, flags).test(sign));
          const length = pick(repeat === '' ? [1, 1, 1, 1, 0] : [0, 1, 2, 2, 3, 4, 11]);
          return Array.from({ length }, () => pick(pick([fitting, fitting, fitting, alphabet]))).join('');
        };
        for (let sample = 0; sample < 12; sample++) {
          const text = terms.map(near).join('');
          if (whole.test(text)) matches++;
          if (holds(text) !== whole.test(text)) throw new Error(`${whole} on ${JSON.stringify(text)}`);
        }
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
  expect(matches).toBeGreaterThan(2000);
});

const hosts = textOf(['a', 'com', '.com', '.com', '1', '.', '-', '_', 'x'.repeat(30)], 5);
const addresses = fc.tuple(textOf([...'aaa1_.+-@'], 4), hosts).map((parts) => parts.join('@'));
const links = fc
  .tuple(hosts, textOf([':80', ':0', ...'//a?#%[@ ', '%2f'], 4))
  .map((parts) => `https://${parts.join('')}`);

// The fast paths take only lower case, and the general ones take either.
test.each([
  ['Email', Email(), addresses],
  ['a strict Email', Email({ strict: true }), addresses],
  ['Url', Url(), links],
  ['a strict Url', Url({ strict: true, protocol: 'https' }), links],
])('the fast path of %s agrees with the general one', (_, rule, texts) => {
  const holds = testOf(rule);
  const samples = fc.sample(texts, { seed: 1, numRuns: 5000 });
  expect(samples.filter((text) => holds(text) !== holds(text.toUpperCase()))).toEqual([]);
  expect(samples.filter((text) => holds(text)).length).toBeGreaterThan(50);
});

const numerics = fc.oneof(
  textOf([...'0019.-', '00000', '99999', 'e', '+'], 6),
  fc.constantFrom(
    '0.1',
    '0.10',
    0.1,
    '0.1000000000000000001',
    2 ** 53,
    '9007199254740993',
    2n ** 53n + 1n,
    '1e-400',
    0,
  ),
  fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);

test('bounds agree with decimal arithmetic', () => {
  fc.assert(
    fc.property(numerics, numerics.filter(decimalOf), (value, bound) => {
      const order = decimalOf(value) ? compareDecimals(decimalOf(value), decimalOf(bound)) : NaN;
      const rules = [true, false].flatMap((inclusive) => [
        DecimalMin(bound, { inclusive }),
        DecimalMax(bound, { inclusive }),
      ]);
      expect(rules.map((rule) => testOf(rule)(value))).toEqual([order >= 0, order <= 0, order > 0, order < 0]);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('Digits agrees with a count of the digits', () => {
  fc.assert(
    fc.property(numerics, fc.nat(18), fc.nat(10), (value, integer, fraction) => {
      const parts = decimalOf(value);
      const fits = !!parts && (parts.digits ? parts.point : 1 - parts.scale) <= integer && parts.scale <= fraction;
      expect(testOf(Digits({ integer, fraction }))(value)).toBe(fits);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
