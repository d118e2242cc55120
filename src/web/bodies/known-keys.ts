import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { unescapeShortUtf8 } from './percent-encoding.js';

const MOST_KEYS = 2000;
const LONGEST_KEY = 100;

/** Every request of a form has the same keys, and a look-up costs a tenth of unescaping one and parsing its path. */
const known = new Map<string, FormEntry>();

/** An entry with no value for a key as it was sent, if the key is short and well-formed UTF-8. */
export function entryOfKey(raw: string): FormEntry | undefined {
  if (raw.length > LONGEST_KEY) return undefined;
  const found = known.get(raw);
  if (found) return found;
  // A slice of a string keeps the whole of it alive, and that is the whole body.
  const copy = Buffer.from(raw).toString();
  const key = unescapeShortUtf8(copy);
  if (key === undefined) return undefined;
  if (known.size === MOST_KEYS) known.clear();
  const entry = formEntry(key, '');
  known.set(copy, entry);
  return entry;
}
