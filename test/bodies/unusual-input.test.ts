import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect, constants, createServer } from 'node:http2';
import { gzipSync } from 'node:zlib';
import { bodyParser } from '@koa/bodyparser';
import { koaBody } from 'koa-body';
import multer from 'multer';
import {
  CookieValue,
  Decimal,
  Field,
  FileSize,
  Int,
  Json,
  ListOf,
  ModelAttribute,
  OneOf,
  RequestBody,
  RequestParam,
  RequestPart,
} from 'bindwell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { hosts } from '../support/hosts.js';
import { URLENCODED, multipart, part, shown, typed } from './requests.js';

const JSON_TYPE = 'application/json';
const gzipped = (text) => typed(gzipSync(text), JSON_TYPE, { 'content-encoding': 'gzip' });

class Price {
  @Field(Decimal) price;
  @Field(ListOf(Decimal)) all;
  @Field(() => Price) inner;
}

describe.each(hosts)('$name', (host) => {
  const serve = (value, setUp?) => host.route({ value }, { handler: (args) => shown(args.value), ...setUp });

  test.each([
    ['{"price":9.99999999999999999999,"price":10}', { price: '10' }],
    ['{"price":10,"pr\\u0069ce":10.0}', { price: '10.0' }],
    ['{"all":[1.50,2.0],"all":[1.5,2.00]}', { all: ['1.5', '2.00'] }],
    ['{"inner":{"price":1.50},"inner":{"price":1.5}}', { inner: { price: '1.5' } }],
  ])('of the repeated key in %s, the last value counts with its own digits', async (text, expected) => {
    expect((await (await serve(RequestBody(Price)))('/', typed(text, JSON_TYPE))).body).toEqual(expected);
  });

  test('a JSON array in a cookie keeps the digits of its numbers', async () => {
    const send = await serve(CookieValue(ListOf(String)));
    const { body } = await send('/', { headers: { cookie: 'value=[9007199254740993%2C1]' } });
    expect(body).toEqual(['9007199254740993', '1']);
  });

  test.each([
    ['cp949', '%B0%A1', '가'],
    ['cp949', '%8C%63', 400],
    ['euc-kr', '%81%41', 400],
    ['big5', '%A4%A4', '中'],
    ['big5', '%88%40', 400],
    ['gbk', '%FE%50%95%32%82%36', '⺁𠀀'],
    ['shift_jis', '%8A%BF%1A%1C%7F', '漢\x1a\x1c\x7f'],
  ])('in %s, %s is read rightly or refused', async (charset, escaped, expected) => {
    const send = await serve(RequestParam(String));
    const { status, body } = await send('/', typed(`value=${escaped}`, `${URLENCODED}; charset=${charset}`));
    expect(status === 200 ? body : status).toBe(expected);
  });

  test.each([
    ';\tcharset=latin1',
    '\t;;charset=latin1;',
    '; ; a=""; b=;charset="latin1"',
    '; a=";charset=x"; charset=latin1',
  ])('the parameters %j of a Content-Type are read', async (parameters) => {
    const request = typed(Buffer.from('"\xe9"', 'latin1'), JSON_TYPE + parameters);
    expect((await (await serve(RequestBody(String)))('/', request)).body).toBe('é');
  });

  test('a boundary is found among tabs and empty parameters', async () => {
    const request = typed(multipart(part('name="value"', 'a')).body, 'multipart/form-data;;\tboundary=x\t; charset=');
    expect((await (await serve(RequestParam(String)))('/', request)).body).toBe('a');
  });

  test('text that trim leaves empty gives way to the default', async () => {
    const [trimmed, kept] = [{ trim: true }, {}].map((options) => RequestParam(String, { default: 'id', ...options }));
    const send = await host.route({ trimmed, kept });
    expect((await send('/?trimmed=+&kept=+')).body).toEqual({ trimmed: 'id', kept: ' ' });
  });

  test('a whole body is a File, within the limit on files', async () => {
    const send = await serve(RequestBody(File, FileSize({ max: 3 }), { consumes: ['image/*'] }), {
      options: { limits: { bodyBytes: 1, fileBytes: 4 } },
      handler: async ({ value }) => [value.type, await value.text()],
    });
    const sent = (text, type = 'image/png') => send('/', typed(text, type));
    expect((await sent('abc')).body).toEqual(['image/png', 'abc']);
    expect((await sent('abcd')).errors).toEqual([expect.stringContaining('FileSize')]);
    expect((await sent('abcde')).body).toMatchObject({ status: 413, detail: expect.stringContaining('fileBytes') });
    expect([(await sent('')).status, (await sent('a', 'text/plain')).status]).toEqual([400, 415]);
  });

  test.each(['image/png', 'text/plain', JSON_TYPE])(
    'a schema for files gets an upload of the type %s',
    async (type) => {
      const file = part('name="value"; filename="a"', '{}', `Content-Type: ${type}`);
      const outcome = async (value, request) => (await (await serve(value))('/', request)).body;
      expect(await outcome(RequestPart(z.file()), multipart(file))).toBe('a: {}');
      expect(await outcome(RequestPart(z.array(z.file())), multipart(file))).toEqual(['a: {}']);
      expect(await outcome(RequestPart(ListOf(z.file())), multipart(file, file))).toEqual(['a: {}', 'a: {}']);
      expect(await outcome(RequestBody(z.file(), { consumes: [type] }), typed('{}', type))).toBe(': {}');
    },
  );

  test('a schema that does not show its shape gets a file that cannot be JSON', async () => {
    const send = await serve(RequestPart(z.custom((value) => value instanceof File)));
    expect((await send('/', multipart(part('name="value"; filename="a"', 'b', 'Content-Type: image/png')))).body).toBe(
      'a: b',
    );
  });

  test('a form is not taken for one File, and neither is JSON that consumes does not list', async () => {
    const send = await serve(RequestBody(File));
    const requests = [multipart(part('name="a"', 'b')), { form: 'a=b' }, { json: {} }, typed('a', 'text/csv')];
    const answers = await Promise.all(requests.map((request) => send('/', request)));
    expect(answers.map(({ status }) => status)).toEqual([415, 415, 415, 200]);
  });

  test.each(['_roles[]=on', '_roles=on', '!roles[]=x', 'roles[]='])(
    '%s cannot change a disallowed list',
    async (form) => {
      class User {
        @Field(ListOf(String)) roles = ['admin'];
      }
      for (const pattern of ['roles[]', 'roles', 'roles[*]']) {
        const options = { initBinder: (binder) => binder.setDisallowedFields(pattern) };
        const send = await serve(ModelAttribute(User, { target: () => new User() }), { options });
        expect((await send('/', { form })).body, pattern).toEqual({ roles: ['admin'] });
      }
    },
  );

  test('a file input that was left empty is no file, whether or not its part has a file name', async () => {
    const send = await serve(RequestParam(File, { required: false }));
    for (const disposition of ['name="value"; filename=""', 'name="value"']) {
      const { status, body } = await send(
        '/',
        multipart(part(disposition, '', 'Content-Type: application/octet-stream')),
      );
      expect([status, body]).toEqual([200, null]);
    }
  });

  test('a form that does not name the choice of a stored OneOf is read by the stored one', async () => {
    class Card {
      @Field(Int) days;
    }
    class Invoice {
      @Field(ListOf(Int)) days;
    }
    class Order {
      @Field(OneOf('kind', { card: Card, invoice: Invoice })) pay;
    }
    const target = () => Object.assign(new Order(), { pay: new Invoice() });
    const send = await serve(RequestBody(Order, { target, consumes: [URLENCODED] }));
    expect((await send('/', { form: 'pay.days=5&pay.days=6' })).body.pay.days).toEqual([5, 6]);
    expect((await send('/', { form: 'pay.days[1]=6&pay.days[0]=5' })).body.pay.days).toEqual([5, 6]);
    expect((await send('/', { form: 'pay.kind=card&pay.days=5&pay.days=5' })).body.pay.days).toBe(5);
  });
});

describe.each(hosts.filter(({ family }) => family === 'express'))('$name', (host) => {
  const { json, text, urlencoded } = host.express;
  const behind = (parser, value) => host.route({ value }, { before: [parser], handler: (args) => shown(args.value) });
  const strings = ['[INFO] done\n', '[1]\n', '{"a":1}', '12', '', '{a', 'é\t'];

  test('a JSON string is the same behind a JSON parser and behind a text parser', async () => {
    const [parsed, unparsed] = [json({ strict: false }), text({ type: '*/*' })];
    for (const parser of [parsed, unparsed]) {
      const send = await behind(parser, RequestBody(String));
      for (const value of [...strings, '"a"']) {
        for (const mark of ['', '\uFEFF']) {
          expect((await send('/', typed(mark + JSON.stringify(value), JSON_TYPE))).body).toBe(value);
        }
      }
    }
    const send = await behind(parsed, RequestBody(String));
    for (const value of strings) expect((await send('/', gzipped(JSON.stringify(value)))).body).toBe(value);
    expect((await (await behind(parsed, RequestBody(Json)))('/', { json: strings[0] })).body).toBe(strings[0]);
  });

  test('a string whose quotes may or may not be its own is refused, unless the raw body was kept', async () => {
    const verify = (req, _, bytes) => (req.rawBody = bytes);
    const outcome = async (parser, body) =>
      (await (await behind(parser, RequestBody(String)))('/', gzipped(body))).body;
    expect((await outcome(json({ strict: false }), '"\\"a\\""')).detail).toContain('rawBody');
    expect(await outcome(json({ strict: false, verify }), '"\\"a\\""')).toBe('"a"');
    expect(await outcome(text({ type: '*/*', verify }), '"a"')).toBe('a');
  });

  test('a list after a byte order mark binds behind a text parser', async () => {
    const send = await behind(text({ type: '*/*' }), RequestBody(ListOf(Int)));
    expect((await send('/', typed('\uFEFF[1,2]', JSON_TYPE))).body).toEqual([1, 2]);
  });

  test('a date that middleware has put in a parsed form binds', async () => {
    const toDate = (req, _, next) => next(void (req.body.value = new Date(0)));
    const send = await host.route({ value: RequestParam(Date) }, { before: [urlencoded({ extended: false }), toDate] });
    expect((await send('/', { form: 'value=x' })).body).toEqual({ value: '1970-01-01T00:00:00.000Z' });
  });

  test('a local file is not taken for an upload that a storage engine has sent elsewhere', async () => {
    const storage = {
      _handleFile: (_, file, done) =>
        file.stream.resume().on('end', () => done(null, { path: import.meta.filename, size: 2 })),
      _removeFile: (_, file, done) => done(null),
    };
    const send = await behind(multer({ storage }).any(), RequestParam(File));
    expect((await send('/', multipart(part('name="value"; filename="a"', 'hi')))).status).toBe(500);
  });
});

describe.each(hosts.filter(({ family }) => family === 'koa'))('$name', (host) => {
  test.each([
    ['@koa/bodyparser', bodyParser],
    ['koa-body', koaBody],
  ])('an empty body in chunks passes %s after bind', async (_, parser) => {
    const use = [host.bind({ value: RequestBody(Json, { required: false }) }), parser()];
    const { port } = await host.app({ routes: [{ use }] });
    const headers = { 'content-type': JSON_TYPE, 'transfer-encoding': 'chunked' };
    const [response] = await once(httpRequest({ host: '127.0.0.1', port, method: 'POST', headers }).end(), 'response');
    expect(response.statusCode).toBe(200);
  });

  const untilReset = (ctx, next) => once(ctx.req, 'close').then(next);

  test.each([
    ['while bind reads it', []],
    ['before bind begins', [untilReset]],
    ['behind @koa/bodyparser', [bodyParser()]],
    ['behind koa-body', [koaBody()]],
  ])('an HTTP/2 body that a reset with NO_ERROR cuts short %s is refused', async (_, before) => {
    class Payment {
      @Field(Int) amount;
    }
    const [handler, started, ended] = [vi.fn(), vi.fn(), vi.fn()];
    const watch = (_ctx, next) => (started(), next().finally(ended));
    const routes = [{ use: [host.bind({ payment: ModelAttribute(Payment) })], handler }];
    const server = createServer(host.listener({ before: [watch, ...before], routes })).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => void (client.destroy(), server.close()));
    // With trailers to wait for, Node's client does not end the body before it resets the stream.
    const stream = client.request({ ':method': 'POST', 'content-type': URLENCODED }, { waitForTrailers: true });
    stream.on('wantTrailers', () => {}).write('amount=10');
    await vi.waitFor(() => expect(started).toHaveBeenCalled());
    stream.close(constants.NGHTTP2_NO_ERROR);
    await vi.waitFor(() => expect(ended).toHaveBeenCalled());
    expect(handler).not.toHaveBeenCalled();
  });
});
