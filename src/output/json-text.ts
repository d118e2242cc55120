import { lazy } from '../core/cache.js';
import { codeAt } from '../core/text.js';
import { padded } from '../types/time/calendar.js';

// oxlint-disable-next-line no-control-regex -- These are the characters that JSON escapes.
const ESCAPED = /[\u0000-\u001f"\\\ud800-\udfff]/;

/** Up to this length, a loop is faster than the call of a regular expression. */
const SHORT = 24;

function needsEscapes(text: string): boolean {
  if (text.length > SHORT) return ESCAPED.test(text);
  for (let index = 0, { length } = text; index < length; index++) {
    const code = codeAt(text, index);
    if (code < 32 || code === 34 || code === 92 || (code >= 0xd800 && code <= 0xdfff)) return true;
  }
  return false;
}

/** Text as it stands between the quotes in JSON. */
export const escaped = (text: string): string => (needsEscapes(text) ? JSON.stringify(text).slice(1, -1) : text);

const TWO_DIGITS = /* @__PURE__ */ Array.from({ length: 60 }, (_, number) => padded(number));

const { toJSON, toISOString } = Date.prototype;
/** False in a program that has given every date a format of its own. */
const writesIso = /* @__PURE__ */ lazy(() => toJSON.call(new Date(1)) === '1970-01-01T00:00:00.001Z');

/** A date in JSON. `toJSON` takes several times as long, which is most of the time for a list of rows with dates. */
function dateText(date: Date): string | undefined {
  const year = date.getUTCFullYear();
  const isUsual = date.toJSON === toJSON && date.toISOString === toISOString && year >= 1000 && year <= 9999;
  if (!isUsual || !writesIso()) return stringify(date.toJSON());
  const day = `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const time = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}:${TWO_DIGITS[date.getUTCSeconds()]}`;
  return `"${day}T${time}.${padded(date.getUTCMilliseconds(), 3)}Z"`;
}

/** What `JSON.stringify` gives, without its cost of entry for the values that are most often written one at a time. */
export function stringify(value: unknown): string | undefined {
  if (typeof value === 'string') return `"${escaped(value)}"`;
  if (value instanceof Date) return dateText(value);
  return typeof value === 'boolean' || value === null || Number.isFinite(value) ? `${value}` : JSON.stringify(value);
}

/**
 * The engine keeps a string that `+` made as a tree of its pieces, which takes many times the memory of the text.
 * Beyond this length, the pieces are copied into one with `join`.
 */
export const LONG = 16_384;

/** The text of a JSON array or object, built from the texts of its elements or members. */
export class JsonText {
  private done = '';
  private recent = '';
  private separator = '';

  /** Adds an element, or a member with its key. */
  add(part: string): void {
    if (this.recent.length > LONG) {
      this.done += [this.recent, part].join(this.separator);
      this.recent = '';
    } else {
      this.recent += this.separator + part;
    }
    this.separator = ',';
  }

  /** All the parts between two brackets. */
  between(opening: string, closing: string): string {
    return opening + this.done + this.recent + closing;
  }
}
