import type { Context } from 'koa';
import type { ParsedBody } from '../src/web/bodies/parsed-body.js';

type WithBody = { body?: unknown; rawBody?: unknown; file?: unknown; files?: unknown };

/** What Koa's body parsers have left on a request. */
export function parsedOnKoa(ctx: Context): ParsedBody {
  const request = ctx.request as WithBody;
  const { body = (ctx.req as WithBody).body, rawBody } = request;
  return {
    body,
    files: () => [request.file, request.files],
    rawText: typeof rawBody === 'string' ? rawBody : undefined,
  };
}

/** Leaves a body where Koa's parsers would. */
export function keepOnKoa(ctx: Context, body: unknown): void {
  (ctx.request as WithBody).body = body;
}
