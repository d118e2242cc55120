import type { IncomingMessage } from 'node:http';
import type { FormEntry } from '../../binding/forms/form-entry.js';
import { bytesOfText } from '../../compat/decoded-body.js';
import { LimitExceededError, type Limits, checkDepth } from '../../core/limits.js';
import type { MaybePromise } from '../../core/promises.js';
import { isPlainObject } from '../../core/values.js';
import {
  type ParsedBody,
  isStreamRead,
  isUnparsedJson,
  isUnset,
  parsedByHost,
  unparsedOf,
} from '../../interop/parsers/parsed-body.js';
import type { Exchange } from '../exchange.js';
import { decode, decodeText, notValidIn, withoutMark } from './charsets.js';
import { codingOf, isCoded } from './content-codings.js';
import { type JsonBody, parseJson } from './json.js';
import { charsetOf, hasBody, isFormType, mediaTypeOf } from './media-types.js';
import type { MultipartForm } from './multipart/multipart-form.js';
import { type BodySource, Chunks, closedEarly, streamBody, streamOf, wasReset } from './streaming.js';

/** A stream can be read once, so what came of it stays with the request, for every argument and every `bind`. */
export class BodyReading {
  /** Set while the stream is being read. */
  pending: Promise<unknown> | undefined = undefined;
  failure: unknown = undefined;
  /** Of the inflated body. */
  size = 0;
  /** Absent for a large multipart body, which is never whole in memory. */
  bytes: Buffer | undefined = undefined;
  json: JsonBody | undefined = undefined;
  entries: readonly FormEntry[] | undefined = undefined;
  multipart: MultipartForm | undefined = undefined;
  /** What the host left, if the parts were read from its bytes. */
  parsed: ParsedBody | undefined = undefined;
}

const READING = Symbol('bindwell.body');
type WithReading = IncomingMessage & { [READING]?: BodyReading };

/** What bindwell has read of a request's body, if it has begun. */
export const readingOf = (message: WithReading): BodyReading | undefined => message[READING];

/** Records that bindwell is reading a request's body. */
export const beginReading = (message: WithReading): BodyReading => (message[READING] = new BodyReading());

/** Where the body is still to be read from, or else what the host has made of it. */
export function sourceOf(exchange: Exchange): BodySource | ParsedBody {
  const { headers, message } = exchange;
  if (wasReset(message)) throw closedEarly();
  const parsed = parsedByHost(exchange.parsed(), message);
  if (!parsed) return { stream: message, coding: codingOf(headers) };
  // A parser inflates what it reads. A serverless adapter reads nothing, and sets the bytes as they came.
  const isCompressed = Buffer.isBuffer(parsed.body) && isCoded(headers) && !isStreamRead(exchange.message);
  return isCompressed ? { stream: streamOf(parsed.body as Buffer), coding: codingOf(headers) } : parsed;
}

/** Goes on once a reading has ended, or throws what ended it. */
export function whenRead<T>(reading: BodyReading, next: () => MaybePromise<T>): MaybePromise<T> {
  if (reading.failure !== undefined) throw reading.failure;
  const again = (): MaybePromise<T> => whenRead(reading, next);
  return reading.pending ? reading.pending.then(again, again) : next();
}

/** One way to read a whole body: as JSON, as text, as bytes or as a form. */
export interface BodyReader<T> {
  /** Makes the result from the bytes that bindwell has read, now or for an earlier reader. */
  fromBytes(bytes: Buffer, reading: BodyReading, exchange: Exchange, limits: Limits): T;
  /** Makes the result from what the host has left. */
  fromHost(parsed: ParsedBody, exchange: Exchange, limits: Limits): MaybePromise<T>;
}

function bytesRead({ size, bytes }: BodyReading, limits: Limits): Buffer {
  if (size > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
  if (bytes) return bytes;
  throw new Error('An earlier bind has read this multipart body as a form. Put RequestBody(Buffer) in the first bind.');
}

function collect<T>(source: BodySource, reader: BodyReader<T>, exchange: Exchange, limits: Limits): Promise<T> {
  if (!source.coding && Number(exchange.headers['content-length']) > limits.bodyBytes) {
    throw new LimitExceededError('bodyBytes', limits);
  }
  const reading = beginReading(exchange.message);
  const chunks = new Chunks();
  const result = new Promise<T>((resolve, reject) =>
    streamBody(source, {
      write(chunk) {
        chunks.add(chunk);
        if (chunks.size > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
      },
      end() {
        reading.pending = undefined;
        reading.size = chunks.size;
        reading.bytes = chunks.toBuffer();
        chunks.take();
        try {
          resolve(reader.fromBytes(reading.bytes, reading, exchange, limits));
        } catch (error) {
          reject(error);
        }
      },
      fail(error) {
        reading.failure = error;
        reject(error);
      },
    }),
  );
  reading.pending = result;
  return result;
}

/** Reads a whole body, wherever it is. There is a promise only if there is something to wait for. */
export function readWhole<T>(reader: BodyReader<T>, exchange: Exchange, limits: Limits): MaybePromise<T> {
  const reading = readingOf(exchange.message);
  if (reading?.parsed) return reader.fromHost(reading.parsed, exchange, limits);
  if (reading) return whenRead(reading, () => reader.fromBytes(bytesRead(reading, limits), reading, exchange, limits));
  const source = sourceOf(exchange);
  return 'stream' in source ? collect(source, reader, exchange, limits) : reader.fromHost(source, exchange, limits);
}

const jsonOf = (bytes: Buffer, { headers }: Exchange, limits: Limits): JsonBody =>
  parseJson(decodeText(bytes, charsetOf(headers)), 'The body', limits);

const jsonReader = (isStringDeclared: boolean): BodyReader<JsonBody> => ({
  fromBytes(bytes, reading, exchange, limits) {
    if (reading.json) {
      checkDepth(reading.json.value, 0, limits);
      return reading.json;
    }
    const json = (reading.json = jsonOf(bytes, exchange, limits));
    // A later parser takes `undefined` for a body that is still to be read. Of an empty one, parsers leave `{}`.
    exchange.keep(json.value === undefined ? {} : json.value);
    return json;
  },
  fromHost(parsed, exchange, limits) {
    const { body } = parsed;
    if (Buffer.isBuffer(body)) return jsonOf(body, exchange, limits);
    if (typeof body === 'string' && isUnparsedJson(body, parsed, exchange.headers, isStringDeclared)) {
      return parseJson(body.replace(/^\uFEFF/, ''), 'The body', limits);
    }
    checkDepth(body, 0, limits);
    return { value: body };
  },
});

const [stringReader, valueReader] = [jsonReader(true), jsonReader(false)];

/** The body as JSON. Its value is `undefined` if there is no body. `isStringDeclared` says that the argument is a string. */
export function readJson(exchange: Exchange, limits: Limits, isStringDeclared = false): MaybePromise<JsonBody> {
  if (!hasBody(exchange)) return { value: undefined };
  return readWhole(isStringDeclared ? stringReader : valueReader, exchange, limits);
}

/** Whether the host's parser was told to read this body as JSON, whatever its media type. A form never is. */
export function isJsonForHost(exchange: Exchange): boolean {
  if (isFormType(mediaTypeOf(exchange)) || readingOf(exchange.message)) return false;
  const { body } = exchange.parsed();
  return (isPlainObject(body) || Array.isArray(body)) && (isStreamRead(exchange.message) || !isUnset(body));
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
  return !isUnparsedJson(parsed.body, parsed, headers, false);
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
