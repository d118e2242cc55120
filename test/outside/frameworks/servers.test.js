import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { createTRPCClient, httpLink } from '@trpc/client';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { ADA, createProject, tsconfig } from './project.js';

const TYPES = `
import { createTRPCClient } from '@trpc/client';
import { standardSchema } from 'bindwell';
import { app } from './fastify-app.js';
import { client } from './hono-app.js';
import type { router } from './trpc-router.js';
import { User } from './user.js';

const ada = { name: 'Ada', age: 36, password: 'difference-engine' };

const response = await client.users.$post({ json: ada });
if (response.status === 201) (await response.json()).age satisfies number;
// @ts-expect-error
client.users.$post({ json: { ...ada, age: true } });
// @ts-expect-error
client.users.$post({ json: { name: 'Ada' } });

const trpc = createTRPCClient<typeof router>({ links: [] });
(await trpc.signUp.mutate(ada)).name satisfies string;
// @ts-expect-error
trpc.signUp.mutate({ ...ada, name: 1 });

app.put('/', { schema: { body: standardSchema(User) } }, async ({ body }) => {
  body satisfies User;
  // @ts-expect-error
  return body.role;
});

export const schemas = [standardSchema(User, { input: 'json' }), standardSchema(User, { input: 'form', partial: true })];`;

const project = createProject('servers', ['user.ts', 'hono-app.ts', 'fastify-app.ts', 'trpc-router.ts'], {
  'types.ts': TYPES,
  'tsconfig.json': tsconfig(),
});
const SENT_BACK = { name: 'Ada', age: 36 };

before(() => project.run('tsc'));

test("Hono's typed client gets a 201 or a 400, and never the password", async () => {
  const { client } = await project.load('out/hono-app.js');
  const created = await client.users.$post({ json: { ...ADA, role: 'admin' } });
  assert.deepEqual([created.status, await created.json()], [201, SENT_BACK]);
  const refused = await client.users.$post({ json: { ...ADA, age: 17 } });
  assert.equal(refused.status, 400);
  assert.deepEqual(await refused.json(), [{ path: ['age'], code: 'Min', message: 'must be at least 18' }]);
});

test('Fastify hands the bound instance to the handler, and refuses an invalid body', async () => {
  const { app } = await project.load('out/fastify-app.js');
  const send = (body) => app.inject({ method: 'POST', url: '/users', body });
  assert.deepEqual((await send({ ...ADA, age: '36' })).json(), SENT_BACK);
  const refused = await send({ ...ADA, age: 17 });
  assert.deepEqual([refused.statusCode, refused.json().message], [400, 'age must be at least 18']);
});

test("tRPC's client gets the result, or BAD_REQUEST", async () => {
  const { router } = await project.load('out/trpc-router.js');
  const fetch = (url, options) => fetchRequestHandler({ endpoint: '', req: new Request(url, options), router });
  const client = createTRPCClient({ links: [httpLink({ url: 'http://localhost', fetch })] });
  assert.deepEqual(await client.signUp.mutate(ADA), SENT_BACK);
  await assert.rejects(client.signUp.mutate({ ...ADA, age: 17 }), ({ data }) => data.code === 'BAD_REQUEST');
});
