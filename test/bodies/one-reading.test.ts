import { gzipSync } from 'node:zlib';
import { bodyParser } from '@koa/bodyparser';
import { koaBody } from 'koa-body';
import { Field, Json, ModelAttribute, RequestBody } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { withDefaultLimits } from '../../src/core/limits.js';
import { readBytes, readJson, readText } from '../../src/web/bodies/body.js';
import { readForm } from '../../src/web/bodies/form.js';
import { hosts } from '../support/hosts.js';
import { URLENCODED, exchangeOf, multipart, part, shown, typed } from './requests.js';

class Note {
  @Field(String) text;
}

const JSON_TYPE = 'application/json';
const bodies = [
  ['JSON', typed('{ "text": "a" }', JSON_TYPE), RequestBody(Note)],
  ['a form', typed('text=%61', URLENCODED), ModelAttribute(Note)],
  ['multipart', multipart(part('name="text"', 'a')), ModelAttribute(Note)],
];

describe.each(hosts)('$name', (host) => {
  const serve = (binds, before = []) =>
    host.app({ before, routes: [{ use: binds.map((args) => host.bind(args)), handler: shown }] });
  const bytes = RequestBody(Buffer);

  test.each(bodies)('%s gives its bytes and its fields, in any order and in any bind', async (_, request, note) => {
    for (const binds of [[{ bytes, note }], [{ note, bytes }], [{ bytes }, { note }], [{ note }, { bytes }]]) {
      const send = await serve(binds);
      expect((await send('/', request)).body).toEqual({ bytes: String(request.body), note: { text: 'a' } });
    }
  });

  test('the bytes are those of the inflated body', async () => {
    const request = typed(gzipSync(Buffer.of(0xff, 0)), 'image/png', { 'content-encoding': 'gzip' });
    expect((await (await serve([{ bytes }]))('/', request)).body).toEqual({ bytes: '\xff\0' });
  });

  test('a parser that has kept the raw body gives the bytes that were sent', async () => {
    const verify = (req, _, raw) => (req.rawBody = raw);
    const parsers =
      host.family === 'koa' ? [bodyParser(), koaBody({ includeUnparsed: true })] : [host.express.json({ verify })];
    for (const parser of parsers) {
      const send = await serve([{ bytes, note: RequestBody(Note) }], [parser]);
      for (const text of ['{ "text": "é" }', '\uFEFF{"text":"é"}']) {
        const sent = Buffer.from(text).toString('latin1');
        expect((await send('/', typed(text, JSON_TYPE))).body).toEqual({ bytes: sent, note: { text: 'é' } });
      }
    }
  });

  test('a parser that has not kept the raw body is a server error', async () => {
    const send = await serve([{ bytes }], [host.family === 'koa' ? koaBody() : host.express.json()]);
    expect((await send('/', { json: { a: 1 } })).status).toBe(500);
  });

  test('a later bind holds JSON to its own limits', async () => {
    for (const [limits, status] of [
      [{ depth: 1 }, 400],
      [{ bodyBytes: 3 }, 413],
    ]) {
      const use = [host.bind({ first: RequestBody(Json) }), host.bind({ second: RequestBody(Json) }, { limits })];
      expect((await (await host.app({ routes: [{ use }] }))('/', { json: [[1]] })).status).toBe(status);
    }
  });
});

const limits = withDefaultLimits();

test('readers that start together share the stream, and later ones need no promise', async () => {
  const exchange = exchangeOf([Buffer.from('[1'), Buffer.from(']')], JSON_TYPE);
  const readAll = () => [readJson, readText, readBytes].map((read) => read(exchange, limits));
  const expected = [{ value: [1], text: '[1]' }, '[1]', Buffer.from('[1]')];
  expect(await Promise.all(readAll())).toEqual(expected);
  expect(readAll()).toEqual(expected);
  expect(readForm(exchange, { limits, expectedAt: () => 'any' })).toEqual([]);
});

test('the error for bytes that a parser has not kept names the fix', () => {
  const exchange = { ...exchangeOf([], JSON_TYPE), parsed: () => ({ body: { a: 1 }, files: () => [], raw() {} }) };
  expect(() => readBytes(exchange, limits)).toThrow(/Put bind before the parser.*rawBody/);
});

test('a body that comes a byte at a time keeps its order', async () => {
  const sent = Buffer.from(Array.from({ length: 5000 }, (_, index) => index % 251));
  const chunks = [...sent].map((byte) => Buffer.of(byte));
  expect((await readBytes(exchangeOf(chunks, 'image/png'), limits)).equals(sent)).toBe(true);
});
