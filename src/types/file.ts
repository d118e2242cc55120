import { typeMismatch } from './binding-failure.js';
import { defineType } from './definition.js';

/** An upload. This is the standard `File`, so the import is optional. */
export const File: typeof globalThis.File = globalThis.File;
/** The value of a `File` field. */
export type File = globalThis.File;

const NOT_A_FILE = typeMismatch('File');

/** A file input that was left empty is sent as a file with no name and no content. */
export const isEmptyUpload = (value: unknown): boolean => value instanceof File && !value.name && value.size === 0;

/** What `File` stands for. */
export const UploadType = defineType<File>({
  name: 'File',
  dataName: 'file',
  isBuiltIn: true,
  checkedAs: 'File',
  isUpload: true,
  convert(sent: unknown) {
    if (!(sent instanceof File)) return NOT_A_FILE;
    return isEmptyUpload(sent) ? undefined : sent;
  },
  write: ({ name, type, size }) => ({ name, type, size }),
  jsonSchema: { type: 'string', format: 'binary' },
});
