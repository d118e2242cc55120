import type { ErrorRequestHandler, IRouter, NextFunction, Request, RequestHandler, Response } from 'express';
import { bindFor } from '../src/web/bind.js';
import { type Endpoint, planControllers } from '../src/web/controllers/endpoints.js';
import { invoke } from '../src/web/controllers/invocation.js';
import type { ControllerOptions } from '../src/web/controllers/mappings.js';
import { markPlanned } from '../src/web/planned-middleware.js';
import { type ProblemsOptions, problemResponder } from '../src/web/problems/responses.js';
import type { Args, NotInferred, Resolver } from '../src/web/resolvers/resolver.js';
import type { BindOptions } from '../src/web/route-options.js';
import type { Resolved, Route } from '../src/web/route.js';
import { ExpressExchange, ExpressReply } from './express-exchange.js';
import { shareShapes } from './express-shapes.js';

function handOver(args: Resolved, locals: Response['locals'], next: NextFunction): void {
  if (!args) return;
  locals.args = locals.args ? { ...locals.args, ...args } : args;
  next();
}

function middlewareFor(route: Route): RequestHandler {
  const middleware: RequestHandler = (req, res, next) => {
    if (typeof next !== 'function')
      throw new TypeError("This bind is for Express. On Koa, import it from 'bindwell/koa'.");
    shareShapes(req, res);
    const { locals } = res;
    let resolved: Resolved | Promise<Resolved>;
    try {
      resolved = route.resolve(new ExpressExchange(req, res), locals.args);
    } catch (error) {
      return next(error);
    }
    if (resolved instanceof Promise) resolved.then((args) => handOver(args, locals, next), next);
    else handOver(resolved, locals, next);
  };
  return markPlanned(middleware, { route });
}

/** Middleware after which `res.locals.args` is typed. */
export interface BoundHandler<A> {
  // Express infers `locals` from the last signature. The first lets two binds with different arguments share a route.
  (req: unknown, res: unknown, next: NextFunction): void;
  (req: unknown, res: Response<unknown, Response['locals'] & { args: A }>, next: NextFunction): void;
}

/** Makes middleware that binds and validates arguments, and puts them in `res.locals.args`. */
export interface Bind {
  <const A extends Readonly<Record<string, Resolver>>>(
    args: A,
    options?: BindOptions<Request>,
  ): BoundHandler<Args<NotInferred<A>>>;
  /** A `bind` with other defaults. */
  with(defaults: BindOptions<Request>): Bind;
}

/** Makes middleware that binds and validates arguments, and puts them in `res.locals.args`. */
export const bind: Bind = bindFor<Request>(middlewareFor);

/** Error middleware, to go after the routes. It answers bindwell's errors, and passes on all others. */
export function problems(options: ProblemsOptions<Request> = {}): ErrorRequestHandler {
  const respond = problemResponder(options);
  const middleware: ErrorRequestHandler = (error, req, res, next) => {
    if (res.headersSent || !respond(new ExpressExchange(req, res), error)) next(error);
  };
  return markPlanned(middleware, { problems: options });
}

function handlerFor(endpoint: Endpoint): RequestHandler {
  // Every version of Express passes on what a handler throws, but only the newest what it rejects with.
  const handler: RequestHandler = (req, res, next) => {
    const reply = new ExpressReply(req, res, next);
    invoke(endpoint, res.locals.args, reply, endpoint.status ?? res.statusCode)?.catch(next);
  };
  return markPlanned(handler, { endpoint });
}

/** Adds the routes of controllers to an app or a router. Options for all of them may come last. */
export function mount(router: IRouter, controller: object, options: ControllerOptions<Request>): void;
export function mount(router: IRouter, ...controllersAndOptions: object[]): void;
export function mount(router: IRouter, ...given: object[]): void {
  for (const endpoint of planControllers(given)) {
    const { method, path, middleware, route } = endpoint;
    router[method](path, ...(middleware as RequestHandler[]), middlewareFor(route), handlerFor(endpoint));
  }
}
