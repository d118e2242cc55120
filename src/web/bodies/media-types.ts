import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import contentType from 'content-type';
import { HttpMediaTypeNotSupportedError } from '../../core/request-errors.js';

const JSON_TYPE = 'application/json';

/** The header of a JSON answer. Most clients send it too, if not `JSON_TYPE` alone. */
export const JSON_IN_UTF8 = 'application/json; charset=utf-8';

/** The media type of a form without files. */
export const URLENCODED = 'application/x-www-form-urlencoded';

/** The media type of a form that may have files. */
export const MULTIPART = 'multipart/form-data';

/** A `Content-Type` without its parameters, in lower case. */
export function essenceOf(header: string): string {
  if (header === JSON_TYPE || header === URLENCODED || header === '') return header;
  if (header === JSON_IN_UTF8) return JSON_TYPE;
  const end = header.indexOf(';');
  return (end === -1 ? header : header.slice(0, end)).trim().toLowerCase();
}

/** The media type of a request's body, or `''` if it names none. */
export const mediaTypeOf = ({ headers }: { headers: IncomingHttpHeaders }): string =>
  essenceOf(headers['content-type'] ?? '');

/** Whether a media type is `application/json` or one of the `+json` types. */
export const isJsonType = (type: string): boolean => type === JSON_TYPE || /^application\/[^/]+\+json$/.test(type);

/** Whether a file of this media type may hold JSON: it says so, or has a type that clients give when they know none. */
export const mayBeJsonType = (type: string): boolean =>
  isJsonType(essenceOf(type)) || ['', 'text/plain', 'application/octet-stream'].includes(essenceOf(type));

/** Whether a media type is one that HTML forms are sent in. */
export const isFormType = (type: string): boolean => type === URLENCODED || type === MULTIPART;

/** Whether a media type is in a range such as `text/*` or `application/*+json`. */
export function isInRange(mediaType: string, range: string): boolean {
  const essence = essenceOf(range);
  if (essence === '*' || essence === '*/*') return true;
  const [patterns, sent] = [essence.split('/'), mediaType.split('/')];
  return patterns.every((pattern, index) => {
    const [start, end] = pattern.split('*') as [string, string?];
    const name = sent[index] ?? '';
    return end === undefined ? name === pattern : name !== '' && name.startsWith(start) && name.endsWith(end);
  });
}

/** Whether the headers announce a body. One that has no length may still turn out to be empty. */
export function hasBody({ headers, message }: { headers: IncomingHttpHeaders; message: IncomingMessage }): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return Number(length) > 0;
  if (headers['transfer-encoding'] !== undefined) return true;
  // HTTP/2 needs neither header: there is a body unless the headers ended the stream.
  const { stream } = message as { stream?: { endAfterHeaders?: boolean } };
  if (stream?.endAfterHeaders !== undefined) return !stream.endAfterHeaders;
  return message.httpVersionMajor > 1 && headers['content-type'] !== undefined;
}

/** The 415 for a body of the media type `type`. */
export function unsupportedType(type: string, accepted: string): Error {
  const found =
    type === '' ? 'The body has no Content-Type' : `The Content-Type "${type.slice(0, 80)}" is not supported`;
  return new HttpMediaTypeNotSupportedError(`${found}. Send ${accepted}.`);
}

/** A parameter up to the next semicolon that is not in quotes. */
const PARAMETER = /(?:"(?:[^"\\]|\\[^]?)*"?|[^;"])+/g;

/** The parameters of the `Content-Type` header. Tabs and empty parameters are allowed, as RFC 9110 says. */
export function parametersOf(headers: IncomingHttpHeaders): Record<string, string> {
  const pieces = (headers['content-type']!.match(PARAMETER) ?? [])
    .map((piece) => piece.trim())
    .filter((piece) => !/^(?:[\w-]+=(?:"")?)?$/.test(piece))
    // Clients leave a boundary unquoted even when it has characters, such as "=" or "/", that call for quotes.
    .map((piece) => piece.replace(/^(boundary=)([^"]+)$/i, '$1"$2"'));
  try {
    return contentType.parse(pieces.join(';')).parameters;
  } catch (cause) {
    throw new HttpMediaTypeNotSupportedError('The Content-Type header is malformed.', { cause });
  }
}

/** The charset that the `Content-Type` header declares. */
export function charsetOf(headers: IncomingHttpHeaders): string | undefined {
  const header = headers['content-type'];
  if (header === JSON_TYPE || header === URLENCODED || header === undefined) return undefined;
  if (header === JSON_IN_UTF8 || /^[\w/+.-]+; ?charset=utf-8$/i.test(header)) return 'utf-8';
  return /charset/i.test(header) ? parametersOf(headers).charset : undefined;
}
