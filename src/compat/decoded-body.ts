import { isAscii } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { jsonStructureIn } from '../core/text.js';
import { isUtf8Charset } from '../web/bodies/charsets.js';
import { isCoded } from '../web/bodies/content-codings.js';
import { charsetOf } from '../web/bodies/media-types.js';

// Express's parsers leave a string without saying how they made it, and keep no raw body. Released programs bind behind
// them all the same, and the only evidence left is the Content-Length. Each function gives `undefined` where that does not
// settle the question. The supported ways are no parser, `express.raw()`, or a parser that keeps `rawBody`.

/** The size of the inflated body, if the headers give it. */
const lengthOf = (headers: IncomingHttpHeaders): number | undefined =>
  isCoded(headers) || headers['content-length'] === undefined ? undefined : Number(headers['content-length']);

const MARK = Buffer.from('\uFEFF');

/**
 * The bytes that a parser has decoded as `text`, or `undefined` if decoding may have changed them. They must be as many as
 * `Content-Length` says, with the byte order mark that decoders drop.
 */
export function bytesOfText(text: string, headers: IncomingHttpHeaders): Buffer | undefined {
  const bytes = Buffer.from(text);
  const length = lengthOf(headers);
  if (!isUtf8Charset(charsetOf(headers))) {
    return isAscii(bytes) && bytes.length === (length ?? bytes.length) ? bytes : undefined;
  }
  if (bytes.length === length) return bytes;
  if (text.includes('\uFFFD')) return undefined;
  if (length === undefined) return bytes;
  return bytes.length + MARK.length === length ? Buffer.concat([MARK, bytes]) : undefined;
}

/** Whether a string is the body's JSON text, and not a value that a parser has taken out of its quotes. */
export function isJsonTextByLength(
  text: string,
  headers: IncomingHttpHeaders,
  isStringDeclared: boolean,
): boolean | undefined {
  const length = isUtf8Charset(charsetOf(headers)) ? lengthOf(headers) : undefined;
  if (length === undefined) return undefined;
  if (Buffer.byteLength(JSON.stringify(text)) > length) return true;
  // A value with one escape is three bytes shorter than its body, and so is a text that has lost its byte order mark.
  const mayHaveHadMark = length === Buffer.byteLength(text) + MARK.length;
  return mayHaveHadMark && !isStringDeclared && jsonStructureIn(text) !== undefined;
}
