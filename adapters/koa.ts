import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { Context, DefaultState, Middleware, Next } from 'koa';
import { match } from 'path-to-regexp';
import { bindFor } from '../src/web/bind.js';
import type { ParsedBody } from '../src/web/bodies/parsed-body.js';
import { decodeLeniently } from '../src/web/bodies/urlencoded.js';
import { type Endpoint, planControllers, sendReturned } from '../src/web/controllers/endpoints.js';
import type { ControllerOptions, HttpMethod } from '../src/web/controllers/mappings.js';
import type { Exchange } from '../src/web/exchange.js';
import { markPlanned } from '../src/web/planned-middleware.js';
import { type ProblemsOptions, problemResponder } from '../src/web/problems/responses.js';
import type { Args, NotInferred, Resolver } from '../src/web/resolvers/resolver.js';
import type { BindOptions } from '../src/web/route-options.js';
import type { Route } from '../src/web/route.js';
import { keepOnKoa, parsedOnKoa } from './koa-body.js';

class KoaExchange implements Exchange {
  constructor(readonly request: Context) {}

  get message(): IncomingMessage {
    return this.request.req;
  }

  get headers(): IncomingMessage['headers'] {
    return this.message.headers;
  }

  get response(): Context['response'] {
    return this.request.response;
  }

  get pathVariables(): Record<string, unknown> {
    return this.request.params ?? {};
  }

  get serverResponse(): ServerResponse {
    return this.request.res;
  }

  parsed(): ParsedBody {
    return parsedOnKoa(this.request);
  }

  keep(body: unknown): void {
    keepOnKoa(this.request, body);
  }

  vary(header: string): void {
    this.request.vary(header);
  }

  setHeader(name: string, value: string): void {
    this.request.set(name, value);
  }

  sendBinary(status: number, content: Buffer | Readable): void {
    this.request.status = status;
    this.request.body = content;
  }

  send(status: number, contentType: string, text: string): void {
    this.request.status = status;
    this.request.body = text;
    this.request.set('Content-Type', contentType);
  }
}

function middlewareFor(route: Route): Middleware {
  const middleware: Middleware = async (ctx, next) => {
    if (typeof next !== 'function')
      throw new TypeError("This bind is for Koa. On Express, import it from 'bindwell/express'.");
    const resolved = route.resolve(new KoaExchange(ctx as Context), ctx.state.args);
    const args = resolved instanceof Promise ? await resolved : resolved;
    if (!args) return;
    const { state } = ctx;
    state.args = state.args ? { ...state.args, ...args } : args;
    await next();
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
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      if (ctx.headerSent || !respond(new KoaExchange(ctx as Context), error)) throw error;
    }
  };
}

function handlerFor(endpoint: Endpoint): Middleware {
  const handler: Middleware = async (ctx) => {
    ctx.status = endpoint.status ?? 200;
    const value = await endpoint.call(ctx.state.args);
    if (ctx.headerSent || value === ctx.response || (value === undefined && ctx.body !== undefined)) return;
    if (value !== undefined) return sendReturned(new KoaExchange(ctx as Context), value, ctx.status);
    const status = ctx.status === 200 && !endpoint.status && !endpoint.takesResponse ? 204 : ctx.status;
    // Koa would send the name of the status as the body.
    ctx.body = null;
    ctx.status = status;
  };
  return markPlanned(handler, { endpoint });
}

/** Routes to one endpoint, for an app that has no router. */
function dispatcherFor(endpoint: Endpoint, stack: readonly Middleware[]): Middleware {
  const matches = match(endpoint.path, { decode: decodeLeniently });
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
