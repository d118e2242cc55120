import type { IncomingMessage } from 'node:http';
import type { Readable, Transform } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError } from '../../core/request-errors.js';

/** Some clients send `deflate` without the zlib header that it calls for, which the first byte shows. */
const inflaters = new Map<string, (first: Buffer) => Transform>([
  ['gzip', () => createUnzip()],
  ['x-gzip', () => createUnzip()],
  ['deflate', (first) => ((first[0]! & 0x8f) === 0x08 ? createUnzip() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
]);

const encodingOf = ({ headers }: IncomingMessage): string =>
  headers['content-encoding']?.trim().toLowerCase() || 'identity';

/**
 * Hands the inflated body to `take`, which throws to stop. What is left of the request is then read and dropped, so
 * that a client who is still sending gets the answer.
 */
export function streamBody(message: IncomingMessage, take: (chunk: Buffer) => void): Promise<void> {
  const encoding = encodingOf(message);
  const makeInflater = inflaters.get(encoding);
  if (!makeInflater && encoding !== 'identity') {
    throw new HttpMediaTypeNotSupportedError(
      `The Content-Encoding "${encoding.slice(0, 40)}" is not supported. Use gzip, deflate or br.`,
    );
  }
  return new Promise((resolve, reject) => {
    let inflater: Transform | undefined;
    function stop(error: unknown): void {
      message.off('data', onData).off('data', startInflating).unpipe().resume();
      inflater?.destroy();
      reject(error);
    }
    function onData(chunk: Buffer | string): void {
      try {
        take(typeof chunk === 'string' ? Buffer.from(chunk, message.readableEncoding ?? undefined) : chunk);
      } catch (error) {
        stop(error);
      }
    }
    const consume = (source: Readable): unknown => source.on('data', onData).on('end', resolve);
    function startInflating(first: Buffer): void {
      inflater = makeInflater!(first);
      inflater.on('error', (cause) =>
        stop(new HttpMessageNotReadableError(`The body is not valid ${encoding} data.`, { cause })),
      );
      consume(inflater);
      inflater.write(first);
      message.pipe(inflater);
    }
    function onClose(): void {
      if (!message.readableEnded)
        stop(new HttpMessageNotReadableError('The connection closed before the body was complete.'));
    }
    if (message.destroyed) return onClose();
    message.on('close', onClose).on('error', onClose);
    if (makeInflater) message.once('data', startInflating).on('end', () => inflater ?? resolve());
    else consume(message);
    message.resume();
  });
}

export async function readBytes(message: IncomingMessage, limits: Limits): Promise<Buffer> {
  if (Number(message.headers['content-length']) > limits.bodyBytes && encodingOf(message) === 'identity') {
    throw new LimitExceededError('bodyBytes', limits);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  await streamBody(message, (chunk) => {
    if ((size += chunk.length) > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
    chunks.push(chunk);
  });
  return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks, size);
}
