import { bodyParser } from '@koa/bodyparser';
import { Field, GetMapping, ModelAttribute, Params, PostMapping, RequestBody, RequestPart } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { controllerWith, echoing, targets, warnings } from '../support/controllers.js';
import { listen } from '../support/hosts.js';

class Pet {
  @Field(String) name;
}

const FORM = 'application/x-www-form-urlencoded';
const outcome = ({ status, body }) => body?.name ?? status;
const typed = (type) => ({ body: 'x', headers: { 'content-type': type } });
const accepting = (accept) => ({ headers: { accept } });

describe.each(targets)('$name', (host) => {
  async function outcomes(mappings, requests, options?) {
    const send = await host.serve(echoing(mappings, '', options));
    const all = [];
    for (const request of requests)
      all.push(outcome(await (typeof request === 'string' ? send(request) : send('/', request))));
    return all;
  }

  describe('consumes', () => {
    test('chooses the mapping that names the type most closely', async () => {
      const mappings = {
        notText: PostMapping('/', { consumes: '!text/*' }),
        image: PostMapping('/', { consumes: 'image/*' }),
        png: PostMapping('/', { consumes: ['image/png'] }),
      };
      const types = ['IMAGE/PNG; a=b', 'image/gif', 'audio/ogg', 'text/plain', 'nonsense'];
      expect(await outcomes(mappings, types.map(typed))).toEqual(['png', 'image', 'notText', 415, 415]);
    });

    test('a 415 is a problem that names the types', async () => {
      const send = await host.serve(echoing({ a: PostMapping('/', { consumes: 'application/json' }) }));
      const { body, headers } = await send('/', { form: 'a=1' });
      expect([body.status, body.code, headers.accept]).toEqual([415, 'HttpMediaTypeNotSupported', 'application/json']);
    });

    test("a mapping's replaces its controller's, which does not refuse a GET", async () => {
      const mappings = { get: GetMapping('/'), post: PostMapping('/', { consumes: 'text/plain' }) };
      const requests = [{}, typed('text/plain'), { json: {} }];
      expect(await outcomes(mappings, requests, { consumes: 'application/json' })).toEqual(['get', 'post', 415]);
    });

    test('tells a RequestBody what to read', async () => {
      const send = await host.serve(
        controllerWith({
          pet: [
            PostMapping('/', { consumes: ['application/json', FORM] }),
            Params({ pet: RequestBody(Pet) }),
            (pet) => pet,
          ],
          text: [
            PostMapping('/', { consumes: 'text/csv' }),
            Params({ text: RequestBody(String) }),
            (name) => ({ name }),
          ],
        }),
      );
      const requests = [{ json: { name: 'a' } }, { form: 'name=b' }, typed('text/csv')];
      expect(await Promise.all(requests.map(async (one) => outcome(await send('/', one))))).toEqual(['a', 'b', 'x']);
    });
  });

  describe('produces', () => {
    const formats = () =>
      controllerWith({
        json: [GetMapping('/', { produces: 'application/json' }), () => 'json'],
        text: [GetMapping('/', { produces: ['text/csv', 'text/plain'] }), () => 'ä'],
      });

    test.each([
      [undefined, 'application/json', '"json"'],
      ['text/*', 'text/csv', 'ä'],
      ['text/plain, */*', 'text/plain', 'ä'],
      ['application/json;q=0.5, text/csv;q=0.9', 'text/csv', 'ä'],
      ['*/*, application/json;q=0, text/csv;q=0', 'text/plain', 'ä'],
    ])('Accept: %s gets %s', async (accept, type, text) => {
      const answer = await (await host.serve(formats()))('/', accept && accepting(accept));
      expect([answer.headers['content-type'], answer.text, answer.headers.vary]).toEqual([
        `${type}; charset=utf-8`,
        text,
        'Accept',
      ]);
    });

    test('a type that no mapping produces is a 406', async () => {
      const { body } = await (await host.serve(formats()))('/', accepting('image/png'));
      expect(body).toMatchObject({ status: 406, title: 'Not Acceptable', code: 'HttpMediaTypeNotAcceptable' });
    });

    test('a range leaves the type to the result, and is never answered with JSON that it does not cover', async () => {
      const send = await host.serve(
        controllerWith({
          blob: [GetMapping('/blob', { produces: 'text/*' }), () => new Blob(['a'], { type: 'text/csv' })],
          text: [GetMapping('/text', { produces: 'text/*' }), () => 'a'],
          data: [GetMapping('/data', { produces: '*/*' }), () => ({ a: 1 })],
        }),
      );
      expect((await send('/blob')).headers['content-type']).toMatch(/^text\/csv/);
      expect([(await send('/text')).status, (await send('/data')).body]).toEqual([500, { a: 1 }]);
    });

    test('names a kind of JSON, the type of bytes, and no error', async () => {
      const send = await host.serve(
        controllerWith({
          hal: [GetMapping('/hal', { produces: 'application/hal+json' }), () => ({})],
          png: [GetMapping('/png', { produces: 'image/png' }), () => Buffer.from('x')],
          data: [GetMapping('/data', { produces: 'text/csv' }), () => ({ a: 1 })],
        }),
      );
      expect((await send('/hal')).headers['content-type']).toBe('application/hal+json; charset=utf-8');
      expect((await send('/png')).headers['content-type']).toBe('image/png');
      const failed = await send('/data');
      expect([failed.status, failed.headers['content-type']]).toEqual([500, expect.not.stringContaining('csv')]);
    });
  });

  describe('params and headers', () => {
    test('the mapping with the most conditions that hold wins', async () => {
      const mappings = {
        plain: GetMapping('/', { params: '!q' }),
        any: GetMapping('/', { params: 'q' }),
        exact: GetMapping('/', { params: 'q=a b' }),
        both: GetMapping('/', { params: ['q', 'mode!=old', 'mode'] }),
      };
      const urls = ['/', '/?q', '/?q=a+b', '/?q=1&mode=new', '/?q=1&mode=old', '/?qq=1'];
      expect(await outcomes(mappings, urls)).toEqual(['plain', 'any', 'exact', 'both', 'any', 'plain']);
    });

    test("a controller's add to a mapping's, and a miss is a 400", async () => {
      const mappings = { a: GetMapping('/', { params: 'a' }) };
      expect(await outcomes(mappings, ['/?a&b', '/?a', '/?b'], { params: 'b' })).toEqual(['a', 400, 400]);
    });

    test("a header's name has any case, and a miss does not tell its value", async () => {
      const send = await host.serve(echoing({ two: GetMapping('/', { headers: 'X-Key=secret' }) }));
      const [hit, miss] = [await send('/', { headers: { 'x-key': 'secret' } }), await send('/')];
      expect([outcome(hit), hit.headers.vary, miss.body.code]).toEqual(['two', 'x-key', 'UnsatisfiedRequestCondition']);
      expect(miss.text).not.toContain('secret');
    });

    const parser = host.family === 'koa' ? bodyParser() : host.express.urlencoded({ extended: true });
    test.each([
      ['with no parser', {}],
      ["behind the host's parser", { setUp: (app) => app.use(parser) }],
      ['with a parser as its middleware', { middleware: [parser] }],
    ])('a button of a form chooses the method %s, and the form is still bound', async (_, options) => {
      const pet = Params({ pet: ModelAttribute(Pet) });
      const controller = controllerWith({
        save: [PostMapping('/', { params: '!delete' }), pet, ({ name }) => `save ${name}`],
        remove: [PostMapping('/', { params: 'delete' }), pet, ({ name }) => `remove ${name}`],
      });
      const send = await host.serve(controller, options);
      expect((await send('/', { form: 'name=a' })).body).toBe('save a');
      expect((await send('/', { form: 'name=a&delete=' })).body).toBe('remove a');
    });

    test('a multipart form chooses the method, which still gets its file', async () => {
      const send = await host.serve(
        controllerWith({
          other: [PostMapping('/'), () => 'other'],
          upload: [PostMapping('/', { params: 'upload' }), Params({ file: RequestPart(File) }), (file) => file.text()],
        }),
      );
      const multipart = new FormData();
      multipart.append('file', new File(['content'], 'a.txt'));
      multipart.append('upload', '');
      expect((await send('/', { multipart })).body).toBe('content');
    });

    test("a form past the chosen route's limit is a 413", async () => {
      const pet = Params({ pet: ModelAttribute(Pet) });
      const send = await host.serve(
        controllerWith({
          small: [PostMapping('/', { params: 'small', limits: { bodyBytes: 20 } }), pet, () => 1],
          large: [PostMapping('/', { limits: { bodyBytes: 100 } }), pet, () => 1],
        }),
      );
      const statusOf = async (start, length) =>
        (await send('/', { form: `${start}name=${'a'.repeat(length)}` })).status;
      expect([await statusOf('', 50), await statusOf('small&', 50), await statusOf('', 200)]).toEqual([200, 413, 413]);
    });
  });

  test('the first condition that leaves no mapping gives the status', async () => {
    const mappings = {
      a: PostMapping('/', { consumes: 'application/json', produces: 'application/json', params: 'a' }),
    };
    const requests = [{ form: '', ...accepting('a/b') }, { json: {}, ...accepting('a/b') }, { json: {} }];
    expect(await outcomes(mappings, requests)).toEqual([415, 406, 400]);
  });

  test('a less specific path takes what the conditions of another refuse', async () => {
    const mappings = { a: GetMapping('/new', { params: 'a' }), b: GetMapping('/{id}') };
    expect(await outcomes(mappings, ['/new?a', '/new'])).toEqual(['a', 'b']);
  });

  test('only the middleware of the chosen mapping runs', async () => {
    const ran = [];
    const noting = (name) => [(...args) => (ran.push(name), args.at(-1)())];
    const mappings = {
      a: GetMapping('/', { params: 'a', middleware: noting('a') }),
      b: GetMapping('/', { middleware: noting('b') }),
    };
    expect([await outcomes(mappings, ['/', '/?a']), ran]).toEqual([
      ['b', 'a'],
      ['b', 'a'],
    ]);
  });

  test("a refusal has the route's error format", async () => {
    const errorResponse = { body: ({ code }) => ({ name: code }) };
    expect(await outcomes({ a: GetMapping('/', { params: 'a' }) }, ['/'], { errorResponse })).toEqual([
      'UnsatisfiedRequestCondition',
    ]);
  });

  test('controllers that are mounted one by one share a path, or there is a warning', async () => {
    const warned = warnings();
    const { target, finish } = host.create();
    for (const name of ['a', 'b']) host.mount(target, echoing({ [name]: GetMapping('/', { params: name }) }));
    host.mount(target, echoing({ open: GetMapping('/open') }));
    expect(warned).toEqual([]);
    host.mount(target, echoing({ late: GetMapping('/open', { params: 'a' }) }));
    expect(warned).toEqual([expect.stringContaining('one call of mount')]);
    const send = await listen(finish());
    expect([outcome(await send('/?a')), outcome(await send('/?b')), outcome(await send('/'))]).toEqual(['a', 'b', 400]);
  });

  test.each([
    { consumes: 'json' },
    { consumes: 'a/b, c/d' },
    { produces: 'text/html\r\nX: 1' },
    { produces: 7 },
    { params: '' },
    { params: '!a=b' },
    { params: '=b' },
    { headers: 'X Y' },
    { nulls: 'drop' },
    { produce: 'a/b' },
    { method: 'POST' },
  ])('%j is refused, with the name of its method', (options) => {
    expect(host.mounting(echoing({ find: GetMapping('/', options) }))).toThrow(/^Sample\.find: /);
  });
});
