import { ListOf, toJson } from 'bindwell';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

const written = (date: Date): string[] => [toJson([date], ListOf(Date)), toJson([date])];
const expected = (date: Date): string[] => [JSON.stringify([date]), JSON.stringify([date])];

test('a date is written as JSON.stringify writes it, in any year', () => {
  const near = fc.date({ min: new Date('0900-01-01'), max: new Date('+010100-01-01') });
  fc.assert(
    fc.property(fc.oneof(near, fc.date()), (date) => {
      expect(written(date)).toEqual(expected(date));
    }),
    { seed: 11, numRuns: 2000 },
  );
});

test.each(['toJSON', 'toISOString'] as const)('a date is written by the %s that a program has given it', (method) => {
  const date = new Date('2020-01-31T10:00:00Z');
  const spy = vi.spyOn(Date.prototype, method).mockReturnValue('31 January');
  try {
    expect(written(date)).toEqual(['["31 January"]', '["31 January"]']);
  } finally {
    spy.mockRestore();
  }
});
