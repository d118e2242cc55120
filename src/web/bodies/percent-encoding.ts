import { codeAt } from '../../core/text.js';

const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;
/** ISO-2022-JP switches alphabets with it, so ASCII that has it needs decoding too. */
export const ESCAPE = 0x1b;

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

/** The smallest code point that needs so many continuation bytes. */
const SMALLEST = [0, 0x80, 0x800, 0x10000];

/** The code point of the UTF-8 sequence whose escapes start at `at`, or -1. */
function escapedCodePoint(raw: string, at: number, lead: number, following: number): number {
  let point = lead & (0x3f >> following);
  for (let next = at + 3; next <= at + 3 * following; next += 3) {
    const byte = codeAt(raw, next) === PERCENT ? hexByte(raw, next + 1) : -1;
    if (byte >> 6 !== 2) return -1;
    point = (point << 6) | (byte & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < SMALLEST[following]! || point > 0x10ffff || isSurrogate ? -1 : point;
}

/** Past this length, joining strings costs more than going through bytes. */
const SHORT = 200;

/** Unescapes short, well-formed UTF-8 without making bytes of it. For anything else it gives `undefined`. */
export function unescapeShortUtf8(raw: string): string | undefined {
  if (raw.length > SHORT) return undefined;
  let text = '';
  let copied = 0;
  for (let at = 0, { length } = raw; at < length; at++) {
    const code = codeAt(raw, at);
    if (code >= 0x80) return undefined;
    if (code === PLUS) {
      text += `${raw.slice(copied, at)} `;
      copied = at + 1;
    } else if (code === PERCENT) {
      const lead = hexByte(raw, at + 1);
      const following = lead < 0x80 ? 0 : Math.clz32(~lead << 24) - 1;
      if (lead < 0 || lead >> 6 === 2 || following > 3) return undefined;
      const point = following === 0 ? lead : escapedCodePoint(raw, at, lead, following);
      if (point < 0) return undefined;
      text += raw.slice(copied, at) + (point > 0xffff ? String.fromCodePoint(point) : String.fromCharCode(point));
      copied = at + 3 * (following + 1);
      at = copied - 1;
    }
  }
  return text + raw.slice(copied);
}
