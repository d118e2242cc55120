import fc from 'fast-check';
import { koaBody } from 'koa-body';
import { Decimal, Field, Int, Json, ListOf, ModelAttribute, OneOf, RecordOf, RequestBody, defineType } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';

const [host] = hosts;
const asJson = (body) => ({ body, headers: { 'content-type': 'application/json' } });
const Price = model({ count: Field(Int), price: Field(Decimal), note: Field(String) });
const Prices = model({
  one: Field(Price),
  lines: Field(ListOf(Price)),
  list: Field(ListOf(Decimal)),
  byName: Field(RecordOf(Decimal)),
  pay: Field(OneOf('kind', { cash: Price })),
});

test('each JSON number keeps its own digits, wherever it stands', async () => {
  const send = await host.route({ it: RequestBody(Prices) });
  const literal = fc.constantFrom(
    '1',
    '1.0',
    '1.00',
    '-1.50',
    '1.5',
    '0.10000000000000000001',
    '0.1',
    '12345678901234567890',
  );
  const note = fc.constantFrom('', '1.50,', '"price":2.0}', '\\', '[{');
  const price = fc.record({ count: fc.constant(1), note, price: literal });
  const prices = fc.record({
    one: price,
    lines: fc.array(price, { maxLength: 3 }),
    list: fc.array(literal, { maxLength: 3 }),
    byName: fc.dictionary(fc.constantFrom('a', '7', '"', 'é'), literal),
    pay: price.map((one) => ({ ...one, kind: 'cash' })),
  });
  await fc.assert(
    fc.asyncProperty(prices, fc.constantFrom(0, 1), async (sent, indent) => {
      const text = JSON.stringify(sent, undefined, indent).replace(/(?<!\\)"(-?[\d.]+)"(?!:)/g, '$1');
      expect((await send('/', asJson(text))).body.it).toEqual(sent);
    }),
    { seed: 7, numRuns: 150 },
  );
});

test.each([
  ['the whole body', Decimal, ' 1.50 ', '1.50'],
  ['one number for a list', Prices, '{"list":1.50}', { list: ['1.50'] }],
  ['a repeated key', Price, '{"price":1.50,"price":2.5}', { price: '2.5' }],
  ['a key with an escape', Price, '{"pr\\u0069ce":1e2,"count":1e0}', { price: '100', count: 1 }],
])('%s keeps its digits', async (_, type, text, expected) => {
  expect((await (await host.route({ it: RequestBody(type) }))('/', asJson(text))).body.it).toEqual(expected);
});

test('JSON text in a query keeps its digits', async () => {
  const send = await host.route({ it: ModelAttribute(Prices) });
  expect((await send('/?one={"price":1.50}')).body.it).toEqual({ one: { price: '1.50' } });
});

const Echo = defineType({ name: 'Echo', convert: (sent) => [sent] });
const Row = defineType({ name: 'Row', async: true, convert: async (key) => ({ key }) });

describe.each(hosts)('$name', (host) => {
  const sender = async (value, setUp?) => {
    const send = await host.route({ value }, setUp);
    return async (text) => {
      const { status, body } = await send('/', asJson(text));
      return status === 200 ? body.value : (body.errors?.[0].message ?? status);
    };
  };
  const ROUNDED = 'has too many digits for a JSON number; send it as text';

  test.each([
    ['9007199254740993', '9007199254740993'],
    ['-0.1234567890123456789012', '-0.1234567890123456789012'],
    ['1e400', '1e400'],
    ['1.50', 1.5],
    ['0.10000000000000001', 0.1],
    ['{"a":[9007199254740993,2.0]}', { a: ['9007199254740993', 2] }],
  ])('a type of your own gets %s as %j', async (text, expected) => {
    const send = await sender(RequestBody(model({ one: Field(Echo), all: Field(ListOf(Echo)) })));
    expect(await send(`{"one":${text},"all":[${text}]}`)).toEqual({ one: [expected], all: [[expected]] });
    expect(await (await sender(RequestBody(Echo)))(text)).toEqual([expected]);
  });

  test('a lookup and a registered converter get all the digits of a key', async () => {
    const Owner = model({ id: Field(String) });
    const initBinder = (binder) => binder.registerConverter(Owner, (id) => ({ id }));
    const send = await sender(RequestBody(model({ rows: Field(ListOf(Row)), owner: Field(Owner) })), {
      options: { initBinder },
    });
    expect(await send('{"rows":[9007199254740993,2.0],"owner":9007199254740993}')).toEqual({
      rows: [{ key: '9007199254740993' }, { key: '2' }],
      owner: { id: '9007199254740993' },
    });
  });

  test('an integer that the host has rounded is refused', async () => {
    const before = [host.family === 'express' ? host.express.json() : koaBody()];
    const send = await sender(RequestBody(model({ one: Field(Echo), row: Field(Row) })), { before });
    expect([await send('{"one":9007199254740993}'), await send('{"row":9007199254740993}')]).toEqual([
      ROUNDED,
      ROUNDED,
    ]);
  });

  test.each([Json, RecordOf(Json), z.any()])('a number that overflows is refused in open type %#', async (type) => {
    const send = await sender(RequestBody(model({ data: Field(type) })));
    expect(await send('{"data":{"a":[1,-1e400]}}')).toBe(ROUNDED);
    expect(await send('{"data":{"a":1e400}}')).toBe(ROUNDED);
    expect(await send('{"data":{"a":1e300}}')).toEqual({ data: { a: 1e300 } });
  });
});
