import 'reflect-metadata';
import { Expose, Transform, Type, plainToInstance } from 'class-transformer';
import fc from 'fast-check';
import * as z from 'zod';
import {
  DataBinder,
  Decimal,
  Field,
  Int,
  Json,
  ListOf,
  MapOf,
  ModelAttribute,
  NotBlank,
  OneOf,
  RecordOf,
  RequestBody,
  SetOf,
  Valid,
  defineModel,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, model } from '../support/outcomes.js';

class Line {
  @NotBlank() sku;
  @Field(Boolean) admin = false;
}

function withTransform(type, property, transform) {
  Transform(transform, { toClassOnly: true })(type.prototype, property);
  return type;
}

function bound(type, sent, setUp) {
  const binder = new DataBinder(type);
  setUp(binder);
  binder.bind(sent);
  return binder.validate();
}

const without =
  (...patterns) =>
  (binder) =>
    binder.setDisallowedFields(patterns);

describe.each(hosts)('$name', (host) => {
  const options = { initBinder: without('lines[*].admin') };

  test('a transform that wraps an object in a list does not get round a restriction', async () => {
    const Order = withTransform(model({ lines: [Field(ListOf(Line)), Valid()] }), 'lines', ({ value }) =>
      [value].flat(),
    );
    const send = await host.route({ order: RequestBody(Order, Valid()) }, { options });
    expect((await send('/', { json: { lines: { sku: 'a', admin: true } } })).body.order.lines).toEqual([
      { sku: 'a', admin: false },
    ]);
  });

  test('a last element that has only disallowed fields stays, and is validated', async () => {
    const send = await host.route(
      { order: RequestBody(model({ lines: [Field(ListOf(Line)), Valid()] }), Valid()) },
      { options },
    );
    expect((await send('/', { json: { lines: [{ sku: 'a' }, { admin: true }] } })).errors).toEqual([
      'lines[1].sku NotBlank',
    ]);
    expect((await send('/', { json: { lines: [{ admin: true }] } })).errors).toEqual(['lines[0].sku NotBlank']);
  });

  test('JSON text in a query is restricted like any other spelling', async () => {
    const send = await host.route(
      { order: ModelAttribute(model({ lines: [Field(ListOf(Line)), Valid()] }), Valid()) },
      { options },
    );
    for (const lines of ['[{"sku":"a","admin":true}]', '{"sku":"a","admin":true}']) {
      expect((await send(`/?lines=${lines}`)).body.order.lines).toEqual([{ sku: 'a', admin: false }]);
    }
  });

  test("a transform's obj is what JSON.parse gives, beside exact numbers and registered converters", async () => {
    const Priced = model({ price: Field(Decimal), qty: Field(Int), note: Field(String), total: Field(Json) });
    Expose()(Priced.prototype, 'total');
    withTransform(Priced, 'total', ({ obj }) => [obj.price * obj.qty, obj.note]);
    const initBinder = (binder) => binder.registerConverter(String, (text) => text.toUpperCase());
    const send = await host.route({ line: RequestBody(Priced) }, { options: { initBinder } });
    const request = { body: '{"price":2.50,"qty":2,"note":"n"}', headers: { 'content-type': 'application/json' } };
    expect((await send('/', request)).body.line).toEqual({ price: '2.50', qty: 2, note: 'N', total: [5, 'n'] });
  });
});

test('an instance that a transform has made is restricted in a copy', () => {
  const shared = Object.assign(new Line(), { sku: 'a', admin: true });
  const result = bound(
    withTransform(model({ line: Field(Line) }), 'line', () => shared),
    { line: 1 },
    without('line.admin'),
  );
  expect([result.target.line, result.suppressedFields, shared.admin]).toEqual([
    { sku: 'a', admin: false },
    ['line.admin'],
    true,
  ]);
  expect(result.target.line).toBeInstanceOf(Line);
});

test('a disallowed field keeps the default that its transform gives, and reads nothing of the request', () => {
  const User = withTransform(model({ role: Field(String) }), 'role', ({ value, obj }) => value ?? obj.wish ?? 'user');
  Expose()(User.prototype, 'role');
  expect(bound(User, { role: 'root', wish: 'root' }, without('role')).target).toEqual({ role: 'user' });
});

test('a schema that makes an object of text is restricted too', () => {
  const schema = z.preprocess((text) => JSON.parse(text), z.object({ a: z.number(), admin: z.boolean() }));
  expect(bound(model({ it: Field(schema) }), { it: '{"a":1,"admin":true}' }, without('it.admin')).target.it).toEqual({
    a: 1,
  });
});

test('an alias does not get round a restriction', () => {
  const User = model({ admin: Field(Boolean, { aliases: ['is_admin'] }) });
  expect(['admin', 'is_admin'].map((pattern) => bound(User, { is_admin: true }, without(pattern)).target)).toEqual([
    {},
    {},
  ]);
});

test('a pattern may name one index', () => {
  const sent = { lines: Array.from({ length: 13 }, () => ({ sku: 'a', admin: true })) };
  const result = bound(model({ lines: Field(ListOf(Line)) }), sent, without('lines[12].admin'));
  expect([result.target.lines.filter(({ admin }) => admin).length, result.suppressedFields]).toEqual([
    12,
    ['lines[12].admin'],
  ]);
});

test('a required field is looked for in what a transform has made', () => {
  const Order = withTransform(model({ line: Field(Line) }), 'line', ({ value }) => JSON.parse(value));
  const errorsFor = (line) => brief(bound(Order, { line }, (binder) => binder.setRequiredFields('line.sku')));
  expect([errorsFor('{"sku":"a"}'), errorsFor('{}'), errorsFor(undefined)]).toEqual([
    [],
    ['line.sku required'],
    ['line.sku required'],
  ]);
});

test("a stored object's disallowed field is not cleared by a blank, however much else is suppressed", () => {
  const Team = model({ lines: Field(ListOf(Line)), rank: Field(Int) });
  const binder = new DataBinder(Object.assign(new Team(), { rank: 3 }));
  binder.setDisallowedFields('lines.admin', 'rank');
  expect(binder.bind({ lines: Array(1200).fill({ admin: true }), rank: '' }).target.rank).toBe(3);
});

test('the same restrictions share a plan, and old plans are forgotten', () => {
  const Order = model({ a: Field(Int), b: Field(Int) });
  const bind = (pattern) => bound(Order, { a: 1, b: 2 }, without(pattern, 'a')).target;
  const generated = vi.spyOn(globalThis, 'Function');
  const functionsFor = (pattern) => (
    generated.mockClear(),
    expect(bind(pattern)).toEqual({ b: 2 }),
    generated.mock.calls.length > 0
  );
  const answers = [functionsFor('x'), functionsFor('x')];
  for (let count = 0; count < 100; count++) bind(`other${count}`);
  answers.push(functionsFor('x'));
  generated.mockRestore();
  const generates = !process.env.BINDWELL_INTERPRET;
  expect(answers).toEqual([generates, false, generates]);
});

describe('over random models, patterns, spellings and transforms', () => {
  const SECRET = 'from the request';

  /** Each gives a field's type, the path from the field to the inner object, and how that object is sent. */
  const holders = {
    plain: (inner) => [inner, '', (it) => it],
    list: (inner) => [ListOf(inner), '[*]', (it) => [it, it]],
    set: (inner) => [SetOf(inner), '', (it) => [it]],
    map: (inner) => [MapOf(inner), '.k', (it) => ({ k: it })],
    record: (inner) => [RecordOf(inner), '.*', (it) => ({ k: it })],
    oneOf: (inner) => [OneOf('kind', { x: inner }), '', (it) => ({ ...it, kind: 'x' })],
    json: () => [Json, '', (it) => it],
  };
  const parsed = (value) => (typeof value === 'string' ? JSON.parse(value) : value);
  /** Each gives a transform, and what has to be sent for it to give `value`. */
  const reshapers = {
    none: () => [undefined, (value) => value],
    same: () => [({ value }) => value, (value) => value],
    text: () => [({ value }) => parsed(value), (value) => JSON.stringify(value)],
    unwrap: () => [({ value }) => value.inside, (value) => ({ inside: value })],
    first: () => [({ value }) => value[0], (value) => [value]],
    flat: (_, holder) => (holder === 'list' ? [({ value }) => [value].flat(), ([one]) => one] : reshapers.none()),
    instance: (inner, holder) =>
      holder === 'plain' || holder === 'list'
        ? [({ value }) => plainToInstance(inner, parsed(value)), (value) => JSON.stringify(value)]
        : reshapers.none(),
    fromObj: () => [({ obj, key }) => obj[key], (value) => value, 'after the conversion'],
  };
  const level = fc.record({
    holder: fc.constantFrom(...Object.keys(holders)),
    reshaper: fc.constantFrom(...Object.keys(reshapers)),
  });

  function build(levels, wireName) {
    let type = defineModel(class Leaf {}, { secret: Field(String, { name: wireName }), open: Field(String) });
    let [path, sent] = ['', { [wireName]: SECRET, open: 'kept' }];
    // Inside a Json value, or what a transform has finished, no transform runs.
    const opaque = levels.findLastIndex(
      ({ holder, reshaper }) => holder === 'json' || ['instance', 'fromObj'].includes(reshaper),
    );
    for (const [depth, { holder, reshaper }] of levels.entries()) {
      const [fieldType, step, hold] = holders[holder](type);
      const [transform, reshape, isLate] = reshapers[depth < opaque ? 'none' : reshaper](type, holder);
      const inner = type;
      type = defineModel(class Outer {}, { child: Field(fieldType) });
      if (transform) withTransform(type, 'child', transform);
      if (isLate) Type(() => inner)(type.prototype, 'child');
      [path, sent] = [`child${step}.${path}`, { child: reshape(hold(sent)) }];
    }
    return { type, path, sent };
  }

  const pairs = (value, key, join) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([name, item]) => pairs(item, key ? join(key, name) : name, join))
      : [[key, value]];
  const spellings = {
    json: (sent) => sent,
    dots: (sent) => new URLSearchParams(pairs(sent, '', (key, name) => `${key}.${name}`)),
    brackets: (sent) => new URLSearchParams(pairs(sent, '', (key, name) => `${key}[${name}]`)),
    jsonText: ({ child }) => new URLSearchParams({ child: typeof child === 'string' ? child : JSON.stringify(child) }),
  };
  const restrictions = {
    exact: (path, name) => without(path + name),
    upperCase: (path, name) => without((path + name).toUpperCase()),
    anywhere: (_, name) => without(`*.${name}`),
    allowed: (path) => (binder) => binder.setAllowedFields(`${path}open`),
  };

  /** Text that was never parsed is a value of the field that holds it, so only whole values count. */
  function holds(value, wanted) {
    if (typeof value !== 'object' || value === null) return value === wanted;
    return [...(value instanceof Map || value instanceof Set ? value.values() : Object.values(value))].some((item) =>
      holds(item, wanted),
    );
  }

  test('a disallowed field is never set from the request', () => {
    const counts = { exposed: 0, keptOthers: 0 };
    fc.assert(
      fc.property(
        fc.array(level, { minLength: 1, maxLength: 3 }),
        fc.constantFrom('secret', 'the_secret'),
        fc.constantFrom(...Object.keys(spellings)),
        fc.constantFrom(...Object.keys(restrictions)),
        fc.boolean(),
        (levels, wireName, spelling, restriction, isStored) => {
          const { type, path, sent } = build(levels, wireName);
          const bind = (setUp) => bound(isStored ? new type() : type, spellings[spelling](sent), setUp).target;
          const restricted = bind(restrictions[restriction](path, wireName));
          expect(holds(restricted, SECRET)).toBe(false);
          if (
            holds(
              bind(() => {}),
              SECRET,
            )
          )
            counts.exposed++;
          if (holds(restricted, 'kept')) counts.keptOthers++;
        },
      ),
      { seed: 1012, numRuns: 1000 },
    );
    expect(Math.min(counts.exposed, counts.keptOthers)).toBeGreaterThan(500);
  });
});

test('a value of a map that has only disallowed fields stays, and is validated', () => {
  const type = model({ lines: [Field(MapOf(Line)), Valid()] });
  const result = bound(type, { lines: { a: { admin: true } } }, without('lines[*].admin'));
  expect([brief(result), result.suppressedFields]).toEqual([['lines[a].sku NotBlank'], ['lines[a].admin']]);
  expect(result.target.lines.get('a').admin).toBe(false);
});

test.each([
  ['bound if a transform wraps it in a list', ({ value }) => [value].flat(), [{ sku: 'a', admin: false }]],
  ['suppressed if a transform leaves it alone', ({ value }) => value, { sku: undefined, admin: false }],
])('one object with the fields that are allowed for elements is %s', (_, transform, expected) => {
  class Order {}
  Type(() => Line)(Order.prototype, 'lines');
  withTransform(Order, 'lines', transform);
  const result = bound(Order, { lines: { sku: 'a', admin: true } }, (binder) =>
    binder.setAllowedFields('lines[*].sku'),
  );
  expect(result.target.lines).toEqual(expected);
});

test("a disallowed field keeps its schema's default", () => {
  const type = model({ role: Field(z.string().default('user')) });
  const result = bound(type, { role: 'root' }, without('role'));
  expect([result.target.role, result.suppressedFields]).toEqual(['user', ['role']]);
});

test("a pattern for the first element of a schema's list leaves the others alone", () => {
  const type = model({ lines: Field(z.array(z.any())) });
  const sent = { lines: [{ admin: true }, { admin: true }] };
  expect(bound(type, sent, without('lines[0].admin')).target.lines).toEqual([{}, { admin: true }]);
});

test.each([
  ['tags', ['tags']],
  ['tags[*]', ['tags[0]', 'tags[1]']],
])('what %s suppresses of a list is listed as %j', (pattern, paths) => {
  const type = model({ tags: Field(ListOf(String)) });
  expect(bound(type, { tags: ['a', 'b'] }, without(pattern)).suppressedFields).toEqual(paths);
});
