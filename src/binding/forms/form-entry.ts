import { nameEnd, parsePath } from '../../paths/property-path.js';

/** One key and value of a query or a form. */
export interface FormEntry {
  /** The names in the key, with empty brackets left out. */
  readonly path: readonly string[];
  readonly value: string | File;
  /** The value cut at the commas that were sent unencoded, if there were any. */
  readonly pieces?: readonly string[] | undefined;
  /** A value that a form library or a parser has already converted, such as a number or `undefined`. `value` is its text. */
  readonly data?: unknown;
  /** The charset that a file's part declares, for where the file stands for its text. */
  readonly charset?: string | undefined;
  /** Whether the key ended in `[]`. */
  readonly isListed?: boolean;
  /** Spring's `!field` gives a default, and `_field` says that the form had the field. */
  readonly role?: 'default' | 'marker';
}

/** Reads a key as a path. One with no name in it, such as `[][]`, is a name itself. */
export function formEntry(key: string, value: string | File, pieces?: readonly string[]): FormEntry {
  if (nameEnd(key, 0) === key.length) return { path: [key], value, pieces, isListed: false };
  const names = parsePath(key).map(({ name }) => name);
  const path = names.length > 1 && names.includes('') ? names.filter((name) => name !== '') : names;
  if (path.length === 0) return { path: [key], value, pieces, isListed: false };
  return { path, value, pieces, isListed: names.length > 1 && names.at(-1) === '' };
}

/** An entry for the same key, with a value that need not be text. */
export function dataEntry({ path, isListed = false }: FormEntry, data: unknown): FormEntry {
  if (typeof data === 'string' || data instanceof File) return { path, isListed, value: data };
  return { path, isListed, value: typeof data === 'object' ? '' : String(data), data };
}

/** Whether an entry is at or under a path. */
export const isUnder = ({ path }: FormEntry, start: readonly string[], depth = 0): boolean =>
  start.every((name, index) => path[depth + index] === name);
