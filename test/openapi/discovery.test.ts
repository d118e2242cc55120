import { createRequire } from 'node:module';
import KoaRouter from '@koa/router';
import { openApi } from 'bindwell/openapi';
import compose from 'koa-compose';
import koaMount from 'koa-mount';
import { Controller, GetMapping, Int, Params, PathVariable, RequestHeader, RequestParam } from 'bindwell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { warnings } from '../support/outcomes.js';
import { createApp, info } from './documents.js';

const require = createRequire(import.meta.url);
const olderPeer = createRequire(new URL('../older-peers/package.json', import.meta.url));

@Controller('/books')
class Books {
  @GetMapping() @Params({ page: RequestParam(Int) }) list(page) {
    return page;
  }
}

/** Each path with the names of its parameters. */
const found = (routers) =>
  Object.entries(openApi({ info, routers }).paths).map(([path, { get }]) =>
    [path, ...get.parameters.map(({ name }) => name)].join(' '),
  );

const neverRun = () => expect.unreachable();

/** Applies an instrumentation as its hook on `require` would. */
function instrument(Instrumentation, library) {
  const [{ patch, unpatch }] = new Instrumentation({ enabled: false }).getModuleDefinitions();
  patch(library);
  onTestFinished(() => unpatch(library));
}

function expectExpressRoutes({ express, bind, mount }) {
  const said = warnings();
  const [app, listed, atRoot] = [express(), express.Router(), express.Router()];
  app.use(bind({ key: RequestHeader(String) }));
  app.get('/a', bind({ a: RequestParam(Int) }), neverRun);
  listed.use(bind({ team: RequestParam(Int) })).get('/b', bind({ b: RequestParam(Int) }), neverRun);
  mount(atRoot, new Books());
  app.use('/v1', listed).use(atRoot);
  expect(found({ '/': app, '/v1': listed })).toEqual(['/a key a', '/books key page', '/v1/b key team b']);
  expect(said).toEqual([]);
}

test('routes are found under express-async-errors', () => {
  olderPeer('express-async-errors');
  expectExpressRoutes({ ...hosts[0], express: olderPeer('express') });
});

describe.each(hosts.filter(({ express }) => express))('$name', (host) => {
  const { express, bind } = host;

  test("routes are found under OpenTelemetry's instrumentation", () => {
    instrument(require('@opentelemetry/instrumentation-express').ExpressInstrumentation, express);
    expectExpressRoutes(host);
  });

  test('a sub-app that is not listed gets a warning', () => {
    const said = warnings();
    const admin = express().get('/a', bind({ a: RequestParam(Int) }), neverRun);
    expect(found({ '/': express().use('/admin', admin) })).toEqual([]);
    expect(said).toEqual([expect.stringContaining('List it in routers')]);
  });

  test("a listed sub-app has its parent's binds", () => {
    const admin = express().get('/a', bind({ a: RequestParam(Int) }), neverRun);
    const app = express()
      .use(bind({ key: RequestHeader(String) }))
      .use('/admin', admin);
    expect(found({ '/admin': admin, '/': app })).toEqual(['/admin/a key a']);
  });
});

describe.each(hosts.filter(({ Koa }) => Koa))('$name', ({ Koa, bind, mount }) => {
  const routerWith = (name) => new KoaRouter().get(`/${name}`, bind({ [name]: RequestParam(Int) }), neverRun);
  const key = bind({ key: RequestHeader(String) });

  test("routes are found under OpenTelemetry's instrumentation", () => {
    instrument(require('@opentelemetry/instrumentation-koa').KoaInstrumentation, Koa);
    const app = new Koa()
      .use(neverRun)
      .use(bind({ key: RequestHeader(String) }))
      .use(routerWith('a').routes());
    app.use(koaMount('/v1', new Koa().use(routerWith('b').routes())));
    mount(app, new Books());
    expect(found({ '/': app })).toEqual(['/a key a', '/v1/b key b', '/books key page']);
  });

  test('routes and binds are found inside koa-compose', () => {
    const router = new KoaRouter().get('/b', compose([neverRun, compose([bind({ b: RequestParam(Int) })])]));
    const app = new Koa().use(compose([neverRun, key])).use(compose([routerWith('a').routes(), router.routes()]));
    expect(found({ '/': app })).toEqual(['/a key a', '/b key b']);
  });

  test("routes are found under koa-mount's prefixes", () => {
    const inner = new Koa().use(koaMount('/deep/', routerWith('a').routes()));
    const app = new Koa().use(koaMount('/v1', inner)).use(koaMount(new Koa().use(routerWith('b').routes())));
    expect(found({ '/api': app })).toEqual(['/api/v1/deep/a a', '/api/b b']);
  });

  test('a mounted bind counts only under its prefix', () => {
    const app = new Koa().use(koaMount('/a', key)).use(routerWith('a').routes()).use(routerWith('ab').routes());
    expect(found({ '/': app })).toEqual(['/a key a', '/ab ab']);
  });

  test('a mounted app that is also listed appears once', () => {
    const inner = new Koa().use(routerWith('a').routes());
    expect(found({ '/': new Koa().use(key).use(koaMount('/v1', inner)), '/v1': inner })).toEqual(['/v1/a key a']);
  });

  test('a wrapper that cannot be opened gets a warning', () => {
    const said = warnings();
    const spy = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    onTestFinished(() => spy.mockRestore());
    const app = new Koa()
      .use(routerWith('a').routes())
      .use(compose([routerWith('b').routes()]))
      .use(compose([key]));
    expect(found({ '/': app })).toEqual(['/a a']);
    expect(said).toEqual([expect.stringContaining('cannot see inside koa-compose')]);
  });
});

test.each(hosts)('a listed host that yields no route gets a warning, on $name', (host) => {
  const said = warnings();
  const { app, router } = createApp(host);
  router.get('/a', host.bind({ a: RequestParam(Int) }), neverRun);
  app.use((...args) => (router.routes?.() ?? router)(...args));
  expect(found({ '/api': app })).toEqual([]);
  expect(said).toEqual([expect.stringMatching(/no route .* "\/api"/)]);
});

describe.each(hosts)('paths on $name', (host) => {
  const documentOf = (routes) => {
    const { router } = createApp(host);
    for (const [method, path, args = { a: RequestParam(Int) }] of routes)
      router[method](path, host.bind(args), neverRun);
    return openApi({ info, routers: { '/': router } });
  };
  const inPath = ({ parameters }) =>
    parameters.filter((one) => one.in === 'path').map((one) => [one.name, one.schema.type]);
  const isOld = host.name === 'Express 4';

  test('two names for one variable make one path', () => {
    const { paths } = documentOf([
      ['get', '/users/:id'],
      ['delete', '/users/:userId', { userId: PathVariable(Int) }],
    ]);
    expect(Object.keys(paths)).toEqual(['/users/{id}']);
    expect(inPath(paths['/users/{id}'].delete)).toEqual([['id', 'integer']]);
  });

  test('a name ends where the router ends it', () => {
    expect(Object.keys(documentOf([['get', '/:größe']]).paths)).toEqual([isOld ? '/{gr}öße' : '/{größe}']);
  });

  test('each variable has a name of its own', () => {
    const { paths } = documentOf([
      ['get', isOld ? '/a/*/b/*' : '/a/*one/b/*two'],
      ['get', '/c/:id/d/:id'],
    ]);
    expect(Object.keys(paths)).toEqual([isOld ? '/a/{0}/b/{1}' : '/a/{one}/b/{two}', '/c/{id_1}/d/{id}']);
  });

  test('a regular expression gets a warning', () => {
    const said = warnings();
    const { paths } = documentOf([
      ['get', '/a'],
      ['get', isOld ? '/(one|two)' : /^\/(one|two)$/],
    ]);
    expect([Object.keys(paths), said]).toEqual([['/a'], [expect.stringContaining('Write the path with variables')]]);
  });
});
