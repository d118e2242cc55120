import type { Context, DefaultState, Middleware, Next } from 'koa';
import { match } from 'path-to-regexp';
import { bindFor } from '../src/web/bind.js';
import type { Endpoint } from '../src/web/controllers/endpoints.js';
import { handleError, handleRefusal, invoke } from '../src/web/controllers/invocation.js';
import type { HttpMethod, MountOptions } from '../src/web/controllers/mappings.js';
import { type Gate, type HostRouter, mountOn } from '../src/web/controllers/mounting.js';
import { type Planned, markPlanned } from '../src/web/planned-middleware.js';
import { ProblemResponder, type ProblemsOptions } from '../src/web/problems/responder.js';
import { findState, stateOf } from '../src/web/request-state.js';
import { percentDecoded } from '../src/web/bodies/percent-encoding.js';
import type { Args, NotInferred, Resolver } from '../src/web/resolvers/resolver.js';
import type { BindOptions } from '../src/web/route-options.js';
import type { Resolved, Route } from '../src/web/route.js';
import { KoaExchange, KoaReply } from './koa-exchange.js';

function handOver(args: Resolved, state: DefaultState, next: Next): Promise<unknown> {
  if (!args) return Promise.resolve();
  state.args = state.args ? { ...state.args, ...args } : args;
  return next();
}

function middlewareFor(route: Route): Middleware {
  // Not an async function, whose promises would cost as much as binding a query does.
  const middleware: Middleware = (ctx, next) => {
    if (typeof next !== 'function')
      return Promise.reject(new TypeError("This bind is for Koa. On Express, import it from 'bindwell/express'."));
    const { state } = ctx;
    try {
      const resolved = route.resolve(new KoaExchange(ctx as Context), state.args);
      if (resolved instanceof Promise) return resolved.then((args) => handOver(args, state, next));
      return handOver(resolved, state, next);
    } catch (error) {
      return Promise.reject(error);
    }
  };
  return markPlanned(middleware, { route });
}

/** Middleware after which `ctx.state.args` is typed. */
export type BoundHandler<A> = Middleware<DefaultState & { args: A }>;

/** Makes middleware that binds and validates arguments, and puts them in `ctx.state.args`. */
export interface Bind {
  <const A extends Readonly<Record<string, Resolver>>>(
    args: A,
    options?: BindOptions<Context>,
  ): BoundHandler<Args<NotInferred<A>>>;
  /** A `bind` with other defaults. */
  with(defaults: BindOptions<Context>): Bind;
}

/** Makes middleware that binds and validates arguments, and puts them in `ctx.state.args`. */
export const bind: Bind = bindFor<Context>(middlewareFor);

/** Middleware, to go before the routes. It answers bindwell's errors and those that an advice takes, and passes on all others. */
export function problems(options: ProblemsOptions<Context> = {}): Middleware {
  const responder = new ProblemResponder(options);
  const middleware: Middleware = async (ctx, next) => {
    const exchange = new KoaExchange(ctx as Context);
    if (options.advice || findState(exchange)) stateOf(exchange).advice = responder.errorHandlers;
    try {
      await next();
    } catch (error) {
      await responder.respond(error, exchange, new KoaReply(ctx as Context));
    }
  };
  return markPlanned(middleware, { problems: { ...options, errorHandlers: responder.errorHandlers } });
}

const refuse = (endpoint: Endpoint, error: unknown, ctx: Context): Promise<void> =>
  handleRefusal(endpoint, error, new KoaExchange(ctx), new KoaReply(ctx));

function bindingFor(endpoint: Endpoint): Middleware {
  const { route, errorHandlers } = endpoint;
  const binding = middlewareFor(route);
  if (errorHandlers.length === 0) return binding;
  const middleware: Middleware = async (ctx, next) => {
    let isBound = false;
    try {
      await binding(ctx, async () => (isBound = true));
    } catch (error) {
      return refuse(endpoint, error, ctx as Context);
    }
    return isBound ? next() : undefined;
  };
  return markPlanned(middleware, { route });
}

function handlerFor(endpoint: Endpoint): Middleware {
  const handler: Middleware = (ctx) =>
    invoke(endpoint, ctx.state.args, new KoaReply(ctx as Context), endpoint.status ?? 200);
  return markPlanned(handler, { endpoint });
}

/** The mapping's own middleware, inside the exception handlers. What is thrown further in has been offered to them already. */
function middlewareOf({ middleware, errorHandlers }: Endpoint): Middleware[] {
  if (middleware.length === 0 || errorHandlers.length === 0) return middleware as Middleware[];
  const passed = new WeakSet<object>();
  const catching: Middleware = (ctx, next) =>
    next().catch((error: unknown) =>
      handleError(passed.has(ctx) ? [] : errorHandlers, error, new KoaReply(ctx as Context)),
    );
  const passing: Middleware = (ctx, next) => {
    passed.add(ctx);
    return next();
  };
  return [catching, ...(middleware as Middleware[]), passing];
}

const stackOf = (endpoint: Endpoint): Middleware[] => [
  ...middlewareOf(endpoint),
  bindingFor(endpoint),
  handlerFor(endpoint),
];

/** Runs a stack whose last middleware answers. Koa has no way to skip the rest of a route, so a gate has to enclose it. */
function enclosing(endpoint: Endpoint, gate: Gate | undefined, stack: readonly Middleware[]): Middleware {
  const run = async (ctx: Context, index: number): Promise<unknown> => {
    let isCalled = false;
    return stack[index]!(ctx, () => {
      if (isCalled) return Promise.reject(new Error(`Middleware of ${endpoint.where} has called next() twice.`));
      isCalled = true;
      return run(ctx, index + 1);
    });
  };
  if (!gate) return (ctx) => run(ctx as Context, 0);
  return async (given, next) => {
    const ctx = given as Context;
    let isTaken: boolean;
    try {
      isTaken = await gate(new KoaExchange(ctx));
    } catch (error) {
      return refuse(endpoint, error, ctx);
    }
    if (isTaken) return run(ctx, 0);
    // The next route would have these beside its own variables.
    for (const name of endpoint.pattern.hostNames) delete ctx.params[name];
    return next();
  };
}

/** An app has no routes, so each endpoint is middleware that matches its own path. */
function appAsRouter(app: MountTarget): HostRouter {
  function add(endpoint: Endpoint, middleware: Middleware, planned: Planned): void {
    const matches = match(endpoint.path, { decode: percentDecoded });
    const methods = endpoint.method === 'get' ? ['GET', 'HEAD'] : [endpoint.method.toUpperCase()];
    const dispatcher: Middleware = (ctx, next) => {
      const found = methods.includes(ctx.method) && matches(ctx.path);
      if (!found) return next();
      ctx.params = { ...ctx.params, ...found.params };
      return middleware(ctx, next);
    };
    app.use(markPlanned(dispatcher, planned) as never);
  }
  return {
    target: app,
    syntax: 'new',
    mayGive: () => false,
    serve: (endpoint, gate) => add(endpoint, enclosing(endpoint, gate, stackOf(endpoint)), { endpoint }),
    refuse: (endpoint, gate) => add(endpoint, enclosing(endpoint, gate, []), { isRefusal: true }),
  };
}

/** What is used of `@koa/router`. */
type Router = Record<HttpMethod, (path: string, ...middleware: Middleware[]) => Router> & {
  readonly opts?: { readonly prefix?: string };
  match?(path: string, method: string): { readonly route: boolean };
};

/** Asks a new router of the same class: only in the new syntax do braces make a part optional. */
function hasOldSyntax(router: Router): boolean {
  if (!router.match || !router.opts) return false;
  const probe = new (router.constructor as new () => Router)();
  probe.get('/a{b}', () => {});
  return !probe.match!('/a', 'GET').route;
}

const hostRouter = (router: Router): HostRouter => ({
  target: router,
  syntax: hasOldSyntax(router) ? 'old' : 'new',
  mayGive: (name) => router.opts?.prefix?.split(/(?=\W)/).includes(`:${name}`) === true,
  serve(endpoint, gate) {
    const { method, path, route } = endpoint;
    const stack = stackOf(endpoint);
    router[method](path, ...(gate ? [markPlanned(enclosing(endpoint, gate, stack), { endpoint, route })] : stack));
  },
  refuse: (endpoint, gate) =>
    router[endpoint.method](endpoint.path, markPlanned(enclosing(endpoint, gate, []), { isRefusal: true })),
});

/** A Koa app, or a router such as `@koa/router`'s. */
export interface MountTarget {
  use(...middleware: never[]): unknown;
}

/** Adds the routes of controllers to an app or a router. Options for all of them may come last. */
export function mount(target: MountTarget, controller: object, options: MountOptions<Context>): void;
export function mount(target: MountTarget, ...controllersAndOptions: object[]): void;
export function mount(target: MountTarget, ...given: object[]): void {
  mountOn('patch' in target ? hostRouter(target as unknown as Router) : appAsRouter(target), given);
}
