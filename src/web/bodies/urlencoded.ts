import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { type Decode, decoderFor, sniff } from './charsets.js';

// URLSearchParams cannot serve here: it knows only UTF-8, and does not tell a comma from %2C.

function unescape(raw: string, decode: Decode): string {
  // oxlint-disable-next-line no-control-regex -- ISO-2022-JP switches alphabets with the escape character.
  if (!/[%+\x1b\x80-\xff]/.test(raw)) return raw;
  const bytes = raw
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decode(Buffer.from(bytes, 'latin1'));
}

/** `raw` has one character for each byte. */
function parsePairs(raw: string, decode: Decode, limits: Limits): FormEntry[] {
  const entries: FormEntry[] = [];
  for (const [pair] of raw.matchAll(/[^&]+/g)) {
    if (entries.length === limits.keys) throw new LimitExceededError('keys', limits);
    const equals = pair.indexOf('=');
    const value = equals === -1 ? '' : pair.slice(equals + 1);
    const pieces = value.includes(',') ? value.split(',').map((piece) => unescape(piece, decode)) : undefined;
    const key = unescape(equals === -1 ? pair : pair.slice(0, equals), decode);
    entries.push(formEntry(key, pieces?.join(',') ?? unescape(value, decode), pieces));
  }
  return entries;
}

const lenientUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

/** As in browsers and Tomcat, a byte that is not UTF-8 becomes U+FFFD. */
export function parseQuery(url: string, limits: Limits): FormEntry[] {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1];
  if (!query) return [];
  return parsePairs(
    /[\u0100-\uffff]/.test(query) ? asBytes(query) : query,
    (bytes) => lenientUtf8.decode(bytes),
    limits,
  );
}

export function parseUrlencoded(bytes: Buffer, declared: string | undefined, limits: Limits): FormEntry[] {
  const [content, charset] = sniff(bytes, declared);
  const decode = decoderFor(charset);
  if (!/^utf-?16/i.test(charset ?? '')) return parsePairs(content.toString('latin1'), decode, limits);
  return parsePairs(asBytes(decode(content)), decoderFor(), limits);
}

/** Decodes a path segment or a cookie. One with a broken escape stays as it is. */
export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
