import Router from '@koa/router';
import { DeclarationError, GetMapping, Int, ListOf, Params, PathVariable, PostMapping, RequestMapping } from 'bindwell';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { segmentMatcher } from '../../src/web/controllers/segment-matcher.js';
import { controllerWith, echoing, targets, warnings } from '../support/controllers.js';
import { hosts, listen } from '../support/hosts.js';

describe.each(targets)('$name', (host) => {
  const found = async (send, url, request?) => (await send(url, request)).body ?? 404;

  test.each([
    ['/{user-id}', { '/7': { 'user-id': '7' }, '/7/8': 404, '/': 404 }],
    ['/{id}_thumb.png', { '/a_b_thumb.png': { id: 'a_b' }, '/a_thumbxpng': 404, '/_thumb.png': 404 }],
    ['/{id}.json', { '/a.b.json': { id: 'a.b' }, '/a.json.json': { id: 'a.json' }, '/a': 404 }],
    ['/{name}.{ext}', { '/a.tar.gz': { name: 'a.tar', ext: 'gz' }, '/a': 404 }],
    ['/{from}-{to}', { '/a-b-c': { from: 'a-b', to: 'c' }, '/a.b-c.d': { from: 'a.b', to: 'c.d' } }],
    ['/file.{ext}', { '/file.tar.gz': { ext: 'tar.gz' } }],
    ['/v{version}/x', { '/v1.2/x': { version: '1.2' } }],
    ['/{id:\\d+}', { '/12': { id: '12' }, '/12/': { id: '12' }, '/%31': { id: '1' }, '/1a': 404, '/1%0A': 404 }],
    ['/{code:[a-z]{2,3}}', { '/abc': { code: 'abc' }, '/abcd': 404, '/AB': 404 }],
    ['/{kind:cat|dog}', { '/dog': { kind: 'dog' }, '/cats': 404, '/hotdog': 404 }],
    ['/{file:.+}', { '/a.b': { file: 'a.b' }, '/a/b': 404 }],
    ['/{id:[^/]+}/x', { '/a/x': { id: 'a' } }],
    [
      '/{name:[a-z-]+}-{version:\\d\\.\\d}{ext:\\.[a-z]+}',
      { '/bind-well-1.0.jar': { name: 'bind-well', version: '1.0', ext: '.jar' } },
    ],
    ['/{id}:cancel', { '/7:cancel': { id: '7' }, '/7': 404 }],
    ['/größe/{größe}', { '/gr%C3%B6%C3%9Fe/%C3%A4': { größe: 'ä' } }],
    ['/a b', { '/a%20b': {} }],
    ['/$metadata', { '/$metadata': {} }],
    ['/files/{*rest}', { '/files/a/b%20c': { rest: 'a/b c' }, '/files': {}, '/files/': {}, '/filesx': 404 }],
    ['/files/{*the-rest}', { '/files/a/b': { 'the-rest': 'a/b' } }],
    ['/{*all}', { '/': {}, '/a/b': { all: 'a/b' } }],
  ])('%s', async (path, answers) => {
    const send = await host.serve(echoing({ one: GetMapping(path) }));
    for (const [url, variables] of Object.entries(answers))
      expect([url, await found(send, url)]).toEqual([url, variables === 404 ? 404 : { name: 'one', ...variables }]);
  });

  test.each([
    ['/docs/**', { '/docs': 200, '/docs/': 200, '/docs/a/b': 200, '/docsx': 404 }],
    ['/**', { '/': 200, '/a/b': 200 }],
    ['/a/*/b', { '/a/x/b': 200, '/a/b': 404 }],
    ['/img/*.png', { '/img/a.png': 200, '/img/a.gif': 404 }],
  ])('the wildcard in %s', async (path, answers) => {
    const send = await host.serve(echoing({ one: GetMapping(path) }));
    for (const [url, status] of Object.entries(answers)) expect([url, (await send(url)).status]).toEqual([url, status]);
  });

  test('variables of any name are bound, and the rest of a path is text or a list', async () => {
    const send = await host.serve(
      controllerWith({
        text: [
          GetMapping('/text/{user-id:\\d+}/{*rest}'),
          Params({ id: PathVariable(Int, { name: 'user-id' }), rest: PathVariable(String) }),
          (id, rest) => [id, rest],
        ],
        list: [GetMapping('/list/{*rest}'), Params({ rest: PathVariable(ListOf(String)) }), (rest) => rest],
      }),
    );
    expect((await send('/text/7/a/b')).body).toEqual([7, 'a/b']);
    expect((await send('/text/7')).body).toEqual([7, '']);
    expect((await send('/list/a/b%2Fc')).body).toEqual(['a', 'b/c']);
    expect((await send('/list')).body).toEqual([]);
  });

  test.each([
    ['in order', (entries) => entries],
    ['in reverse', (entries) => entries.toReversed()],
  ])('the most specific path wins when they are declared %s', async (_, arrange) => {
    const paths = {
      '/files/new': '/files/new',
      '/files/{id}.json': '/files/7.json',
      '/files/{id:\\d+}': '/files/7',
      '/files/{id}': '/files/x',
      '/{kind}/{id}/history': '/files/7/history',
      '/files/deep/**': '/files/deep/a/b',
      '/files/{*rest}': '/files/a/b/c',
      '/**': '/other',
    };
    const entries = arrange(Object.keys(paths).map((path) => [path, GetMapping(path)]));
    const send = await host.serve(entries.map((entry) => echoing(Object.fromEntries([entry]))));
    for (const [path, url] of Object.entries(paths)) expect((await send(url)).body.name).toBe(path);
  });

  test('a path that does not match leaves no variable to the next', async () => {
    const send = await host.serve(echoing({ a: GetMapping('/{id:\\d+}'), b: GetMapping('/{slug}') }));
    expect((await send('/x')).body).toEqual({ name: 'b', slug: 'x' });
  });

  test("paths in the router's own syntax keep their order", async () => {
    const send = await host.serve(echoing({ a: GetMapping('/:who/followers'), b: GetMapping('/users/:id') }));
    expect((await send('/users/followers')).body.name).toBe('b');
  });

  test.each(['/{name}.{ext}', '/:name.:ext'])(
    '%s keeps its requests from a later path of one variable',
    async (path) => {
      const send = await host.serve(
        echoing({ a: GetMapping(path), b: GetMapping('/{id}'), c: GetMapping('/{id}.json') }),
      );
      const names = await Promise.all(['/a.b', '/a', '/a.json'].map(async (url) => (await send(url)).body.name));
      expect(names).toEqual(['a', 'b', 'c']);
    },
  );

  test('a controller and a mapping may each have several paths', async () => {
    const send = await host.serve(echoing({ list: GetMapping(['', '/', '/all']) }, ['/a', '/b/{x}']));
    for (const url of ['/a', '/a/all', '/b/1', '/b/1/all']) expect((await send(url)).body.name).toBe('list');
  });

  test('RequestMapping takes the methods that it names, or the usual ones that no other mapping takes', async () => {
    const send = await host.serve(
      echoing({
        any: RequestMapping('/any'),
        post: PostMapping('/any'),
        two: RequestMapping('/two', { method: ['GET', 'put'] }),
        options: RequestMapping('/two', { method: 'OPTIONS' }),
        head: RequestMapping('/two', { method: 'HEAD', status: 202 }),
      }),
    );
    const nameFor = async (method, url) => (await send(url, { method })).body?.name;
    expect([await nameFor('DELETE', '/any'), await nameFor('POST', '/any')]).toEqual(['any', 'post']);
    expect([await nameFor('PUT', '/two'), await nameFor('POST', '/two')]).toEqual(['two', undefined]);
    expect([await nameFor('OPTIONS', '/two'), (await send('/two', { method: 'HEAD' })).status]).toEqual([
      'options',
      202,
    ]);
  });

  test('an expression that would backtrack without end refuses a long segment', async () => {
    const send = await host.serve(
      echoing({ a: GetMapping('/a/{id:(a+)+b}'), b: GetMapping('/b/{x-1}-{x-2}-{x-3}-{x-4}z') }),
    );
    expect((await send(`/a/${'a'.repeat(8000)}`)).status).toBe(404);
    expect((await send(`/b/${'-'.repeat(8000)}`)).status).toBe(404);
  });

  test.each([
    ['/{id', 'not closed'],
    ['/id}', 'closes nothing'],
    ['/{}', 'not a variable'],
    ['/{a b}', 'not a variable'],
    ['/{id:}', 'not a variable'],
    ['/{id:[}', 'not a regular expression'],
    ['/{id:(a)\\1}', 'back reference'],
    ['/{id:a{9999}}', 'too many'],
    ['/{id}/{id}', 'twice'],
    ['/{a}{b}', 'Put text between'],
    ['/{*rest}/x', 'last segment'],
    ['/**/x', 'last segment'],
    [[], 'a list of one or more'],
    [[7], 'must be a string'],
  ])('the path %j is refused, with the name of its method', (path, reason) => {
    const mounting = host.mounting(echoing({ find: GetMapping(path) }));
    expect(mounting).toThrow(DeclarationError);
    expect(mounting).toThrow(new RegExp(`^Sample\\.find: .*${reason}`));
  });

  test('an unknown HTTP method is refused', () => {
    expect(host.mounting(echoing({ find: RequestMapping('/', { method: 'FETCH' }) }))).toThrow(/Sample\.find: method/);
  });

  test('two equal mappings give a warning, and the first is used', async () => {
    const warned = warnings();
    const send = await host.serve(echoing({ first: GetMapping('/{id}'), second: GetMapping('/:key') }));
    expect(warned).toEqual([expect.stringMatching(/Sample\.second and Sample\.first both map GET/)]);
    expect((await send('/1')).body.name).toBe('first');
  });

  test('a variable that the path lacks gives a warning, unless it is optional and another path has it', () => {
    const warned = warnings();
    const mount = (path, options?) =>
      host.mounting(
        controllerWith({ find: [GetMapping(path), Params({ id: PathVariable(Int, options) }), (id) => id] }),
      )();
    mount(['/', '/{id}'], { required: false });
    mount('/{key}', { name: 'key' });
    expect(warned).toEqual([]);
    mount('/{key}');
    mount(['/', '/{id}']);
    mount('/{key}', { required: false });
    expect(warned).toEqual(Array(3).fill(expect.stringMatching(/^Sample\.find: .* no variable "id"/)));
  });
});

describe.each(hosts)('a router of $name', (host) => {
  test('keeps its prefix, its variables and its param callbacks', async () => {
    const warned = warnings();
    const seen = [];
    const isKoa = host.family === 'koa';
    const router = isKoa ? new Router({ prefix: '/:shop' }) : host.express.Router({ mergeParams: true });
    router.param(
      'id',
      isKoa ? (id, _ctx, next) => (seen.push(id), next()) : (_req, _res, next, id) => (seen.push(id), next()),
    );
    const params = Params({ shop: PathVariable(String), id: PathVariable(Int) });
    host.mount(router, controllerWith({ find: [GetMapping('/{id:\\d+}'), params, (shop, id) => [shop, id]] }));
    const send = await listen(
      isKoa ? new host.Koa().use(router.routes()).callback() : host.express().use('/:shop', router),
    );
    expect([(await send('/north/7')).body, seen, warned]).toEqual([['north', 7], ['7'], []]);
  });

  test("a path in the router's own syntax is still served", async () => {
    const [optional, wildcard] = host.name === 'Express 4' ? ['/a/:id?', '/b/:rest(*)'] : ['/a{/:id}', '/b/*rest'];
    const send = await host.app({ controllers: [echoing({ a: GetMapping(optional), b: GetMapping(wildcard) })] });
    expect([(await send('/a')).body, (await send('/a/1')).body]).toEqual([{ name: 'a' }, { name: 'a', id: '1' }]);
    expect((await send('/b/x/y')).body).toMatchObject({ name: 'b', rest: 'x/y' });
  });
});

describe('the matcher of a segment', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', '-', '.', '[ab]', '[^a]', '\\d', '\\w', '(?!ab)\\w'),
      fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => a + b),
      fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => `(?:${a}|${b})`),
      fc
        .tuple(tie('expression'), fc.constantFrom('*', '+', '?', '+?', '{2}', '{1,2}', '{1,}'))
        .map(([a, quantifier]) => `(?:${a})${quantifier}`),
    ),
  }));

  test('accepts what RegExp accepts, and cuts it into pieces that each match', () => {
    const texts = fc.array(fc.string({ unit: fc.constantFrom(...'ab-1😀'), maxLength: 5 }), { minLength: 20 });
    const matches = (source, text) => new RegExp(`^(?:${source})$`, 'u').test(text);
    fc.assert(
      fc.property(expression, expression, texts, (first, second, all) => {
        const match = segmentMatcher([first, second]);
        for (const text of all) {
          const pieces = match(text);
          expect(pieces !== undefined).toBe(matches(first + second, text));
          if (pieces)
            expect([pieces.join(''), matches(first, pieces[0]), matches(second, pieces[1])]).toEqual([
              text,
              true,
              true,
            ]);
        }
      }),
      { seed: 20, numRuns: 300 },
    );
  });

  test('does twice the work for twice the text', () => {
    const match = segmentMatcher(['(a|aa)+', '(a*)*', 'b']);
    function testsFor(length) {
      const text = 'a'.repeat(length);
      const spy = vi.spyOn(RegExp.prototype, 'test');
      match(text);
      const count = spy.mock.calls.length;
      spy.mockRestore();
      return count;
    }
    expect(testsFor(2000) / testsFor(1000)).toBeCloseTo(2, 1);
  });
});
