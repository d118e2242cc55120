import { fileURLToPath } from 'node:url';
import { ExceptionHandler, GetMapping, redirect, view } from 'bindwell';
import { Eta } from 'eta';
import { describe, expect, test } from 'vitest';
import { controllerWith, targets } from '../support/controllers.js';

const views = fileURLToPath(new URL('views', import.meta.url));
const eta = new Eta({ views });

/** Engines for Koa are of two kinds: some set the body, and others give the page. */
function addEngine(app, setsBody) {
  if (!app.context) {
    app.engine('eta', (file, model, done) => done(null, eta.render(file.slice(views.length), model)));
    return app.set('views', views).set('view engine', 'eta');
  }
  app.context.render = async function (name, model) {
    const page = eta.render(name, model);
    if (!setsBody) return page;
    this.body = page;
  };
}

describe.each(targets)('$name', (host) => {
  const answerOf = async (method, { options, setsBody = false, ...members } = {}) =>
    (
      await host.serve(controllerWith({ page: [GetMapping('/', options), method], ...members }), {
        setUp: (app) => addEngine(app, setsBody),
      })
    )();
  const brief = ({ status, headers, text }) => [status, headers['content-type'], text.trim()];

  test.each([true, false])("a view is rendered by the host's engine (it sets the body: %s)", async (setsBody) => {
    const model = Object.freeze({ name: '<Ada>' });
    const page = ['text/html; charset=utf-8', '<p>&lt;Ada&gt;</p>'];
    expect(brief(await answerOf(() => view('hello', model), { setsBody }))).toEqual([200, ...page]);
    expect(brief(await answerOf(() => view('hello', model, { status: 422 }), { setsBody }))).toEqual([422, ...page]);
  });

  test("a view has its mapping's status and produces", async () => {
    const options = { status: 201, produces: 'application/xml' };
    expect(brief(await answerOf(() => view('hello', { name: 'a' }), { options }))).toEqual([
      201,
      'application/xml; charset=utf-8',
      '<p>a</p>',
    ]);
  });

  test("a view's name is only a name, and an exception handler may answer its failure with another view", async () => {
    const failed = [ExceptionHandler(Error), () => view('hello', { name: 'failed' })];
    const answer = await answerOf(() => view('redirect:/elsewhere'), { failed });
    expect([answer.status, answer.headers.location, answer.text.trim()]).toEqual([500, undefined, '<p>failed</p>']);
  });

  test('a view with no engine is an error that reaches the handlers', async () => {
    const members = {
      page: [GetMapping('/'), () => view('hello')],
      h: [ExceptionHandler(Error), ({ message }) => message],
    };
    expect((await (await host.serve(controllerWith(members)))()).body).toMatch(/engine/);
  });

  test.each([
    [['/owners/1?a=b%20c#d'], 303, '/owners/1?a=b%20c#d'],
    [['../größe {id} 100%', 301], 301, '../gr%C3%B6%C3%9Fe%20%7Bid%7D%20100%25'],
    [['/a\r\nSet-Cookie: a=1'], 303, '/a%0D%0ASet-Cookie:%20a=1'],
    [['/\\example.test'], 303, '/%5Cexample.test'],
    [['back'], 303, 'back'],
    [[new URL('https://example.test/a'), 307], 307, 'https://example.test/a'],
  ])('redirect of %j', async (given, status, location) => {
    const answer = await answerOf(() => redirect(...given));
    expect([answer.status, answer.headers.location, answer.text]).toEqual([status, location, '']);
  });

  test('a redirect can be given a cookie', async () => {
    const response = redirect('/');
    response.headers.append('Set-Cookie', 'a=1');
    expect((await answerOf(() => response)).headers['set-cookie']).toEqual(['a=1']);
  });
});

test.each([
  [() => view(''), /template's name/],
  [() => view('a', {}, { status: 42 }), /status/],
  [() => view('a', {}, { staus: 404 }), /staus/],
  [() => redirect(undefined), /path or a URL/],
  [() => redirect('/', 200), /status/],
])('the mistake in %s is named', (make, message) => {
  expect(make).toThrow(message);
});
