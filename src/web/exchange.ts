import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { ParsedBody } from '../interop/parsers/parsed-body.js';
import type { ErrorHandlers } from './controllers/handlers.js';
import type { Route } from './route.js';

// These two interfaces are all that bindwell knows of Express and Koa. An adapter implements them.

/** One request, to be read and perhaps answered with a problem. */
export interface Exchange {
  readonly message: IncomingMessage;
  /** Those of `message`. Express gives each request a new prototype, which makes every read of it slow. */
  readonly headers: IncomingHttpHeaders;
  /** What the user's code gets as `request`. */
  readonly request: unknown;
  readonly response: unknown;
  /** Node's own response, under the host's. */
  readonly serverResponse: ServerResponse;
  /** The host's `params`: decoded, as the router gives them. */
  pathVariables: Readonly<Record<string, unknown>>;
  parsed(): ParsedBody;
  /** Leaves a body that bindwell has read where the host's own parser would have. */
  keep(body: unknown): void;
  /** The exception handlers of the `problems()` that would get an error which `route` passes to the host. */
  adviceFor(route: Route): ErrorHandlers;
  vary(header: string): void;
  setHeader(name: string, value: string): void;
  send(status: number, contentType: string, text: string): void;
}

/** The answer that a controller's method or an exception handler gives. Headers are set on Node's own response. */
export interface Reply {
  /** Express's `req` or Koa's `ctx`. */
  readonly request: unknown;
  readonly serverResponse: ServerResponse;
  /** Sets the status as the host's own API would. */
  setStatus(status: number): void;
  /** Puts the status back to what it was when the reply was made. */
  resetStatus(): void;
  /** Forgets a body that has been set and not yet sent. */
  dropBody(): void;
  /** Whether a method that returned `value` has seen to the answer by itself. */
  isAnswered(value: unknown, handler: { readonly takesResponse: boolean }): boolean;
  vary(header: string): void;
  /** Renders a template. Gives the page, unless the engine has made it the body itself. */
  render(name: string, model: object): Promise<string | undefined>;
  send(content: string | Buffer): void;
  /** A failure after this must end the connection, and be reported to the host. */
  sendStream(content: Readable): void;
  sendNothing(): void;
}
