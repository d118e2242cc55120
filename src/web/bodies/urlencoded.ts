import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../../core/limits.js';
import { codeAt } from '../../core/text.js';
import { decode, formCharset, isUtf8Charset, sniff, tryDecode } from './charsets.js';
import { hexByte, unescapeBytes } from './percent-encoding.js';

// URLSearchParams cannot serve here: it knows only UTF-8, and does not tell a comma from %2C.

type Unescape = (raw: string) => string;

const AMPERSAND = 0x26;
const COMMA = 0x2c;
const EQUALS = 0x3d;
const PERCENT = 0x25;
const PLUS = 0x2b;
/** ISO-2022-JP switches alphabets with it, so ASCII that has it needs decoding too. */
const ESCAPE = 0x1b;

/** Cuts a decoded value at the commas that were sent unescaped. Decoding each piece would cost a call for each. */
function piecesOf(raw: string, value: string): string[] {
  if (raw === value || !/%2c/i.test(raw)) return value.split(',');
  const pieces: string[] = [];
  let start = 0;
  let comma = -1;
  for (let at = 0, { length } = raw; at < length; at++) {
    const code = codeAt(raw, at);
    if (code !== COMMA && !(code === PERCENT && hexByte(raw, at + 1) === COMMA)) continue;
    comma = value.indexOf(',', comma + 1);
    if (comma === -1) break;
    if (code !== COMMA) continue;
    pieces.push(value.slice(start, comma));
    start = comma + 1;
  }
  pieces.push(value.slice(start));
  return pieces;
}

const MOST_KNOWN_KEYS = 2000;
const SHORT_ASCII = /^[ -~]{0,100}$/;
const knownKeys = new Map<string, FormEntry>();

/** A slice of a string keeps the whole string alive, and a copy does not. */
const copyOf = (ascii: string): string => Buffer.from(ascii, 'latin1').toString('latin1');

/**
 * The entry for a key in UTF-8. Every request of a form has the same keys, so short ASCII ones are parsed once and
 * remembered, which saves a third of a form's whole request.
 */
function utf8Entry(rawKey: string, value: string, pieces: string[] | undefined, unescape: Unescape): FormEntry {
  const known = knownKeys.get(rawKey);
  if (known) return { path: known.path, value, pieces, isListed: known.isListed };
  const key = unescape(rawKey);
  if (SHORT_ASCII.test(rawKey) && SHORT_ASCII.test(key)) {
    if (knownKeys.size === MOST_KNOWN_KEYS) knownKeys.clear();
    knownKeys.set(copyOf(rawKey), formEntry(key, ''));
  }
  return formEntry(key, value, pieces);
}

const isLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

/** Reads the pairs from `start` up to `end`, in one pass. */
function parsePairs(text: string, start: number, end: number, unescape: Unescape, limits: Limits): FormEntry[] {
  const entries: FormEntry[] = [];
  const isUtf8 = unescape === unescapeQuery || unescape === unescapeForm;
  for (let at = start; at < end; at++) {
    const from = at;
    let isWord = isUtf8;
    for (; at < end; at++) {
      const code = codeAt(text, at);
      if (isLetter(code)) continue;
      if (code === EQUALS || code === AMPERSAND) break;
      isWord = false;
    }
    const equals = at;
    let isEscaped = false;
    let hasComma = false;
    for (; at < end; at++) {
      const code = codeAt(text, at);
      if (code > COMMA && code < 0x80) continue;
      if (code === AMPERSAND) break;
      if (code === COMMA) hasComma = true;
      else if (code === PERCENT || code === PLUS || code === ESCAPE || code >= 0x80) isEscaped = true;
    }
    if (at === from) continue;
    if (entries.length === limits.keys) throw new LimitExceededError('keys', limits);
    const key = text.slice(from, equals);
    const raw = text.slice(equals + 1, at);
    const value = isEscaped ? unescape(raw) : raw;
    const pieces = hasComma ? piecesOf(raw, value) : undefined;
    // A key of letters alone, as most in a query are, needs no decoding and is its own path.
    if (isWord) entries.push({ path: [key], value, pieces, isListed: false });
    else entries.push(isUtf8 ? utf8Entry(key, value, pieces, unescape) : formEntry(unescape(key), value, pieces));
  }
  return entries;
}

/** The charset in the `_charset_` field, which a browser fills in, of a query or a form. */
export function charsetFieldOf(text: string): string | undefined {
  if (!text.includes('_charset_=')) return undefined;
  return formCharset(/(?:^|[&?])_charset_=([\w.-]{1,40})(?:[&#]|$)/.exec(text)?.[1]);
}

const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

/** A URL from the wire has a character for each byte, but middleware may have put any text in it. */
const bytesInUrl = (raw: string): Buffer => unescapeBytes(/[\u0100-\uffff]/.test(raw) ? asBytes(raw) : raw);

const unescapeQuery: Unescape = (raw) => bytesInUrl(raw).toString();
const unescapeForm: Unescape = (raw) => decode(unescapeBytes(raw), undefined);

const isCharsetField = ({ path }: FormEntry): boolean => path[0] === '_charset_';

/** The entries of a URL's query. As in browsers and Tomcat, a byte that is not UTF-8 becomes U+FFFD. */
export function parseQuery(url: string, limits: Limits): FormEntry[] {
  const start = url.indexOf('?') + 1;
  if (start === 0) return [];
  const fragment = url.indexOf('#');
  const end = fragment === -1 ? url.length : fragment;
  const entries = parsePairs(url, start, end, unescapeQuery, limits);
  const charset = entries.some(isCharsetField) ? charsetFieldOf(url) : undefined;
  if (!charset) return entries;
  return parsePairs(url, start, end, (raw) => tryDecode(bytesInUrl(raw), charset) ?? unescapeQuery(raw), limits);
}

/** The entries of a form, in the charset of its header, or else of its `_charset_` field. */
export function parseUrlencoded(bytes: Buffer, declared: string | undefined, limits: Limits): FormEntry[] {
  const [content, sniffed] = sniff(bytes, declared);
  const isUtf16 = sniffed !== undefined && /^utf-?16/i.test(sniffed);
  const text = isUtf16 ? asBytes(decode(content, sniffed)) : content.toString('latin1');
  const charset = sniffed ?? charsetFieldOf(text);
  if (isUtf16 || isUtf8Charset(charset)) return parsePairs(text, 0, text.length, unescapeForm, limits);
  // An unknown charset is refused even if nothing turns out to need it.
  decode(Buffer.alloc(0), charset);
  return parsePairs(text, 0, text.length, (raw) => decode(unescapeBytes(raw), charset), limits);
}
