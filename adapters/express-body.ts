import type { Request } from 'express';
import type { ParsedBody } from '../src/web/bodies/parsed-body.js';

/** What Express's body parsers have left on a request. */
export function parsedOnExpress(request: Request): ParsedBody {
  const parsed = request as { body: unknown; file?: unknown; files?: unknown };
  return { body: parsed.body, files: () => [parsed.file, parsed.files] };
}

/** Leaves a body where Express's parsers would. `_body` is how those of Express 4 know that it has been read. */
export function keepOnExpress(request: Request, body: unknown): void {
  Object.assign(request, { body, _body: true });
}
