import { formEntry } from '../../../binding/forms/form-entry.js';
import { LimitExceededError } from '../../../core/limits.js';
import { Chunks } from '../streaming.js';
import { TooLargeError, overInflated } from '../../../core/request-errors.js';
import { AbsentFile, type FileStore, baseName } from './files.js';
import { type ExpectedPart, type FormOptions, type Part, isBinaryType, isTypedAsFile } from './multipart-form.js';
import type { PartHeaders } from './part-headers.js';
import type { PartConsumer } from './part-splitter.js';
import { type TransferDecoder, transferDecoder } from './transfer-encodings.js';

/** What the parts of one body share. */
export interface PartContext extends FormOptions {
  /** Gives a place for the content of a file. */
  createStore(isDeclared: boolean): FileStore;
  /** The form's charset, as far as it is known. */
  charset: string | undefined;
  files: number;
  /** What files take up in the body. It does not count towards `bodyBytes`. */
  bytesOfFiles: number;
  /** The content that was kept for this route, decoded, or searched for boundaries. */
  bytesProcessed: number;
  /** The content that was kept only for a later `bind`. */
  bytesUndeclared: number;
  /** What was sent with a `Content-Transfer-Encoding`. */
  bytesEncoded: number;
  /** The most that `bytesProcessed` and `bytesUndeclared` may each be, given how little was sent. */
  allowance: number;
}

/** A binary part with no file name may yet be wanted as text, unless it is larger than this. */
const LARGEST_BINARY_FIELD = 64 * 1024;

const CARRIAGE_RETURN = 0x0d;

/** One part as it arrives: a field, whose bytes are collected, or a file, which is stored or dropped. */
export class IncomingPart implements PartConsumer {
  private readonly decoder: TransferDecoder | undefined;
  private field: Chunks | undefined = new Chunks();
  private store: FileStore | undefined;
  private size = 0;
  private sizeSent = 0;
  private expected: ExpectedPart;
  /** The size past which the part is a file. */
  private readonly fieldRoom: number;

  constructor(
    readonly headers: PartHeaders,
    private readonly context: PartContext,
  ) {
    this.decoder = transferDecoder(headers.transferEncoding);
    this.fieldRoom = this.roomAsField();
    if (headers.filename?.(context.charset)) this.becomeFile();
  }

  private get path(): readonly string[] {
    return formEntry(this.headers.name(this.context.charset), '').path;
  }

  private roomAsField(): number {
    const { headers, context } = this;
    if (!headers.filename && !isTypedAsFile(headers)) return Infinity;
    this.expected = context.expectedAt(this.path);
    if (headers.filename || this.expected === 'file') return 0;
    return this.expected !== 'text' && isBinaryType(headers) ? LARGEST_BINARY_FIELD : Infinity;
  }

  private becomeFile(): void {
    const { context } = this;
    if (++context.files > context.limits.files) throw new LimitExceededError('files', context.limits);
    // A file that this route does not declare is kept too, since a later bind of the request may declare it.
    this.store = context.createStore(this.expected !== undefined);
    context.bytesOfFiles += this.sizeSent;
    const collected = this.field!.take();
    this.field = undefined;
    for (const chunk of collected) this.store?.write(chunk);
  }

  private add(bytes: Buffer): void {
    const { limits } = this.context;
    this.size += bytes.length;
    if (this.field && this.size > this.fieldRoom) this.becomeFile();
    if (this.field) return this.field.add(bytes);
    if (this.size > limits.fileBytes) throw new LimitExceededError('fileBytes', limits);
    this.store?.write(bytes);
  }

  write(chunk: Buffer): void {
    const { context } = this;
    this.sizeSent += chunk.length;
    if (!this.field) context.bytesOfFiles += chunk.length;
    this.countWork(chunk);
    this.add(this.decoder ? this.decode(chunk, this.decoder) : chunk);
  }

  /** Refuses a compression bomb, or drops its content if this route does not declare the file. */
  private countWork(chunk: Buffer): void {
    const { context } = this;
    // Dropped content is next to free, unless it has line breaks, each of which may start a boundary.
    const isCostly = this.decoder !== undefined || chunk.includes(CARRIAGE_RETURN);
    if (isCostly || (this.store && this.expected !== undefined)) {
      if ((context.bytesProcessed += chunk.length) > context.allowance) throw overInflated();
    } else if (this.store && (context.bytesUndeclared += chunk.length) > context.allowance) {
      this.store.end();
      this.store = undefined;
    }
  }

  /** Decoding reads every byte, and line breaks decode to nothing, so the limits on files alone would not end it. */
  private decode(chunk: Buffer, decoder: TransferDecoder): Buffer {
    const { context } = this;
    const most = 2 * context.limits.fileBytes + context.limits.bodyBytes;
    context.bytesEncoded += chunk.length;
    if (context.bytesEncoded <= most) return decoder.write(chunk);
    throw new TooLargeError(`More than ${most} bytes have a Content-Transfer-Encoding. Send the files as they are.`);
  }

  end(): void {
    if (this.decoder) this.add(this.decoder.end());
    this.store?.end();
  }

  /** The content so far, if the part is a field. */
  get bytes(): Buffer | undefined {
    return this.field?.toBuffer();
  }

  /** The finished part, if it is a field. A file input that was left empty is neither a field nor a file. */
  toField(): Part | undefined {
    const { name, filename, type, charset } = this.headers;
    if (filename) return undefined;
    return { key: name(this.context.charset), type, charset, content: this.bytes! };
  }

  /** Whether the part has turned out to be a file, and not a field. */
  get isFile(): boolean {
    return this.field === undefined;
  }

  /** The finished part, if it is a file. */
  async toFile(): Promise<Part> {
    const { headers, context, store } = this;
    const name = baseName(headers.filename?.(context.charset) ?? '');
    const type = headers.type || 'application/octet-stream';
    const content = store ? new File(await store.contents(), name, { type }) : new AbsentFile(name, type, this.size);
    return {
      key: headers.name(context.charset),
      type,
      charset: headers.charset,
      content,
    };
  }
}
