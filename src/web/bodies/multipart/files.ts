import { Chunks } from '../streaming.js';

/** Without any folders, so that the name cannot lead out of the one that it is saved in. */
export function baseName(filename: string): string {
  const name = filename.slice(Math.max(filename.lastIndexOf('/'), filename.lastIndexOf('\\')) + 1);
  return name === '.' || name === '..' ? '' : name;
}

/** Stands for an upload whose content bindwell does not have. It has the name, type and size, and cannot be read. */
export class AbsentFile extends File {
  constructor(name: string, type: string, size: number) {
    super([], name, { type });
    const refuse = (): never => {
      throw new Error(`The content of the upload "${name.slice(0, 80)}" was not kept. Declare it as a File.`);
    };
    const reject = { value: async () => refuse() };
    Object.defineProperties(this, {
      size: { value: size },
      arrayBuffer: reject,
      bytes: reject,
      text: reject,
      slice: { value: refuse },
      stream: { value: refuse },
    });
  }
}

/** Where the content of one upload goes as it arrives. */
export interface FileStore {
  write(chunk: Buffer): void;
  /** There is no more content. */
  end(): void;
  /** What a `File` is made of, once the whole body is in. */
  contents(): Promise<(Blob | Buffer)[]>;
}

/** A `Blob` copies what it is given, but shares other blobs. So only this much of an upload is ever held twice. */
const BLOB_BYTES = 4 * 1024 * 1024;

/** Keeps an upload in memory. */
export class MemoryStore implements FileStore {
  private readonly blobs: Blob[] = [];
  private readonly chunks = new Chunks();

  write(chunk: Buffer): void {
    this.chunks.add(chunk);
    if (this.chunks.size >= BLOB_BYTES) this.blobs.push(new Blob(this.chunks.take()));
  }

  end(): void {
    if (this.blobs.length > 0) this.blobs.push(new Blob(this.chunks.take()));
  }

  async contents(): Promise<(Blob | Buffer)[]> {
    return [...this.blobs.splice(0), ...this.chunks.take()];
  }
}

const uploads = new WeakSet<File>();

/** Records that a file came in a request. */
export function markUpload(file: File): File {
  uploads.add(file);
  return file;
}

/** Whether a file came in a request, and was not made by the application. */
export const isUpload = (file: File): boolean => uploads.has(file);
