import { LimitExceededError } from '../../../core/limits.js';
import type { Exchange } from '../../exchange.js';
import { type BodySource, Chunks, streamBody } from '../streaming.js';
import { formCharset } from '../charsets.js';
import { parametersOf } from '../media-types.js';
import { type FileStore, MemoryStore } from './files.js';
import { IncomingPart, type PartContext } from './incoming-part.js';
import { type FormOptions, type MultipartForm, type Part } from './multipart-form.js';
import { splitParts } from './part-splitter.js';
import { UploadDirectory } from './upload-directory.js';

/** Beyond `fileBytes` and `bodyBytes`, the files of a compressed body may take this many times the size that was sent. */
const MOST_INFLATION = 20;

/** The bytes of a body up to this size are kept beside its parts, for a later `bind` that wants them. */
const LARGEST_KEPT = 1024 * 1024;

/** A multipart body that has been read. */
export interface MultipartBody {
  readonly form: MultipartForm;
  readonly size: number;
  readonly bytes: Buffer | undefined;
}

async function readParts(
  source: BodySource,
  boundary: string | undefined,
  context: PartContext,
  whenReady: () => Promise<void> | undefined,
): Promise<MultipartBody> {
  const { limits } = context;
  const incoming: IncomingPart[] = [];
  function noteCharset(): void {
    const last = incoming.at(-1);
    if (context.charset !== undefined || last?.headers.name(undefined) !== '_charset_') return;
    context.charset = formCharset(last.bytes?.toString('latin1', 0, 40));
  }
  const splitter = await splitParts(boundary, (headers) => {
    if (incoming.length === limits.keys) throw new LimitExceededError('keys', limits);
    noteCharset();
    incoming.push(new IncomingPart(headers, context));
    return incoming.at(-1)!;
  });

  let size = 0;
  let kept: Chunks | undefined = new Chunks();
  function write(chunk: Buffer, sent: number): Promise<void> | undefined {
    size += chunk.length;
    if (size > LARGEST_KEPT) kept = undefined;
    kept?.add(chunk);
    context.allowance = limits.fileBytes + limits.bodyBytes + MOST_INFLATION * sent;
    splitter.write(chunk);
    // The last bytes of a chunk may wait to be told from a boundary, and are then not yet known to be a file's.
    if (size - context.bytesOfFiles > limits.bodyBytes + boundary!.length + 4) {
      throw new LimitExceededError('bodyBytes', limits);
    }
    return whenReady();
  }
  await new Promise<void>((end, fail) => streamBody(source, { write, end, fail }));
  await splitter.end();
  noteCharset();

  const parts: Part[] = [];
  for (const part of incoming.splice(0)) {
    const finished = part.isFile ? await part.toFile() : part.toField();
    if (finished) parts.push(finished);
  }
  const form = { parts, charset: context.charset, bytesOfFields: size - context.bytesOfFiles };
  return { form, size, bytes: kept?.toBuffer() };
}

/** Reads a multipart body as it arrives. If that fails, no file is left on disk. */
export async function readMultipart(
  source: BodySource,
  exchange: Exchange,
  { limits, expectedAt, uploads }: FormOptions,
): Promise<MultipartBody> {
  const { boundary, charset } = parametersOf(exchange.headers);
  let directory: UploadDirectory | undefined;
  // Once the files exceed `fileBytes` together, undeclared ones go to disk, so that they cannot fill the memory.
  function createStore(isDeclared: boolean): FileStore {
    if (!uploads && (isDeclared || context.bytesOfFiles <= limits.fileBytes)) return new MemoryStore();
    directory ??= new UploadDirectory(uploads?.directory ?? process.getBuiltinModule('node:os').tmpdir(), exchange);
    return directory.create();
  }
  const counts = { files: 0, bytesOfFiles: 0, bytesProcessed: 0, bytesUndeclared: 0, bytesEncoded: 0, allowance: 0 };
  const context: PartContext = { limits, expectedAt, createStore, charset, ...counts };
  try {
    return await readParts(source, boundary, context, () => directory?.whenReady());
  } catch (error) {
    await directory?.remove();
    throw error;
  }
}
