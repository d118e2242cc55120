import { Field, ListOf, createBinder } from 'bindwell';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { zoneOffset } from '../../src/types/time/time-zones.js';
import { REFUSED, converted, model } from '../support/outcomes.js';

const iso = (sent, options?, binderOptions?) => {
  const date = converted(Date, sent, options, binderOptions);
  return date === REFUSED ? date : date.toISOString();
};

describe('a date that states its offset binds, whatever the time zone', () => {
  test.each([
    ['JavaScript', 'Thu Jan 31 2030 14:05:09 GMT+0100 (Central European Standard Time)'],
    ['JavaScript in German', 'Thu Jan 31 2030 14:05:09 GMT+0100 (Mitteleuropäische Normalzeit)'],
    ['JavaScript in a zone with no name', 'Thu Jan 31 2030 10:05:09 GMT-0300 (GMT-03:00)'],
    ['JavaScript, unencoded', 'Thu Jan 31 2030 14:05:09 GMT 0100 (Central European Standard Time)'],
    ['Intl', 'Jan 31, 2030, 1:05:09\u202fPM UTC'],
    ['Intl in full', 'Thursday, January 31, 2030 at 6:35:09\u202fPM GMT+5:30'],
    ['Intl in digits', '1/31/2030, 2:05:09\u202fPM GMT+1'],
    ['Temporal', '2030-01-31T14:05:09+01:00[Europe/Paris][u-ca=iso8601]'],
    ["Java's ZonedDateTime", '2030-01-31T14:05:09+01:00[Europe/Paris]'],
    ["Java's ZonedDateTime in UTC", '2030-01-31T13:05:09Z[UTC]'],
    ["Java's ZonedDateTime in another name for UTC", '2030-01-31T13:05:09Z[Etc/GMT+0]'],
    ['Temporal with critical annotations', '2030-01-31T14:05:09+01:00[!Europe/Paris][!u-ca=iso8601]'],
    ["Java's ZonedDateTime at an offset", '2030-01-31T14:05:09+01:00[GMT+01:00]'],
    ["Java's Date", 'Thu Jan 31 13:05:09 UTC 2030'],
    ["Java's Date at an offset", 'Thu Jan 31 14:05:09 GMT+01:00 2030'],
    ['Go', '2030-01-31 13:05:09 +0000 UTC'],
    ['Go, with its monotonic clock', '2030-01-31 14:05:09 +0100 CET m=+0.000012345'],
    ['Go in a zone with no name', '2030-01-31 18:50:09 +0545 +0545'],
    ['Go, unencoded', '2030-01-31 14:05:09  0100 CET'],
    ['Python', '2030-01-31 14:05:09.000000+01:00'],
    ['Ruby', '2030-01-31 14:05:09 +0100'],
    ['Ruby and chrono in UTC', '2030-01-31 13:05:09 UTC'],
    ['Rails', 'Thu, 31 Jan 2030 14:05:09.000000000 CET +01:00'],
    ['Rails in UTC', 'Thu, 31 Jan 2030 13:05:09.000000000 UTC +00:00'],
    ['.NET', '1/31/2030 2:05:09\u202fPM +01:00'],
    ['.NET with no culture', '01/31/2030 14:05:09 +01:00'],
    ['.NET in Britain', '31/01/2030 13:05:09 +00:00'],
    ['.NET in Germany', '31.01.2030 14:05:09 +01:00'],
    ["PHP's cookies", 'Thursday, 31-Jan-2030 13:05:09 UTC'],
    ["Rust's time", '2030-01-31 14:05:09.0 +01:00:00'],
    ['Postgres', '2030-01-31 14:05:09+01'],
    ['Elixir', '2030-01-31 14:05:09+01:00 CET Europe/Paris'],
    ['git', 'Thu Jan 31 14:05:09 2030 +0100'],
    ['date', 'Thu Jan 31 01:05:09 PM UTC 2030'],
    ['HTTP', 'Thu, 31 Jan 2030 13:05:09 GMT'],
    ['mail', 'Thu, 31 Jan 2030 13:05:09 +0000 (UTC)'],
    ['compact ISO', '20300131T130509Z'],
    ['ten fraction digits', '2030-01-31T13:05:09.0009999999Z'],
  ])('%s', (_, text) => {
    expect(iso(text, {}, { timeZone: 'Asia/Tokyo' })).toBe('2030-01-31T13:05:09.000Z');
  });
});

test.each([
  'Thu Jan 31 14:05:09 CET 2030',
  '2030-01-31 14:05:09 EST',
  '2030-01-31T14:05:09[Europe/Paris]',
  'Jan 31, 2030, 2:05:09 PM',
  'Thu Jan 31 2030 14:05:09',
  '01/02/2030 14:05:09 +01:00',
  'Fri Jan 31 2030 14:05:09 GMT+0100',
  '2030-01-31 14:05:09 +0100 UTC',
  '2030-01-31 14:05:09+01 BC',
  '2030-01-31 14:05:09 +0100 or so',
  '2030-01-31 14:05:09 +19:00',
  '2030-01-31 14:05:09+013',
  '2030-01-31 14:05:09 PM Z',
  '2030-01-31T14:05:09.Z',
  '2030-01-31T14:05:60Z',
  '31 Jan 2030 14:05 0100',
  '-2030-01-31',
  '+275761-01-01T00:00:00Z',
])('%s is refused', (text) => {
  expect(iso(text)).toBe(REFUSED);
});

test('what toISOString writes binds, in any year', () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => iso(date.toISOString()) === date.toISOString()),
    { seed: 1, numRuns: 300 },
  );
});

test('a no-break space before PM fits a space in a format', () => {
  expect(iso('1/2/2030 2:05\u202fPM', { format: 'M/d/yyyy h:mm a' })).toBe('2030-01-02T14:05:00.000Z');
});

test("a zone's remembered offsets are those of Intl, in any year", () => {
  const zones = [
    'Europe/Paris',
    'America/Boa_Vista',
    'Africa/Casablanca',
    'Asia/Gaza',
    'Australia/Lord_Howe',
    'Asia/Manila',
    'America/Santiago',
  ];
  const formats = new Map(
    zones.map((timeZone) => [timeZone, new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' })]),
  );
  const hours = fc.oneof(fc.integer({ min: -1_200_000, max: 1_500_000 }), fc.integer({ min: -17e6, max: 70e6 }));
  const random = fc.sample(fc.tuple(fc.constantFrom(...zones), fc.noBias(hours)), { seed: 1, numRuns: 5000 });
  const aroundAChange = [-1, 0].map((step) => ['Europe/Paris', Date.UTC(2030, 2, 31, 1) + step]);
  for (const [zone, instant] of [...random.map(([zone, hour]) => [zone, hour * 3_600_000]), ...aroundAChange]) {
    const [, sign = '+', h = 0, m = 0, s = 0] = /GMT(?:(.)(\d+):(\d+):?(\d+)?)?/.exec(
      formats.get(zone).format(instant),
    );
    expect(zoneOffset(instant, zone), `${zone} ${instant}`).toBe(
      (sign === '+' ? 1000 : -1000) * (h * 3600 + m * 60 + Number(s)),
    );
  }
});

describe('epoch', () => {
  test.each([
    ['seconds', 0, 0],
    ['seconds', '-1', -1000],
    ['seconds', 1.001, 1001],
    ['seconds', '1893456000.1239', 1_893_456_000_123],
    ['seconds', '-0.0001', -1],
    ['seconds', '1.8e9', 1.8e12],
    ['seconds', 1_893_456_000_000, 1_893_456_000_000_000],
    ['seconds', '1970-01-01T00:00:01Z', 1000],
    ['milliseconds', 1_893_456_000, 1_893_456_000],
    ['milliseconds', '2030', 2030],
    ['milliseconds', -8.64e15, -8.64e15],
  ])('in %s, %s is %s ms', (epoch, sent, time) => {
    expect(converted(Date, sent, { epoch }).getTime()).toBe(time);
  });

  test.each([8.64e12 + 1, '1e999', 'x', true, '1,5'])('%s is no number of seconds that a Date holds', (sent) => {
    expect(converted(Date, sent, { epoch: 'seconds' })).toBe(REFUSED);
  });

  test('it applies to the elements of a list', () => {
    expect(converted(ListOf(Date), '1,2', { epoch: 'seconds' })).toEqual([new Date(1000), new Date(2000)]);
  });

  test('a mismatch names the unit', () => {
    expect(createBinder(model({ at: Field(Date, { epoch: 'seconds' }) }))({ at: 'x' }).allErrors[0].message).toContain(
      'number of seconds',
    );
  });

  test.each([
    [Date, { epoch: 'minutes' }, "'seconds' or 'milliseconds'"],
    [Date, { epoch: 'seconds', format: 'yyyy-MM' }, 'leave out format'],
    [Number, { epoch: 'seconds' }, 'It is for Date'],
  ])('a mistake names the fix: %o %o', (type, options, fix) => {
    expect(() => createBinder(model({ at: Field(type, options) }))).toThrow(fix);
  });
});
