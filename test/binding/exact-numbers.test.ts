import fc from 'fast-check';
import { Decimal, Field, Int, ListOf, ModelAttribute, OneOf, RecordOf, RequestBody } from 'bindwell';
import { expect, test } from 'vitest';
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
