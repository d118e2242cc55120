import { openAsBlob } from 'node:fs';
import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { isEmptyUpload } from '../../binding/scalars.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { baseName } from './multipart.js';
import type { ParsedBody } from './parsed-body.js';

/** An upload from multer, or from formidable, which koa-body uses. */
interface Upload {
  readonly fieldname?: string;
  readonly originalname?: string;
  readonly originalFilename?: string | null;
  readonly mimetype?: string | null;
  readonly buffer?: Uint8Array;
  readonly path?: string;
  readonly filepath?: string;
}

const isUpload = (value: object): value is Upload =>
  typeof (value as Upload).originalname === 'string' || typeof (value as Upload).filepath === 'string';

/** multer reads the UTF-8 of a name as Latin-1. */
function repaired(name: string): string {
  if (!/[\x80-\xff]/.test(name) || /[\u0100-\uffff]/.test(name)) return name;
  const decoded = Buffer.from(name, 'latin1').toString();
  return decoded.includes('\uFFFD') ? name : decoded;
}

function uploadsIn(value: unknown, key: string): [string, Upload][] {
  if (typeof value !== 'object' || value === null) return [];
  if (isUpload(value)) return [[repaired(value.fieldname ?? key), value]];
  return Object.entries(value).flatMap(([name, item]) => uploadsIn(item, Array.isArray(value) ? key : name));
}

async function toFile({
  buffer,
  path,
  filepath = path,
  originalname,
  originalFilename,
  mimetype,
}: Upload): Promise<File> {
  if (!buffer && !filepath)
    throw new Error("An upload is neither in memory nor on disk. Use multer's memory or disk storage.");
  const name = baseName(repaired(originalname ?? originalFilename ?? ''));
  return new File([buffer ?? (await openAsBlob(filepath!))], name, { type: mimetype ?? '' });
}

/** Turns what a host's parser made of a form back into entries, so that it binds as it would have without one. */
export async function entriesOfParsed(
  { body, files }: ParsedBody,
  isMultipart: boolean,
  limits: Limits,
): Promise<FormEntry[]> {
  const keyOf = (name: string): string => (isMultipart ? repaired(name) : name.replace(/^\uFEFF/, ''));
  const entries: FormEntry[] = [];
  function add(entry: FormEntry, value: unknown): void {
    if (entry.path.length > limits.depth) throw new LimitExceededError('depth', limits);
    if (value === undefined || value === null) return;
    if (typeof value !== 'object' || value instanceof File) {
      if (entries.push({ ...entry, value: value instanceof File ? value : String(value) }) > limits.keys) {
        throw new LimitExceededError('keys', limits);
      }
      return;
    }
    // An array may be sparse and billions long, so only what is in it is looked at.
    const members = Object.entries(value);
    const isRepeated =
      Array.isArray(value) && members.length === value.length && members.every(([, item]) => typeof item === 'string');
    for (const [name, item] of members) {
      // qs leaves what is past its own depth in brackets.
      const names = name.startsWith('[') ? formEntry(name, '').path : [keyOf(name)];
      add(isRepeated ? { ...entry, isListed: true } : { ...entry, path: [...entry.path, ...names] }, item);
    }
  }
  for (const [key, value] of Object.entries(body ?? {})) add(formEntry(keyOf(key), ''), value);
  const uploads = new Map(uploadsIn(files(), '').map(([key, upload]) => [upload, key]));
  for (const [upload, key] of uploads) {
    const file = await toFile(upload);
    // formidable takes any part with a Content-Type for a file, even one that has no file name.
    if (upload.originalFilename === null) entries.push(formEntry(key, await file.text()));
    else if (!isEmptyUpload(file)) entries.push(formEntry(key, file));
  }
  return entries;
}
