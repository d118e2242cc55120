// Serves one variant of one route on one host.
import { bodyParser } from '@koa/bodyparser';
import { ModelAttribute, RequestBody, Valid } from 'bindwell';
import { bind as bindExpress } from 'bindwell/express';
import { bind as bindKoa } from 'bindwell/koa';
import express, { type RequestHandler } from 'express';
import { body, validationResult } from 'express-validator';
import Koa, { type Middleware } from 'koa';
import { importBuilt } from '../builds.js';
import { Query, SignUp } from '../models/decorated.js';
import { serveParent, serverSettings } from '../server-process.js';
import { type Contender, USER_NAME } from '../workloads.js';
import type { ServerSettings } from './variants.js';

const { host, route, variant } = serverSettings<ServerSettings>();
const { contender } = await importBuilt<{ contender: Contender }>('legacy/legacy/class-validator.js');

const chains = [
  body('userName').isString().matches(USER_NAME),
  body('email').isEmail(),
  body('password').isString().isLength({ min: 8, max: 64 }),
  body('displayName').isString().isLength({ min: 1, max: 50 }),
  body('age').isInt({ min: 18, max: 150 }),
  body('terms').equals('true'),
];

type Gate = (request: { body?: unknown }) => boolean | Promise<boolean>;

const gates: Record<string, Gate> = {
  'class-validator': (request) => !Array.isArray(contender.signUp(request.body as object)),
  async 'express-validator'(request) {
    for (const chain of chains) await chain.run(request);
    return validationResult(request).isEmpty();
  },
};

const gate = variant.checker && gates[variant.checker];
const args = { value: route === 'json' ? RequestBody(SignUp, Valid()) : ModelAttribute(Query, Valid()) };
const parsesBody = variant.hostParses && route === 'json';
// Both hosts parse the query only when it is read.
const readsQuery = variant.hostParses && route === 'query';

function expressApp(): express.Express {
  const stack: RequestHandler[] = parsesBody ? [express.json()] : [];
  if (variant.bindsNothing) stack.push(bindExpress({}) as unknown as RequestHandler);
  if (variant.checker === 'bindwell') stack.push(bindExpress(args) as unknown as RequestHandler);
  if (gate) stack.push(async (req, res, next) => ((await gate(req)) ? next() : void res.sendStatus(400)));
  return express().all('/', ...stack, (req, res) => void res.json({ ok: !readsQuery || req.query.page !== '' }));
}

function koaApp(): ReturnType<Koa['callback']> {
  const app = new Koa();
  if (parsesBody) app.use(bodyParser());
  if (variant.bindsNothing) app.use(bindKoa({}) as Middleware);
  if (variant.checker === 'bindwell') app.use(bindKoa(args) as Middleware);
  if (gate) app.use(async (ctx, next) => ((await gate(ctx.request)) ? next() : (ctx.status = 400)));
  return app.use((ctx) => void (ctx.body = { ok: !readsQuery || ctx.query.page !== '' })).callback();
}

serveParent(host === 'Express' ? expressApp() : koaApp());
