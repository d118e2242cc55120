import {
  BindingResultOf,
  Check,
  DataBinder,
  Decimal,
  EnumOf,
  Field,
  Int,
  Json,
  ListOf,
  LocalDate,
  MapOf,
  ModelAttribute,
  Naming,
  RequestBody,
  RequestParam,
  SetOf,
  Valid,
  createBinder,
  defineResolver,
  defineType,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { hosts } from '../support/hosts.js';
import { REFUSED, brief, converted, model } from '../support/outcomes.js';

describe('coerce: false', () => {
  const Numbered = EnumOf({ Low: 1, High: 2 });
  test.each([
    [Int, '5'],
    [Int, ''],
    [Number, '1.5'],
    [Boolean, 'true'],
    [Boolean, 1],
    [Numbered, 'Low'],
    [EnumOf(['1']), 1],
    [ListOf(Int), 5],
    [ListOf(String), 'a'],
    [SetOf(Int), '1,2'],
    [ListOf(Int), ['5']],
    [MapOf(Int), { a: '5' }],
    [MapOf(Int), ''],
    [model({ a: Field(Int) }), ''],
  ])('refuses case %#: %j', (type, sent) => {
    expect(converted(type, sent, {}, { coerce: false })).toBe(REFUSED);
  });

  test.each([
    [Int, 5],
    [Int, null],
    [Numbered, 1],
    [Decimal, '1.5'],
    [Decimal, 1.5],
    [BigInt, '5'],
    [Date, '2030-01-31T00:00:00Z'],
    [Date, new Date(0)],
    [LocalDate, '2030-01-31'],
    [Json, '5'],
    [SetOf(Int), [1]],
    [z.coerce.number(), '5'],
  ])('takes case %#: %j', (type, sent) => {
    expect(converted(type, sent, {}, { coerce: false })).toEqual(converted(type, sent));
    expect(converted(type, sent)).not.toBe(REFUSED);
  });

  test.each(hosts)('on $name leaves forms, defaults and resolvers alone', async (host) => {
    const Own = defineResolver({ name: 'Own', resolve: () => '3' });
    const args = {
      body: RequestBody(Int),
      a: RequestParam(ListOf(Int)),
      b: RequestParam(Int, { default: '2' }),
      c: Own(Int),
    };
    const send = await host.route(args, { options: { coerce: false } });
    expect((await send('/?a=1', { json: 0 })).body).toEqual({ body: 0, a: [1], b: 2, c: 3 });
    expect((await send('/?a=1', { json: '0' })).errors).toEqual(['typeMismatch']);
  });

  test('must be a boolean', () => {
    expect(() => createBinder(Int, { coerce: 'no' })).toThrow(/coerce must be true or false/);
  });
});

describe.each(hosts)('timeZone as a function, on $name', (host) => {
  const options = { timeZone: (request) => request.headers['time-zone'] };
  const inZone = (zone) => ({ headers: { 'time-zone': zone } });

  test('reads each request in its own zone, unless an argument has one', async () => {
    const send = await host.route(
      { at: RequestParam(Date), utc: RequestParam(Date, { name: 'at', timeZone: 'UTC' }) },
      { options },
    );
    expect((await send('/?at=2030-01-31T09:00', inZone('Asia/Tokyo'))).body).toEqual({
      at: '2030-01-31T00:00:00.000Z',
      utc: '2030-01-31T09:00:00.000Z',
    });
    expect((await send('/?at=2030-01-31T09:00')).body.at).toBe('2030-01-31T09:00:00.000Z');
    expect((await send('/?at=2030-01-31T09:00', inZone('Mars/Olympus'))).body).toMatchObject({
      status: 400,
      code: 'UnknownTimeZone',
    });
  });

  test('shows a form again in that zone', async () => {
    const args = {
      it: ModelAttribute(model({ at: Field(Date, { format: 'yyyy-MM-dd HH:mm' }) })),
      form: BindingResultOf(),
    };
    const send = await host.route(args, { options, handler: ({ form }) => form.getFieldValue('at') });
    expect((await send('/?at=2030-01-31+09:00', inZone('Asia/Tokyo'))).body).toBe('2030-01-31 09:00');
  });
});

test('timeZone as a function is refused outside the options of a route', () => {
  expect(() => createBinder(Date, { timeZone: () => 'UTC' })).toThrow(/only in the options of a route/);
});

test('a default is tried at mounting unless its converter asks for the request', () => {
  const mount = (convert) => () =>
    hosts[0].bind({ it: RequestParam(defineType({ name: 'Own', convert }), { default: 'x' }) });
  expect(mount((...[, context]) => context.request.headers.host)).not.toThrow();
  expect(mount((text, _context) => BigInt(text))).toThrow(/its default is not a valid Own/);
});

test.each(hosts)('on $name, an absent argument has no value even if initBinder has read its target', async (host) => {
  const args = { it: RequestBody(model({ a: Field(Int) }), { required: false }) };
  const send = await host.route(args, { options: { initBinder: (binder) => binder.target } });
  expect((await send('/')).body).toEqual({});
});

test('partial leaves out the defaults of a class with or without methods, and of a schema', () => {
  class Plain {
    @Field(Int) a = 1;
    @Field(z.object({ x: z.number().default(1), y: z.number() })) b;
  }
  class WithState extends Plain {
    #state = 'kept';
    state() {
      return this.#state;
    }
  }
  const [plain, withState] = [Plain, WithState].map(
    (type) => createBinder(type, { partial: true })({ b: { y: 2 } }).target,
  );
  expect([plain instanceof Plain, { ...plain }, { ...withState }, withState.state()]).toStrictEqual([
    true,
    { b: { y: 2 } },
    { b: { y: 2 } },
    'kept',
  ]);
});

test.each(['isAdmin', 'is_admin'])('under Naming, the pattern %s names the field', (pattern) => {
  const binder = new DataBinder(model({ isAdmin: Field(Boolean), userName: Field(String) }, Naming('snake_case')));
  binder.setDisallowedFields(pattern);
  const { target, suppressedFields } = binder.bind({ is_admin: true, isAdmin: true, user_name: 'a' });
  expect([{ ...target }, suppressedFields.includes('is_admin')]).toEqual([{ userName: 'a' }, true]);
});

test('the key of a readOnly field is neither bound nor unknown', () => {
  const type = model({ id: [Field(Int, { readOnly: true }), Check(() => false)], name: Field(String) });
  const result = createBinder(type, Valid(), { unknownFields: 'reject' })({ id: 'x', name: 'a', other: 1 });
  expect([{ ...result.target }, brief(result)]).toEqual([{ name: 'a' }, ['other unknownField']]);
});

test.each([[Int, 'cents'], ['cents']])('a registered converter converts the values of a map: %#', (...where) => {
  const binder = new DataBinder(model({ cents: Field(MapOf(Int)), other: Field(Int) }));
  binder.registerConverter(...where, (text) => Number(text) * 100);
  expect({ ...binder.bind({ cents: { a: '1.5' }, other: '2' }).target }).toEqual({
    cents: new Map([['a', 150]]),
    other: 2,
  });
});

test('a blank is an empty list, unless the elements are text', () => {
  expect([ListOf(Date), ListOf(model({ a: Field(Int) })), ListOf(String)].map((type) => converted(type, ' '))).toEqual([
    [],
    [],
    [' '],
  ]);
});
