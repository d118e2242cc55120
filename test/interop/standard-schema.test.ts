import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import * as v from 'valibot';
import * as z from 'zod';
import {
  Check,
  Field,
  Int,
  ListOf,
  Min,
  ModelAttribute,
  NotNull,
  RequestBody,
  Valid,
  createBinder,
  standardSchema,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';

class Line {
  @Field(Int, { name: 'unit_price' }) @Min(1) unitPrice;
}
class Order {
  @Field(ListOf(Line)) @Valid() lines;
}

test("a model works in Hono's validator", async () => {
  const app = new Hono().post('/', sValidator('json', standardSchema(Order)), (c) =>
    c.json(c.req.valid('json').lines[0] instanceof Line),
  );
  const post = async (price) =>
    (
      await app.request('/', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ lines: [{ unit_price: price }] }),
      })
    ).json();
  expect(await post('2')).toBe(true);
  expect((await post(0)).error).toMatchObject([{ message: 'must be at least 1', path: ['lines', 0, 'unit_price'] }]);
});

test('it answers at once unless a rule is async, and a limit is an issue', async () => {
  const { validate } = standardSchema(Order, { limits: { depth: 1 } })['~standard'];
  expect([validate({}).value, validate({ lines: [] }).issues.length, validate(null).issues.length]).toEqual([
    new Order(),
    1,
    1,
  ]);
  await expect(
    standardSchema(
      Int,
      Check(async () => true, { async: true }),
    )['~standard'].validate('1'),
  ).resolves.toEqual({ value: 1 });
});

describe.each(hosts)('$name', (host) => {
  test.each([
    ['Zod', z.object({ tags: z.array(z.string().min(2, '{0} short')) })],
    ['Valibot', v.object({ tags: v.array(v.pipe(v.string(), v.minLength(2, '{0} short'))) })],
    ['async Zod', z.object({ tags: z.array(z.string().refine(async (tag) => tag.length > 1, '{0} short')) })],
  ])('a %s schema is the type of an argument or of a field', async (_, schema) => {
    const whole = await host.route({ value: ModelAttribute(schema) });
    expect([(await whole('/?tags[]=ab&x=1')).body, (await whole('/?tags=ab&tags=c')).errors]).toEqual([
      { value: { tags: ['ab'] } },
      ['tags[1] Schema'],
    ]);
    const inside = await host.route({
      value: RequestBody(model({ list: Field(ListOf(schema, NotNull())), age: Field(Int) }), Valid()),
    });
    expect((await inside('/', { json: { list: [{ tags: [], x: 1 }] } })).body.value).toEqual({ list: [{ tags: [] }] });
    expect((await inside('/', { json: { list: [{ tags: ['a'] }], age: 'x' } })).body.errors).toMatchObject([
      { field: 'list[0].tags[0]', message: '{0} short' },
      { field: 'age' },
    ]);
  });
});

test("a schema's own default fills an absent field or argument", () => {
  expect(createBinder(model({ a: Field(z.string().default('d')), b: Field(z.string()) }))({}).throwIfErrors()).toEqual({
    a: 'd',
  });
  expect([
    createBinder(z.number().default(1))(undefined).target,
    createBinder(z.number())(undefined).errorCount,
  ]).toEqual([1, 1]);
});
