import type { Context } from 'koa';
import type { ParsedBody } from '../src/interop/parsers/parsed-body.js';
import { replayBody } from '../src/compat/replay.js';

type WithBody = { body?: unknown; rawBody?: unknown; file?: unknown; files?: unknown };

/** What Koa's body parsers have left on a request, on Koa's object or on Node's. */
export function parsedOnKoa(ctx: Context): ParsedBody {
  const request = ctx.request as WithBody;
  const message = ctx.req as WithBody;
  const { body = message.body } = request;
  return {
    body,
    files: () => [request.file ?? message.file, request.files ?? message.files],
    raw: () => request.rawBody ?? message.rawBody,
  };
}

/** koa-body asks for the type and then reads the stream, read or not. So the replay is set up when the type is asked for. */
function isWithReplay(this: Context, ...types: string[]): string | false | null {
  replayBody(this.req);
  return this.request.is(...types);
}

/** Leaves a body where Koa's parsers would. */
export function keepOnKoa(ctx: Context, body: unknown): void {
  (ctx.request as WithBody).body = body;
  ctx.is = isWithReplay as Context['is'];
}
