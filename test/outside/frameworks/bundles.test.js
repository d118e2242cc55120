import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADA, createProject, post, tsconfig } from './project.js';

/** A server with a router and a sub-application. The top-level `prefix` is a name that Express's closures also have. */
const SERVER = `
import { RequestBody, Valid, createBinder, toPlain } from 'bindwell';
import { bind } from 'bindwell/express';
import { openApi } from 'bindwell/openapi';
import express from 'express';
import { User } from './user.js';

export const prefix = '/v1';
const create = bind({ user: RequestBody(User, Valid()) });
const app = express();
const router = express.Router().post('/users', create, (_, res) => res.json(toPlain(res.locals.args.user, User)));
const admin = express().post('/users/:id', create, (_, res) => res.end());
app.use(prefix, router).use('/admin', admin);

const warnings: string[] = [];
process.on('warning', ({ name, message }) => name === 'BindwellWarning' && warnings.push(message));
const document = openApi({ info: { title: 'Users', version: '1' }, routers: { '/': app, [prefix]: router, '/admin': admin } });
const { codes } = createBinder(User, Valid())({ name: ' ' }).getFieldError('name')!;
app.get('/facts', (_, res) => res.json({ document, codes, warnings }));
const server = app.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + Object(server.address()).port));`;

/** Neither tracer has anywhere to send to: Sentry's transport keeps nothing, and dd-trace writes to its log. */
const TRACERS = {
  Sentry: `require('@sentry/node').init({
    dsn: 'http://key@127.0.0.1/1', tracesSampleRate: 1, transport: () => ({ send: async () => ({}), flush: async () => true }),
  });`,
  'dd-trace': `Object.assign(process.env, {
    DD_INSTRUMENTATION_TELEMETRY_ENABLED: 'false', DD_REMOTE_CONFIGURATION_ENABLED: 'false', DD_CRASHTRACKING_ENABLED: 'false',
  });
  require('dd-trace').init({ experimental: { exporter: 'log' }, startupLogs: false });`,
};

const serverProject = (title, files) =>
  createProject(title, ['user.ts', 'bundle.sh'], {
    'package.json': { type: 'commonjs' },
    'server.ts': SERVER,
    'tsconfig.json': tsconfig(),
    ...files,
  });

/** Checks that the server validates and lists its routes, and gives what else it says of itself. */
async function factsOf(url) {
  assert.deepEqual(await post(`${url}/v1/users`, ADA), [200, { name: 'Ada', age: 36 }]);
  assert.equal((await post(`${url}/v1/users`, { ...ADA, age: 17 }))[0], 400);
  const facts = await (await fetch(`${url}/facts`)).json();
  assert.deepEqual([Object.keys(facts.document.paths), facts.warnings], [['/v1/users', '/admin/users/{id}'], []]);
  return facts;
}

test("the manual's minified bundle keeps its message codes and its schemas' names", async (t) => {
  const project = serverProject('minified');
  await project.run('sh bundle.sh');
  const { codes, document } = await factsOf(await project.start(t, 'node server.cjs'));
  assert.ok(codes.includes('NotBlank.user.name'));
  assert.ok('User' in document.components.schemas);
});

for (const flags of ['--minify', '']) {
  test(`a bundle made with "${flags}" alone validates, and lists its routes`, async (t) => {
    const project = serverProject('bundled');
    await project.run(`esbuild server.ts --bundle ${flags} --platform=node --target=es2022 --outfile=server.cjs`);
    await factsOf(await project.start(t, 'node server.cjs'));
  });
}

for (const [name, start] of Object.entries(TRACERS)) {
  test(`a server under ${name} validates, and lists its routes`, async (t) => {
    const project = serverProject(name, { 'tracer.js': start });
    await project.run('tsc');
    await factsOf(await project.start(t, 'node --require ./tracer.js out/server.js'));
  });
}
