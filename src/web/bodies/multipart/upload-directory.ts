import type { WriteStream } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Exchange } from '../../exchange.js';
import { closedEarly } from '../streaming.js';
import type { FileStore } from './files.js';

const fs = (): typeof import('node:fs') => process.getBuiltinModule('node:fs');

/** How much of a file may wait for the disk before the client is held up. */
const WAITING_BYTES = 1024 * 1024;

/** Opens a new, private file, and makes its directory first. */
function createFile(directory: string, path: string): WriteStream {
  const { open, write, writev, close, mkdir, createWriteStream } = fs();
  const openInDirectory = (_: string, flags: string, mode: number, done: (error: Error | null) => void): void =>
    mkdir(directory, { recursive: true, mode: 0o700 }, (error) =>
      error ? done(error) : open(path, flags, mode, done),
    );
  return createWriteStream(path, {
    flags: 'wx',
    mode: 0o600,
    highWaterMark: WAITING_BYTES,
    fs: { open: openInDirectory, write, writev, close },
  });
}

interface TemporaryFile {
  readonly path: string;
  readonly stream: WriteStream;
  /** Resolves when the file is closed, whether or not all went well. */
  readonly closed: Promise<void>;
}

/** The temporary files of one request. They go when its response has ended or its client has left. */
export class UploadDirectory {
  private readonly directory: string;
  private readonly files: TemporaryFile[] = [];
  private failure: Error | undefined;
  private removal: Promise<unknown> | undefined;
  private readonly stopWatching: () => void;

  constructor(directory: string, { serverResponse: response, message: { socket } }: Exchange) {
    this.directory = resolve(directory);
    const remove = (): void => void this.remove();
    response.once('finish', remove).once('close', remove);
    // A response that waits behind another on its connection hears nothing when the client leaves.
    socket?.once?.('close', remove);
    this.stopWatching = () => socket?.off?.('close', remove);
    if (response.writableEnded || response.destroyed) remove();
  }

  /** Starts a file. */
  create(): FileStore {
    this.check();
    const path = join(this.directory, `bindwell-${crypto.randomUUID()}`);
    const stream = createFile(this.directory, path);
    stream.on('error', (cause) => {
      this.failure ??= new Error(`An upload could not be written to ${this.directory}: ${cause.message}`, { cause });
    });
    const file = { path, stream, closed: new Promise<void>((done) => stream.once('close', done)) };
    this.files.push(file);
    return {
      write: (chunk) => void stream.write(chunk),
      end: () => void stream.end(),
      contents: async () => [await this.open(file)],
    };
  }

  /** Gives a promise if the disk has fallen behind. Throws if it has failed. */
  whenReady(): Promise<void> | undefined {
    this.check();
    const stream = this.files.at(-1)?.stream;
    // Waiting for the file before also keeps a body of many files from holding as many descriptors and buffers.
    const previous = this.files.at(-2);
    if (previous && !previous.stream.closed) return previous.closed.then(() => this.whenReady());
    if (!stream?.writableNeedDrain) return undefined;
    return new Promise<void>((done) => {
      const goOn = (): void => {
        stream.off('drain', goOn).off('close', goOn);
        done();
      };
      stream.on('drain', goOn).on('close', goOn);
    }).then(() => this.check());
  }

  /** Deletes the files. It never rejects, since nobody is left to tell. */
  remove(): Promise<unknown> {
    this.stopWatching();
    return (this.removal ??= Promise.allSettled(
      this.files.map(async ({ path, stream, closed }) => {
        stream.destroy();
        await closed;
        await fs().promises.unlink(path);
      }),
    ));
  }

  private check(): void {
    if (this.removal) throw closedEarly();
    if (this.failure) throw this.failure;
  }

  /** A blob refuses to be read if its file has changed since it was opened, so the file is closed first. */
  private async open({ path, stream, closed }: TemporaryFile): Promise<Blob> {
    await closed;
    this.check();
    const blob = await fs().openAsBlob(path);
    // Node 20 counts a blob's size in 32 bits.
    if (blob.size === stream.bytesWritten) return blob;
    throw new Error(`This version of Node cannot make a File of ${stream.bytesWritten} bytes. Lower limits.fileBytes.`);
  }
}
