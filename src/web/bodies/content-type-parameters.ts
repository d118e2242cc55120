import type { IncomingHttpHeaders } from 'node:http';
import contentType from 'content-type';
import { HttpMediaTypeNotSupportedError } from '../../core/request-errors.js';
import { JSON_IN_UTF8, JSON_TYPE, URLENCODED } from './media-types.js';

/** The parameters of the `Content-Type` header. */
export function parametersOf(headers: IncomingHttpHeaders): Record<string, string> {
  try {
    // Clients leave a boundary unquoted even when it has characters, such as "=" or "/", that call for quotes.
    const header = headers['content-type']!.replace(/(boundary=)([^";]*[^";\s])/i, '$1"$2"').replace(/; *$/, '');
    return contentType.parse(header).parameters;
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
