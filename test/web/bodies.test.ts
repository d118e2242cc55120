import { once } from 'node:events';
import { connect } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { Decimal, Field, Json, ListOf, ModelAttribute, RequestBody } from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';

class Payment {
  @Field(String) word;
  @Field(Decimal) amount;
  @Field(ListOf(BigInt)) ids;
  @Field(Json) extra;
  @Field(File) file;
}

const typed = (body, type = 'application/json', encoding?) => ({
  body,
  headers: { 'content-type': type, ...(encoding && { 'content-encoding': encoding }) },
});
const JSON_TEXT = '{"word":"漢字"}';
const MULTIPART = 'multipart/form-data; boundary=x';
const part = (disposition, content) => `--x\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;

async function rawPost(port, type, length) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  socket.write(
    `POST / HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n\r\n`,
  );
  return socket;
}

describe.each(hosts)('$name', (host) => {
  const post = async (request, resolver = RequestBody) =>
    (await host.route({ value: resolver(Payment) }))('/', request);

  test.each([
    ['UTF-16 with a mark', typed(iconv.encode(JSON_TEXT, 'utf-16'))],
    ['big-endian UTF-16 without one', typed(iconv.encode(JSON_TEXT, 'utf-16be'), 'application/json; charset=UTF-16')],
    ['GBK', typed(iconv.encode(JSON_TEXT, 'gbk'), 'application/json; charset="gbk"')],
    ['a +json type', typed(JSON_TEXT, 'Application/merge-patch+JSON')],
    ['gzip', typed(gzipSync(JSON_TEXT), undefined, 'gzip')],
    ['deflate', typed(deflateSync(JSON_TEXT), undefined, 'deflate')],
    ['raw deflate', typed(deflateRawSync(JSON_TEXT), undefined, 'deflate')],
    ['brotli', typed(brotliCompressSync(JSON_TEXT), undefined, 'br')],
  ])('JSON in %s is read', async (_, request) => {
    expect((await post(request)).body).toEqual({ value: { word: '漢字' } });
  });

  test.each([
    ['malformed JSON', typed('{"word": secret}'), RequestBody, 400, /^The body is not valid JSON(?!.*secret)/],
    ['an array for a class', typed('[]'), RequestBody, 400, /must be a JSON object/],
    ['Latin-1 sent as UTF-8', typed(Buffer.from('{"word":"é"}', 'latin1')), RequestBody, 400, /not valid UTF-8/],
    ['the same in a form', { form: 'word=%E9' }, ModelAttribute, 400, /not valid UTF-8/],
    [
      'a cut gzip stream',
      typed(gzipSync(JSON_TEXT).subarray(0, 20), undefined, 'gzip'),
      RequestBody,
      400,
      /not valid gzip/,
    ],
    ['a cut multipart body', typed(part('name="word"', 'a'), MULTIPART), ModelAttribute, 400, /closing boundary/],
    ['no boundary', typed('a', 'multipart/form-data'), ModelAttribute, 400, /no boundary/],
    ['a form for JSON', { form: 'word=a' }, RequestBody, 415, /x-www-form-urlencoded.*application\/json/],
    ['an unknown charset', typed('{}', 'application/json; charset=klingon'), RequestBody, 415, /klingon/],
    ['an unknown compression', typed('{}', undefined, 'lzma'), RequestBody, 415, /lzma/],
  ])('%s is refused with its cause', async (_, request, resolver, status, detail) => {
    expect((await post(request, resolver)).body).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  test('Decimal and BigInt keep every digit of a JSON number', async () => {
    const { body } = await post(
      typed('{"word":"\\"1.0\\\\","amount":12345678901234567890.10,"ids":[9007199254740993,1e2],"extra":{"n":1.50}}'),
    );
    expect(body.value).toEqual({
      word: '"1.0\\',
      amount: '12345678901234567890.10',
      ids: ['9007199254740993', '100'],
      extra: { n: 1.5 },
    });
  });

  test('a multipart body may arrive a byte at a time', async () => {
    const { port } = await host.route(
      { value: ModelAttribute(Payment) },
      { handler: async ({ value }) => [value.word, await value.file.text()] },
    );
    const bytes = Buffer.from(
      `${part('name="word"', 'é\r\n--')}${part('name="file"; filename="a"', '\r\n-x')}--x--\r\n`,
    );
    const socket = await rawPost(port, MULTIPART, bytes.length);
    const answer = socket.toArray();
    for (const byte of bytes)
      await new Promise((resolve) => socket.write(Buffer.of(byte), () => setTimeout(resolve, 1)));
    expect(Buffer.concat(await answer).toString()).toContain(JSON.stringify(['é\r\n--', '\r\n-x']));
  });

  test.each([
    ['application/json', RequestBody, '{"a'],
    [MULTIPART, ModelAttribute, part('name="file"; filename="a"', 'a')],
  ])('a client that leaves in the middle of %s ends its request', async (type, resolver, start) => {
    const errors = [];
    const handler = vi.fn();
    const bound = host.bind({ value: resolver(Payment) }, { onError: 'throw' });
    const watched =
      host.family === 'koa'
        ? (ctx, next) => bound(ctx, next).catch((error) => errors.push(error.code))
        : (req, res) => bound(req, res, (error) => errors.push(error?.code));
    const { port, server } = await host.app({ routes: [{ use: [watched], handler }] });
    const socket = await rawPost(port, type, 1000);
    socket.write(start);
    await once(server, 'request');
    socket.destroy();
    await vi.waitFor(() => expect(errors).toEqual(['HttpMessageNotReadable']), 10_000);
    expect(handler).not.toHaveBeenCalled();
  });
});
