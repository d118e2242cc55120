import type { IncomingMessage } from 'node:http';
import { type PartInfo, make } from 'multipasta';
import { HttpMessageNotReadableError, RequestError } from '../binding/errors.js';
import { type FormEntry, formEntry } from '../binding/form.js';
import { LimitExceededError, type Limits } from '../binding/limits.js';
import { streamBody } from './body-stream.js';
import { decodeText } from './charsets.js';

/** Browsers write a quote in a name as `%22`; other clients put a backslash before it. */
const unquote = (name: string): string =>
  name.replace(/%22|%0D|%0A|\\"/gi, (escape) => (escape === '\\"' ? '"' : decodeURIComponent(escape)));

/** Without any folders, so that the name cannot lead out of the one that it is saved in. */
export const baseName = (filename: string): string => filename.replace(/^[^]*[/\\]/, '').replace(/^\.\.?$/, '');

const malformed = (why: string, cause?: unknown): Error =>
  new HttpMessageNotReadableError(`The multipart body is malformed: ${why}.`, { cause });

/** The parser holds back what may be the start of a boundary, and the bytes of a file are counted once it lets go. */
const SLICE = 16 * 1024;

/** Reads a multipart body into memory, so there is never a temporary file to clean up. */
export async function readMultipart(
  message: IncomingMessage,
  charset: string | undefined,
  limits: Limits,
): Promise<FormEntry[]> {
  const entries: FormEntry[] = [];
  const counts = { keys: 0, files: 0, received: 0, inFiles: 0 };
  let isComplete = false;

  function readPart({
    name,
    filename,
    contentType,
    contentTypeParameters,
  }: PartInfo): (chunk: Uint8Array | null) => void {
    if (++counts.keys > limits.keys) throw new LimitExceededError('keys', limits);
    const chunks: Uint8Array[] = [];
    let size = 0;
    return (chunk) => {
      if (chunk) {
        chunks.push(chunk);
        size += chunk.length;
        if (filename === undefined) return;
        counts.inFiles += chunk.length;
        if (size > limits.fileBytes) throw new LimitExceededError('fileBytes', limits);
      } else if (filename === undefined) {
        entries.push(
          formEntry(
            unquote(name),
            decodeText(Buffer.concat(chunks), contentTypeParameters.charset ?? charset ?? 'utf-8'),
          ),
        );
      } else if (filename !== '' || size > 0) {
        if (++counts.files > limits.files) throw new LimitExceededError('files', limits);
        entries.push(
          formEntry(unquote(name), new File(chunks.splice(0), baseName(unquote(filename)), { type: contentType })),
        );
      }
    };
  }

  const parser = make({
    headers: { 'content-type': message.headers['content-type']! },
    isFile: () => true,
    onFile: readPart,
    onField() {},
    onDone: () => (isComplete = true),
    onError({ _tag }) {
      throw malformed(
        _tag === 'InvalidBoundary' ? 'Content-Type names no boundary' : "a part's headers cannot be read",
      );
    },
  });
  const checkSize = (allowance: number): void => {
    if (counts.received - counts.inFiles > limits.bodyBytes + allowance)
      throw new LimitExceededError('bodyBytes', limits);
  };
  await streamBody(message, (chunk) => {
    for (let start = 0; start < chunk.length; start += SLICE) {
      const slice = chunk.subarray(start, start + SLICE);
      counts.received += slice.length;
      try {
        if (!isComplete) parser.write(slice);
      } catch (cause) {
        throw cause instanceof RequestError ? cause : malformed("a part's headers cannot be read", cause);
      }
      checkSize(SLICE);
    }
  });
  checkSize(0);
  if (!isComplete) throw malformed('it ends before its closing boundary');
  return entries;
}
