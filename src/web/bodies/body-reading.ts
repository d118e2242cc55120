import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { FormEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import type { MaybePromise } from '../../core/promises.js';
import type { Exchange } from '../exchange.js';
import { type BodySource, streamBody } from './body-stream.js';
import { Chunks } from './chunks.js';
import { codingOf, isCoded } from './content-codings.js';
import type { JsonBody } from './json.js';
import type { MultipartForm } from './multipart/multipart-form.js';
import { type ParsedBody, isStreamRead, parsedByHost } from '../../interop/parsers/parsed-body.js';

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

/** A stream of bytes that are in memory. */
export const streamOf = (bytes: Buffer): Readable => Readable.from([bytes]);

/** Where the body is still to be read from, or else what the host has made of it. */
export function sourceOf(exchange: Exchange): BodySource | ParsedBody {
  const { headers, message } = exchange;
  const parsed = parsedByHost(exchange);
  if (!parsed) return { stream: message, coding: codingOf(headers) };
  // A parser inflates what it reads. A serverless adapter reads nothing, and sets the bytes as they came.
  const isCompressed = Buffer.isBuffer(parsed.body) && isCoded(headers) && !isStreamRead(exchange);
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
