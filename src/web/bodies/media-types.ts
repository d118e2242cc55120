import { HttpMediaTypeNotSupportedError } from '../../core/request-errors.js';
import type { Exchange } from '../exchange.js';

/** The media type of JSON. */
export const JSON_TYPE = 'application/json';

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
export const mediaTypeOf = ({ headers }: Pick<Exchange, 'headers'>): string => essenceOf(headers['content-type'] ?? '');

/** Whether a media type is `application/json` or one of the `+json` types. */
export const isJsonType = (type: string): boolean => type === JSON_TYPE || /^application\/[^/]+\+json$/.test(type);

/** Whether a media type is one that HTML forms are sent in. */
export const isFormType = (type: string): boolean => type === URLENCODED || type === MULTIPART;

/** Whether the headers announce a body. One that has no length may still turn out to be empty. */
export function hasBody({ headers, message }: Exchange): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return Number(length) > 0;
  if (headers['transfer-encoding'] !== undefined) return true;
  // HTTP/2 needs neither header: there is a body unless the headers ended the stream.
  const { stream } = message as { stream?: { endAfterHeaders?: boolean } };
  if (stream?.endAfterHeaders !== undefined) return !stream.endAfterHeaders;
  return message.httpVersionMajor > 1 && headers['content-type'] !== undefined;
}

/** The 415 for a body of the media type `type`. */
export function unsupportedType(type: string, wanted: string): Error {
  const found =
    type === '' ? 'The body has no Content-Type' : `The Content-Type "${type.slice(0, 80)}" is not supported`;
  return new HttpMediaTypeNotSupportedError(`${found}. Send ${wanted}.`);
}
