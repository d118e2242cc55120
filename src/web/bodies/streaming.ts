import type { IncomingMessage } from 'node:http';
import { Readable, type Transform } from 'node:stream';
import { HttpMessageNotReadableError, TooLargeError } from '../../core/request-errors.js';
import type { Coding } from './content-codings.js';

/** Where a body comes from, and how it is compressed. */
export interface BodySource {
  readonly stream: Readable;
  readonly coding: Coding | undefined;
}

/** Takes a body as it comes. It gets one call of `end` or of `fail`. */
export interface BodyConsumer {
  /** Throws to stop the reading, or gives a promise to hold it up. `sent` is the size so far before inflating. */
  write(chunk: Buffer, sent: number): Promise<void> | void;
  end(): void;
  fail(error: unknown): void;
}

/** A stream of bytes that are in memory. */
export const streamOf = (bytes: Buffer): Readable => Readable.from([bytes]);

/** The error of a request whose client has left. */
export const closedEarly = (): Error =>
  new HttpMessageNotReadableError('The connection closed before the body was complete.');

/**
 * Whether the client has reset an HTTP/2 stream. After a reset with `NO_ERROR`, Node ends the request as if its body were
 * complete, and only `aborted` tells.
 */
export function wasReset(stream: Readable): boolean {
  const { httpVersionMajor, aborted } = stream as Partial<IncomingMessage>;
  return httpVersionMajor === 2 && aborted === true;
}

/** Each chunk of an inflater costs a trip to the thread pool, so large bodies get large ones. */
const INFLATED_CHUNK = 256 * 1024;

/** Data that does not compress grows a little. Padding that inflates to nothing could go on for ever. */
const isPadded = (sent: number, inflated: number): boolean => sent > 2 * inflated + 1024 * 1024;

/**
 * Hands the inflated body to a consumer. After a failure, what is left of the request is read and dropped, so that a
 * client who is still sending gets the answer.
 */
export function streamBody({ stream, coding }: BodySource, consumer: BodyConsumer): void {
  let inflater: Transform | undefined;
  let sent = 0;
  let inflated = 0;
  let isOver = false;

  function fail(error: unknown): void {
    if (isOver) return;
    isOver = true;
    inflater?.destroy();
    stream.resume();
    consumer.fail(error);
  }
  function end(): void {
    if (isOver) return;
    isOver = true;
    consumer.end();
  }
  function deliver(chunk: Buffer, from: Readable): void {
    try {
      const wait = isOver ? undefined : consumer.write(chunk, sent);
      if (!wait) return;
      from.pause();
      wait.then(() => from.resume(), fail);
    } catch (error) {
      fail(error);
    }
  }
  function startInflating(first: Buffer): Transform {
    const started = coding!.inflater(first, { chunkSize: INFLATED_CHUNK });
    return started
      .on('data', (chunk: Buffer) => {
        inflated += chunk.length;
        deliver(chunk, started);
      })
      .on('drain', () => stream.resume())
      .on('end', () => {
        stream.resume();
        end();
      })
      .on('error', (cause) =>
        fail(new HttpMessageNotReadableError(`The body is not valid ${coding!.name} data.`, { cause })),
      );
  }
  function onData(data: Buffer | string): void {
    if (isOver) return;
    const chunk = typeof data === 'string' ? Buffer.from(data, stream.readableEncoding ?? undefined) : data;
    sent += chunk.length;
    if (!coding) return deliver(chunk, stream);
    if (isPadded(sent - chunk.length, inflated)) {
      return fail(new TooLargeError(`The ${coding.name} data is far larger than its content. Send it uncompressed.`));
    }
    inflater ??= startInflating(chunk);
    if (!inflater.write(chunk)) stream.pause();
  }
  function onEnd(): void {
    if (wasReset(stream)) fail(closedEarly());
    else if (inflater) inflater.end();
    else end();
  }
  function onClose(): void {
    if (!isOver && !stream.readableEnded) fail(closedEarly());
  }

  if (stream.destroyed) return fail(closedEarly());
  stream.on('data', onData);
  stream.on('end', onEnd);
  stream.on('close', onClose);
  stream.on('error', onClose);
  stream.resume();
}

/** A `Buffer` costs a hundred bytes or more, so a body that comes a byte at a time is joined as it comes. */
const MOST_LOOSE = 1024;

/** Bytes that arrive in pieces. */
export class Chunks {
  private list: Buffer[] = [];
  private joined = 0;
  size = 0;

  add(chunk: Buffer): void {
    this.size += chunk.length;
    this.list.push(chunk);
    if (this.list.length - this.joined < MOST_LOOSE) return;
    this.list.push(Buffer.concat(this.list.splice(this.joined)));
    this.joined++;
  }

  /** Gives the pieces, and forgets them. */
  take(): Buffer[] {
    const { list } = this;
    this.list = [];
    this.joined = this.size = 0;
    return list;
  }

  toBuffer(): Buffer {
    return this.list.length === 1 ? this.list[0]! : Buffer.concat(this.list, this.size);
  }
}
