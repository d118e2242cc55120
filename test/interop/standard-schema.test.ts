import { sValidator } from '@hono/standard-validator';
import { type } from 'arktype';
import { Hono } from 'hono';
import * as v from 'valibot';
import * as yup from 'yup';
import * as z from 'zod';
import {
  Check,
  Field,
  Int,
  Json,
  ListOf,
  Min,
  ModelAttribute,
  NotNull,
  RequestBody,
  RequestHeader,
  RequestParam,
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

test('Yup is not given an undeclared key that every object inherits', async () => {
  const inner = yup.object({ a: yup.string() });
  const schema = yup.object({ list: yup.array(inner), late: yup.lazy(() => inner), free: yup.mixed() });
  const odd = { a: 'x', toString: [], constructor: 1 };
  const { target } = await createBinder(schema).async({ ...odd, list: [odd], late: odd, free: odd });
  expect(JSON.parse(JSON.stringify(target))).toEqual({ a: 'x', list: [{ a: 'x' }], late: { a: 'x' }, free: odd });
});

describe.each(hosts)('text for a schema, on $name', (host) => {
  const valueOf = async (resolver, path, request?) => {
    const { status, body, errors } = await (await host.route({ a: resolver }))(path, request);
    return status === 200 ? body.a : errors;
  };

  test.each([
    ['Zod', z.object({ page: z.number(), on: z.boolean(), tags: z.array(z.string()), code: z.string() })],
    [
      'Valibot',
      v.object({ page: v.number(), on: v.boolean(), tags: v.optional(v.array(v.string())), code: v.string() }),
    ],
    ['ArkType', type({ page: 'number', on: 'boolean', tags: 'string[]', code: 'string', 'at?': 'Date' })],
    ['Yup', yup.object({ page: yup.number(), on: yup.boolean(), tags: yup.array(yup.string()), code: yup.string() })],
  ])('gets the types that a %s schema wants', async (_, schema) => {
    const value = { page: 2, on: false, tags: ['x'], code: '7' };
    expect(await valueOf(ModelAttribute(schema), '/?page=2&on=false&tags=x&code=7')).toEqual(value);
    expect(await valueOf(RequestParam(schema), '/?a[page]=2&a[on]=false&a[tags]=x&a[code]=7')).toEqual(value);
    expect(await valueOf(RequestParam(schema), `/?a=${JSON.stringify(value)}`)).toEqual(value);
  });

  test.each([
    ['a=x', z.array(z.string()), ['x']],
    ['a=x,y', z.array(z.string()), ['x', 'y']],
    ['a=x%2Cy', z.array(z.string()), ['x,y']],
    ['a=[1]', z.array(z.string()), ['[1]']],
    ['a=', z.array(z.string()), []],
    ['a=1%2C2', z.array(z.number()), [1, 2]],
    ['a=1&a=x', z.tuple([z.number(), z.string()]), [1, 'x']],
    ['a={"b":1,"c":2}', z.array(z.object({ b: z.number() })), [{ b: 1 }]],
    ['a=[{"b":1},{"b":2}]', ListOf(z.object({ b: z.number() })), [{ b: 1 }, { b: 2 }]],
    ['a[x]=1', z.record(z.string(), z.number()), { x: 1 }],
    ['a=1', z.union([z.number(), z.string()]), '1'],
    ['a=2', z.literal([1, 2]).nullable(), 2],
    ['a=', z.coerce.number().optional(), undefined],
    ['a=', z.coerce.number().default(3), 3],
    ['a=', z.coerce.number(), ['a required']],
    ['a=', z.string().transform((text) => text || null), null],
    ['a=false', z.coerce.boolean(), false],
    ['a=x;y', z.preprocess((text) => text.split(';'), z.array(z.string())).optional(), ['x', 'y']],
    ['a=x;y', yup.array().transform((_, text) => text.split(';')), ['x', 'y']],
    ['a=9007199254740993', z.number(), ['a Schema']],
    ['a={"b":"1"}', z.object({ b: z.number() }), ['a.b Schema']],
    ['a={"b"', z.object({ b: z.number() }), ['a Schema']],
  ])('reads ?%s (case %#)', async (query, schema, expected) => {
    expect(await valueOf(RequestParam(schema), `/?${query}`)).toEqual(expected);
  });

  test('a PATCH that a transform of the whole object would spoil is an error for the programmer', async () => {
    const doubled = z.object({ a: z.number(), b: z.number() }).transform(({ a, b }) => ({ a: a * 2, b: b * 2 }));
    const Owner = model({ it: Field(doubled) });
    const stored = Object.assign(new Owner(), { it: { a: 2, b: 2 } });
    const send = await host.route({ a: RequestBody(Owner, { target: () => stored }) });
    expect([(await send('/', { json: { it: { a: 3 } } })).status, stored.it]).toEqual([500, { a: 2, b: 2 }]);
  });

  test('is split as a list in a header', async () => {
    expect(await valueOf(RequestHeader(z.array(z.string())), '/', { headers: { a: 'x, y' } })).toEqual(['x', 'y']);
  });

  test('is not converted in a JSON body', async () => {
    expect(await valueOf(RequestBody(z.object({ b: z.number() })), '/', { json: { b: '1' } })).toEqual(['b Schema']);
  });

  test('cannot set a disallowed field through JSON', async () => {
    const send = await host.route(
      { a: ModelAttribute(z.object({ user: z.looseObject({ name: z.string() }) })) },
      { options: { initBinder: (binder) => binder.setDisallowedFields('user.admin') } },
    );
    expect((await send('/?user={"name":"n","admin":true}')).body.a).toEqual({ user: { name: 'n' } });
  });

  test('is held to the depth limit as JSON', async () => {
    const Nest = z.array(z.lazy(() => Nest));
    const send = await host.route({ a: RequestParam(Nest) });
    expect((await send(`/?a=${'['.repeat(5000)}${']'.repeat(5000)}`)).body.code).toMatch(/Limit/);
    expect((await send('/?a=x')).status).toBe(400);
  });

  test('has an unknown key where a key has no name', async () => {
    expect(await valueOf(ModelAttribute(Json), '/?[][]')).toEqual({ '[][]': '' });
    expect(await valueOf(ModelAttribute(z.object({ b: z.string().optional() })), '/?[][]')).toEqual({});
  });

  test.each([
    ['z.coerce.string()', z.coerce.string(), ['a required']],
    ['z.coerce.boolean()', z.coerce.boolean(), ['a required']],
    ['a Valibot pipe that coerces', v.pipe(v.unknown(), v.transform(String)), ['a required']],
    ['yup.string()', yup.string(), ['a required']],
    ["Zod's default", z.coerce.string().default('d'), 'd'],
    ["Yup's default", yup.string().default('d'), 'd'],
    ["Valibot's default", v.optional(v.string(), 'd'), 'd'],
  ])('is made up only by a real default: %s', async (_, schema, expected) => {
    expect(await valueOf(RequestHeader(schema), '/')).toEqual(expected);
  });
});
