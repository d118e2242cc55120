import type { IncomingMessage } from 'node:http';
import contentType from 'content-type';
import type { FormEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits, checkDepth } from '../../core/limits.js';
import { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError } from '../../core/request-errors.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import { isPlainObject } from '../../core/values.js';
import type { Exchange } from '../exchange.js';
import { readBytes as collectBytes } from './body-stream.js';
import { decodeText } from './charsets.js';
import { readMultipart } from './multipart.js';
import type { ParsedBody } from './parsed-body.js';
import { entriesOfParsed } from './parsed-forms.js';
import { parseUrlencoded } from './urlencoded.js';

const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

export const mediaTypeOf = ({ headers }: Exchange): string => {
  const header = headers['content-type'] ?? '';
  return header === 'application/json' ? header : header.split(';', 1)[0]!.trim().toLowerCase();
};

export const isJsonType = (type: string): boolean =>
  type === 'application/json' || /^application\/[^/]+\+json$/.test(type);

export const isFormType = (type: string): boolean => type === URLENCODED || type === MULTIPART;

export const hasBody = ({ headers, message }: Exchange): boolean =>
  headers['content-length'] === undefined
    ? headers['transfer-encoding'] !== undefined ||
      (message.httpVersionMajor > 1 && headers['content-type'] !== undefined)
    : Number(headers['content-length']) > 0;

function parametersOf({ headers }: Exchange): Record<string, string> {
  try {
    // Clients leave a boundary unquoted even when it has characters, such as "=" or "/", that call for quotes.
    const header = headers['content-type']!.replace(/(boundary=)([^";]*[^";\s])/i, '$1"$2"').replace(/; *$/, '');
    return contentType.parse(header).parameters;
  } catch (cause) {
    throw new HttpMediaTypeNotSupportedError('The Content-Type header is malformed.', { cause });
  }
}

const charsetOf = (exchange: Exchange): string | undefined =>
  /charset/i.test(exchange.headers['content-type']!) ? parametersOf(exchange).charset : undefined;

export function unsupportedType(type: string, wanted: string): Error {
  const found =
    type === '' ? 'The body has no Content-Type' : `The Content-Type "${type.slice(0, 80)}" is not supported`;
  return new HttpMediaTypeNotSupportedError(`${found}. Send ${wanted}.`);
}

/** Parsed JSON, with its text if bindwell parsed it. */
export interface JsonBody {
  readonly value: unknown;
  readonly text?: string;
}

/** Says where the JSON went wrong without quoting it, as the parser's own message does. */
export function malformedJson(what: string, cause: Error): HttpMessageNotReadableError {
  const position = /position (\d+)/.exec(cause.message)?.[1];
  const why = position
    ? `there is a syntax error at position ${position}`
    : /end of JSON/.test(cause.message)
      ? 'it ends too early'
      : 'it has a syntax error';
  return new HttpMessageNotReadableError(`${what} is not valid JSON: ${why}.`, { cause });
}

export function parseJson(text: string, what: string, limits: Limits): JsonBody {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    if (text.trim() !== '') throw malformedJson(what, cause as Error);
  }
  if (text.length > 2 * limits.depth) checkDepth(value, 0, limits);
  return { value, text };
}

/** A parser that skips a request may still leave `{}` on it, so the stream tells whether one has run. */
function parsedByHost(exchange: Exchange): ParsedBody | undefined {
  const parsed = exchange.parsed();
  const { body } = parsed;
  const isRead = exchange.message.readableDidRead || exchange.message.readableEnded;
  if (isRead && body === undefined && !parsed.files().some(Boolean)) {
    throw new Error(
      'Earlier middleware has read the body and left no result. Put bind before it, or let it set the body.',
    );
  }
  return isRead || (body !== undefined && !(isPlainObject(body) && Object.keys(body).length === 0))
    ? parsed
    : undefined;
}

interface Read<T> {
  readonly content: T;
  readonly size: number;
}

const reads = new WeakMap<IncomingMessage, Promise<Read<unknown>>>();

/** A stream can be read once, but two `bind`s may want it. */
async function readOnce<T>(message: IncomingMessage, limits: Limits, read: () => Promise<Read<T>>): Promise<T> {
  let reading = reads.get(message);
  if (!reading) reads.set(message, (reading = read()));
  const { content, size } = await reading;
  if (size > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
  return content as T;
}

export function readJson(exchange: Exchange, limits: Limits): JsonBody | Promise<JsonBody> {
  const { message } = exchange;
  if (!hasBody(exchange)) return { value: undefined };
  const parsed = reads.has(message) ? undefined : parsedByHost(exchange);
  if (!parsed) {
    return readOnce(message, limits, async () => {
      const charset = charsetOf(exchange);
      const bytes = await collectBytes(message, limits);
      const content = parseJson(decodeText(bytes, charset), 'The body', limits);
      exchange.keep(content.value);
      return { content, size: bytes.length };
    });
  }
  const { body } = parsed;
  // express.raw() reads a body without parsing it.
  if (Buffer.isBuffer(body)) return parseJson(decodeText(body, charsetOf(exchange)), 'The body', limits);
  checkDepth(body, 0, limits);
  return { value: body };
}

async function readEntries(exchange: Exchange, limits: Limits): Promise<readonly FormEntry[]> {
  const { message } = exchange;
  const type = mediaTypeOf(exchange);
  if (!isFormType(type) || !hasBody(exchange)) return [];
  const parsed = reads.has(message) ? undefined : parsedByHost(exchange);
  if (parsed) {
    const { body } = parsed;
    const isRaw = type === URLENCODED && (Buffer.isBuffer(body) || typeof body === 'string');
    const charset = charsetOf(exchange);
    // Koa's parsers leave the escapes of any charset but UTF-8 as they are.
    if (type === URLENCODED && parsed.rawText !== undefined && !/^utf-?8$/i.test(charset ?? 'utf-8')) {
      return parseUrlencoded(Buffer.from(parsed.rawText), charset, limits);
    }
    if (!isRaw) return entriesOfParsed(parsed, type === MULTIPART, limits);
    return parseUrlencoded(Buffer.from(body), typeof body === 'string' ? undefined : charset, limits);
  }
  return readOnce(message, limits, async () => {
    const charset = charsetOf(exchange);
    const bytes = type === URLENCODED ? await collectBytes(message, limits) : undefined;
    const content = bytes
      ? parseUrlencoded(bytes, charset, limits)
      : await readMultipart(message, parametersOf(exchange), limits);
    exchange.keep(flatRecord(content));
    return { content, size: bytes?.length ?? 0 };
  });
}

export { decodeText };

/** What a route's arguments want under a key. */
export type Takes = (path: readonly string[]) => 'file' | 'text' | 'any' | undefined;

/** How a route reads a form. */
export interface FormOptions {
  readonly limits: Limits;
  readonly uploads?: { readonly directory: string } | undefined;
  readonly takes: Takes;
}

/** Makes known what a mounted route takes. */
export function announceUploads(_takes: Takes): void {}

/** Whether the host's parser has read a body as JSON, whatever its media type. */
export function isJsonForHost(exchange: Exchange): boolean {
  if (isFormType(mediaTypeOf(exchange)) || reads.has(exchange.message)) return false;
  const { body } = exchange.parsed();
  return exchange.message.readableDidRead && (isPlainObject(body) || Array.isArray(body));
}

/** The inflated body. */
export function readBytes(exchange: Exchange, limits: Limits): MaybePromise<Buffer | undefined> {
  return hasBody(exchange) ? collectBytes(exchange.message, limits) : undefined;
}

/** The body as text. */
export function readText(exchange: Exchange, limits: Limits): MaybePromise<string | undefined> {
  return andThen(readBytes(exchange, limits), (bytes) => bytes && decodeText(bytes, charsetOf(exchange)));
}

/** The entries of a form or multipart body; none for any other body. */
export function readForm(exchange: Exchange, { limits }: FormOptions): MaybePromise<readonly FormEntry[]> {
  return isFormType(mediaTypeOf(exchange)) && hasBody(exchange) ? readCheckedForm(exchange, limits) : [];
}

async function readCheckedForm(exchange: Exchange, limits: Limits): Promise<readonly FormEntry[]> {
  const entries = await readEntries(exchange, limits);
  // A host's parser, or an earlier bind, may have read the body under other limits.
  const files = entries.flatMap(({ value }) => (value instanceof File ? value : []));
  if (files.length > limits.files) throw new LimitExceededError('files', limits);
  if (files.some(({ size }) => size > limits.fileBytes)) throw new LimitExceededError('fileBytes', limits);
  return entries;
}

/** The text fields by their dotted paths, for middleware that looks at the body later. */
function flatRecord(entries: readonly FormEntry[]): object {
  const record: Record<string, string | string[]> = Object.create(null);
  for (const { path, value } of entries) {
    const key = path.join('.');
    const known = record[key];
    if (typeof value !== 'string') continue;
    if (Array.isArray(known)) known.push(value);
    else record[key] = known === undefined ? value : [known, value];
  }
  return record;
}
