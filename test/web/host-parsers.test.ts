import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import { koaBody } from 'koa-body';
import multer from 'multer';
import { Field, Int, ListOf, Min, ModelAttribute, RequestBody, Valid } from 'bindwell';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { formData } from '../support/outcomes.js';

class Line {
  @Field(Int) @Min(1) count;
}
class Order {
  @Field(String) name;
  @Field(ListOf(String)) tags;
  @Field(ListOf(Line)) @Valid() lines;
  @Field(Line) @Valid() first;
  @Field(Boolean) gift;
  @Field(BigInt) big;
  @Field(ListOf(File)) files;
}

const parsersOf = ({ family, express }, uploadDir) =>
  family === 'express'
    ? [
        [express.json(), express.urlencoded({ extended: true }), multer().any()],
        [
          express.raw({ type: 'application/json' }),
          express.urlencoded({ extended: false }),
          multer({ dest: uploadDir }).fields([{ name: 'files' }]),
        ],
      ]
    : [[bodyParser(), koaMulter().any()], [koaBody({ multipart: true, formidable: { uploadDir } })]];

const requests = [
  ['/json', { json: { name: 'é', lines: [{ count: '2' }], tags: 'a' } }],
  ['/json', { json: { lines: [{ count: 0 }], first: 1 } }],
  ['/json', { method: 'POST', body: '', headers: { 'content-type': 'application/json' } }],
  ['/json', { form: 'name=a' }],
  [
    '/form?tags=q',
    { form: 'name=%C3%A9&tags=a%2Cb&tags=c&lines[0][count]=1&lines[1][count]=2&first.count=3&_gift=on' },
  ],
  ['/form', { form: 'name=a&name=b&first[count]=0&tags[]=a' }],
  [
    '/form',
    {
      multipart: formData(
        ['name', 'é'],
        ['lines[0][count]', '1'],
        ['first.count', '2'],
        ['tags', 'a'],
        ['tags', 'b'],
        ['files', new File(['one'], 'résumé.txt', { type: 'text/plain' })],
      ),
    },
  ],
];

describe.each(hosts)('$name', (host) => {
  const handler = async ({ order }) => ({
    order,
    texts: await Promise.all(order.files?.map((file) => file.text()) ?? []),
  });
  const serve = (before, problems?) =>
    host.app({
      before,
      problems,
      routes: Object.entries({ '/json': RequestBody, '/form': ModelAttribute }).map(([path, from]) => ({
        path,
        handler,
        use: [host.bind({ order: from(Order, Valid()) })],
      })),
    });

  test.each([0, 1])('the results are the same behind set %i of body parsers', async (index) => {
    const uploadDir = mkdtempSync(join(tmpdir(), 'bindwell-'));
    onTestFinished(() => rmSync(uploadDir, { recursive: true }));
    const answers = (send) => Promise.all(requests.map(async ([path, request]) => (await send(path, request)).body));
    const alone = await answers(await serve([]));
    expect(alone.map(({ status = 200 }) => status)).toEqual([200, 400, 400, 415, 200, 400, 200]);
    expect(await answers(await serve(parsersOf(host, uploadDir)[index]))).toEqual(alone);
  });

  test('a number that another parser may have rounded is refused', async () => {
    const send = await serve(parsersOf(host)[0]);
    expect(
      (await send('/json', { body: '{"big":9007199254740993}', headers: { 'content-type': 'application/json' } })).body
        .errors[0].message,
    ).toMatch(/send it as text/);
  });

  test("problems() answers a parser's own errors", async () => {
    const send = await serve(parsersOf(host)[0], {});
    expect((await send('/json', { body: '{', headers: { 'content-type': 'application/json' } })).body.code).toBe(
      'HttpMessageNotReadable',
    );
    expect((await send('/json', { json: { name: 'x'.repeat(2_000_000) } })).body).toMatchObject({
      status: 413,
      code: 'LimitExceeded',
    });
  });

  test.each([0, 1])('problems() answers a broken upload or stream behind set %i', async (index) => {
    const send = await serve(parsersOf(host, tmpdir())[index], {});
    const cut = {
      body: '--x\r\nContent-Disposition: form-data; name="name"\r\n\r\na',
      headers: { 'content-type': 'multipart/form-data; boundary=x' },
    };
    const notGzip = { body: 'not gzip', headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' } };
    expect([(await send('/form', cut)).body.status, (await send('/json', notGzip)).body.status]).toEqual([400, 400]);
  });

  test.runIf(host.family === 'koa')("a form in another charset is read behind Koa's parser", async () => {
    const send = await serve(parsersOf(host)[0]);
    const headers = { 'content-type': 'application/x-www-form-urlencoded; charset=GBK' };
    expect((await send('/form', { form: 'name=%D6%D0', headers })).body.order).toEqual({ name: '中' });
  });

  test("a huge index in multer's sparse array is past the limit", async () => {
    const send = await serve(parsersOf(host)[0]);
    expect((await send('/form', { multipart: formData(['tags[1000000000]', 'a']) })).body.detail).toContain('listGaps');
  });

  test('a parsed body is left as it was', async () => {
    const options = { initBinder: (binder) => binder.setDisallowedFields('gift') };
    const send = await host.route(
      { order: RequestBody(Order, Valid()) },
      {
        options,
        before: parsersOf(host)[0],
        handler: (_, request) => (host.family === 'koa' ? request.request : request).body,
      },
    );
    const json = { lines: [{ count: '2' }], gift: true, extra: 1 };
    expect((await send('/', { json })).body).toEqual(json);
  });
});
