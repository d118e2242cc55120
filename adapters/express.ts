import type { ErrorRequestHandler, IRouter, NextFunction, Request, RequestHandler, Response } from 'express';
import { bindFor } from '../src/web/bind.js';
import type { Endpoint } from '../src/web/controllers/endpoints.js';
import { handleError, handleRefusal, invoke } from '../src/web/controllers/invocation.js';
import type { MountOptions } from '../src/web/controllers/mappings.js';
import { type Gate, mountOn } from '../src/web/controllers/mounting.js';
import { markPlanned } from '../src/web/planned-middleware.js';
import { ProblemResponder, type ProblemsOptions } from '../src/web/problems/responder.js';
import type { Args, NotInferred, Resolver } from '../src/web/resolvers/resolver.js';
import type { BindOptions } from '../src/web/route-options.js';
import type { Resolved, Route } from '../src/web/route.js';
import { ExpressExchange, ExpressReply } from './express-exchange.js';

function handOver(args: Resolved, locals: Response['locals'], next: NextFunction): void {
  if (!args) return;
  locals.args = locals.args ? { ...locals.args, ...args } : args;
  next();
}

function middlewareFor(route: Route): RequestHandler {
  const middleware: RequestHandler = (req, res, next) => {
    if (typeof next !== 'function')
      throw new TypeError("This bind is for Express. On Koa, import it from 'bindwell/koa'.");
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

/** Error middleware, to go after the routes. It answers bindwell's errors and those that an advice takes, and passes on all others. */
export function problems(options: ProblemsOptions<Request> = {}): ErrorRequestHandler {
  const responder = new ProblemResponder(options);
  const middleware: ErrorRequestHandler = (error, req, res, next) => {
    responder.respond(error, new ExpressExchange(req, res), new ExpressReply(req, res, next)).catch(next);
  };
  return markPlanned(middleware, { problems: { ...options, errorHandlers: responder.errorHandlers } });
}

function refuse(endpoint: Endpoint, error: unknown, req: Request, res: Response, next: NextFunction): void {
  handleRefusal(endpoint, error, new ExpressExchange(req, res), new ExpressReply(req, res, next)).catch(next);
}

function gateFor(endpoint: Endpoint, gate: Gate): RequestHandler {
  return (req, res, next) => {
    new Promise<boolean>((resolve) => resolve(gate(new ExpressExchange(req, res)))).then(
      (isTaken) => next(isTaken ? undefined : 'route'),
      (error: unknown) => refuse(endpoint, error, req, res, next),
    );
  };
}

/** The mapping's own middleware, and after it the exception handlers for what it throws. */
function middlewareOf({ middleware, errorHandlers }: Endpoint): RequestHandler[] {
  const catching: ErrorRequestHandler = (error, req, res, next) => {
    handleError(errorHandlers, error, new ExpressReply(req, res, next)).catch(next);
  };
  return (
    middleware.length > 0 && errorHandlers.length > 0 ? [...middleware, catching] : middleware
  ) as RequestHandler[];
}

function bindingFor(endpoint: Endpoint): RequestHandler {
  const { route, errorHandlers } = endpoint;
  const binding = middlewareFor(route);
  if (errorHandlers.length === 0) return binding;
  const middleware: RequestHandler = (req, res, next) =>
    binding(req, res, (error?: unknown) => (error ? refuse(endpoint, error, req, res, next) : next()));
  return markPlanned(middleware, { route });
}

function handlerFor(endpoint: Endpoint): RequestHandler {
  // Express 4 does not pass on what a handler rejects with.
  const handler: RequestHandler = (req, res, next) => {
    const reply = new ExpressReply(req, res, next);
    invoke(endpoint, res.locals.args, reply, endpoint.status ?? res.statusCode)?.catch(next);
  };
  return markPlanned(handler, { endpoint });
}

/** Adds the routes of controllers to an app or a router. Options for all of them may come last. */
export function mount(router: IRouter, controller: object, options: MountOptions<Request>): void;
export function mount(router: IRouter, ...controllersAndOptions: object[]): void;
export function mount(router: IRouter, ...given: object[]): void {
  mountOn(
    {
      target: router,
      // An app of Express 4 has the first, and a router the second.
      syntax: 'lazyrouter' in router || 'process_params' in router ? 'old' : 'new',
      mayGive: () => 'mergeParams' in router && router.mergeParams === true,
      serve(endpoint, gate) {
        const before = [...(gate ? [gateFor(endpoint, gate)] : []), ...middlewareOf(endpoint)];
        router[endpoint.method](endpoint.path, ...before, bindingFor(endpoint), handlerFor(endpoint));
      },
      refuse: (endpoint, gate) =>
        router[endpoint.method](endpoint.path, markPlanned(gateFor(endpoint, gate), { isRefusal: true })),
    },
    given,
  );
}
