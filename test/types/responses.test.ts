import { Decimal, Duration, Field, ListOf, LocalDate, LocalDateTime, LocalTime, createBinder, toJson } from 'bindwell';
import { expect, test } from 'vitest';
import { make, model } from '../support/outcomes.js';

const cases = [
  ['a Duration as ISO', Duration, {}, 90_500, 'PT1M30.5S'],
  ['a list of durations as ISO', ListOf(Duration), {}, [0, 1000], ['PT0S', 'PT1S']],
  ['a Date with epoch as a number', Date, { epoch: 'seconds' }, new Date(-1500), -1.5],
  ['a Date with a format as ISO', Date, { format: 'dd/MM/yyyy' }, new Date(0), '1970-01-01T00:00:00.000Z'],
  ['a LocalDate with a format as ISO', LocalDate, { format: 'dd/MM/yyyy' }, '2030-01-31', '2030-01-31'],
  ['a LocalTime with a format as ISO', LocalTime, { format: 'h:mm a' }, '14:05:00', '14:05:00'],
  ['a LocalDateTime as it is', LocalDateTime, {}, '2030-01-31T14:05:00', '2030-01-31T14:05:00'],
  ['a Number with a locale as a number', Number, { locale: 'de' }, 1.25, 1.25],
  ['a BigInt with a locale as plain text', BigInt, { locale: 'ar-EG' }, 12n, '12'],
];

test.each(cases)('a response has %s, which binds again', (_, type, options, value, written) => {
  const Bean = model({ value: Field(type, options) });
  const json = JSON.parse(toJson(make(Bean, { value }), Bean));
  expect(json).toEqual({ value: written });
  expect(createBinder(Bean)(json).throwIfErrors().value).toEqual(value);
});

test('a response has a Decimal with a locale as plain text', () => {
  const Bean = model({ value: Field(Decimal, { locale: 'de' }) });
  expect(toJson(make(Bean, { value: '1.250' }), Bean)).toBe('{"value":"1.250"}');
});
