// The least that stands in for Express: Node's own request, and a response that keeps what it is given.
import { EventEmitter } from 'node:events';
import { type IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { type Loop, now } from '../timing.js';

/** A request as it comes off the wire. */
export interface Sent {
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** The path variables, as the router gives them. */
  readonly params?: Readonly<Record<string, string>>;
  /** The body, in the pieces in which a socket would give it. */
  readonly chunks: readonly Buffer[];
}

export type Middleware = (req: IncomingMessage, res: Reply, next: (error?: unknown) => void) => void;

const CHUNK_BYTES = 64 * 1024;
/** How many requests are timed together, by the number of chunks in each. */
const BATCHES = [128, 16];
const usualHeaders = { host: 'localhost', 'user-agent': 'bench', accept: '*/*', 'accept-language': 'en-US,en;q=0.9' };
const socket = new Socket();

/** Text as a parser gives it: in one piece, and not a chain of concatenations. */
const flat = (text: string): string => Buffer.from(text).toString();

export const get = (url: string): Sent => ({ url: flat(url), headers: usualHeaders, chunks: [] });

export function post(contentType: string, content: string | Buffer): Sent {
  const body = Buffer.from(content);
  return {
    url: '/',
    headers: { ...usualHeaders, 'content-type': flat(contentType), 'content-length': String(body.length) },
    chunks: Array.from({ length: Math.ceil(body.length / CHUNK_BYTES) }, (_, index) =>
      body.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    ),
  };
}

export const postJson = (value: unknown): Sent => post('application/json', JSON.stringify(value));

/** The part of Express's response that middleware uses. It is done once it has a text, or the handler is reached. */
export class Reply extends EventEmitter {
  readonly locals: { args?: Record<string, unknown> } = {};
  readonly headers: Record<string, string> = {};
  statusCode = 200;
  headersSent = false;
  text: string | undefined;
  isDone = false;
  error: unknown;
  wake: (() => void) | undefined;

  constructor(readonly req: IncomingMessage) {
    super();
  }

  readonly next = (error?: unknown): void => {
    this.error = error;
    this.isDone = true;
    this.wake?.();
  };

  status(code: number): this {
    this.statusCode = code;
    return this;
  }

  getHeader(name: string): string | undefined {
    return this.headers[name];
  }

  getHeaderNames(): string[] {
    return Object.keys(this.headers);
  }

  setHeader(name: string, value: string): this {
    this.headers[name] = value;
    return this;
  }

  type(value: string): this {
    return this.setHeader('Content-Type', value);
  }

  vary(name: string): this {
    return this.setHeader('Vary', name);
  }

  send(text: string): void {
    // Measuring the text makes the engine join its pieces, as sending it would.
    this.setHeader('Content-Length', String(Buffer.byteLength(text)));
    this.text = text;
    this.headersSent = true;
    this.next();
  }
}

interface Exchange {
  readonly req: IncomingMessage;
  readonly res: Reply;
  readonly chunks: Sent['chunks'];
}

function open({ url, headers, params, chunks }: Sent): Exchange {
  const req = new IncomingMessage(socket);
  req.method = chunks.length > 0 ? 'POST' : 'GET';
  req.url = url;
  req.headers = { ...headers };
  req.httpVersionMajor = req.httpVersionMinor = 1;
  return { req: Object.assign(req, { params: { ...params } }), res: new Reply(req), chunks };
}

/** One request after another. As in Node's server, a body arrives after the middleware has been called. */
async function serveAll(middleware: Middleware, exchanges: readonly Exchange[]): Promise<void> {
  for (let index = 0; index < exchanges.length; index++) {
    const { req, res, chunks } = exchanges[index]!;
    middleware(req, res, res.next);
    if (chunks.length > 0) {
      for (const chunk of chunks) req.push(chunk);
      req.complete = true;
      req.push(null);
    }
    if (!res.isDone) await new Promise<void>((resolve) => (res.wake = resolve));
    if (res.error) throw res.error;
  }
}

export async function serve(middleware: Middleware, sent: Sent): Promise<Reply> {
  const exchange = open(sent);
  await serveAll(middleware, [exchange]);
  return exchange.res;
}

/** Every request is a new message. Making it is the host's work, so it is done while the clock stands. */
export function loopOverRequests(middleware: Middleware, requests: readonly Sent[]): Loop {
  // A batch holds on to its results, which a server does not, so it is only as long as the clock needs.
  const batch = BATCHES[requests[0]!.chunks.length] ?? 1;
  return async (count) => {
    let elapsed = 0;
    for (let done = 0; done < count; done += batch) {
      const length = Math.min(batch, count - done);
      const exchanges = Array.from({ length }, (_, index) => open(requests[(done + index) % requests.length]!));
      const start = now();
      await serveAll(middleware, exchanges);
      elapsed += now() - start;
    }
    return elapsed;
  };
}
