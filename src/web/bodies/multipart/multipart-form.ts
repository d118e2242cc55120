import { type FormEntry, formEntry } from '../../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../../core/limits.js';
import { notValidIn, tryDecode, withoutMark } from '../charsets.js';
import { overInflated } from '../../../core/request-errors.js';
import { AbsentFile } from './files.js';

/** What a route declares under a key of a form: a file, text or JSON, a type that takes either, or nothing. */
export type ExpectedPart = 'file' | 'text' | 'any' | undefined;

/** How a route reads a form. */
export interface FormOptions {
  readonly limits: Limits;
  /** Where files are written. Without it they stay in memory. */
  readonly uploads?: { readonly directory: string } | undefined;
  readonly expectedAt: (path: readonly string[]) => ExpectedPart;
}

/** One part of a multipart body. */
export interface Part {
  readonly key: string;
  /** The media type, or `''`. */
  readonly type: string;
  readonly charset: string | undefined;
  /** Bytes are those of a part with no file name. What they become depends on the route. A compression bomb is an `AbsentFile`. */
  readonly content: Buffer | File;
}

/** The parts of a multipart body, which every `bind` of the request makes its own entries from. */
export interface MultipartForm {
  readonly parts: readonly Part[];
  readonly charset: string | undefined;
  /** The size of all that is not the content of a file. */
  readonly bytesOfFields: number;
}

type Typed = Pick<Part, 'type' | 'charset'>;

/** Whether a part with no file name has a type that clients do not give to a form's text. */
export const isTypedAsFile = ({ type }: Typed): boolean => type !== '' && type !== 'text/plain';

/** Whether nothing in a part's type suggests text. */
export const isBinaryType = ({ type, charset }: Typed): boolean =>
  type !== '' && charset === undefined && !/^text\/|[/+](?:json|xml)$|urlencoded$/.test(type);

/** What a part with no file name is: its text, a file, or `undefined` if it is no text and nothing wants it. */
export function valueOfField(
  bytes: Buffer,
  part: Typed,
  formCharset: string | undefined,
  expected: () => ExpectedPart,
): string | File | undefined {
  const asFile = (): File => new File([bytes], '', { type: part.type || 'application/octet-stream' });
  if (bytes.length > 0 && isTypedAsFile(part) && expected() === 'file') return asFile();
  const [content, charset] = withoutMark(bytes, part.charset ?? formCharset);
  const text = tryDecode(content, charset);
  if (text !== undefined) return text;
  const kind = expected();
  if (kind === 'file' || (kind === 'any' && isBinaryType(part))) return asFile();
  if (kind === undefined) return undefined;
  throw notValidIn(charset);
}

/** Throws if the files that a route takes are past its limits. Another `bind`, or the host, may have had others. */
export function fileCounter({ limits }: FormOptions): (file: { readonly size: number }) => void {
  let count = 0;
  return ({ size }) => {
    if (++count > limits.files) throw new LimitExceededError('files', limits);
    if (size > limits.fileBytes) throw new LimitExceededError('fileBytes', limits);
  };
}

/** The entries of a multipart body for one route. */
export function entriesOfParts({ parts, charset, bytesOfFields }: MultipartForm, options: FormOptions): FormEntry[] {
  const { limits, expectedAt } = options;
  if (bytesOfFields > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
  if (parts.length > limits.keys) throw new LimitExceededError('keys', limits);
  const count = fileCounter(options);
  let ignored: File | undefined;
  return parts.map((part) => {
    const { key, content } = part;
    const expected = (): ExpectedPart => expectedAt(formEntry(key, '').path);
    const value = content instanceof File ? content : valueOfField(content, part, charset, expected);
    // No argument takes this part. It still gets an entry, so that a route that refuses unknown fields sees its key.
    if (value === undefined) return formEntry(key, (ignored ??= new AbsentFile('blob', '', 0)));
    if (value instanceof File) count(value);
    if (value instanceof AbsentFile && expected() !== undefined) throw overInflated();
    const entry = formEntry(key, value);
    return value instanceof File && part.charset ? { ...entry, charset: part.charset } : entry;
  });
}
