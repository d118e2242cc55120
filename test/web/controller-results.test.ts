import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { get } from 'node:http';
import { PassThrough, Readable, Stream } from 'node:stream';
import { gzipSync } from 'node:zlib';
import {
  Controller,
  Field,
  GetMapping,
  Int,
  ListOf,
  NativeRequest,
  NativeResponse,
  Params,
  PostMapping,
  RequestPart,
  defineType,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts, listen } from '../support/hosts.js';

class Account {
  @Field(Int) id;
  @Field(String, { writeOnly: true }) password;
}

const row = { id: 1, password: 'secret', hash: 'secret' };
const missingFile = () => createReadStream(new URL('no-such-file', import.meta.url));

async function* generate(...chunks) {
  yield* chunks;
}

describe.each(hosts)('$name', (host) => {
  const isKoa = host.family === 'koa';
  const setHeader = (response, name, value) => response.set(name, value);

  /** Serves one method. Its error handler keeps any status that has been set, as many do. */
  async function serve(method, options, { takes = NativeRequest(), before = [] } = {}) {
    @Controller()
    class One {
      @GetMapping('/', options) @Params({ taken: takes }) answer(taken) {
        return method(taken);
      }
    }
    const errors = [];
    const app = isKoa ? new host.Koa() : host.express();
    for (const middleware of before) app.use(middleware);
    if (isKoa) {
      app.on('error', (error) => errors.push(error));
      app.use((ctx, next) =>
        next().catch((error) => {
          errors.push(error);
          ctx.body = 'failed';
          if (ctx.status === 200) ctx.status = 500;
        }),
      );
    }
    host.mount(app, new One());
    if (!isKoa) {
      app.use((error, _req, res, _next) => {
        errors.push(error);
        if (!res.headersSent) res.status(res.statusCode === 200 ? 500 : res.statusCode).send('failed');
      });
    }
    return Object.assign(await listen(isKoa ? app.callback() : app), { errors });
  }
  const answerTo = async (...setUp) => (await serve(...setUp))();
  const withResponse = { takes: NativeResponse() };
  const setting = (name, value) =>
    isKoa ? (ctx, next) => (ctx.set(name, value), next()) : (_req, res, next) => (res.set(name, value), next());
  const open = async ({ port }) =>
    (
      await once(
        get({ host: '127.0.0.1', port }).on('error', () => {}),
        'response',
      )
    )[0];

  describe('JSON', () => {
    test('returns writes only the fields of its type', async () => {
      expect(await answerTo(async () => [row], { returns: ListOf(Account), status: 201 })).toMatchObject({
        status: 201,
        text: '[{"id":1}]',
        headers: { 'content-type': 'application/json; charset=utf-8' },
      });
    });

    test('a hidden field behind toJSON is not sent', async () => {
      const page = { toJSON: () => ({ items: [Object.assign(new Account(), { id: 1, password: 'secret' })] }) };
      expect((await answerTo(() => page)).text).toBe('{"items":[{"id":1}]}');
    });

    test("a type's print gets the request's locale", async () => {
      const Word = defineType({ name: 'Word', convert: String, print: (word, { locale }) => `${word} ${locale}` });
      const send = await serve(() => 'a', { returns: Word });
      expect(await send('/', { headers: { 'accept-language': 'de' } })).toMatchObject({
        body: 'a de',
        headers: { vary: 'Accept-Language' },
      });
    });

    test('a kind of JSON that the method names is kept', async () => {
      const method = (response) => (setHeader(response, 'Content-Type', 'application/hal+json'), { id: 1 });
      expect((await answerTo(method, {}, withResponse)).headers['content-type']).toMatch('application/hal+json');
    });

    test.each([
      ['objects', () => generate(row, row), ListOf(Account), '[{"id":1},{"id":1}]'],
      ['objects from a Node stream', () => Readable.from([{ id: 1n }]), undefined, '[{"id":"1"}]'],
      ['texts', () => generate('a', 'b'), ListOf(String), '["a","b"]'],
      ['nothing', () => generate(), ListOf(Account), '[]'],
    ])('a stream of %s is an array', async (_name, method, returns, text) => {
      expect(await answerTo(method, returns && { returns })).toMatchObject({ text, body: JSON.parse(text) });
    });

    test.each([
      ['undefined', { returns: undefined }, 'import each other'],
      [
        'a class with no fields',
        {
          returns: class Empty {
            id = 1;
          },
        },
        'One.answer: returns: Empty declares no field',
      ],
    ])('mounting refuses to return %s', async (_name, options, message) => {
      await expect(serve(() => row, options)).rejects.toThrow(message);
    });
  });

  describe('text', () => {
    test.each(['text/html', 'application/json'])('is sent as it is after the method has set %s', async (type) => {
      const { text, headers } = await answerTo(
        (response) => (setHeader(response, 'Content-Type', type), '[1]'),
        {},
        withResponse,
      );
      expect([text, headers['content-type']]).toEqual(['[1]', expect.stringContaining(type)]);
    });

    test('is made JSON where middleware labels every answer as JSON', async () => {
      expect((await answerTo(() => 'a', {}, { before: [setting('Content-Type', 'application/json')] })).text).toBe(
        '"a"',
      );
    });
  });

  describe('a Response', () => {
    test('gives its status, headers and body', async () => {
      const method = () => new Response('<p>é', { status: 202, headers: { 'content-type': 'text/html', 'x-id': '1' } });
      expect(await answerTo(method, { status: 201, returns: Account })).toMatchObject({
        status: 202,
        text: '<p>é',
        headers: { 'content-type': 'text/html', 'x-id': '1', 'content-length': '5' },
      });
    });

    test("adds its cookies and Vary to middleware's", async () => {
      const headers = [
        ['set-cookie', 'b=2'],
        ['set-cookie', 'c=3; Expires=Thu, 01 Jan 2099 00:00:00 GMT'],
        ['vary', 'Accept'],
      ];
      const before = [setting('Set-Cookie', 'a=1'), setting('Vary', 'Origin')];
      expect((await answerTo(() => new Response('', { headers }), {}, { before })).headers).toMatchObject({
        'set-cookie': ['a=1', 'b=2', headers[1][1]],
        vary: 'Origin, Accept',
      });
    });

    test.each([
      [303, { location: '/next' }],
      [204, {}],
      [200, {}],
    ])('with no body is an empty %i', async (status, headers) => {
      const method = () => new Response(null, { status, headers: { ...headers, 'content-type': 'application/json' } });
      expect(await answerTo(method)).toMatchObject({ status, headers, text: '' });
    });

    test('has no body for HEAD', async () => {
      const send = await serve(() => Response.json({ id: 1 }));
      expect(await send('/', { method: 'HEAD' })).toMatchObject({
        status: 200,
        text: '',
        headers: { 'content-length': '8' },
      });
    });

    test('is sent while its body is still being made', async () => {
      const body = new PassThrough();
      body.write('a');
      const response = await open(await serve(() => new Response(Readable.toWeb(body))));
      expect(String((await once(response, 'data'))[0])).toBe('a');
    });

    test('from fetch loses the coding that fetch has undone', async () => {
      const { port } = await listen((_req, res) => res.setHeader('Content-Encoding', 'gzip').end(gzipSync('plain')));
      const { text, headers } = await answerTo(() => fetch(`http://127.0.0.1:${port}/`));
      expect([text, headers['content-encoding']]).toEqual(['plain', undefined]);
    });

    test('whose body cannot start is an error for the host, with none of its headers', async () => {
      const { status, headers } = await answerTo(
        () => new Response(Readable.toWeb(missingFile()), { status: 201, headers: { 'x-id': '1' } }),
      );
      expect([status, headers['x-id']]).toEqual([500, undefined]);
    });

    test('that has been sent once is an error that says so', async () => {
      const response = new Response('a');
      const send = await serve(() => response);
      expect([(await send()).status, (await send()).status, send.errors[0].message]).toEqual([
        200,
        500,
        expect.stringContaining('new one'),
      ]);
    });
  });

  describe('bytes and streams', () => {
    function oldStream() {
      const stream = Object.assign(new Stream(), { pause() {}, resume() {} });
      setTimeout(() => (stream.emit('data', 'ab'), stream.emit('end')));
      return stream;
    }

    test.each([
      ['a part of a Uint8Array', () => new Uint8Array([0, 97, 98]).subarray(1)],
      ['an ArrayBuffer', () => new Uint8Array([97, 98]).buffer],
      ['a Blob', () => new Blob(['a', 'b'])],
      ['a web stream', () => new Blob(['a', 'b']).stream()],
      ['a Node stream', () => new PassThrough().end('ab')],
      ['a stream of the oldest kind', oldStream],
      ['an async generator', () => generate('a', '', Buffer.from('b'))],
    ])('%s is sent as it is', async (_name, method) => {
      expect(await answerTo(method)).toMatchObject({
        status: 200,
        text: 'ab',
        headers: { 'content-type': 'application/octet-stream' },
      });
    });

    test('a File is a download', async () => {
      expect((await answerTo(() => new File(['a,b'], 'é "1".csv', { type: 'text/csv' }))).headers).toMatchObject({
        'content-type': 'text/csv',
        'content-length': '3',
        'content-disposition': `attachment; filename="_ _1_.csv"; filename*=UTF-8''%C3%A9%20%221%22.csv`,
      });
    });

    test('an upload that is handed back is described, unless returns asks for its bytes', async () => {
      @Controller()
      class Uploads {
        @PostMapping('/about') @PostMapping('/bytes', { returns: File }) @Params({ file: RequestPart(File) }) echo(
          file,
        ) {
          return file;
        }
      }
      const send = await host.app({ controllers: [new Uploads()] });
      const multipart = new FormData();
      multipart.set('file', new File(['ab'], 'a.txt', { type: 'text/plain' }));
      expect((await send('/about', { multipart })).body).toEqual({ name: 'a.txt', type: 'text/plain', size: 2 });
      expect((await send('/bytes', { multipart })).text).toBe('ab');
    });

    test.each(['GET', 'HEAD'])('a missing file is an error for the host on %s', async (method) => {
      const send = await serve(missingFile, { status: 201 });
      expect([(await send('/', { method })).status, send.errors.map(({ code }) => code)]).toEqual([500, ['ENOENT']]);
    });

    test('a stream that fails midway ends the connection, and the host hears of it', async () => {
      const body = new PassThrough();
      body.write('a');
      const send = await serve(() => body);
      const reading = (await open(send)).toArray();
      body.destroy(new Error('midway'));
      await expect(reading).rejects.toThrow('aborted');
      await vi.waitFor(() => expect(send.errors[0].message).toBe('midway'));
    });

    test('an event stream sends its headers at once, and is cancelled when the client leaves', async () => {
      const cancel = vi.fn();
      const headers = { 'content-type': 'text/event-stream' };
      const response = await open(await serve(() => new Response(new ReadableStream({ cancel }), { headers })));
      expect(response.headers).toMatchObject(headers);
      response.destroy();
      await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
    });

    test('a stream is closed if the client leaves before its first chunk', async () => {
      const body = new PassThrough();
      const { port, errors } = await serve(() => (setImmediate(() => request.destroy()), body));
      const request = get({ host: '127.0.0.1', port }).on('error', () => {});
      await vi.waitFor(() => expect(body.destroyed).toBe(true));
      expect(errors).toEqual([]);
    });

    test('HEAD does not wait for a quiet stream, and closes it', async () => {
      const body = new PassThrough();
      expect((await (await serve(() => body))('/', { method: 'HEAD' })).status).toBe(200);
      await vi.waitFor(() => expect(body.destroyed).toBe(true));
    });
  });

  describe('errors', () => {
    test.each([
      ['throws', () => JSON.parse('')],
      ['rejects', async () => JSON.parse('')],
      ['rejects with nothing', () => Promise.reject()],
      ['returns what cannot be written', () => ({ id: {} })],
    ])("a mapping's status is not left behind when the method %s", async (_name, method) => {
      expect(await answerTo(method, { status: 201, returns: Account })).toMatchObject({ status: 500, text: 'failed' });
    });

    test('a status that the method set before it threw stays', async () => {
      function method(response) {
        if (isKoa) response.status = 404;
        else response.status(404);
        throw new Error('missing');
      }
      expect((await answerTo(method, { status: 201 }, withResponse)).status).toBe(404);
    });
  });

  test('a method that pipes to the raw response keeps its type', async () => {
    function method(request) {
      if (isKoa) request.respond = false;
      request.res.setHeader('Content-Type', 'text/csv');
      return Readable.from(['a,b']).pipe(request.res);
    }
    expect(await answerTo(method)).toMatchObject({ status: 200, text: 'a,b', headers: { 'content-type': 'text/csv' } });
  });

  test.runIf(isKoa)('with ctx.respond = false the response is left alone', async () => {
    function method(ctx) {
      ctx.respond = false;
      ctx.type = 'text/csv';
      Readable.from(['a,b']).pipe(ctx.res);
    }
    expect(await answerTo(method)).toMatchObject({
      status: 200,
      text: 'a,b',
      headers: { 'content-type': 'text/csv; charset=utf-8' },
    });
  });
});
