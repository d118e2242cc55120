import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDuration, printDuration } from '../../src/types/time/duration-text.js';

test.each([
  ['500ms', 500],
  ['10s', 10_000],
  ['-5m', -300_000],
  ['1.1h', 3_960_000],
  ['1d', 86_400_000],
  ['P1W2DT3H4M5.006S', 788_645_006],
  ['pt1,5m', 90_000],
  ['PT1.005S', 1005],
  ['PT0.0001S', 0.1],
  ['PT-0.5S', -500],
  ['-PT-1H+30M', 1_800_000],
  ['-PT0S', 0],
  ['9007199254740991ms', Number.MAX_SAFE_INTEGER],
])('%s is %d milliseconds', (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
});

test('text that is no duration of a fixed length is refused', () => {
  const texts = ['', '5', 'P', 'PT', 'P1DT', 'P1Y', 'P1M', '1M', 'PT1S1M', 'P1H', '1e3s', '1..2s', 'PT.S', '5m\n'];
  expect(texts.filter((text) => parseDuration(text) !== undefined)).toEqual([]);
});

test('a duration that a number would round is refused', () => {
  const texts = ['9007199254740993ms', 'P100000000000000000000D', 'P9999DT0.000000001S', `${'9'.repeat(390)}d`];
  expect(texts.filter((text) => parseDuration(text) !== undefined)).toEqual([]);
});

test.each([
  [0, 'PT0S'],
  [-500, '-PT0.5S'],
  [10_000, 'PT10S'],
  [5_400_000, 'PT1H30M'],
  [172_800_001, 'PT48H0.001S'],
  [1e-6, 'PT0.000000001S'],
])('%d milliseconds are written as %s', (milliseconds, text) => {
  expect(printDuration(milliseconds)).toBe(text);
});

test('a duration that is not finite cannot be written', () => {
  expect(() => printDuration(Infinity)).toThrow(/finite/);
});

test('what is written reads back as the same number', () => {
  const most = Number.MAX_SAFE_INTEGER;
  const numbers = fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.double({ min: -most, max: most, noNaN: true }));
  fc.assert(
    fc.property(numbers, (milliseconds) => parseDuration(printDuration(milliseconds)) === milliseconds),
    { seed: 1, numRuns: 3000 },
  );
});
