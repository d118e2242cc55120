import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { codeAt } from '../../core/text.js';
import { unescapeShortUtf8 } from './percent-encoding.js';

/** A key as it was sent, and what it stands for. */
export interface KnownKey extends Pick<FormEntry, 'path' | 'isListed'> {
  readonly raw: string;
}

const SLOTS = 4096;
const LONGEST_KEY = 100;

/** Every request of a form has the same keys. A new key takes the place of the one that has its hash. */
let known: (KnownKey | undefined)[] | undefined;

/** The engine's own copy of a name: it compares at once, and keeps no body alive as a slice of one would. */
function interned(name: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[name] = true;
  return Object.keys(holder)[0]!;
}

function isAt(raw: string, text: string, start: number, end: number): boolean {
  if (raw.length !== end - start) return false;
  for (let at = 0, { length } = raw; at < length; at++) if (codeAt(raw, at) !== codeAt(text, start + at)) return false;
  return true;
}

function learn(raw: string, slot: number): KnownKey | undefined {
  const key = unescapeShortUtf8(raw);
  if (key === undefined) return undefined;
  const { path, isListed } = formEntry(key, '');
  return (known![slot] = { raw: interned(raw), path: path.map(interned), isListed });
}

/** The key between `start` and `end`, if it is short and well-formed UTF-8. `hash` is any hash of its characters. */
export function knownKey(text: string, start: number, end: number, hash: number): KnownKey | undefined {
  const slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
  const found = (known ??= Array.from({ length: SLOTS }))[slot];
  if (found !== undefined && isAt(found.raw, text, start, end)) return found;
  return end - start > LONGEST_KEY ? undefined : learn(text.slice(start, end), slot);
}
