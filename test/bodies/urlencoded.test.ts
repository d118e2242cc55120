import fc from 'fast-check';
import { RequestParam } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { formEntry } from '../../src/binding/forms/form-entry.js';
import { withDefaultLimits } from '../../src/core/limits.js';
import { parseQuery, parseUrlencoded } from '../../src/web/bodies/urlencoded.js';
import { hosts } from '../support/hosts.js';
import { URLENCODED, typed } from './requests.js';

const limits = withDefaultLimits();
const byte = fc.integer({ min: 0, max: 255 }).map((code) => `%${code.toString(16).padStart(2, '0')}`);
const sequence = fc.constantFrom(
  '%C3%A9',
  '%E2%82%AC',
  '%F0%9F%98%80',
  '%ED%A0%80',
  '%C0%80',
  '%F4%90%80%80',
  '%E0%9F%BF',
);
const sign = fc.constantFrom('a', 'F', '1', '=', '+', '%', ',', '%2C', '%2c', 'z'.repeat(200));
const text = fc.array(fc.oneof(byte, sequence, sign), { maxLength: 8 }).map((pieces) => pieces.join(''));

/** The URL Standard's decoding, step by step. */
const decoded = (raw) =>
  Buffer.from(
    raw.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  ).toString();

test('a query is decoded as the URL Standard says, and cut only at commas that were sent as commas', () => {
  fc.assert(
    fc.property(fc.array(text, { maxLength: 4 }), (pairs) => {
      const expected = pairs.filter(Boolean).map((pair) => {
        const [key, ...rest] = pair.split('=');
        const value = rest.join('=');
        return formEntry(decoded(key), decoded(value), value.includes(',') ? value.split(',').map(decoded) : undefined);
      });
      expect(parseQuery(`/a&b=?${pairs.join('&')}#c=d`, limits)).toEqual(expected);
    }),
    { seed: 11, numRuns: 3000 },
  );
});

test('a key that is remembered gives the entry that it gave when it was new, in a query and in a form', () => {
  const name = fc.constantFrom(
    'a',
    '.b',
    '[0]',
    '%5B1%5D',
    '[]',
    "['c.d']",
    '+',
    '%z',
    '%25',
    '%C3%A9',
    'z'.repeat(60),
  );
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 6 }), fc.nat(9), (names, value) => {
      const key = names.join('');
      const expected = [formEntry(decoded(key), `${value}`)];
      expect(parseQuery(`/?${key}=${value}`, limits)).toEqual(expected);
      expect(parseUrlencoded(Buffer.from(`${key}=${value}`), undefined, limits)).toEqual(expected);
      expect(parseQuery(`/?${key}=${value}`, limits)).toEqual(expected);
    }),
    { seed: 12, numRuns: 6000 },
  );
});

test('a question mark in a fragment starts no query', () => {
  expect(parseQuery('/a#b?c=d', limits)).toEqual([]);
});

test('text that middleware has put in the URL is kept', () => {
  expect(parseQuery('/?a=漢+%C3%A9', limits)[0].value).toBe('漢 é');
});

describe.each(hosts)('$name', (host) => {
  test.each([
    ['a form', '/', { form: 'word=caf%E9%80&_charset_=windows-1252' }, 'café€'],
    ['a query', '/?_charset_=Shift_JIS&word=%8A%BF', {}, '漢'],
    ['a form, unless it is empty', '/', { form: '_charset_=&word=%C3%A9' }, 'é'],
    ['a form, unless the header has one', '/', typed('_charset_=gbk&word=%C3%A9', `${URLENCODED};charset=UTF-8`), 'é'],
  ])('_charset_ names the charset of %s', async (_, path, request, word) => {
    expect((await (await host.route({ word: RequestParam(String) }))(path, request)).body).toEqual({ word });
  });
});
