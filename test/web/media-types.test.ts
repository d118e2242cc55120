import { Field, Int, ListOf, MapOf, Min, ModelAttribute, RequestBody, RequestParam, Size, Valid } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { formData, model } from '../support/outcomes.js';

const Filter = model({ id: [Field(Int), Min(1)] });
const sent = (type, body) => ({ body, headers: { 'content-type': type } });

describe.each(hosts)('$name', (host) => {
  test('consumes lets a form, or another type of JSON, be the body', async () => {
    const consumes = ['application/x-www-form-urlencoded', 'multipart/*', 'text/plain', 'application/*+json'];
    const send = await host.route({ it: RequestBody(Filter, Valid(), { consumes }) });
    const requests = [
      { form: 'id=1' },
      { multipart: formData(['id', '1']) },
      sent('Text/Plain; charset=utf-8', '{"id":1}'),
      sent('application/a+json', '{"id":1}'),
    ];
    for (const request of requests) expect((await send('/?id=2', request)).body).toEqual({ it: { id: 1 } });
    expect((await send('/', { json: { id: 1 } })).body).toMatchObject({
      status: 415,
      detail: expect.stringContaining('text/plain'),
    });
  });

  test('with consumes, a String is the text itself', async () => {
    const send = await host.route({ it: RequestBody(String, { consumes: ['text/*'] }) });
    expect((await send('/', sent('text/csv; charset=latin1', Buffer.from('"é",1', 'latin1')))).body.it).toBe('"é",1');
    expect((await send('/', sent('text/csv', ''))).body.code).toBe('HttpMessageNotReadable');
  });

  test.each([
    ['before', { raw: RequestBody(Buffer), it: RequestBody(Filter, Valid()) }],
    ['after', { it: RequestBody(Filter, Valid()), raw: RequestBody(Buffer) }],
  ])('the bytes can stand %s the typed body', async (_, args) => {
    const send = await host.route(args, { handler: ({ raw, it }) => [raw.toString(), it] });
    expect((await send('/', sent('application/json', '{ "id" : 1 }'))).body).toEqual(['{ "id" : 1 }', { id: 1 }]);
  });

  test('the bytes may be of any type, and have a size', async () => {
    const send = await host.route({ raw: RequestBody(Buffer, Size({ max: 2 })) }, { handler: ({ raw }) => [...raw] });
    expect((await send('/', { body: Buffer.from([0, 255]) })).body).toEqual([0, 255]);
    expect((await send('/', sent('image/png', 'abc'))).errors).toEqual(['Size']);
  });

  test('JSON text stands for a class or a map in a query, a form or a part', async () => {
    const Search = model({ filter: [Field(Filter), Valid()], counts: Field(MapOf(Int)), more: Field(ListOf(Filter)) });
    const send = await host.route({ it: ModelAttribute(Search, Valid()) });
    const pairs = [
      ['filter', '{"id":1}'],
      ['counts', '{"a":1,"b":2}'],
      ['more', '[{"id":2},{"id":3}]'],
    ];
    const text = pairs.map((pair) => pair.join('=')).join('&');
    const blobs = pairs.map(([name, json]) => [name, new Blob([json], { type: 'application/json' })]);
    for (const answer of [
      send(`/?${text}`),
      send('/', { form: text }),
      send('/', { multipart: formData(...pairs) }),
      send('/', { multipart: formData(...blobs) }),
    ]) {
      expect((await answer).body.it).toEqual({
        filter: { id: 1 },
        counts: { a: 1, b: 2 },
        more: [{ id: 2 }, { id: 3 }],
      });
    }
  });

  test('JSON text is validated, and is refused if it is broken', async () => {
    const send = await host.route({ filter: RequestParam(Filter, Valid()) });
    const answers = await Promise.all(
      ['{"id":0}', '{"id"', '[1]', `${'['.repeat(70)}${']'.repeat(70)}`].map((text) => send(`/?filter=${text}`)),
    );
    expect(answers.map(({ errors, body }) => errors ?? body.code)).toEqual([
      ['filter.id Min'],
      ['filter typeMismatch'],
      ['filter typeMismatch'],
      'LimitExceeded',
    ]);
  });

  test('text in a JSON body is never read as JSON', async () => {
    const send = await host.route({ it: RequestBody(model({ filter: Field(Filter) })) });
    expect((await send('/', { json: { filter: '{"id":1}' } })).errors).toEqual(['filter typeMismatch']);
  });
});
