import { expect, test } from 'vitest';
import { negotiate } from '../../src/messages/negotiation.js';

const locales = (...tags) => new Map(tags.map((tag) => [tag, tag]));
const available = locales('en', 'de', 'fr');

test.each([[['de', 'fr']], [{}], [5], [null]])('the header %j, which is not text, falls back', (header) => {
  expect(negotiate(header, available, 'en')).toBe('en');
});

test('a very long header is read up to a whole range', () => {
  expect(negotiate(`fr;q=0.5,de${' '.repeat(1_000_000)};q=0`, available, 'en')).toBe('fr');
  expect(negotiate(';'.repeat(1_000_000), available, 'en')).toBe('en');
});

test('a remembered answer is not used for other locales or another fallback', () => {
  expect(negotiate('it', available, 'en')).toBe('en');
  expect(negotiate('it', available, 'de')).toBe('de');
  expect(negotiate('it', locales('de', 'it'), 'de')).toBe('it');
});
