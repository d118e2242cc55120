import type { IncomingMessage } from 'node:http';
import { type PartInfo, make } from 'multipasta';
import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { HttpMessageNotReadableError, RequestError } from '../../core/request-errors.js';
import { streamBody } from './body-stream.js';
import { decodeText } from './charsets.js';

/** Browsers write a quote in a name as `%22`; other clients put a backslash before it. */
const unquote = (name: string): string =>
  name.replace(/%22|%0D|%0A|\\"/gi, (escape) => (escape === '\\"' ? '"' : decodeURIComponent(escape)));

/** Without any folders, so that the name cannot lead out of the one that it is saved in. */
export const baseName = (filename: string): string => filename.replace(/^[^]*[/\\]/, '').replace(/^\.\.?$/, '');

const malformed = (why: string, cause?: unknown): Error =>
  new HttpMessageNotReadableError(`The multipart body is malformed: ${why}.`, { cause });

/** Room for the headers of a part, while it is not yet known where they end. */
const HEADER_BYTES = 16 * 1024;

/** Gathers chunks into runs that end with a boundary. The parser goes wrong where a chunk cuts a boundary or a header. */
class WholeParts {
  private chunks: Buffer[] = [];
  private tail: Buffer = Buffer.alloc(0);
  size = 0;

  constructor(private readonly delimiter: Buffer) {}

  /** Gives the parts that `chunk` completes, if any. */
  add(chunk: Buffer): Buffer | undefined {
    const window = Buffer.concat([this.tail, chunk]);
    const found = window.lastIndexOf(this.delimiter);
    const cut = found === -1 ? 0 : found + this.delimiter.length - this.tail.length;
    this.tail = window.subarray(
      Math.max(window.length - this.delimiter.length + 1, found === -1 ? 0 : found + this.delimiter.length),
    );
    const whole = cut > 0 ? this.take(chunk.subarray(0, cut)) : undefined;
    this.chunks.push(chunk.subarray(cut));
    this.size += chunk.length - cut;
    return whole;
  }

  take(last: Buffer = Buffer.alloc(0)): Buffer {
    this.size = 0;
    return Buffer.concat([...this.chunks.splice(0), last]);
  }

  /** Whether the part that is still coming is an upload. */
  get isFile(): boolean {
    const [headers = ''] = Buffer.concat(this.chunks.slice(0, HEADER_BYTES), HEADER_BYTES)
      .toString('latin1')
      .split('\r\n\r\n', 1);
    return /;\s*filename\*?=/i.test(headers);
  }
}

/** Reads a multipart body into memory, so there is never a temporary file to clean up. */
export async function readMultipart(
  message: IncomingMessage,
  { boundary, charset = 'utf-8' }: Record<string, string>,
  limits: Limits,
): Promise<FormEntry[]> {
  if (!boundary) throw malformed('Content-Type names no boundary');
  const entries: FormEntry[] = [];
  const counts = { keys: 0, files: 0, otherBytes: 0 };
  let isComplete = false;

  function addPart({ name, filename, contentType, contentTypeParameters }: PartInfo, bytes: Buffer): void {
    if (++counts.keys > limits.keys) throw new LimitExceededError('keys', limits);
    if (filename === undefined) {
      const text = decodeText(bytes, contentTypeParameters.charset ?? charset);
      entries.push(formEntry(unquote(name), text));
    } else if (filename !== '' || bytes.length > 0) {
      if (bytes.length > limits.fileBytes) throw new LimitExceededError('fileBytes', limits);
      if (++counts.files > limits.files) throw new LimitExceededError('files', limits);
      entries.push(formEntry(unquote(name), new File([bytes], baseName(unquote(filename)), { type: contentType })));
    }
  }

  const parser = make({
    headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
    // Text is taken as bytes too, to be decoded in its own charset.
    isFile: () => true,
    onField() {},
    onFile(info) {
      const chunks: Uint8Array[] = [];
      return (chunk) => {
        if (!chunk) return addPart(info, Buffer.concat(chunks.splice(0)));
        chunks.push(chunk);
        if (info.filename !== undefined) counts.otherBytes -= chunk.length;
      };
    },
    onDone: () => (isComplete = true),
    onError({ _tag }) {
      if (_tag !== 'EndNotReached' && !isComplete) throw malformed("a part's headers cannot be read");
    },
  });

  function parse(parts: Buffer, isLast = false): void {
    counts.otherBytes += parts.length;
    try {
      if (!isComplete) parser.write(parts);
      if (isLast) parser.end();
    } catch (cause) {
      throw cause instanceof RequestError ? cause : malformed("a part's headers cannot be read", cause);
    }
    if (counts.otherBytes > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
  }

  const pending = new WholeParts(Buffer.from(`\r\n--${boundary}`));
  let allowed: 'fileBytes' | 'bodyBytes' | undefined;
  await streamBody(message, (chunk) => {
    const parts = pending.add(chunk);
    if (parts) {
      parse(parts);
      allowed = undefined;
    }
    if (pending.size <= HEADER_BYTES) return;
    allowed ??= pending.isFile ? 'fileBytes' : 'bodyBytes';
    if (pending.size > limits[allowed] + HEADER_BYTES) throw new LimitExceededError(allowed, limits);
  });
  parse(pending.take(), true);
  if (!isComplete) throw malformed('it ends before its closing boundary');
  return entries;
}
