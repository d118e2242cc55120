import { type Limits, checkDepth } from '../../core/limits.js';
import type { MaybePromise } from '../../core/promises.js';
import { isPlainObject } from '../../core/values.js';
import type { Exchange } from '../exchange.js';
import { type BodyReader, readWhole, readingOf } from './body-reading.js';
import { decode, decodeText, notValidIn, withoutMark } from './charsets.js';
import { charsetOf } from './content-type-parameters.js';
import { type JsonBody, parseJson } from './json.js';
import { hasBody, isFormType, mediaTypeOf } from './media-types.js';
import {
  type ParsedBody,
  bytesOfText,
  isUnset,
  isUnparsedJson,
  isStreamRead,
  unparsedOf,
} from '../../interop/parsers/parsed-body.js';

const jsonOf = (bytes: Buffer, { headers }: Exchange, limits: Limits): JsonBody =>
  parseJson(decodeText(bytes, charsetOf(headers)), 'The body', limits);

const jsonReader: BodyReader<JsonBody> = {
  fromBytes(bytes, reading, exchange, limits) {
    if (reading.json) {
      checkDepth(reading.json.value, 0, limits);
      return reading.json;
    }
    const json = (reading.json = jsonOf(bytes, exchange, limits));
    exchange.keep(json.value);
    return json;
  },
  fromHost(parsed, exchange, limits) {
    const { body } = parsed;
    if (Buffer.isBuffer(body)) return jsonOf(body, exchange, limits);
    if (typeof body === 'string' && isUnparsedJson(body, parsed, exchange.headers)) {
      return parseJson(body.replace(/^\uFEFF/, ''), 'The body', limits);
    }
    checkDepth(body, 0, limits);
    return { value: body };
  },
};

/** The body as JSON. Its value is `undefined` if there is no body. */
export function readJson(exchange: Exchange, limits: Limits): MaybePromise<JsonBody> {
  return hasBody(exchange) ? readWhole(jsonReader, exchange, limits) : { value: undefined };
}

/** Whether the host's parser was told to read this body as JSON, whatever its media type. A form never is. */
export function isJsonForHost(exchange: Exchange): boolean {
  if (isFormType(mediaTypeOf(exchange)) || readingOf(exchange.message)) return false;
  const { body } = exchange.parsed();
  return (isPlainObject(body) || Array.isArray(body)) && (isStreamRead(exchange) || !isUnset(body));
}

function requireUnparsed(parsed: ParsedBody): Buffer | string {
  const unparsed = unparsedOf(parsed);
  if (unparsed !== undefined) return unparsed;
  throw new Error(
    'A body parser has read the body and not kept its bytes. Put bind before the parser, or let the parser keep them ' +
      "as rawBody: with the verify option of Express's parsers, or includeUnparsed of koa-body.",
  );
}

const textOf = (bytes: Buffer, { headers }: Exchange): string | undefined =>
  bytes.length === 0 ? undefined : decode(...withoutMark(bytes, charsetOf(headers)));

const textReader: BodyReader<string | undefined> = {
  fromBytes(bytes, reading, exchange) {
    const text = textOf(bytes, exchange);
    if (!reading.json && !reading.entries && !reading.multipart) exchange.keep(text ?? '');
    return text;
  },
  fromHost(parsed, exchange) {
    const unparsed = typeof parsed.body === 'string' ? parsed.body : requireUnparsed(parsed);
    return typeof unparsed === 'string' ? unparsed || undefined : textOf(unparsed, exchange);
  },
};

/** The body as text, in its charset, or `undefined` if there is none. */
export function readText(exchange: Exchange, limits: Limits): MaybePromise<string | undefined> {
  return hasBody(exchange) ? readWhole(textReader, exchange, limits) : undefined;
}

/** Whether the host's body is a JSON string that has lost its quotes. */
function isParsedString(parsed: ParsedBody, headers: Exchange['headers']): boolean {
  if (typeof parsed.body !== 'string' || !mediaTypeOf({ headers }).endsWith('json')) return false;
  return !isUnparsedJson(parsed.body, parsed, headers);
}

const bytesReader: BodyReader<Buffer | undefined> = {
  fromBytes(bytes, reading, exchange) {
    if (isUnset(exchange.parsed().body) && !reading.json && !reading.entries) exchange.keep(bytes);
    return bytes.length === 0 ? undefined : bytes;
  },
  fromHost(parsed, { headers }) {
    const unparsed = requireUnparsed(isParsedString(parsed, headers) ? { ...parsed, body: undefined } : parsed);
    const bytes = typeof unparsed === 'string' ? bytesOfText(unparsed, headers) : unparsed;
    if (!bytes) throw notValidIn('utf-8');
    return bytes.length === 0 ? undefined : bytes;
  },
};

/** The inflated bytes of a body of any media type, or `undefined` if there is none. */
export function readBytes(exchange: Exchange, limits: Limits): MaybePromise<Buffer | undefined> {
  return hasBody(exchange) ? readWhole(bytesReader, exchange, limits) : undefined;
}
