import { BindingResultOf, Field, Int, RequestBody, RequestError, RequestParam } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';

const errorResponse = {
  status: 422,
  body: (problem, request) => ({ said: `${request.method} ${problem.status} ${problem.code}` }),
};
const args = { it: RequestBody(model({ id: Field(Int) })) };
const broken = { body: '{', headers: { 'content-type': 'application/json' } };
const summary = ({ status, headers, body }) => [status, headers['content-type'].split(';')[0], body.said];

describe.each(hosts)('$name', (host) => {
  test.each([
    ['a route', { options: { errorResponse } }],
    ['problems()', { options: { onError: 'throw' }, problems: { errorResponse } }],
    ['a route that throws', { options: { errorResponse, onError: 'throw' }, problems: {} }],
  ])('the format of %s shapes every error, and its status is that of invalid arguments', async (_, setUp) => {
    const send = await host.route(args, setUp);
    expect(
      (await Promise.all([{ json: { id: 'x' } }, broken, { form: 'a' }].map((one) => send('/', one)))).map(summary),
    ).toEqual([
      [422, 'application/json', 'POST 422 MethodArgumentNotValid'],
      [400, 'application/json', 'POST 400 HttpMessageNotReadable'],
      [415, 'application/json', 'POST 415 HttpMediaTypeNotSupported'],
    ]);
  });

  test('problems drops the headers that middleware set for a body, and keeps one that restricts caches', async () => {
    const set = { 'Content-Encoding': 'gzip', 'Cache-Control': 'private' };
    const setting =
      host.family === 'koa' ? (ctx, next) => (ctx.set(set), next()) : (_req, res, next) => (res.set(set), next());
    const { status, headers } = await (
      await host.route({ page: RequestParam(Int) }, { before: [setting], options: { onError: 'throw' }, problems: {} })
    )();
    expect([status, headers['content-encoding'], headers['cache-control']]).toEqual([400, undefined, 'private']);
  });

  test('a status alone keeps the problem format', async () => {
    const { headers, body } = await (
      await host.route(args, { options: { errorResponse: { status: 422 } } })
    )('/', { json: { id: 'x' } });
    expect([headers['content-type'], body.status, body.title]).toEqual([
      'application/problem+json; charset=utf-8',
      422,
      'Unprocessable Content',
    ]);
  });

  test("a result that the handler throws is answered in the route's format", async () => {
    const setUp = { options: { errorResponse }, problems: {}, handler: ({ result }) => result.throwIfErrors() };
    const send = await host.route({ id: RequestParam(Int), result: BindingResultOf() }, setUp);
    expect(summary(await send('/'))).toEqual([422, 'application/json', 'GET 422 MethodArgumentNotValid']);
  });

  test('a RequestError of your own is answered as a problem', async () => {
    const handler = () => Promise.reject(new RequestError(403, 'NotYours', 'Ask its owner.'));
    const { status, body } = await (await host.route({}, { problems: {}, handler }))('/');
    expect([status, body]).toMatchObject([403, { title: 'Forbidden', code: 'NotYours', detail: 'Ask its owner.' }]);
  });

  test.each([
    ['text/html', '<p>Nö</p>', '<p>Nö</p>'],
    ['application/vnd.api+json', { errors: [] }, '{"errors":[]}'],
  ])('contentType %s is that of the answer', async (contentType, given, wanted) => {
    const send = await host.route(args, { options: { errorResponse: { contentType, body: () => given } } });
    const { status, headers, text } = await send('/', broken);
    expect([status, headers['content-type'], text]).toEqual([400, `${contentType}; charset=utf-8`, wanted]);
  });

  test('a Response for a body is a server error, and not an empty object', async () => {
    const send = await host.route(args, { options: { errorResponse: { body: () => new Response('no') } } });
    expect((await send('/', broken)).status).toBe(500);
  });

  test('a host with no problems() sees the status', async () => {
    expect(
      (await (await host.route(args, { options: { errorResponse, onError: 'throw' } }))('/', { json: { id: 'x' } }))
        .status,
    ).toBe(422);
  });
});

test.each([
  [{ status: '422' }, /must be an HTTP status/],
  [{ body: {} }, /must be a function/],
  [{ contentType: 'text/html' }, /must be a function/],
  [{ contentType: 'html', body() {} }, /must be a media type/],
  [{ code: 1 }, /no option "code"/],
])('mounting refuses %j', (format, message) => {
  expect(() => hosts[0].bind({}, { errorResponse: format })).toThrow(message);
  expect(() => hosts[0].problems({ errorResponse: format })).toThrow(message);
});
