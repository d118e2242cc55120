import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError } from '../../core/limits.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import { isBytes } from '../../core/values.js';
import { essenceOf } from '../../web/bodies/media-types.js';
import { AbsentFile, baseName } from '../../web/bodies/multipart/files.js';
import {
  type ExpectedPart,
  type FormOptions,
  fileCounter,
  isTypedAsFile,
  valueOfField,
} from '../../web/bodies/multipart/multipart-form.js';
import { TooLargeError } from '../../core/request-errors.js';
import { repairedName } from './parsed-forms.js';

/** An upload that a host's parser has taken, in one shape for all of them. */
interface Upload {
  readonly key: string;
  /** Absent for a part with no file name, which formidable takes for a file if it has a Content-Type. */
  readonly name: string | undefined;
  readonly type: string;
  readonly size: number;
  readonly bytes?: unknown;
  readonly path?: unknown;
  readonly isTruncated?: boolean;
}

const fs = (): typeof import('node:fs') => process.getBuiltinModule('node:fs');

/**
 * Whether the `path` of multer's file is where the upload is. A storage engine that sends files elsewhere may call their
 * place there a `path`, and a local file may have that name. So unless the disk storage has written it, the size must agree.
 */
function isOnDisk({ path, destination, size }: Record<string, unknown>): boolean {
  if (typeof path !== 'string' || !fs().existsSync(path)) return false;
  const stats = fs().statSync(path);
  return stats.isFile() && (typeof destination === 'string' || stats.size === (size ?? stats.size));
}

function asUpload(found: Record<string, unknown>, key: string): Upload | undefined {
  const common = { key, type: String(found.mimetype ?? ''), size: Number(found.size ?? 0) };
  const { originalname, originalFilename, fieldname, filepath, name, tempFilePath } = found;
  // multer
  if (typeof originalname === 'string') {
    const names = { key: repairedName(String(fieldname ?? key)), name: repairedName(originalname) };
    return { ...common, ...names, bytes: found.buffer, path: isOnDisk(found) ? found.path : undefined };
  }
  // formidable, which koa-body uses
  if (typeof filepath === 'string') {
    return { ...common, name: originalFilename === null ? undefined : String(originalFilename ?? ''), path: filepath };
  }
  // express-fileupload, which gives empty data beside a temporary file
  if (typeof found.mv !== 'function') return undefined;
  const names = { key: repairedName(key), name: repairedName(String(name ?? '')) };
  const content = tempFilePath ? { path: tempFilePath } : { bytes: found.data };
  return { ...common, ...content, ...names, isTruncated: found.truncated === true };
}

function uploadsIn(value: unknown, key: string, seen: Set<unknown>): Upload[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return [];
  seen.add(value);
  const upload = asUpload(value as Record<string, unknown>, key);
  if (upload) return [upload];
  return Object.entries(value).flatMap(([name, item]) => {
    const isRepeated = Array.isArray(value) && (key === '' || asUpload(Object(item), key) !== undefined);
    if (isRepeated) return uploadsIn(item, key, seen);
    return uploadsIn(item, key === '' ? name : `${key}[${name}]`, seen);
  });
}

function contentOf({ bytes, path }: Upload): MaybePromise<Blob | Uint8Array | undefined> {
  if (isBytes(bytes)) return bytes;
  return typeof path === 'string' && fs().existsSync(path) ? fs().openAsBlob(path) : undefined;
}

function fileOf(upload: Upload, expected: ExpectedPart): MaybePromise<File> {
  const { key, type, size } = upload;
  const name = baseName(upload.name ?? '');
  if (expected === undefined) return new AbsentFile(name, type, size);
  if (upload.isTruncated) throw new TooLargeError("A file is larger than the body parser's limit.");
  return andThen(contentOf(upload), (content) => {
    if (content) return new File([content], name, { type });
    if (expected !== 'file') return new AbsentFile(name, type, size);
    throw new Error(
      `The upload "${key.slice(0, 80)}" is neither in memory nor on disk. Use multer's memory or disk storage.`,
    );
  });
}

async function fieldOf(upload: Upload, expected: ExpectedPart, { limits }: FormOptions): Promise<string | File> {
  const typed = { type: essenceOf(upload.type), charset: /charset="?([^\s";]+)/i.exec(upload.type)?.[1] };
  const isLarge = upload.size > limits.bodyBytes;
  if (isLarge && expected === 'text') throw new LimitExceededError('bodyBytes', limits);
  if (isLarge || (expected === 'file' && isTypedAsFile(typed))) return fileOf(upload, expected);
  const bytes = Buffer.from(await (await fileOf(upload, 'any')).arrayBuffer());
  return valueOfField(bytes, typed, undefined, () => expected) ?? fileOf(upload, undefined);
}

/** The entries for the uploads that a host's parser has taken. Those that no argument takes are left alone. */
export function entriesOfUploads(files: readonly unknown[], options: FormOptions): MaybePromise<FormEntry[]> {
  const count = fileCounter(options);
  const uploads = uploadsIn(files, '', new Set()).filter(({ name, size }) => name !== '' || size > 0);
  const entries: FormEntry[] = [];
  function addFrom(start: number): MaybePromise<FormEntry[]> {
    for (let index = start; index < uploads.length; index++) {
      const upload = uploads[index]!;
      const { key } = upload;
      const expected = options.expectedAt(formEntry(key, '').path);
      const add = (value: string | File): void => {
        if (expected !== undefined && value instanceof File) count(value);
        entries.push(formEntry(key, value));
      };
      const value = upload.name === undefined ? fieldOf(upload, expected, options) : fileOf(upload, expected);
      if (value instanceof Promise) return value.then(add).then(() => addFrom(index + 1));
      add(value);
    }
    return entries;
  }
  return addFrom(0);
}
