import { DurationMax, DurationMin, Future, FutureOrPresent, Past, PastOrPresent, createValidator } from 'bindwell';
import { expect, test } from 'vitest';
import { make, model, passes } from '../support/outcomes.js';

const Timed = model({ value: [Past(), PastOrPresent(), FutureOrPresent(), Future()] });
const failures = {
  past: ['Future', 'FutureOrPresent'],
  present: ['Future', 'Past'],
  future: ['Past', 'PastOrPresent'],
  'no time': ['Future', 'FutureOrPresent', 'Past', 'PastOrPresent'],
};
const failed = (value, now, timeZone) =>
  createValidator({ clock: () => new Date(now), timeZone })
    .validate(make(Timed, { value }))
    .map(({ code }) => code)
    .toSorted();

test.each([
  ['2030-01-31', 'past'],
  ['2030-02-01', 'present'],
  ['2030-01-31T23:59:59', 'past'],
  ['2030-02-01T05:05:00', 'past'],
  ['2030-02-01T05:05:00.250', 'present'],
  ['2030-02-01T05:05:00.250000001', 'future'],
  ['2030-02-02T00:00', 'future'],
  ['05:05', 'past'],
  ['05:05:00.25', 'present'],
  ['23:00:00', 'future'],
  ['2030-02-29', 'no time'],
  ['2030-02-01T24:00:00', 'no time'],
  ['2030-02-01T05:05:00Z', 'no time'],
  ['20x0-02-01', 'no time'],
  ['', 'no time'],
])('at 05:05:00.250 on 1 February 2030 in Tokyo, %j is %s', (value, when) => {
  expect(failed(value, '2030-01-31T20:05:00.250Z', 'Asia/Tokyo')).toEqual(failures[when]);
});

test('the time of day follows a change to summer time at once', () => {
  expect(failed('02:30', '2030-03-31T00:59:59.999Z', 'Europe/Paris')).toEqual(failures.future);
  expect(failed('02:30', '2030-03-31T01:00:00.000Z', 'Europe/Paris')).toEqual(failures.past);
  expect(failed('02:30', '2030-03-31T01:00:00.000Z', 'UTC')).toEqual(failures.future);
});

test.each([90_000, '90s', 'PT1M30S', { minutes: 1, seconds: 29, millis: 999, nanos: 1_000_000 }])(
  'the bound %j is a minute and a half',
  (bound) => {
    const passing = (rule) => [89_999, 90_000, 90_001].filter((value) => passes(rule, value));
    expect(passing(DurationMin(bound))).toEqual([90_000, 90_001]);
    expect(passing(DurationMax(bound))).toEqual([89_999, 90_000]);
    expect(passing(DurationMin(bound, { inclusive: false }))).toEqual([90_001]);
    expect(passing(DurationMax(bound, { inclusive: false }))).toEqual([89_999]);
  },
);

test.each(['P1M', NaN, { hours: '1' }, { value: '5m', hours: 1 }])(
  '%j is refused as the bound of a duration',
  (bound) => {
    expect(() => passes(DurationMin(bound), 1)).toThrow(/DurationMin: /);
  },
);

test('a bound in text is worded as it was written', () => {
  const bean = make(model({ wait: DurationMin('5m', { inclusive: false }) }), { wait: 1 });
  expect(createValidator().validate(bean)[0].message).toBe('must last longer than 5m');
});

test.each([90_000, { minutes: 1, seconds: 30 }])('the bound %j is worded as ISO 8601', (bound) => {
  const bean = make(model({ wait: DurationMin(bound) }), { wait: 1 });
  expect(createValidator().validate(bean)[0].message).toBe('must last at least PT1M30S');
});
