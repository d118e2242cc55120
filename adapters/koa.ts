import type { Context, DefaultState, Middleware, Next } from 'koa';
import { match } from 'path-to-regexp';
import { bindFor } from '../src/web/bind.js';
import { type Endpoint, planControllers } from '../src/web/controllers/endpoints.js';
import { invoke } from '../src/web/controllers/invocation.js';
import type { ControllerOptions, HttpMethod } from '../src/web/controllers/mappings.js';
import { markPlanned } from '../src/web/planned-middleware.js';
import { type ProblemsOptions, problemResponder } from '../src/web/problems/responses.js';
import { percentDecoded } from '../src/web/resolvers/percent-decoding.js';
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

/** Middleware, to go before the routes. It answers bindwell's errors, and passes on all others. */
export function problems(options: ProblemsOptions<Context> = {}): Middleware {
  const respond = problemResponder(options);
  const middleware: Middleware = async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      if (ctx.headerSent || !respond(new KoaExchange(ctx as Context), error)) throw error;
    }
  };
  return markPlanned(middleware, { problems: options });
}

function handlerFor(endpoint: Endpoint): Middleware {
  const handler: Middleware = (ctx) =>
    invoke(endpoint, ctx.state.args, new KoaReply(ctx as Context), endpoint.status ?? 200);
  return markPlanned(handler, { endpoint });
}

/** Routes to one endpoint, for an app that has no router. */
function dispatcherFor(endpoint: Endpoint, stack: readonly Middleware[]): Middleware {
  const matches = match(endpoint.path, { decode: percentDecoded });
  const dispatcher: Middleware = (ctx, next) => {
    const found = (ctx.method === 'HEAD' ? 'get' : ctx.method.toLowerCase()) === endpoint.method && matches(ctx.path);
    if (!found) return next();
    ctx.params = { ...ctx.params, ...found.params };
    const from =
      (index: number): Next =>
      async () =>
        stack[index]!(ctx, from(index + 1));
    return from(0)();
  };
  return markPlanned(dispatcher, { endpoint });
}

type Router = Record<HttpMethod, (path: string, ...middleware: Middleware[]) => unknown>;

/** A Koa app, or a router such as `@koa/router`'s. */
export interface MountTarget {
  use(...middleware: never[]): unknown;
}

/** Adds the routes of controllers to an app or a router. Options for all of them may come last. */
export function mount(target: MountTarget, controller: object, options: ControllerOptions<Context>): void;
export function mount(target: MountTarget, ...controllersAndOptions: object[]): void;
export function mount(target: MountTarget, ...given: object[]): void {
  for (const endpoint of planControllers(given)) {
    const stack = [...(endpoint.middleware as Middleware[]), middlewareFor(endpoint.route), handlerFor(endpoint)];
    if ('patch' in target) (target as unknown as Router)[endpoint.method](endpoint.path, ...stack);
    else target.use(dispatcherFor(endpoint, stack) as never);
  }
}
