import type { FormEntry } from '../../binding/forms/form-entry.js';
import { bytesOfText } from '../../compat/decoded-body.js';
import { LimitExceededError } from '../../core/limits.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import type { Exchange } from '../exchange.js';
import { type BodyReader, type BodyReading, beginReading, readWhole, readingOf, sourceOf, whenRead } from './body.js';
import { type BodySource, streamOf } from './streaming.js';
import { isUtf8Charset } from './charsets.js';
import { MULTIPART, URLENCODED, charsetOf, hasBody, mediaTypeOf } from './media-types.js';
import { type FormOptions, entriesOfParts } from './multipart/multipart-form.js';
import { type MultipartBody, readMultipart } from './multipart/multipart.js';
import { type ParsedBody, isUnset, unparsedOf } from '../../interop/parsers/parsed-body.js';
import { entriesOfFields, repairedName } from '../../interop/parsers/parsed-forms.js';
import { entriesOfUploads } from '../../interop/parsers/parsed-uploads.js';
import { charsetFieldOf, parseUrlencoded } from './urlencoded.js';

type Entries = readonly FormEntry[];

const NO_ENTRIES: Entries = Object.freeze([]);

/** The text fields by their dotted paths, for middleware that looks at the body later. */
function flatRecord(entries: Entries): object {
  const record: Record<string, string | string[]> = Object.create(null);
  for (const { path, value } of entries) {
    if (typeof value !== 'string') continue;
    const key = path.length === 1 ? path[0]! : path.join('.');
    const known = record[key];
    if (Array.isArray(known)) known.push(value);
    else record[key] = known === undefined ? value : [known, value];
  }
  return record;
}

const urlencodedReader: BodyReader<Entries> = {
  fromBytes(bytes, reading, exchange, limits) {
    if (!reading.entries) {
      reading.entries = parseUrlencoded(bytes, charsetOf(exchange.headers), limits);
      exchange.keep(flatRecord(reading.entries));
    }
    if (reading.entries.length > limits.keys) throw new LimitExceededError('keys', limits);
    return reading.entries;
  },
  fromHost(parsed, { headers }, limits) {
    const { body } = parsed;
    const declared = charsetOf(headers);
    if (typeof body === 'string') {
      // Decoding the text has not touched the escapes, which are still in the declared charset.
      const isTranscoded = /[\u0080-\uffff]/.test(body) || /^utf-?16/i.test(declared ?? '');
      return parseUrlencoded(Buffer.from(body), isTranscoded ? 'utf-8' : declared, limits);
    }
    if (Buffer.isBuffer(body)) return parseUrlencoded(body, declared, limits);
    // Parsers do not know `_charset_`, and Koa's leave the escapes of any charset but UTF-8 as they are.
    const raw = unparsedOf(parsed);
    if (raw !== undefined && !isUtf8Charset(declared ?? charsetFieldOf(raw.toString('latin1')))) {
      return parseUrlencoded(Buffer.from(raw), declared, limits);
    }
    return entriesOfFields(body, (name) => name.replace(/^\uFEFF/, ''), limits);
  },
};

function parseParts(
  source: BodySource,
  reading: BodyReading,
  exchange: Exchange,
  options: FormOptions,
): Promise<Entries> {
  function finish({ form, size, bytes }: MultipartBody): Entries {
    reading.pending = undefined;
    reading.multipart = form;
    reading.size = size;
    reading.bytes ??= bytes;
    reading.entries = entriesOfParts(form, options);
    if (!reading.parsed) exchange.keep(flatRecord(reading.entries));
    return reading.entries;
  }
  function fail(error: unknown): never {
    reading.failure = error;
    throw error;
  }
  const entries = readMultipart(source, exchange, options).then(finish, fail);
  reading.pending = entries;
  return entries;
}

/** The bytes of a multipart body that the host has read and not parsed. */
function unparsedMultipart(parsed: ParsedBody, { headers }: Exchange): Buffer | undefined {
  const { body } = parsed;
  const isParsed =
    typeof body !== 'string' && !Buffer.isBuffer(body) && (!isUnset(body) || parsed.files().some(Boolean));
  const unparsed = isParsed ? undefined : unparsedOf(parsed);
  if (typeof unparsed !== 'string') return unparsed;
  const bytes = bytesOfText(unparsed, headers);
  if (bytes) return bytes;
  throw new Error('A body parser has read a multipart body as text, which damaged it. Let that parser skip multipart.');
}

const inMemory = (bytes: Buffer): BodySource => ({ stream: streamOf(bytes), coding: undefined });

function readMultipartForm(exchange: Exchange, options: FormOptions): MaybePromise<Entries> {
  const { message } = exchange;
  const earlier = readingOf(message);
  if (earlier) {
    return whenRead(earlier, () =>
      earlier.multipart
        ? entriesOfParts(earlier.multipart, options)
        : parseParts(inMemory(earlier.bytes!), earlier, exchange, options),
    );
  }
  const source = sourceOf(exchange);
  if ('stream' in source) return parseParts(source, beginReading(message), exchange, options);
  const bytes = unparsedMultipart(source, exchange);
  if (bytes) {
    const reading = beginReading(message);
    reading.parsed = source;
    return parseParts(inMemory(bytes), reading, exchange, options);
  }
  const fields = entriesOfFields(source.body, repairedName, options.limits);
  return andThen(entriesOfUploads(source.files(), options), (uploads) => [...fields, ...uploads]);
}

/** The entries of a form or multipart body; none for any other body. */
export function readForm(exchange: Exchange, options: FormOptions): MaybePromise<Entries> {
  const type = mediaTypeOf(exchange);
  if (type === URLENCODED && hasBody(exchange)) return readWhole(urlencodedReader, exchange, options.limits);
  return type === MULTIPART && hasBody(exchange) ? readMultipartForm(exchange, options) : NO_ENTRIES;
}
