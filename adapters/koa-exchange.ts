import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { Context } from 'koa';
import { replayBody } from '../src/compat/replay.js';
import type { ParsedBody } from '../src/interop/parsers/parsed-body.js';
import type { ErrorHandlers } from '../src/web/controllers/handlers.js';
import { isEventStream } from '../src/web/controllers/streams.js';
import type { Exchange, Reply } from '../src/web/exchange.js';
import { findState } from '../src/web/request-state.js';

type WithBody = { body?: unknown; rawBody?: unknown; file?: unknown; files?: unknown };

/** koa-body asks for the type and then reads the stream, read or not. So the replay is set up when the type is asked for. */
function isWithReplay(this: Context, ...types: string[]): string | false | null {
  replayBody(this.req);
  return this.request.is(...types);
}

/** One request on Koa. */
export class KoaExchange implements Exchange {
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

  set pathVariables(params: Record<string, unknown>) {
    this.request.params = params;
    // @koa/router has them in both places.
    if ('params' in this.request.request) this.request.request.params = params;
  }

  get serverResponse(): ServerResponse {
    return this.request.res;
  }

  parsed(): ParsedBody {
    // A parser leaves its result on Koa's request or on Node's.
    const request = this.request.request as WithBody;
    const message = this.request.req as WithBody;
    const { body = message.body } = request;
    return {
      body,
      files: () => [request.file ?? message.file, request.files ?? message.files],
      raw: () => request.rawBody ?? message.rawBody,
    };
  }

  keep(body: unknown): void {
    (this.request.request as WithBody).body = body;
    this.request.is = isWithReplay as Context['is'];
  }

  adviceFor(): ErrorHandlers {
    return findState(this)?.advice ?? [];
  }

  vary(header: string): void {
    this.request.vary(header);
  }

  setHeader(name: string, value: string): void {
    this.request.set(name, value);
  }

  send(status: number, contentType: string, text: string): void {
    this.request.status = status;
    this.request.body = text;
    this.request.set('Content-Type', contentType);
  }
}

/** Koa notes whether the status was set on purpose. If it was not, setting a body makes it 200. */
type KoaResponse = Context['response'] & { _explicitStatus?: boolean | undefined };

/** The answer of a controller on Koa. */
export class KoaReply implements Reply {
  readonly serverResponse: ServerResponse;
  private readonly response: KoaResponse;
  private readonly statusBefore: number;
  private readonly wasExplicit: boolean | undefined;

  constructor(readonly request: Context) {
    this.serverResponse = request.res;
    this.response = request.response;
    this.statusBefore = this.serverResponse.statusCode;
    this.wasExplicit = this.response._explicitStatus;
  }

  setStatus(status: number): void {
    this.response.status = status;
  }

  resetStatus(): void {
    this.setStatus(this.statusBefore);
    this.response._explicitStatus = this.wasExplicit;
  }

  dropBody(): void {
    if (this.response.body === undefined) return;
    this.serverResponse.removeHeader('Content-Type');
    this.response.body = undefined;
  }

  isAnswered(value: unknown): boolean {
    const { request, response, serverResponse } = this;
    if (request.respond === false || serverResponse.headersSent || value === response) return true;
    return value === undefined && response.body !== undefined;
  }

  vary(header: string): void {
    this.response.vary(header);
  }

  /** Some engines set the body, and others give the page. */
  async render(name: string, model: object): Promise<string | undefined> {
    const { request, response } = this;
    if (typeof request.render !== 'function')
      throw new TypeError(
        'A controller returned a view, but there is no ctx.render. Add a template engine, such as @koa/ejs.',
      );
    const before: unknown = response.body;
    const page: unknown = await request.render(name, model);
    if (response.body !== before || this.serverResponse.headersSent) return undefined;
    if (typeof page === 'string') return page;
    throw new TypeError('ctx.render has neither set ctx.body nor given the page. Let it do one of the two.');
  }

  send(content: string | Buffer): void {
    this.response.body = content;
  }

  sendStream(content: Readable): void {
    const { serverResponse } = this;
    this.keepingHeaders(content, ['content-length']);
    // koa-compress would hold events back.
    if (isEventStream(serverResponse.getHeader('content-type'))) this.request.compress ??= false;
    // Koa 2 reports the error, but leaves the client waiting. Over HTTP/2, a reset without an error looks like the end.
    content.once('error', (error) => {
      if (!serverResponse.headersSent || serverResponse.writableEnded) return;
      serverResponse.destroy(serverResponse.req.httpVersionMajor < 2 ? undefined : error);
    });
  }

  /** With no body at all, Koa would send the name of the status. */
  sendNothing(): void {
    const { statusCode, statusMessage } = this.serverResponse;
    this.keepingHeaders(null, ['content-type', 'content-length']);
    Object.assign(this.serverResponse, { statusCode }, this.request.req.httpVersionMajor < 2 && { statusMessage });
  }

  /** Setting a body changes some headers, and under a JSON type it turns `null` into text. */
  private keepingHeaders(body: Readable | null, names: readonly string[]): void {
    const { serverResponse } = this;
    const kept = names.map((name) => [name, serverResponse.getHeader(name)] as const);
    for (const name of names) if (serverResponse.hasHeader(name)) serverResponse.removeHeader(name);
    this.response.body = body;
    for (const [name, value] of kept) if (value !== undefined) serverResponse.setHeader(name, value);
  }
}
