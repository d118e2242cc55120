import { type FormEntry, dataEntry, formEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { isDate } from '../../core/values.js';

/** Parsers built on busboy read the UTF-8 of a name as Latin-1. */
export function repairedName(name: string): string {
  if (!/[\x80-\xff]/.test(name) || /[\u0100-\uffff]/.test(name)) return name;
  const decoded = Buffer.from(name, 'latin1').toString();
  return decoded.includes('\uFFFD') ? name : decoded;
}

/** Turns what a host's parser made of a form back into entries, so that it binds as it would have without one. */
export function entriesOfFields(body: unknown, keyOf: (name: string) => string, limits: Limits): FormEntry[] {
  const entries: FormEntry[] = [];
  function add(entry: FormEntry, value: unknown): void {
    if (entry.path.length > limits.depth) throw new LimitExceededError('depth', limits);
    if (value === undefined || value === null) return;
    // Middleware may have converted a value already, such as to a date.
    if (typeof value !== 'object' || value instanceof File || isDate(value)) {
      if (entries.length === limits.keys) throw new LimitExceededError('keys', limits);
      entries.push(dataEntry(entry, typeof value === 'object' ? value : String(value)));
      return;
    }
    // An array may be sparse and billions long, so only what is in it is looked at.
    const members = Object.entries(value);
    const isRepeated =
      Array.isArray(value) && members.length === value.length && members.every(([, item]) => typeof item === 'string');
    if (isRepeated) {
      // A parser makes a list of one value only if its key had brackets.
      const repeated = members.length === 1 ? { ...entry, isListed: true } : entry;
      for (const [, item] of members) add(repeated, item);
      return;
    }
    for (const [name, item] of members) {
      // qs leaves what is past its own depth in brackets.
      const names = name.startsWith('[') ? formEntry(name, '').path : [keyOf(name)];
      // express-fileupload nests a key that ends in `[]` under the empty name.
      add(name === '' ? { ...entry, isListed: true } : { ...entry, path: [...entry.path, ...names] }, item);
    }
  }
  for (const [key, value] of Object.entries(body ?? {})) add(formEntry(keyOf(key), ''), value);
  return entries;
}
