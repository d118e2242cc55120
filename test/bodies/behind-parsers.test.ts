import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import fileUpload from 'express-fileupload';
import { koaBody } from 'koa-body';
import multer from 'multer';
import serverless from 'serverless-http';
import { Decimal, Field, ListOf, ModelAttribute, RequestBody } from 'bindwell';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { MULTIPART, URLENCODED, multipart, part, shown, typed } from './requests.js';

class Note {
  @Field(String) text;
}
class Post extends Note {
  @Field(File) file;
  @Field(Decimal) price;
}

const JSON_TYPE = 'application/json';
const upload = multipart(part('name="text"', '\xc3\xa9'), part('name="file"; filename="\xc3\xa9.bin"', '\xff\0'));
const UPLOADED = { text: 'é', file: 'é.bin: \xff\0' };
const requests = [
  ['/form', upload, UPLOADED],
  ['/form', typed('text=%C3%A9', URLENCODED), { text: 'é' }],
  ['/json', typed('{"text":"é"}', JSON_TYPE), { text: 'é' }],
];
const gzipped = ({ body, headers }) => ({ body: gzipSync(body), headers: { ...headers, 'content-encoding': 'gzip' } });

function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'bindwell-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return directory;
}

const handler = ({ value }) => shown(value);
const routesOf = (host, after = [], answer = handler) =>
  Object.entries({
    '/form': ModelAttribute(Post),
    '/note': ModelAttribute(Note),
    '/json': RequestBody(Post),
    '/string': RequestBody(String),
  }).map(([path, value]) => ({ path, handler: answer, use: [host.bind({ value }), ...after] }));
const serve = (host, ...before) => host.app({ before, routes: routesOf(host), problems: {} });

describe.each(hosts)('$name', (host) => {
  const multerOf = host.family === 'koa' ? koaMulter : multer;

  test.each([
    ['plain', (request) => request],
    ['compressed', gzipped],
  ])('a %s body from serverless-http is read', async (_, encode) => {
    const lambda = serverless(host.listener({ routes: routesOf(host) }));
    for (const [path, request, expected] of requests) {
      const { body, headers } = encode(request);
      const event = { httpMethod: 'POST', path, headers, requestContext: { identity: {} }, isBase64Encoded: true };
      const response = await lambda({ ...event, body: Buffer.from(body).toString('base64') }, {});
      expect(JSON.parse(response.body)).toEqual(expected);
    }
  });

  test.each([{}, { path: 'https://files.example/a' }])(
    'files that a storage engine sent away, giving %j, are left alone',
    async (info) => {
      const storage = {
        _handleFile: (_, file, done) => file.stream.resume().on('end', () => done(null, { ...info, size: 1e9 })),
        _removeFile: (_, file, done) => done(null),
      };
      const send = await serve(host, multerOf({ storage }).any());
      expect((await send('/note', upload)).body).toEqual({ text: 'é' });
      expect((await send('/form', upload)).status).toBe(500);
    },
  );

  test('problems() answers multipart/related behind multer with a 415', async () => {
    const send = await serve(host, multerOf().any());
    expect((await send('/form', typed(upload.body, 'multipart/related; boundary=x'))).body.status).toBe(415);
  });

  test.each(['br', 'gzip', 'deflate'])("problems() answers bad %s in the host's parser", async (coding) => {
    const send = await serve(host, host.family === 'koa' ? bodyParser() : host.express.json());
    const { body } = await send('/json', typed('not compressed at all', JSON_TYPE, { 'content-encoding': coding }));
    expect(body.status).toBe(host.name === 'Express 4' && coding === 'br' ? 415 : 400);
  });

  test("problems() passes on an application's error that only reads like a parser's", async () => {
    const fail = () => Promise.reject(new Error('Unexpected end of file'));
    const send = await host.app({ routes: routesOf(host, [], fail), problems: {} });
    expect((await send('/json', { json: {} })).status).toBe(500);
  });

  test.each([
    ['answered by bind', {}, {}],
    ['thrown to the host', { onError: 'throw' }, {}],
    ['thrown to problems()', { onError: 'throw' }, { problems: {} }],
  ])('a 415 for a content coding, %s, lists the codings', async (_, options, setUp) => {
    const send = await host.route({ value: RequestBody(Post) }, { options, ...setUp });
    const { status, headers } = await send('/', typed('{}', JSON_TYPE, { 'content-encoding': 'lzma' }));
    expect([status, headers['accept-encoding']]).toEqual([415, expect.stringContaining('gzip, deflate')]);
  });

  test("problems() answers a coding that the host's parser does not know with a 415", async () => {
    const send = await serve(host, host.family === 'koa' ? bodyParser() : host.express.json());
    const { body, headers } = await send('/json', typed('{}', JSON_TYPE, { 'content-encoding': 'lzma' }));
    expect([body.status, headers['accept-encoding']]).toEqual([415, 'gzip, deflate']);
  });

  test("text/plain binds only if the host's JSON parser was told to read it, and a form never does", async () => {
    const parser = host.family === 'koa' ? bodyParser({ detectJSON: () => true }) : host.express.json({ type: '*/*' });
    const [told, plain] = [await serve(host, parser), await serve(host)];
    expect((await told('/json', typed('{"text":"a"}', 'text/plain'))).body).toEqual({ text: 'a' });
    expect((await told('/json', typed('{"text":"a"}', URLENCODED))).status).toBe(415);
    expect((await plain('/json', typed('{"text":"a"}', 'text/plain'))).status).toBe(415);
  });

  test.each(['{"a":1}', '12', '"a"'])('the JSON string %s is not parsed a second time', async (text) => {
    const parser = host.family === 'koa' ? bodyParser({ jsonStrict: false }) : host.express.json({ strict: false });
    expect((await (await serve(host, parser))('/string', { json: text })).body).toBe(text);
  });
});

describe.each(hosts.filter(({ family }) => family === 'express'))('$name', (host) => {
  const { express } = host;
  const verify = (req, _, bytes) => (req.rawBody = bytes);

  test.each([
    ['express.raw', [express.raw({ type: '*/*' })]],
    [
      "the parsers of Google's functions-framework",
      [express.json({ verify }), express.urlencoded({ verify, extended: true }), express.raw({ verify, type: '*/*' })],
    ],
    [
      'middleware that sets only rawBody',
      [(req, _, next) => req.toArray().then((chunks) => next(void (req.rawBody = Buffer.concat(chunks))))],
    ],
  ])('every kind of body binds behind %s', async (_, before) => {
    const send = await serve(host, ...before);
    for (const [path, request, expected] of requests) expect((await send(path, request)).body).toEqual(expected);
  });

  test('JSON and forms bind behind express.text, with every digit', async () => {
    const send = await serve(host, express.text({ type: '*/*' }));
    const exact = typed('{"price":12345678901234567890.10}', JSON_TYPE);
    for (const request of [exact, gzipped(exact)]) {
      expect((await send('/json', request)).body).toEqual({ price: '12345678901234567890.10' });
    }
    expect((await send('/form', { form: 'text=%C3%A9' })).body).toEqual({ text: 'é' });
    expect((await send('/form', multipart(part('name="text"', '\xc3\xa9')))).body).toEqual({ text: 'é' });
  });

  test('a file that express.text has damaged is never bound', async () => {
    expect((await (await serve(host, express.text({ type: '*/*' })))('/form', upload)).status).toBe(500);
  });

  test.each([false, true])('uploads from express-fileupload bind, with useTempFiles %s', async (useTempFiles) => {
    const send = await serve(host, fileUpload({ useTempFiles, tempFileDir: temporaryDirectory() }));
    expect((await send('/form', upload)).body).toEqual(UPLOADED);
  });

  test.each([false, true])('a nested key from express-fileupload binds, with parseNested %s', async (parseNested) => {
    class Thread {
      @Field(Post) first;
    }
    const send = await host.route(
      { value: ModelAttribute(Thread) },
      { handler, before: [fileUpload({ parseNested })] },
    );
    const request = multipart(part('name="first.file"; filename="a"', 'hi'));
    expect((await send('/', request)).body).toEqual({ first: { file: 'a: hi' } });
  });

  test('a key that ends in brackets is a list behind express-fileupload with parseNested', async () => {
    class Tagged {
      @Field(ListOf(String)) tags;
    }
    const send = await host.route({ value: ModelAttribute(Tagged) }, { before: [fileUpload({ parseNested: true })] });
    const tags = async (...texts) =>
      (await send('/', multipart(...texts.map((text) => part('name="tags[]"', text))))).body.value.tags;
    expect([await tags('a,b'), await tags('a', 'b')]).toEqual([['a,b'], ['a', 'b']]);
  });

  test('a form with nothing filled in binds behind express-fileupload', async () => {
    const send = await serve(host, fileUpload());
    const emptyInput = part('name="file"; filename=""', '', 'Content-Type: application/octet-stream');
    for (const request of [multipart(), multipart(emptyInput)]) expect((await send('/form', request)).body).toEqual({});
  });

  test('a file that express-fileupload has cut short is a 413', async () => {
    expect((await (await serve(host, fileUpload({ limits: { fileSize: 1 } })))('/form', upload)).status).toBe(413);
  });
});

describe.each(hosts.filter(({ family }) => family === 'koa'))('$name', (host) => {
  const multipartBody = () => koaBody({ multipart: true, formidable: { uploadDir: temporaryDirectory() } });

  test('koa-body after bind finds the body', async () => {
    const answer = async ({ value }, ctx) => [await shown(value), ctx.request.body.text];
    const send = await host.app({ routes: routesOf(host, [multipartBody()], answer) });
    for (const [path, request, expected] of requests) {
      for (const sent of [request, gzipped(request)]) expect((await send(path, sent)).body).toEqual([expected, 'é']);
    }
    const onlyFile = multipart(part('name="file"; filename="a"', 'hi'));
    expect((await send('/form', onlyFile)).body).toEqual([{ file: 'a: hi' }, null]);
  });

  test('ctx.is still knows the type after bind', async () => {
    const send = await host.app({ routes: routesOf(host, [], (_, ctx) => [ctx.is('html', 'json'), ctx.is('text')]) });
    expect((await send('/json', { json: {} })).body).toEqual(['json', false]);
  });

  test('problems() answers an unknown part encoding behind koa-body with a 400', async () => {
    const request = multipart(part('name="text"', 'a', 'Content-Transfer-Encoding: x-uue'));
    expect((await (await serve(host, multipartBody()))('/form', request)).body.status).toBe(400);
  });

  test('parts with a type and no file name bind behind koa-body as they do without it', async () => {
    const request = multipart(
      part('name="text"', '\xe9', 'Content-Type: text/plain; charset=iso-8859-1'),
      part('name="file"', '\xff', 'Content-Type: image/png'),
      part('name="other"', '\xff', 'Content-Type: image/png'),
    );
    expect((await (await serve(host, multipartBody()))('/form', request)).body).toEqual({ text: 'é', file: ': \xff' });
  });

  test('_charset_ is read behind @koa/bodyparser', async () => {
    const send = await serve(host, bodyParser());
    expect((await send('/form', { form: '_charset_=windows-1252&text=%E9' })).body).toEqual({ text: 'é' });
  });

  test.each([
    ['alone', () => []],
    ['behind @koa/bodyparser', () => [bodyParser()]],
    ['behind koa-body', () => [multipartBody()]],
  ])('an HTTP/2 body with no length is read %s', async (_, before) => {
    const server = createServer(host.listener({ before: before(), routes: routesOf(host) })).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => void (client.destroy(), server.close()));
    async function send(path, { body, headers }) {
      const stream = client.request({ ':method': 'POST', ':path': path, ...headers }).end(body);
      return JSON.parse(Buffer.concat(await stream.toArray()).toString());
    }
    for (const [path, request, expected] of requests) expect(await send(path, request)).toEqual(expected);
    expect((await send('/json', { body: '{}' })).status).toBe(415);
    expect((await send('/json', {})).detail).toBe('The body is required, but it is missing.');
    expect((await send('/form', typed('', MULTIPART))).status).toBe(400);
  });
});
