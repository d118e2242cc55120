import type { Request } from 'express';
import type { ParsedBody } from '../src/interop/parsers/parsed-body.js';

type WithBody = { body: unknown; _body?: boolean; rawBody?: unknown; file?: unknown; files?: unknown };

/** What Express's body parsers have left on a request. */
export function parsedOnExpress(request: Request): ParsedBody {
  const parsed = request as WithBody;
  return { body: parsed.body, files: () => [parsed.file, parsed.files], raw: () => parsed.rawBody };
}

/** Leaves a body where Express's parsers would. `_body` is how those of Express 4 know that it has been read. */
export function keepOnExpress(request: Request, body: unknown): void {
  const parsed = request as WithBody;
  parsed.body = body;
  parsed._body = true;
}
