import * as yup from 'yup';
import * as z from 'zod';
import {
  Check,
  Field,
  Int,
  ListOf,
  MapOf,
  Min,
  ModelAttribute,
  NotNull,
  RequestBody,
  RequestHeader,
  RequestParam,
  SetOf,
  Size,
  Valid,
  createBinder,
  defineType,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, model } from '../support/outcomes.js';

const tick = () => new Promise((resolve) => setImmediate(resolve));
const find = async (id) => (await tick(), id.startsWith('no') ? undefined : { id });
const Author = defineType({ name: 'Author', async: true, convert: find });

describe.each(hosts)('$name', (host) => {
  test('a lookup gives its value, or refuses in the order of the fields', async () => {
    const Book = model({ author: [Field(Author), NotNull()], pages: Field(Int), others: Field(ListOf(Author)) });
    const send = await host.route({ book: ModelAttribute(Book, Valid()) });
    expect((await send('/?author=a&others=b,c')).body.book).toEqual({
      author: { id: 'a' },
      others: [{ id: 'b' }, { id: 'c' }],
    });
    expect((await send('/?author=no&pages=x&others=b,no')).errors).toEqual([
      'author typeMismatch',
      'pages typeMismatch',
      'others[1] typeMismatch',
    ]);
    expect((await send('/?author=')).errors).toEqual(['author NotNull']);
  });

  test('a lookup gets a whole JSON number as text', async () => {
    const send = await host.route({ book: RequestBody(model({ author: Field(Author) })) });
    expect((await send('/', { json: { author: 7 } })).body.book).toEqual({ author: { id: '7' } });
  });

  test.each(['{"$ne":null}', '["a","b"]', 'true', '1.5'])('%s is not looked up', async (json) => {
    const send = await host.route({ book: RequestBody(model({ author: Field(Author) })) });
    const request = { body: `{"author":${json}}`, headers: { 'content-type': 'application/json' } };
    expect((await send('/', request)).errors).toEqual(['author typeMismatch']);
  });

  test('keys below the field of a form are not looked up', async () => {
    const send = await host.route({ book: ModelAttribute(model({ author: Field(Author) })) });
    expect((await send('/?author.toString=x')).errors).toEqual(['author typeMismatch']);
  });

  test('a lookup that rejects is a server error', async () => {
    const Broken = defineType({ name: 'Broken', async: true, convert: () => Promise.reject(new Error('down')) });
    expect((await (await host.route({ it: RequestParam(Broken) }))('/?it=1')).status).toBe(500);
  });

  test('a converter gets the request and the locale, for a default too', async () => {
    const Echo = defineType({
      name: 'Echo',
      convert: (text, { request, locale }) => `${text} ${request.method} ${locale}`,
    });
    const send = await host.route({
      a: RequestParam(Echo),
      b: RequestParam(Echo, { default: 'b' }),
      c: RequestParam(Author, { default: 'c' }),
    });
    expect((await send('/?a=a', { headers: { 'accept-language': 'de-CH' } })).body).toEqual({
      a: 'a GET de',
      b: 'b GET de',
      c: { id: 'c' },
    });
  });

  test('a converter that gives null leaves a required argument missing', async () => {
    const send = await host.route({ it: RequestParam(defineType({ name: 'Nothing', convert: () => null })) });
    expect((await send('/?it=1')).errors).toEqual(['it required']);
  });

  test('a schema that preprocesses fills a missing header only with a real default', async () => {
    const send = await host.route({
      a: RequestHeader(z.preprocess(String, z.string())),
      b: RequestHeader(z.preprocess((sent) => sent ?? 'x', z.string())),
    });
    expect((await send('/')).errors).toEqual(['a required']);
  });

  test('a schema that coerces does not fill a missing header, but its default does', async () => {
    const schemas = { a: z.coerce.string(), b: z.coerce.boolean(), c: yup.string() };
    const defaults = {
      a: z.coerce.string().default('x'),
      b: z.coerce.boolean().default(false),
      c: yup.string().default('y'),
    };
    const answer = async (types) =>
      (await host.route(Object.fromEntries(Object.entries(types).map(([key, type]) => [key, RequestHeader(type)]))))(
        '/',
      );
    expect((await answer(schemas)).errors).toEqual(['a required', 'b required', 'c required']);
    expect((await answer(defaults)).body).toEqual({ a: 'x', b: false, c: 'y' });
  });

  test('each object of a set gets its own value from an async schema', async () => {
    const Item = model({ name: Field(z.string().transform(async (text) => text.toUpperCase())) });
    const send = await host.route({ items: RequestBody(SetOf(Item)) });
    expect((await send('/', { json: [null, null, { name: 'a' }, { name: 'b' }] })).body.items).toEqual([
      null,
      { name: 'A' },
      { name: 'B' },
    ]);
  });
});

test('lookups run a few at a time, and stop once the report is full', async () => {
  const counts = { running: 0, most: 0, all: 0 };
  async function convert() {
    counts.all++;
    counts.most = Math.max(counts.most, ++counts.running);
    await tick();
    counts.running--;
  }
  const result = await createBinder(ListOf(defineType({ name: 'Slow', async: true, convert }))).async(
    Array.from({ length: 5000 }, (_, index) => `a${index}`),
  );
  expect([result.truncated, counts.most, counts.all < 120]).toEqual([true, 16, true]);
});

test('a list that is too long for its own rules is not looked up', async () => {
  const convert = vi.fn(find);
  const list = ListOf(defineType({ name: 'Counted', async: true, convert }), NotNull());
  const binders = [
    createBinder(model({ ids: [Field(list), Size({ max: 2 })] }), Valid()),
    createBinder(list, Size({ max: 2 })),
  ];
  expect([
    brief(await binders[0].async({ ids: ['a', 'b', 'c'] })),
    brief(await binders[1].async(['a', 'b', 'c'])),
  ]).toEqual([['ids Size'], ['Size']]);
  expect(convert).not.toHaveBeenCalled();
  expect((await binders[1].async(['a'])).target).toEqual([{ id: 'a' }]);
});

test('a setter and a rule see a collection only once it is whole', async () => {
  class Shelf {
    #ids;
    @Field(MapOf(Author)) @Check((ids) => ids.join() === 'a') set authors(authors) {
      this.#ids = [...authors.values()].map(({ id }) => id);
    }
    get authors() {
      return this.#ids;
    }
  }
  expect((await createBinder(Shelf, Valid()).async({ authors: { first: 'a' } })).throwIfErrors().authors).toEqual([
    'a',
  ]);
});

test('a synchronous binder names the way to wait for a lookup', () => {
  expect(() => createBinder(model({ a: Field(Author), b: [Field(Int), Min(1)] }), Valid())({ a: 'a' })).toThrow(
    "Use the binder's async",
  );
});
