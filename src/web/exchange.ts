import type { IncomingMessage } from 'node:http';

/** What a body parser of the host has left on the request. */
export interface ParsedBody {
  readonly body: unknown;
  /** Uploads from multer or koa-body, in any of their shapes. */
  readonly files: readonly unknown[];
}

/** One request, as an adapter presents it. This is all that bindwell knows of a host. */
export interface Exchange {
  readonly message: IncomingMessage;
  /** What the user's code gets as `request`. */
  readonly request: unknown;
  readonly response: unknown;
  /** Decoded, as the router gives them. */
  readonly pathVariables: Readonly<Record<string, unknown>>;
  parsed(): ParsedBody;
  /** Leaves a body that bindwell has read where the host's own parser would have. */
  keep(body: unknown): void;
  vary(header: string): void;
  setHeader(name: string, value: string): void;
  send(status: number, contentType: string, text: string): void;
}
