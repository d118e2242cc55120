import { once } from 'node:events';
import { get } from 'node:http';
import { connect, constants, createServer } from 'node:http2';
import { createServer as createTcpServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import zlib from 'node:zlib';
import { GetMapping, NativeResponse, Params, RequestError } from 'bindwell';
import compression from 'compression';
import { describe, expect, onTestFinished, test } from 'vitest';
import { controllerWith, targets } from '../support/controllers.js';

const returning = (method, options?) =>
  controllerWith({ answer: [GetMapping('/', options), Params({ response: NativeResponse() }), method] });

async function portOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

/** A server that gives every request these bytes. */
async function upstream(head, body = Buffer.from('done')) {
  const answer = Buffer.concat([
    Buffer.from(`${head}\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n`),
    body,
  ]);
  return `http://127.0.0.1:${await portOf(createTcpServer((socket) => socket.once('data', () => socket.end(answer))))}`;
}

describe.each(targets)('$name', (host) => {
  const answerOf = async (method, request?, options?) =>
    (await host.serve(returning(method, options), { problems: {} }))('/', request);

  test.each(['Concluído', '完了', ''])('a Response from fetch with the reason phrase "%s" is sent', async (phrase) => {
    const url = await upstream(`HTTP/1.1 200 ${phrase}`);
    expect(await answerOf(() => fetch(url))).toMatchObject({ status: 200, text: 'done' });
  });

  test.each([
    ['br', zlib.brotliCompressSync],
    ['deflate', zlib.deflateSync],
    ['gzip, br', (text) => zlib.brotliCompressSync(zlib.gzipSync(text))],
    ['unknown', (text) => Buffer.from(text)],
    // One frame with a block that is stored as it is, since Node 20 cannot compress in zstd.
    ['zstd', zlib.zstdCompressSync ?? (() => Buffer.from('28b52ffd200109000078', 'hex'))],
  ])('a Response from fetch in the coding %s is whole, and labelled as it is sent', async (coding, compress) => {
    const url = await upstream(`HTTP/1.1 200 OK\r\nContent-Encoding: ${coding}`, compress('text '.repeat(1000)));
    const direct = await (await fetch(url)).arrayBuffer();
    const isDecoded = direct.byteLength === 5000 && coding !== 'unknown';
    const { text, headers } = await answerOf(() => fetch(url));
    expect([text, headers['content-encoding']]).toEqual([
      Buffer.from(direct).toString(),
      isDecoded ? undefined : coding,
    ]);
  });

  test.each([
    ['attachment; filename="成功.txt"', `attachment; filename="______.txt"; filename*=UTF-8''%E6%88%90%E5%8A%9F.txt`],
    ['inline; filename=čĊ', `inline; filename=____; filename*=UTF-8''%C4%8D%C4%8A`],
    [`inline; filename="é"; filename*=UTF-8''e`, `inline; filename="__"; filename*=UTF-8''e`],
    ['attachment; filename="a.txt"', 'attachment; filename="a.txt"'],
  ])('a Response from fetch with the disposition %s keeps the name of its file', async (given, sent) => {
    const url = await upstream(`HTTP/1.1 200 OK\r\nContent-Disposition: ${given}`);
    expect(await answerOf(() => fetch(url))).toMatchObject({ text: 'done', headers: { 'content-disposition': sent } });
  });

  test('a Response keeps the name of a file that is written in Latin-1', async () => {
    const headers = { 'Content-Disposition': 'inline; filename="é"' };
    const answer = await answerOf(() => new Response('a', { headers }));
    expect(answer.headers['content-disposition']).toBe(`inline; filename="_"; filename*=UTF-8''%C3%A9`);
  });

  test('a Response with no body keeps its Content-Length only for a HEAD', async () => {
    const bodiless = () => new Response(null, { headers: { 'Content-Length': '10' } });
    expect(await answerOf(bodiless)).toMatchObject({ status: 200, text: '' });
    expect((await answerOf(bodiless, { method: 'HEAD' })).headers['content-length']).toBe('10');
  });

  test('a stream that is returned after the answer is closed, and its error ends nothing', async () => {
    const stream = new Readable({ read() {}, destroy: (_, done) => done(new Error('late')) });
    const closed = new Promise((resolve) => stream.once('close', resolve));
    const answer = await answerOf((response) => ((response.res ?? response).end('early'), stream));
    await closed;
    expect([answer.text, stream.errored?.message]).toEqual(['early', 'late']);
  });

  test('a Response loses the headers of its own connection, and an empty Vary', async () => {
    const headers = {
      Connection: 'X-Hop, close',
      'X-Hop': '1',
      'Keep-Alive': 'max=1',
      Upgrade: 'a',
      Vary: '',
      'X-Kept': '1',
    };
    const answer = await answerOf(() => new Response('a', { headers }));
    expect(answer).toMatchObject({ status: 200, headers: { 'x-kept': '1' } });
    expect(JSON.stringify(answer.headers)).not.toMatch(/hop|max=1|upgrade|vary/i);
  });

  test.each([
    ['a Blob', () => new Blob(['abc'])],
    ['bytes', () => Buffer.from('abc')],
    ['a stream', () => Readable.from(['abc'])],
    ['data', () => ({ a: 1 })],
    ['a Response', () => new Response(null, { status: 204, headers: { 'Content-Length': '3' } })],
  ])('a 204 with %s has no length', async (_, method) => {
    const { status, headers } = await answerOf(method, {}, { status: 204 });
    expect([status, headers['content-length'], headers['transfer-encoding']]).toEqual([204, undefined, undefined]);
  });

  const slowly = (chunk) =>
    async function* () {
      await new Promise((resolve) => setTimeout(resolve, 5));
      yield chunk;
    };
  test.each([
    ['objects', slowly({ a: 1 })],
    ['text', slowly('a')],
    [
      'a Response',
      () => new Response(ReadableStream.from(slowly(Buffer.from('a'))()), { headers: { 'Content-Type': 'a/b' } }),
    ],
    ['a Blob', () => new Blob(['abc'], { type: 'a/b' })],
  ])('HEAD of a stream of %s has the type of GET, and no other length', async (_, method) => {
    const [whole, head] = [await answerOf(method), await answerOf(method, { method: 'HEAD' })];
    expect([head.status, head.headers['content-type'], head.text]).toEqual([200, whole.headers['content-type'], '']);
    expect([undefined, String(whole.text.length)]).toContain(head.headers['content-length']);
  });

  test.each([
    [405, 'Method Not Allowed'],
    [429, 'Too Many Requests'],
    [503, 'Service Unavailable'],
  ])('a problem with the status %i has its phrase, and no header of the answer that failed', async (status, title) => {
    const { body, headers } = await answerOf((response) => {
      response.set({ 'Content-Encoding': 'gzip', 'Content-Length': '1', 'Content-Disposition': 'attachment' });
      response.set({ ETag: '"a"', 'Cache-Control': 'max-age=60', 'Access-Control-Allow-Origin': '*' });
      throw Object.assign(new RequestError(status, 'Mine', ''), { headers: { Allow: 'PUT' } });
    });
    expect([body.title, headers.allow, headers['access-control-allow-origin']]).toEqual([title, 'PUT', '*']);
    expect(JSON.stringify(headers)).not.toMatch(/gzip|attachment|max-age|\\"a\\"/);
  });

  test.runIf(host.family === 'express')('events behind compression arrive one by one', async () => {
    const events = new PassThrough();
    const { port } = await host.serve(
      returning(() => events, { produces: 'text/event-stream' }),
      { setUp: (app) => app.use(compression()) },
    );
    const [response] = await once(get({ host: '127.0.0.1', port, headers: { 'accept-encoding': 'gzip' } }), 'response');
    const received = response.on('error', () => {}).pipe(zlib.createGunzip());
    for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
      events.write(event);
      expect(String(await once(received, 'data'))).toBe(event);
    }
  });

  describe.runIf(host.family === 'koa')('over HTTP/2', () => {
    async function request(method) {
      const { target, finish } = host.create();
      host.mount(target, returning(method));
      const session = connect(`http://127.0.0.1:${await portOf(createServer(finish({})))}`);
      onTestFinished(() => session.destroy());
      return session.request({ ':path': '/' }).on('error', () => {});
    }
    const closed = (stream) => new Promise((resolve) => stream.resume().on('close', resolve));

    test.each([
      ['a stream', (source) => source],
      ['a Response', (source) => new Response(Readable.toWeb(source))],
    ])('%s that fails is reset', async (_, wrap) => {
      const source = new PassThrough();
      source.write('start');
      const stream = await request(() => wrap(source));
      await once(stream, 'data');
      source.destroy(new Error('broken'));
      await closed(stream);
      expect(stream.rstCode).toBe(constants.NGHTTP2_INTERNAL_ERROR);
    });

    test('a stream is closed when the client leaves', async () => {
      const source = new PassThrough();
      source.write('start');
      const stream = await request(() => source);
      await once(stream, 'data');
      stream.close(constants.NGHTTP2_CANCEL);
      await new Promise((resolve) => source.on('close', resolve));
      expect(source.destroyed).toBe(true);
    });

    test('a Response from an HTTP/1.1 server is sent whole', async () => {
      const url = await upstream('HTTP/1.1 201 Made\r\nKeep-Alive: max=1');
      const stream = await request(() => fetch(url));
      const [headers] = await once(stream, 'response');
      expect([headers[':status'], String(await stream.toArray())]).toEqual([201, 'done']);
    });
  });
});
