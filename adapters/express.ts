import { type Readable, pipeline } from 'node:stream';
import type { ErrorRequestHandler, IRouter, NextFunction, Request, RequestHandler, Response } from 'express';
import { bindFor } from '../src/web/bind.js';
import type { ParsedBody } from '../src/web/bodies/parsed-body.js';
import { type Endpoint, planControllers, sendReturned } from '../src/web/controllers/endpoints.js';
import type { ControllerOptions } from '../src/web/controllers/mappings.js';
import type { Exchange } from '../src/web/exchange.js';
import { markPlanned } from '../src/web/planned-middleware.js';
import { type ProblemsOptions, problemResponder } from '../src/web/problems/responses.js';
import type { Args, NotInferred, Resolver } from '../src/web/resolvers/resolver.js';
import type { BindOptions } from '../src/web/route-options.js';
import type { Resolved, Route } from '../src/web/route.js';
import { keepOnExpress, parsedOnExpress } from './express-body.js';

class ExpressExchange implements Exchange {
  readonly headers: Request['headers'];

  constructor(
    readonly request: Request,
    readonly response: Response,
  ) {
    this.headers = request.headers;
  }

  get message(): Request {
    return this.request;
  }

  get pathVariables(): Request['params'] {
    return this.request.params ?? {};
  }

  get serverResponse(): Response {
    return this.response;
  }

  parsed(): ParsedBody {
    return parsedOnExpress(this.request);
  }

  keep(body: unknown): void {
    keepOnExpress(this.request, body);
  }

  vary(header: string): void {
    this.response.vary(header);
  }

  setHeader(name: string, value: string): void {
    this.response.setHeader(name, value);
  }

  sendBinary(status: number, content: Buffer | Readable): void {
    const { response } = this;
    if (!response.status(status).get('Content-Type')) response.type('bin');
    if (Buffer.isBuffer(content)) response.send(content);
    // If the stream fails, the response is destroyed with it, which is all that can be said by then.
    else pipeline(content, response, () => {});
  }

  send(status: number, contentType: string, text: string): void {
    if (!this.response.headersSent) this.response.status(status).type(contentType).send(text);
  }
}

function middlewareFor(route: Route): RequestHandler {
  const middleware: RequestHandler = (req, res, next) => {
    if (typeof next !== 'function')
      throw new TypeError("This bind is for Express. On Koa, import it from 'bindwell/koa'.");
    function goOn(args: Resolved): void {
      if (!args) return;
      const { locals } = res;
      locals.args = locals.args ? { ...locals.args, ...args } : args;
      next();
    }
    let resolved: Resolved | Promise<Resolved>;
    try {
      resolved = route.resolve(new ExpressExchange(req, res), res.locals.args);
    } catch (error) {
      return next(error);
    }
    if (resolved instanceof Promise) resolved.then(goOn, next);
    else goOn(resolved);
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
  return (error, req, res, next) => {
    if (res.headersSent || !respond(new ExpressExchange(req, res), error)) next(error);
  };
}

function handlerFor(endpoint: Endpoint): RequestHandler {
  async function handle(req: Request, res: Response): Promise<void> {
    if (endpoint.status) res.status(endpoint.status);
    const value = await endpoint.call(res.locals.args);
    if (res.headersSent || value === res || (value === undefined && endpoint.takesResponse)) return;
    if (value === undefined) res.status(endpoint.status ?? 204).end();
    else sendReturned(new ExpressExchange(req, res), value, res.statusCode);
  }
  const handler: RequestHandler = (req, res, next) => {
    handle(req, res).catch((error: unknown) => next(error || new Error('The controller threw.', { cause: error })));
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
