import { type Readable, pipeline } from 'node:stream';
import type { NextFunction, Request, Response } from 'express';
import type { ParsedBody } from '../src/interop/parsers/parsed-body.js';
import { problemsAfter } from '../src/interop/routers/error-path.js';
import type { ErrorHandlers } from '../src/web/controllers/handlers.js';
import type { Exchange, Reply } from '../src/web/exchange.js';
import type { Route } from '../src/web/route.js';

type WithBody = { body: unknown; _body?: boolean; rawBody?: unknown; file?: unknown; files?: unknown };

/** One request on Express. */
export class ExpressExchange implements Exchange {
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

  get pathVariables(): Exchange['pathVariables'] {
    return this.request.params ?? {};
  }

  set pathVariables(params: Exchange['pathVariables']) {
    this.request.params = params as Request['params'];
  }

  get serverResponse(): Response {
    return this.response;
  }

  parsed(): ParsedBody {
    const parsed = this.request as WithBody;
    return { body: parsed.body, files: () => [parsed.file, parsed.files], raw: () => parsed.rawBody };
  }

  keep(body: unknown): void {
    const parsed = this.request as WithBody;
    parsed.body = body;
    // This is how the parsers of Express 4 know that the body has been read.
    parsed._body = true;
  }

  adviceFor(route: Route): ErrorHandlers {
    return problemsAfter(this.request, route)?.errorHandlers ?? [];
  }

  vary(header: string): void {
    this.response.vary(header);
  }

  setHeader(name: string, value: string): void {
    this.response.setHeader(name, value);
  }

  send(status: number, contentType: string, text: string): void {
    if (!this.response.headersSent) this.response.status(status).type(contentType).send(text);
  }
}

/** The answer of a controller on Express. */
export class ExpressReply implements Reply {
  private readonly statusBefore: number;

  constructor(
    readonly request: Request,
    readonly serverResponse: Response,
    private readonly next: NextFunction,
  ) {
    this.statusBefore = serverResponse.statusCode;
  }

  setStatus(status: number): void {
    this.serverResponse.statusCode = status;
  }

  resetStatus(): void {
    this.setStatus(this.statusBefore);
  }

  /** Express keeps no body: it sends one at once. */
  dropBody(): void {}

  isAnswered(value: unknown, { takesResponse }: { takesResponse: boolean }): boolean {
    const response = this.serverResponse;
    return value === response || (value === undefined && takesResponse) || response.headersSent;
  }

  vary(header: string): void {
    this.serverResponse.vary(header);
  }

  render(name: string, model: object): Promise<string> {
    return new Promise((resolve, reject) => {
      this.serverResponse.render(name, model, (error, page) => (error ? reject(error) : resolve(page)));
    });
  }

  send(content: string | Buffer): void {
    this.serverResponse.send(content);
  }

  sendStream(content: Readable): void {
    if (this.request.method === 'HEAD') return this.sendNothing();
    pipeline(content, this.serverResponse, (error) => {
      // A client that leaves is no error.
      if (error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE') this.next(error);
    });
  }

  sendNothing(): void {
    this.serverResponse.end();
  }
}
