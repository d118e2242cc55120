import {
  Duration,
  DurationMax,
  Field,
  Future,
  ListOf,
  LocalDate,
  LocalDateTime,
  LocalTime,
  Past,
  Valid,
  bindConfig,
  createBinder,
  createValidator,
} from 'bindwell';
import { expect, test } from 'vitest';
import { REFUSED, brief, converted, model } from '../support/outcomes.js';

test.each([
  ['14:05', '14:05:00'],
  [' 9:05:07 ', '09:05:07'],
  ['14:05:00.000', '14:05:00'],
  ['14:05:00.123456780', '14:05:00.12345678'],
  ['12:05\u202fAM', '00:05:00'],
  ['24:00', REFUSED],
  ['14:60:00', REFUSED],
  ['14:05Z', REFUSED],
  ['14', REFUSED],
  [1405, REFUSED],
])('LocalTime makes of %o %o', (sent, value) => {
  expect(converted(LocalTime, sent)).toBe(value);
});

test.each([
  ['2030-01-31T14:05', '2030-01-31T14:05:00'],
  ['2030-01-31 14:05:09.50', '2030-01-31T14:05:09.5'],
  ['2030-03-31T02:30', '2030-03-31T02:30:00'],
  ['2030-02-30T14:05:00', REFUSED],
  ['2030-01-31T14:05:00Z', REFUSED],
  ['2030-01-31T14:05:00+01:00', REFUSED],
  ['2030-01-31', REFUSED],
])('LocalDateTime makes of %o %o', (sent, value) => {
  expect(converted(LocalDateTime, sent, {}, { timeZone: 'Europe/Paris' })).toBe(value);
});

test.each([
  ['PT1H30M', 5_400_000],
  [' 90m ', 5_400_000],
  [500, 500],
  ['500', REFUSED],
  ['P1M', REFUSED],
  [1e300, REFUSED],
  [true, REFUSED],
])('Duration makes of %o %o', (sent, value) => {
  expect(converted(Duration, sent)).toBe(value);
});

test.each([
  ['yyyy-MM', '2030-02', '2030-02-01'],
  ['yyyy-MM', '2030-13', REFUSED],
  ["YYYY-'W'ww", '2030-W05', '2030-01-28'],
  ["yyyy-'W'ww", '2030-W01', '2029-12-31'],
  ["YYYY-'W'ww", '2026-W53', '2026-12-28'],
  ["YYYY-'W'ww", '2030-W53', REFUSED],
  ["YYYY-'W'ww", '2030-W00', REFUSED],
  ['yyyy-dd-MM', '2030-01-02', '2030-02-01'],
])('a LocalDate with the format %s makes of %s %o', (format, sent, value) => {
  expect(converted(LocalDate, sent, { format })).toBe(value);
});

test.each([
  ['HH:MM', LocalTime, 'Minutes are mm'],
  ['hh:mm', LocalTime, 'HH counts 24 hours'],
  ['yyyy-MM-dd HH:mmXXX', LocalDateTime, 'Use Date'],
  ['yyyy-MM-ww', LocalDate, 'no month or day'],
  ['YYYY-MM-dd', LocalDate, 'Use yyyy'],
])('the format %s gets an error that names the fix', (format, type, fix) => {
  expect(() => createBinder(model({ at: Field(type, { format }) }))).toThrow(fix);
});

test('a time that does not fit its format is not called a date', () => {
  expect(createBinder(model({ at: Field(LocalTime, { format: 'HH.mm' }) }))({ at: 'x' }).allErrors[0].message).toBe(
    'must be a time of day, written as HH.mm',
  );
});

test("Past and Future go by the clocks of the validator's zone", () => {
  const validator = createValidator({ clock: () => new Date('2030-01-31T13:00:00Z'), timeZone: 'Europe/Paris' });
  const type = model({ time: [Field(LocalTime), Past()], at: [Field(LocalDateTime), Future()] });
  const bind = createBinder(type, Valid(), { validator });
  expect(brief(bind({ time: '13:59', at: '2030-01-31T14:01' }))).toEqual([]);
  expect(brief(bind({ time: '14:01', at: '2030-01-31T13:59' }))).toEqual(['time Past', 'at Future']);
});

test('a list of durations is split at commas, and each is checked', () => {
  const bind = createBinder(model({ waits: Field(ListOf(Duration, DurationMax('1m'))) }), Valid());
  const result = bind(new URLSearchParams('waits=1s,PT2M'));
  expect([result.target.waits, brief(result)]).toEqual([[1000, 120_000], ['waits[1] DurationMax']]);
});

test('they bind from the environment', () => {
  const type = model({ timeout: Field(Duration), opens: Field(LocalTime), since: Field(LocalDateTime) });
  expect(bindConfig(type, { TIMEOUT: '10s', OPENS: '9:00', SINCE: '2030-01-31 14:05' })).toEqual({
    timeout: 10_000,
    opens: '09:00:00',
    since: '2030-01-31T14:05:00',
  });
});
