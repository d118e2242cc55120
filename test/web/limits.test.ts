import { definition, oversized } from '../support/oversized.js';
import {
  Decimal,
  createBinder,
  defineType,
  Int,
  ListOf,
  Min,
  ModelAttribute,
  RequestBody,
  defineSchemas,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';

const { Big } = defineSchemas(definition).models;

describe.each(hosts)('$name', (host) => {
  const serve = (options?) =>
    host.app({
      routes: Object.entries({ '/json': RequestBody, '/form': ModelAttribute }).map(([path, from]) => ({
        path,
        handler: () => 'ok',
        use: [host.bind({ big: from(Big) }, options)],
      })),
    });

  test.each(oversized)('past the limit %s, the answer is a %i that names it', async (limit, status, within, past) => {
    const send = await serve();
    expect((await send(...within())).body).toBe('ok');
    for (const request of past())
      expect((await send(...request)).body).toMatchObject({
        status,
        code: 'LimitExceeded',
        detail: expect.stringContaining(`"${limit}"`),
      });
  });

  test('a limit can be set', async () => {
    const send = await serve({ limits: { bodyBytes: 5 } });
    expect((await send('/json', { json: { text: 'a' } })).body.detail).toContain('5 bytes');
  });

  test('a report is cut at 100 errors, and says so', async () => {
    const send = await host.route({ ids: RequestBody(ListOf(Int, Min(1))) });
    for (const [wrong, count, truncated] of [
      [0, 100, undefined],
      [0, 101, true],
      ['x', 100, undefined],
      ['x', 100_000, true],
      [0, 100_000, true],
    ]) {
      const { body } = await send('/', { json: Array(count).fill(wrong) });
      expect([body.errors.length, body.truncated]).toEqual([100, truncated]);
    }
  });
});

test('conversion stops once the report is full, and exponents cannot inflate a body', () => {
  const convert = vi.fn(() => {
    throw new Error('no');
  });
  expect(createBinder(ListOf(defineType({ name: 'Never', convert })))(Array(5000).fill('a')).truncated).toBe(true);
  expect(convert).toHaveBeenCalledTimes(101);
  const bindAll = createBinder(ListOf(Decimal));
  expect(() => bindAll(Array(2000).fill('9e999'))).toThrow('bodyBytes');
  for (const _ of [1, 2]) expect(bindAll(Array(1000).fill('9e999')).hasErrors()).toBe(false);
});
