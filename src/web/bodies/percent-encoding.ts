import { codeAt } from '../../core/text.js';
import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';

const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;

function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = code | 0x20;
  return letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -1;
}

/** The byte that the two hexadecimal digits at `at` spell. It is negative if there are no such digits. */
export function hexByte(text: string, at: number): number {
  if (at + 1 >= text.length) return -1;
  return (hexDigit(codeAt(text, at)) << 4) | hexDigit(codeAt(text, at + 1));
}

/** The bytes that a key or a value spells. `raw` has one character for each byte, and a broken escape stays. */
export function unescapeBytes(raw: string): Buffer {
  const bytes = Buffer.allocUnsafe(raw.length);
  let size = 0;
  for (let at = 0, { length } = raw; at < length; at++) {
    const code = codeAt(raw, at);
    const escaped = code === PERCENT ? hexByte(raw, at + 1) : -1;
    if (escaped >= 0) {
      bytes[size++] = escaped;
      at += 2;
    } else bytes[size++] = code === PLUS ? SPACE : code;
  }
  return bytes.subarray(0, size);
}

/** Decodes a path segment or a cookie. One with a broken escape stays as it is. */
export function percentDecoded(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch (error) {
    if (error instanceof URIError) return text;
    throw error;
  }
}

/** The entry for text that is still encoded, cut at the commas that were sent as commas. */
export const encodedEntry = (name: string, raw: string): FormEntry =>
  formEntry(name, percentDecoded(raw), raw.includes(',') ? raw.split(',').map(percentDecoded) : undefined);
