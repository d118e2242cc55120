import type { ServerResponse } from 'node:http';
import { Readable, finished } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { setImmediate } from 'node:timers/promises';
import { ignoreRejection } from '../../core/promises.js';
import type { Members } from '../../core/values.js';
import type { Reply } from '../exchange.js';

/** The media type of bytes that have no other. */
export const BYTES_TYPE = 'application/octet-stream';

const isWebStream = (value: object): value is ReadableStream => typeof (value as Members).getReader === 'function';
const isNodeStream = (value: object): value is NodeJS.ReadableStream =>
  typeof (value as Members).pipe === 'function' && typeof (value as Members).on === 'function';

/** Whether a value is a Node stream, a web stream or an async iterable. */
export const isStream = (value: object): boolean =>
  Symbol.asyncIterator in value || isWebStream(value) || isNodeStream(value);

function toReadable(stream: object): Readable {
  if (stream instanceof Readable) return stream;
  if (isWebStream(stream)) return Readable.fromWeb(stream, { objectMode: true, highWaterMark: 1 });
  if (isNodeStream(stream)) return new Readable({ objectMode: true, highWaterMark: 1 }).wrap(stream);
  return Readable.from(stream as AsyncIterable<unknown>);
}

/** Whether a `Content-Type` is that of server-sent events, whose client waits for the headers and for each event. */
export const isEventStream = (contentType: unknown): boolean => /^text\/event-stream/i.test(String(contentType));

type Step = IteratorResult<unknown>;

const END: Step = { done: true, value: undefined };

/** A stream of any kind whose start can be read before the headers are sent. It is closed when the response is. */
export class StreamedBody {
  /** Whether the response has ended, or the client has left. */
  isClosed = false;
  private readonly source: Readable;
  private readonly iterator: AsyncIterator<unknown>;
  private readonly ahead: Promise<Step>[] = [];

  constructor(
    stream: object,
    private readonly response: ServerResponse,
  ) {
    this.source = toReadable(stream);
    // The iterator gives the error, but listens only from its first use.
    this.source.on('error', () => {});
    this.iterator = this.source[Symbol.asyncIterator]();
    finished(response, () => {
      this.isClosed = true;
      this.source.destroy();
      if (stream !== this.source && isNodeStream(stream)) (stream as Partial<Readable>).destroy?.();
    });
  }

  /** Whether the stream is of a kind that cannot give objects. */
  get hasOnlyBytes(): boolean {
    return !this.source.readableObjectMode;
  }

  /** Whether the client has asked for the headers alone. */
  get isForHead(): boolean {
    return this.response.req.method === 'HEAD';
  }

  /** The first chunk. If the headers are urgent, it is given only if it is at hand, or a file that has it is being opened. */
  start(isUrgent: boolean): Promise<Step | undefined> {
    if (!isUrgent || (this.source as { pending?: boolean }).pending) return this.first();
    return Promise.race([this.first(), setImmediate(undefined)]);
  }

  /** Waits for the first chunk, and so throws for a stream that cannot start. */
  first(): Promise<Step> {
    return this.peek(0);
  }

  /** Whether the first chunk is known, without waiting for the source, to be the only one. */
  async isWhole(): Promise<boolean> {
    const second = await Promise.race([this.peek(1), setImmediate()]);
    return second?.done === true;
  }

  /** Every chunk, from the first. */
  async *chunks(): AsyncGenerator<unknown> {
    for (;;) {
      const { done, value } = await (this.ahead.shift() ?? this.next());
      if (done) return;
      yield value;
    }
  }

  private peek(index: number): Promise<Step> {
    const step = (this.ahead[index] ??= this.next());
    ignoreRejection(step);
    return step;
  }

  private async next(): Promise<Step> {
    try {
      return await this.iterator.next();
    } catch (error) {
      if (this.isClosed) return END;
      throw error;
    }
  }
}

/** Sends chunks of text or bytes. */
export function sendChunks(reply: Reply, chunks: AsyncIterable<unknown>): void {
  const { serverResponse } = reply;
  const stream = Readable.from(chunks, { objectMode: false });
  if (isEventStream(serverResponse.getHeader('content-type'))) {
    // On Koa the headers can change until the stream is piped.
    stream.once('resume', () => {
      serverResponse.flushHeaders();
      // The `compression` middleware holds back what is written until its `flush` is called.
      stream.on('data', () => (serverResponse as { flush?(): void }).flush?.());
    });
  }
  reply.sendStream(stream);
}

/** Closes, with the response, a result that is a stream which nothing reads. Its error would otherwise end the process. */
export function closeIfUnread(result: unknown, response: ServerResponse): void {
  if (!(result instanceof Readable) || result.readableFlowing !== null || result === response.req) return;
  result.on('error', () => {});
  finished(response, () => result.destroy());
}
