import KoaRouter from '@koa/router';
import { Validator } from '@seriousme/openapi-schema-validator';
import { openApi } from 'bindwell/openapi';
import { expect } from 'vitest';
import { toPlain } from 'bindwell';
import { listen } from '../support/hosts.js';

export const info = { title: 'Test', version: '1' };

/** One for all documents, since it compiles OpenAPI's own schema. */
const validator = new Validator();

export async function expectValid(document) {
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(() => validator.resolveRefs()).not.toThrow();
}

/** An app of a host's, and the router in it. */
export function createApp({ express, Koa }) {
  const app = express ? express() : new Koa();
  const router = express ? express.Router() : new KoaRouter();
  return { app, router, finish: () => app.use(express ? router : router.routes()) };
}

/** Serves an app, and gives its document with the address in it. */
export async function serve(app, options = {}) {
  const { port } = await listen(app.callback?.() ?? app);
  const document = openApi({ info, routers: { '/': app }, servers: [{ url: `http://127.0.0.1:${port}` }], ...options });
  await expectValid(document);
  return document;
}

/** Serves one `bind`, whose handler answers with its arguments. */
export function serveRoute(host, args, { method = 'get', path = '/it', options, document } = {}) {
  const { app, router, finish } = createApp(host);
  router[method](
    path,
    host.bind(args, { operationId: 'it', ...options }),
    host.express
      ? (_req, res) => res.json(toPlain(res.locals.args))
      : (ctx) => void (ctx.body = toPlain(ctx.state.args)),
  );
  finish();
  return serve(app, document);
}

/** The only operation of a document. */
export const operationOf = ({ paths }) => Object.values(Object.values(paths)[0])[0];

/** The schema that a reference leads to. */
export const resolved = ({ components }, { $ref }) => components.schemas[$ref.split('/').at(-1)];
