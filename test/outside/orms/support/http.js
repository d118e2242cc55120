import { once } from 'node:events';
import { RequestBody, Valid, toJson } from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';

/** Sends one request through middleware, on a server of its own. A 500 has the error's message as its body. */
export async function send(middleware, method, path, body) {
  const app = express().use('/', middleware, (error, _req, res, _next) => res.status(500).json(error.stack));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const isJson = body !== undefined && !(body instanceof URLSearchParams);
  const sent = isJson ? { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) } : { body };
  try {
    const answer = await fetch(`http://127.0.0.1:${server.address().port}${path}`, { method, ...sent });
    return { status: answer.status, body: await answer.json() };
  } finally {
    server.close().closeAllConnections();
  }
}

/** Sends JSON to a route that binds it as `type`, saves the result and writes it back. */
export function submit(type, { save = (entity) => entity.save(), before = [], ...options }, body) {
  async function handle(_req, res) {
    await save(res.locals.args.entity);
    res.type('json').send(toJson(res.locals.args.entity, type));
  }
  return send([before, bind({ entity: RequestBody(type, Valid(), options) }), handle], 'POST', '/', body);
}

/** The status, and each error's field and code. */
export const refusal = ({ status, body }) =>
  body.errors ? [status, ...body.errors.map(({ field, code }) => `${field} ${code}`).toSorted()] : [status, body];
