import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isJsonTextByLength } from '../../compat/decoded-body.js';
import { HttpMessageNotReadableError } from '../../core/request-errors.js';
import { isPlainObject } from '../../core/values.js';
import { sniff, tryDecode } from '../../web/bodies/charsets.js';
import { charsetOf } from '../../web/bodies/media-types.js';

/** What a body parser of the host has left on the request. */
export interface ParsedBody {
  readonly body: unknown;
  /** Uploads from multer, koa-body or express-fileupload, in any of their shapes. */
  files(): readonly unknown[];
  /** The body before it was parsed, as bytes or text, if the parser has kept it. */
  raw(): unknown;
}

/** Whether something has taken bytes from the request's stream. */
export const isStreamRead = (message: IncomingMessage): boolean => message.readableDidRead || message.readableEnded;

/** Whether a body is absent, or the `{}` that a parser leaves on a request that it skips. */
export const isUnset = (body: unknown): boolean =>
  body === undefined || (isPlainObject(body) && Object.keys(body).length === 0);

/** What the host has made of the body, if anything. */
export function parsedByHost(parsed: ParsedBody, message: IncomingMessage): ParsedBody | undefined {
  if (!isStreamRead(message)) return isUnset(parsed.body) ? undefined : parsed;
  // Of a form with nothing in it, express-fileupload leaves only `files: null`.
  if (parsed.body !== undefined || parsed.files().some((files) => files !== undefined)) return parsed;
  const raw = parsed.raw();
  if (typeof raw === 'string' || Buffer.isBuffer(raw)) return { ...parsed, body: raw };
  throw new Error(
    'Earlier middleware has read the body and left no result. Put bind before it, or let it set the body.',
  );
}

/** The body as the host holds it unparsed: bytes if it has them, or else text. */
export function unparsedOf(parsed: ParsedBody): Buffer | string | undefined {
  const forms = [parsed.body, parsed.raw()];
  return forms.find(Buffer.isBuffer) ?? forms.findLast((form) => typeof form === 'string');
}

/**
 * Whether a string that a parser has left for a JSON body is the JSON text, as `express.text()` leaves it, and not a value
 * that `express.json({ strict: false })` has taken out of its quotes. The first of these that applies decides:
 *
 * 1. If the parser has kept the raw body, the string is the text if it equals that.
 * 2. If the body's length is known, only one of the two can have had that length.
 * 3. Otherwise the declared type decides. It is a value for a string, and for any other type it is the text if it starts
 *    as an object, an array or a string does. One that could be either for a string is refused.
 */
export function isUnparsedJson(
  text: string,
  parsed: ParsedBody,
  headers: IncomingHttpHeaders,
  isStringDeclared: boolean,
): boolean {
  const charset = charsetOf(headers);
  const kept = parsed.raw();
  const raw = Buffer.isBuffer(kept) ? tryDecode(...sniff(kept, charset)) : kept;
  if (typeof raw === 'string') return raw === text;
  const byLength = isJsonTextByLength(text, headers, isStringDeclared);
  if (byLength !== undefined) return byLength;
  if (!isStringDeclared) return /^\s*["[{]/.test(text);
  if (!/^".*"$/s.test(text.trim())) return false;
  throw new HttpMessageNotReadableError(
    'The body parser does not show whether the quotes belong to the string. Send the body in UTF-8, uncompressed and ' +
      'with a Content-Length, or let the parser keep it as rawBody.',
  );
}
