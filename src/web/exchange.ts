import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { ParsedBody } from '../interop/parsers/parsed-body.js';

/** One request, as an adapter presents it. This is all that bindwell knows of a host. */
export interface Exchange {
  readonly message: IncomingMessage;
  /** Those of `message`. Express gives each request a new prototype, which makes every read of it slow. */
  readonly headers: IncomingHttpHeaders;
  /** What the user's code gets as `request`. */
  readonly request: unknown;
  readonly response: unknown;
  /** Node's own response, under the host's. */
  readonly serverResponse: ServerResponse;
  /** Decoded, as the router gives them. */
  readonly pathVariables: Readonly<Record<string, unknown>>;
  parsed(): ParsedBody;
  /** Leaves a body that bindwell has read where the host's own parser would have. */
  keep(body: unknown): void;
  vary(header: string): void;
  setHeader(name: string, value: string): void;
  send(status: number, contentType: string, text: string): void;
}
