import { randomBytes } from 'node:crypto';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Field, ListOf, ModelAttribute, RequestParam, RequestPart } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { withDefaultLimits } from '../../src/core/limits.js';
import { readForm } from '../../src/web/bodies/form.js';
import { hosts } from '../support/hosts.js';
import { MULTIPART, exchangeOf, multipart, part, shown, typed } from './requests.js';

class Note {
  @Field(String) text;
}
class Post extends Note {
  @Field(File) file;
}

const BASE64 = 'Content-Transfer-Encoding: base64';
const QUOTED = 'Content-Transfer-Encoding: Quoted-Printable';
const BINARY = 'Content-Type: application/octet-stream';
const FILE = 'name="file"; filename="a"';
const named = (parameters) => [part(`name="file"; ${parameters}`, 'hi')];
const MIB = 1024 * 1024;

const inBrotli = ({ body }) =>
  typed(brotliCompressSync(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } }), MULTIPART, {
    'content-encoding': 'br',
  });
const bomb = (name, fill) =>
  inBrotli(
    multipart(part('name="text"', 'a'), ...Array(4).fill(part(`name="${name}"; filename="a"`, fill.repeat(8 * MIB)))),
  );
const bombs = { zeros: bomb('bomb', '\0'), lineBreaks: bomb('bomb', '\r') };

describe.each(hosts)('$name', (host) => {
  const post = async (request, model = Post, options?) =>
    (await host.route({ post: ModelAttribute(model) }, { options, handler: (args) => shown(args.post) }))('/', request);

  test.each([
    ['a file in base64', [part(FILE, 'aG\r\nk=', BASE64)], { file: 'a: hi' }],
    ['text in quoted-printable', [part('name="text"', 'caf=C3=\r\n=A9', QUOTED)], { text: 'café' }],
    ['a bare quote in a file name', named('filename="5" disk.txt"'), { file: '5" disk.txt: hi' }],
    ['an escaped quote in a file name', named('filename="a\\";b%22.txt"'), { file: 'a";b".txt: hi' }],
    ['a Windows path', named('filename="C:\\dir\\a.txt"'), { file: 'a.txt: hi' }],
    ['names without quotes', [part('NAME=file; FileName = a b.txt ;', 'hi')], { file: 'a b.txt: hi' }],
    ['a filename* in Latin-1', named("filename*=iso-8859-1''caf%E9.txt"), { file: 'café.txt: hi' }],
    ['a filename* before a filename', named("filename*=UTF-8'en'%E2%82%AC+1; filename=e"), { file: '€+1: hi' }],
    ['a filename beside a broken filename*', named("filename=e; filename*=klingon''a"), { file: 'e: hi' }],
    ['a folded header', [part('name="file";\r\n\tfilename="a"', 'hi')], { file: 'a: hi' }],
    ['a binary part with no file name', [part('name="file"', '\xff\xfe\0', BINARY)], { file: ': \xff\xfe\0' }],
    ['such a part with no type', [part('name="file"', '\x89PNG')], { file: ': \x89PNG' }],
    ['such a part that nothing takes', [part('name="other"', '\x89'), part('name="text"', 'a')], { text: 'a' }],
    ['a large one that nothing takes', [part('name="other"', '\x89'.repeat(2 * MIB), BINARY)], {}],
    ['text with a binary type', [part('name="text"', 'a', BINARY)], { text: 'a' }],
    ['text with a zero byte', [part('name="text"', 'a\0')], { text: 'a\0' }],
    [
      "a part's own charset",
      [part('name="text"', '\xd6\xd0', 'Content-Type: text/plain; charset=GBK')],
      { text: '中' },
    ],
    [
      'a _charset_ field after the text',
      [part('name="text"', '\x80'), ...named('filename="\xe9"'), part('name="_charset_"', 'windows-1252')],
      { text: '€', file: 'é: hi' },
    ],
  ])('%s is read', async (_, parts, expected) => {
    expect((await post(multipart(...parts))).body).toEqual(expected);
  });

  test.each([
    ['an unknown part encoding', [part(FILE, 'a', 'Content-Transfer-Encoding: x-uue')], 'Content-Transfer-Encoding'],
    ['broken base64', [part(FILE, 'a*k=', BASE64)], 'Content-Transfer-Encoding'],
    ['base64 that goes on after its padding', [part(FILE, 'aGk=aGk=', BASE64)], 'Content-Transfer-Encoding'],
    ['broken quoted-printable', [part(FILE, '=zz', QUOTED)], 'Content-Transfer-Encoding'],
    ['a quote that is not closed', named('filename="a'), 'Content-Disposition'],
    ['a missing semicolon', [part('name="file" filename="a"', 'hi')], 'Content-Disposition'],
    ['two file names', named('filename="a"; filename="b"'), 'Content-Disposition'],
    ['a filename* that cannot be read', named("filename*=utf-8''%E9"), 'Content-Disposition'],
    ['a part with no name', [part('filename="a"', 'hi')], 'Content-Disposition'],
    ['a part with no disposition', [Buffer.from('--x\r\nA: b\r\n\r\nhi\r\n')], 'Content-Disposition'],
    ['headers with no end', [Buffer.from('--x\r\nContent-Disposition: form-data; name=text\r\n')], 'headers'],
    ['bytes for a text field', [part('name="text"', '\x89', BINARY)], 'not valid UTF-8'],
  ])('%s is a 400 that says why', async (_, parts, cause) => {
    expect((await post(multipart(...parts))).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining(cause),
    });
  });

  test.each([
    ['line feeds alone', '--x\nContent-Disposition: form-data; name=text\n\na\n--x--\n', 'CRLF'],
    [
      'another boundary',
      '--y\r\nContent-Disposition: form-data; name=text\r\n\r\na\r\n--y--',
      'no line has the boundary',
    ],
    ['no end', String(part('name=text', 'a')), 'before its closing boundary'],
  ])('a body with %s is a 400 that says so', async (_, body, cause) => {
    expect((await post(typed(body, MULTIPART))).body.detail).toContain(cause);
  });

  test('a file that stands for text or JSON is read in the charset of its part', async () => {
    const send = await host.route({ csv: RequestPart(String), note: RequestPart(Note) });
    const request = multipart(
      part('name="csv"; filename="a"', 'caf\xe9', 'Content-Type: text/csv; charset=windows-1252'),
      part('name="note"; filename="b"', '{"text":"\xd6\xd0"}', 'Content-Type: application/json; charset=GBK'),
    );
    expect((await send('/', request)).body).toEqual({ csv: 'café', note: { text: '中' } });
  });

  test.each([
    ['{"text":NaN}', 'unexpected "N"'],
    ['```json', 'unexpected "`"'],
  ])('the JSON part %s is a 400 that names the first wrong character', async (text, cause) => {
    const send = await host.route({ note: RequestPart(Note) });
    expect((await send('/', multipart(part('name="note"', text)))).body.detail).toContain(cause);
  });

  test('a file that no argument takes is an unknown field', async () => {
    const { errors } = await post(multipart(part('name="stray"; filename="a"', 'hi')), Note, {
      unknownFields: 'reject',
    });
    expect(errors).toEqual([expect.stringMatching(/^stray /)]);
  });

  test('a later bind finds the files that the first did not take', async () => {
    const use = [host.bind({ note: ModelAttribute(Note) }), host.bind({ later: RequestPart(File) })];
    const send = await host.app({ routes: [{ use, handler: ({ later }) => later.size }] });
    expect((await send('/', multipart(part('name="later"; filename="a"', 'a'.repeat(2 * MIB))))).body).toBe(2 * MIB);
  });

  test('a later bind holds the form to its own limits', async () => {
    const use = [
      host.bind({ post: ModelAttribute(Post) }),
      host.bind({ file: RequestParam(File) }, { limits: { fileBytes: 1 } }),
    ];
    expect((await (await host.app({ routes: [{ use }] }))('/', multipart(part(FILE, 'hi')))).status).toBe(413);
  });

  test('a compression bomb that no argument takes is passed over', async () => {
    expect((await post(bombs.zeros, Note)).body).toEqual({ text: 'a' });
  });

  test('a compression bomb that would have to be kept or searched is a 413', async () => {
    const send = await host.route({ bomb: RequestPart(ListOf(File)) });
    expect([(await send('/', bombs.zeros)).status, (await post(bombs.lineBreaks, Note)).status]).toEqual([413, 413]);
  });

  test.each([
    [BASE64, '\r\n'],
    [QUOTED, '=\n'],
  ])('padding without end is a 413 under %s', async (encoding, padding) => {
    const limits = { fileBytes: 1000, bodyBytes: 1000 };
    const { body } = await post(multipart(part(FILE, padding.repeat(2000), encoding)), Post, { limits });
    expect(body).toMatchObject({ status: 413, detail: expect.stringContaining('Content-Transfer-Encoding') });
  });

  test('compressed data that goes on without any content is a 413', async () => {
    const emptyBlocks = Buffer.alloc(2_000_000, Buffer.of(0, 0, 0, 0xff, 0xff));
    expect((await post(typed(emptyBlocks, MULTIPART, { 'content-encoding': 'deflate' }))).status).toBe(413);
  });

  test.each(['gzip', 'br'])('a large upload that %s cannot shrink arrives', async (coding) => {
    const request = multipart(part(FILE, randomBytes(3 * MIB)));
    const sent =
      coding === 'br' ? inBrotli(request) : typed(gzipSync(request.body), MULTIPART, { 'content-encoding': coding });
    expect(
      (await (await host.route({ file: RequestPart(File) }, { handler: ({ file }) => file.size }))('/', sent)).body,
    ).toBe(3 * MIB);
  });

  test('one empty text part is no file for a required list', async () => {
    const send = await host.route({ files: RequestPart(ListOf(File)) });
    expect((await send('/', multipart(part('name="files"', '')))).errors).toEqual(['files required']);
  });

  test('a compressed upload arrives whole', async () => {
    const content = randomBytes(300_000).toString('hex');
    const request = typed(gzipSync(multipart(part(FILE, content)).body), MULTIPART, { 'content-encoding': 'gzip' });
    expect((await post(request)).body.file === `a: ${content}`).toBe(true);
  });
});

const read = (chunks, expectedAt) =>
  readForm(exchangeOf(chunks, MULTIPART), { limits: withDefaultLimits(), expectedAt });

test('of compressed files that the route does not declare, no more is kept than the limits allow', async () => {
  const exchange = exchangeOf([bombs.zeros.body], MULTIPART, { 'content-encoding': 'br' });
  const [, first, ...others] = await readForm(exchange, { limits: withDefaultLimits(), expectedAt: () => undefined });
  expect([(await first.value.arrayBuffer()).byteLength, others.length]).toEqual([8 * MIB, 3]);
  for (const { value } of others) await expect(value.text()).rejects.toThrow('was not kept');
});

test('encoded content is the same wherever the chunks are cut', async () => {
  const encoders = {
    [BASE64]: (bytes) => bytes.toString('base64').replace(/.{7}/g, '$&\r\n'),
    [QUOTED]: (bytes) => bytes.toString('hex').replace(/../g, (hex) => `=${hex}${hex < '4' ? '=\r\n' : ''}`),
  };
  const header = fc.constantFrom(BASE64, QUOTED);
  await fc.assert(
    fc.asyncProperty(fc.uint8Array(), header, fc.integer({ min: 1, max: 9 }), async (bytes, encoding, size) => {
      const { body } = multipart(part(FILE, encoders[encoding](Buffer.from(bytes)), encoding));
      const chunks = Array.from({ length: Math.ceil(body.length / size) }, (_, n) =>
        body.subarray(n * size, (n + 1) * size),
      );
      const [{ value }] = await read(chunks, () => 'file');
      expect(new Uint8Array(await value.arrayBuffer())).toEqual(bytes);
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('a damaged body is read or refused, and never hangs or fails in another way', async () => {
  const piece = fc.constantFrom(
    '--x',
    '\r\n--x',
    '--',
    '-',
    '\r\n',
    '\r\n\r\n',
    'a',
    part('name=a', '').toString(),
    part(FILE, 'b').toString(),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 12 }), fc.boolean(), async (pieces, isWhole) => {
      const chunks = (isWhole ? [pieces.join('')] : pieces).map((text) => Buffer.from(text));
      const outcome = await read(chunks, () => 'any').then(
        () => 200,
        (error) => error.status ?? error,
      );
      expect([200, 400]).toContain(outcome);
    }),
    { seed: 7, numRuns: 1500 },
  );
});

test('files that the route does not declare wait on disk once they pass the size of one file', async () => {
  const stray = part('name="stray"; filename="a"', 'a'.repeat(600));
  const exchange = exchangeOf([multipart(stray, stray, stray, part(FILE, 'b')).body], MULTIPART);
  const limits = withDefaultLimits({ fileBytes: 1000 });
  const entries = await readForm(exchange, { limits, expectedAt: ([name]) => (name === 'file' ? 'file' : undefined) });
  const outcome = ({ value }) =>
    value.text().then(
      ({ length }) => length,
      () => 'deleted',
    );
  const sizes = () => Promise.all(entries.map(outcome));
  expect(await sizes()).toEqual([600, 600, 600, 1]);
  exchange.serverResponse.emit('finish');
  await expect.poll(sizes).toEqual([600, 600, 'deleted', 1]);
});
