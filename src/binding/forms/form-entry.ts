import { parsePath } from '../../model/property-path.js';

/** One key and value of a query or a form. */
export interface FormEntry {
  /** The names in the key, with empty brackets left out. */
  readonly path: readonly string[];
  readonly value: string | File;
  /** The value cut at the commas that were sent unencoded, if there were any. */
  readonly pieces?: readonly string[] | undefined;
  /** Whether the key ended in `[]`. */
  readonly isListed?: boolean;
  /** Spring's `!field` gives a default, and `_field` says that the form had the field. */
  readonly role?: 'default' | 'marker';
}

export function formEntry(key: string, value: string | File, pieces?: readonly string[]): FormEntry {
  const names = /[.[]/.test(key) ? parsePath(key).map(({ name }) => name) : [key];
  const path = names.length > 1 ? names.filter((name) => name !== '') : names;
  return { path, value, pieces, isListed: names.length > 1 && names.at(-1) === '' };
}
