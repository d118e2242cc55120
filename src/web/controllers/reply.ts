import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';

/** The answer to a controller's request, as an adapter presents it. Headers are set on Node's own response. */
export interface Reply {
  /** Express's `req` or Koa's `ctx`. */
  readonly request: unknown;
  readonly serverResponse: ServerResponse;
  /** Sets the status as the host's own API would. */
  setStatus(status: number): void;
  /** Puts the status back to what it was when the reply was made. */
  resetStatus(): void;
  /** Whether a method that returned `value` has seen to the answer by itself. */
  isAnswered(value: unknown, endpoint: { readonly takesResponse: boolean }): boolean;
  vary(header: string): void;
  send(content: string | Buffer): void;
  /** A failure after this must end the connection, and be reported to the host. */
  sendStream(content: Readable): void;
  sendNothing(): void;
}

/** The type of bytes that have no other. */
export const BYTES_TYPE = 'application/octet-stream';

/** The `Content-Type` that has been set so far. */
export const contentTypeOf = ({ serverResponse }: Reply): string | undefined =>
  serverResponse.getHeader('content-type')?.toString();

/** Sets `Content-Type`, unless it has been set. */
export function setDefaultType(reply: Reply, type: string): void {
  if (contentTypeOf(reply) === undefined) reply.serverResponse.setHeader('Content-Type', type);
}
