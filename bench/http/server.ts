// Serves one variant of the flat route on one host, and tells the parent process its port.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { bodyParser } from '@koa/bodyparser';
import { RequestBody, Valid } from 'bindwell';
import { bind as bindExpress } from 'bindwell/express';
import { bind as bindKoa } from 'bindwell/koa';
import express, { type RequestHandler } from 'express';
import { body, validationResult } from 'express-validator';
import Koa, { type Middleware } from 'koa';
import { SignUp } from '../models/decorated.js';
import { USER_NAME } from '../workloads.js';
import type { Variant } from './load.js';

const [host, variant] = process.argv.slice(2) as [string, Variant];
const { contender } = await import(new URL('../../legacy/legacy/class-validator.js', import.meta.url).href);

const chains = [
  body('userName').isString().matches(USER_NAME),
  body('email').isEmail(),
  body('password').isString().isLength({ min: 8, max: 64 }),
  body('displayName').isString().isLength({ min: 1, max: 50 }),
  body('age').isInt({ min: 18, max: 150 }),
  body('terms').equals('true'),
];

type Gate = (request: { body?: unknown }) => boolean | Promise<boolean>;

const gates: Partial<Record<Variant, Gate>> = {
  'class-validator': (request) => !Array.isArray(contender.signUp(request.body)),
  async 'express-validator'(request) {
    for (const chain of chains) await chain.run(request);
    return validationResult(request).isEmpty();
  },
};

const gate = gates[variant];
const args = { signUp: RequestBody(SignUp, Valid()) };
const parses = variant !== 'bindwell';
const binds = variant.startsWith('bindwell');

function expressApp(): express.Express {
  const stack: RequestHandler[] = parses ? [express.json()] : [];
  if (binds) stack.push(bindExpress(args) as unknown as RequestHandler);
  if (gate) stack.push(async (req, res, next) => ((await gate(req)) ? next() : void res.sendStatus(400)));
  return express().post('/', ...stack, (_req, res) => void res.json({ ok: true }));
}

function koaApp(): ReturnType<Koa['callback']> {
  const app = new Koa();
  if (parses) app.use(bodyParser());
  if (binds) app.use(bindKoa(args) as Middleware);
  if (gate) app.use(async (ctx, next) => ((await gate(ctx.request)) ? next() : (ctx.status = 400)));
  return app.use((ctx) => void (ctx.body = { ok: true })).callback();
}

const server = createServer({ keepAliveTimeout: 600_000 }, host === 'Express' ? expressApp() : koaApp());
server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
