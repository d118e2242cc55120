import { request } from 'node:http';
import {
  Default,
  Field,
  GroupSequence,
  ListOf,
  MapOf,
  NotValidated,
  RecordOf,
  RequestBody,
  RequestParam,
  SetOf,
  Size,
  Valid,
  Validated,
  When,
  createBinder,
  defineModel,
  defineType,
  group,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { hosts } from '../support/hosts.js';
import { brief, model } from '../support/outcomes.js';

function lookup() {
  const convert = vi.fn(async (id) => ({ id }));
  return [defineType({ name: 'Tag', async: true, convert }), convert];
}

const ids = Array.from({ length: 50 }, (_, index) => `t${index}`);
const keyed = Object.fromEntries(ids.map((id) => [id, id]));
const few = (options?) => Size({ max: 3, ...options });
const Strict = group('Strict');

function withSetter(Tag) {
  class Post {
    set title(_) {}
  }
  return defineModel(Post, { title: Field(String), tags: [Field(ListOf(Tag)), few()] });
}

describe('a collection that breaks its size rule looks nothing up', () => {
  test.each([
    ['a list', (Tag) => model({ tags: [Field(ListOf(Tag)), few()] }), { tags: ids }, 'tags'],
    ['a set', (Tag) => model({ tags: [Field(SetOf(Tag)), few()] }), { tags: ids }, 'tags'],
    ['a map', (Tag) => model({ tags: [Field(MapOf(Tag)), few()] }), { tags: keyed }, 'tags'],
    ['a record', (Tag) => model({ tags: [Field(RecordOf(Tag)), few()] }), { tags: keyed }, 'tags'],
    ['an inner list', (Tag) => model({ tags: Field(ListOf(ListOf(Tag), few())) }), { tags: [ids] }, 'tags[0]'],
    [
      'a list of objects',
      (Tag) => model({ tags: [Field(ListOf(model({ tag: Field(Tag) }))), few()] }),
      { tags: ids.map((tag) => ({ tag })) },
      'tags',
    ],
    ['in a class with a setter', withSetter, { tags: ids }, 'tags'],
    [
      'under When, of a later field',
      (Tag) => model({ tags: [Field(SetOf(Tag)), When((it) => it.isShort, few())], isShort: Field(Boolean) }),
      { tags: ids, isShort: true },
      'tags',
    ],
    [
      'under a conditional marker',
      (Tag) =>
        model({
          post: [
            Field(model({ tags: [Field(ListOf(Tag)), few({ groups: [Strict] })] })),
            When(() => false, Valid()),
            When(() => true, Validated(Strict)),
          ],
        }),
      { post: { tags: ids } },
      'post.tags',
    ],
    [
      'in a group sequence',
      (Tag) => model({ tags: [Field(ListOf(Tag)), few({ groups: [Strict] })] }, GroupSequence([Default, Strict])),
      { tags: ids },
      'tags',
    ],
  ])('%s', async (_, typeFor, sent, path) => {
    const [Tag, convert] = lookup();
    expect(brief(await createBinder(typeFor(Tag), Valid()).async(sent))).toEqual([`${path} Size`]);
    expect(convert).not.toHaveBeenCalled();
  });

  test('an async schema is called only to learn that it is async', async () => {
    const check = vi.fn(async () => true);
    const result = await createBinder(ListOf(model({ name: Field(z.string().refine(check)) })), few()).async(
      ids.map((name) => ({ name })),
    );
    expect([brief(result), check.mock.calls.length <= 2]).toEqual([['Size'], true]);
  });
});

test.each([
  ['in another group', [few({ groups: [Strict] })], Valid()],
  ['whose condition does not hold', [When(() => false, few())], Valid()],
  ['whose condition reads the collection', [When((it) => it.tags?.[0]?.id !== 't0', few())], Valid()],
  ['that is not validated', [few()], NotValidated()],
])('a size rule %s refuses nothing', async (_, rules, marker) => {
  const [Tag] = lookup();
  const Post = model({ tags: [Field(ListOf(Tag)), ...rules] });
  const result = await createBinder(ListOf(Post), marker).async([{ tags: ids }]);
  expect([brief(result), result.target[0].tags]).toEqual([[], ids.map((id) => ({ id }))]);
});

test('a set counts each text once, and a list of values that do not wait keeps their errors', async () => {
  const [Tag] = lookup();
  expect((await createBinder(SetOf(Tag), few()).async(['a', 'a', 1, '1', 'b', 'b'])).target.size).toBe(3);
  expect(brief(createBinder(ListOf(z.number()), few())([1, 'x', 3, 4]))).toEqual(['[1] Schema', 'Size']);
});

test('a long list is bound in rounds, so that few of its objects wait at a time', async () => {
  let [made, madeAtFirstLookup] = [0];
  const convert = async (id) => ((madeAtFirstLookup ??= made), id === 'gone' ? undefined : id);
  class Line {
    @Field(defineType({ name: 'Tag', async: true, convert })) tag;
    number = made++;
  }
  const bind = createBinder(ListOf(Line));
  made = 0;
  const lines = Array.from({ length: 25_000 }, (_, index) => ({ tag: index === 24_000 ? 'gone' : 'a' }));
  const result = await bind.async(lines);
  expect([madeAtFirstLookup, result.target.length, result.target.at(-1).tag, brief(result)]).toEqual([
    10_000,
    25_000,
    'a',
    ['[24000].tag typeMismatch'],
  ]);
});

describe.each(hosts)('$name', (host) => {
  test('reading binder.target changes neither the lookups nor what is bound', async () => {
    const [Tag, convert] = lookup();
    const Address = model({ city: Field(String), zip: Field(String) });
    class Post {
      @Field(ListOf(Tag)) @Size({ max: 3 }) tags;
      @Field(Address) address = Object.assign(new Address(), { city: 'Rome' });
    }
    const serve = (initBinder) => host.route({ post: RequestBody(Post, Valid()) }, { options: { initBinder } });
    const [reading, writing] = [
      await serve((binder) => binder.target),
      await serve(({ target }) => (target.address.city = 'Oslo')),
    ];
    expect([(await reading('/', { json: { tags: ids } })).errors, convert.mock.calls]).toEqual([['tags Size'], []]);
    const json = { address: { zip: '1' } };
    expect((await reading('/', { json })).body.post.address).toEqual({ zip: '1' });
    expect((await writing('/', { json })).body.post.address).toEqual({ city: 'Oslo', zip: '1' });
  });

  test('a request looks each text up once, over its arguments and binds, up to limits.lookups', async () => {
    const [Tag, convert] = lookup();
    const bind = host.bind.with({ limits: { lookups: 3 } });
    const use = [bind({ a: RequestParam(Tag), b: RequestParam(ListOf(Tag)) }), bind({ c: RequestParam(Tag) })];
    const send = await host.app({ routes: [{ use }] });
    expect((await send('/?a=1&b=1&b=2&b=2&c=2')).body).toEqual({
      a: { id: '1' },
      b: [{ id: '1' }, { id: '2' }, { id: '2' }],
      c: { id: '2' },
    });
    expect(convert.mock.calls.map(([id]) => id)).toEqual(['1', '2']);
    expect((await send('/?a=1&b=2&b=3&c=4')).body).toMatchObject({ status: 400, code: 'LimitExceeded' });
  });

  test('lookups stop when the client leaves', async () => {
    let [calls, client, left] = [0];
    async function convert(id) {
      calls++;
      client.destroy();
      await left;
      return id;
    }
    const send = await host.route({ tags: RequestBody(ListOf(defineType({ name: 'Tag', async: true, convert }))) });
    left = new Promise((resolve) => send.server.on('request', (_, response) => response.on('close', resolve)));
    client = request({
      host: '127.0.0.1',
      port: send.port,
      method: 'POST',
      headers: { 'content-type': 'application/json' },
    });
    client.on('error', () => {}).end(JSON.stringify(ids));
    await left;
    await new Promise(setImmediate);
    expect(calls).toBe(16);
  });
});

describe("a schema's own array under Size", () => {
  const long = Array(20_000).fill('a');
  const bound = async (schema, rule) =>
    brief(await createBinder(model({ tags: [Field(schema), rule] }), Valid()).async({ tags: long }));

  test('is refused before the schema sees its elements, if it is large', async () => {
    const check = vi.fn(async () => true);
    expect(await bound(z.array(z.string().refine(check)).optional(), Size({ max: 10 }))).toEqual(['tags Size']);
    expect(check).not.toHaveBeenCalled();
  });

  test('is bound if the rule does not run, or the schema may shorten it', async () => {
    const shortened = z.array(z.string()).transform((tags) => tags.slice(0, 10));
    expect(
      await bound(
        z.array(z.string()),
        When(() => false, Size({ max: 10 })),
      ),
    ).toEqual([]);
    expect(await bound(shortened, Size({ max: 10 }))).toEqual([]);
  });
});

test('an async condition around a Size is refused, and does not count as true', async () => {
  const [Tag] = lookup();
  const type = model({ tags: [Field(ListOf(Tag)), When((async () => false) as never, Size({ max: 1 }))] });
  await expect(createBinder(type, Valid()).async({ tags: [1, 2] })).rejects.toThrow('returned a promise');
});
