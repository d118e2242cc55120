import { isAscii } from 'node:buffer';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isPlainObject } from '../../core/values.js';
import { isUtf8Charset } from '../../web/bodies/charsets.js';
import { isCoded } from '../../web/bodies/content-codings.js';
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

/** The size of the inflated body, if the headers give it. */
const lengthOf = (headers: IncomingHttpHeaders): number | undefined =>
  isCoded(headers) || headers['content-length'] === undefined ? undefined : Number(headers['content-length']);

const MARK = Buffer.from('\uFEFF');

/** The bytes that a parser has decoded as `text`, unless decoding has lost some. */
export function bytesOfText(text: string, headers: IncomingHttpHeaders): Buffer | undefined {
  const bytes = Buffer.from(text);
  const length = lengthOf(headers);
  if (!isUtf8Charset(charsetOf(headers))) {
    return isAscii(bytes) && bytes.length === (length ?? bytes.length) ? bytes : undefined;
  }
  if (bytes.length === length) return bytes;
  if (text.includes('\uFFFD')) return undefined;
  return bytes.length + MARK.length === length ? Buffer.concat([MARK, bytes]) : bytes;
}

/** Tells the JSON text that a text parser leaves from a string that a JSON parser has taken out of its quotes. */
export function isUnparsedJson(text: string, parsed: ParsedBody, headers: IncomingHttpHeaders): boolean {
  const raw = parsed.raw();
  if (typeof raw === 'string') return raw === text;
  const length = isUtf8Charset(charsetOf(headers)) ? lengthOf(headers) : undefined;
  const lost = length === undefined ? undefined : length - Buffer.byteLength(text);
  if (lost !== undefined && lost !== MARK.length) return lost < '""'.length;
  return /^\s*["[{]/.test(text);
}
