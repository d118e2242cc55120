import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import Router from '@koa/router';
import * as onExpress from 'bindwell/express';
import * as onKoa from 'bindwell/koa';
import express5 from 'express';
import express4 from 'express4';
import Koa3 from 'koa';
import Koa2 from 'koa2';
import { onTestFinished } from 'vitest';
import { toPlain } from 'bindwell';

const ignore = () => {};

/** What a test's handler returns is sent as JSON; by default it is the arguments. */
const echo = (args) => args;
const asJson = (value) => JSON.stringify(toPlain(value) ?? null);

const expressHost = (name, express) => ({
  name,
  family: 'express',
  ...onExpress,
  express,
  listener({ before = [], routes = [], controllers = [], problems }) {
    const app = express();
    app.set('env', 'test');
    for (const middleware of before) app.use(middleware);
    for (const { path = '/', use, handler = echo } of routes) {
      app.all(path, ...use, (req, res, next) => {
        Promise.resolve()
          .then(() => handler(res.locals.args, req))
          .then((value) => res.type('json').send(asJson(value)))
          .catch(next);
      });
    }
    if (controllers.length > 0) onExpress.mount(app, ...controllers);
    if (problems) app.use(onExpress.problems(problems));
    return app;
  },
});

const koaHost = (name, Koa) => ({
  name,
  family: 'koa',
  ...onKoa,
  Koa,
  listener({ before = [], routes = [], controllers = [], problems }) {
    const app = new Koa();
    app.silent = true;
    if (problems) app.use(onKoa.problems(problems));
    for (const middleware of before) app.use(middleware);
    const router = new Router();
    for (const { path = '/', use, handler = echo } of routes) {
      router.all(path, ...use, async (ctx) => {
        ctx.body = asJson(await handler(ctx.state.args, ctx));
        ctx.type = 'json';
      });
    }
    if (controllers.length > 0) onKoa.mount(router, ...controllers);
    return app.use(router.routes()).callback();
  },
});

/** Starts a listener on loopback until the test ends. Gives `send`, which puts a request on the wire exactly as given. */
export async function listen(listener) {
  const server = createServer({ maxHeaderSize: 1 << 20 }, listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address();
  async function send(path = '/', { method, json, form, multipart, body, headers = {} } = {}) {
    let type;
    if (json !== undefined) [type, body] = ['application/json', JSON.stringify(json)];
    if (form !== undefined) [type, body] = ['application/x-www-form-urlencoded', form];
    if (multipart) {
      const encoded = new Response(multipart);
      [type, body] = [encoded.headers.get('content-type'), Buffer.from(await encoded.arrayBuffer())];
    }
    const sent = httpRequest({
      host: '127.0.0.1',
      port,
      path,
      method: method ?? (body === undefined ? 'GET' : 'POST'),
      headers: {
        ...(type && { 'content-type': type }),
        ...(body !== undefined && { 'content-length': Buffer.byteLength(body) }),
        ...headers,
      },
    });
    // A server may answer and hang up while the body is still being written.
    sent
      .on('socket', (socket) => socket.off('error', ignore).on('error', ignore))
      .on('error', ignore)
      .end(body);
    const [response] = await once(sent, 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const parsed = /json/.test(response.headers['content-type'] ?? '') && text ? JSON.parse(text) : undefined;
    const errors = parsed?.errors?.map?.(({ field, code }) => `${field ?? ''} ${code}`.trim());
    return { status: response.statusCode, headers: response.headers, text, body: parsed, errors };
  }
  return Object.assign(send, { port, server });
}

/** `app` serves a whole set-up. `route` serves one `bind`, at `/` unless `path` says otherwise. */
const withServers = (host) => ({
  ...host,
  app: (setUp) => listen(host.listener(setUp)),
  route: (args, { options, path, handler, ...setUp } = {}) =>
    listen(host.listener({ ...setUp, routes: [{ path, handler, use: [host.bind(args, options)] }] })),
});

export const hosts = [
  expressHost('Express 5', express5),
  expressHost('Express 4', express4),
  koaHost('Koa 3', Koa3),
  koaHost('Koa 2', Koa2),
].map(withServers);
