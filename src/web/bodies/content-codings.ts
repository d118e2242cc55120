import type { IncomingHttpHeaders } from 'node:http';
import type { Transform } from 'node:stream';
import { HttpMediaTypeNotSupportedError } from '../../core/request-errors.js';

const zlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

/** A `Content-Encoding` that can be read. */
export interface Coding {
  readonly name: string;
  /** Makes the inflater for a body that starts with `first`. */
  inflater(first: Buffer, options: { chunkSize: number }): Transform;
  compress(bytes: Buffer): Buffer;
}

const gzip: Coding = {
  name: 'gzip',
  inflater: (_, options) => zlib().createUnzip(options),
  compress: (bytes) => zlib().gzipSync(bytes),
};

const deflate: Coding = {
  name: 'deflate',
  // Some clients leave out the zlib header that `deflate` calls for, which the first byte shows.
  inflater: (first, options) =>
    (first[0]! & 0x8f) === 0x08 ? zlib().createUnzip(options) : zlib().createInflateRaw(options),
  compress: (bytes) => zlib().deflateSync(bytes),
};

const brotli: Coding = {
  name: 'br',
  inflater: (_, options) => zlib().createBrotliDecompress(options),
  compress: (bytes) => zlib().brotliCompressSync(bytes, { params: { [zlib().constants.BROTLI_PARAM_QUALITY]: 0 } }),
};

const codings = new Map(Object.entries({ gzip, 'x-gzip': gzip, deflate, br: brotli }));

/** Whether a body was sent compressed. */
export function isCoded(headers: IncomingHttpHeaders): boolean {
  const header = headers['content-encoding'];
  return header !== undefined && !/^\s*(?:identity\s*)?$/i.test(header);
}

/** The 415 for a content coding. Express and Koa both send an error's `headers`, and RFC 9110 asks for this one. */
export function unsupportedCoding(message: string, accepted: string): HttpMediaTypeNotSupportedError {
  return Object.assign(new HttpMediaTypeNotSupportedError(message), { headers: { 'Accept-Encoding': accepted } });
}

/** How a body is compressed, if it is. A coding that cannot be read is a 415. */
export function codingOf(headers: IncomingHttpHeaders): Coding | undefined {
  if (!isCoded(headers)) return undefined;
  const name = headers['content-encoding']!.trim().toLowerCase();
  const coding = codings.get(name);
  if (coding) return coding;
  throw unsupportedCoding(
    `The Content-Encoding "${name.slice(0, 40)}" is not supported. Use gzip, deflate or br.`,
    'gzip, deflate, br',
  );
}
