import { codeAt } from '../core/text.js';
import { DAY } from '../types/time/calendar.js';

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

/** The first instant of the year 10000, from which ISO 8601 needs a sign. */
const YEAR_10000 = 253_402_300_800_000;

/** The code of the digit of `number` that counts `unit`s. */
const digit = (number: number, unit: number): number => 48 + (((number / unit) | 0) % 10);

/** A date in JSON, several times as fast as by `toISOString`. The calendar is Howard Hinnant's `civil_from_days`. */
function dateText(time: number): string {
  const days = Math.floor(time / DAY);
  const milliseconds = (time - days * DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  const hour = (seconds / 3600) | 0;
  const minute = ((seconds / 60) | 0) % 60;
  const second = seconds % 60;
  // Counted from 1 March of the year 0, so that a leap day is the last of its year. An era has 400 years.
  const era = ((days + 719_468) / 146_097) | 0;
  const inEra = (days + 719_468 - era * 146_097) | 0;
  const years = ((inEra - ((inEra / 1460) | 0) + ((inEra / 36_524) | 0) - ((inEra / 146_096) | 0)) / 365) | 0;
  const inYear = inEra - (365 * years + (years >> 2) - ((years / 100) | 0));
  const fromMarch = ((5 * inYear + 2) / 153) | 0;
  const day = inYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const month = ((fromMarch + 2) % 12) + 1;
  const year = era * 400 + years + (month <= 2 ? 1 : 0);
  // prettier-ignore
  return String.fromCharCode(
    34, digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45, // "yyyy-
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1), 84, // MM-ddT
    digit(hour, 10), digit(hour, 1), 58, digit(minute, 10), digit(minute, 1), 58, // HH:mm:
    digit(second, 10), digit(second, 1), 46, // ss.
    digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), 90, 34, // SSSZ"
  );
}

/** What `JSON.stringify` gives, without its cost of entry for the values that are most often written one at a time. */
export function stringify(value: unknown): string | undefined {
  if (typeof value === 'string') return `"${escaped(value)}"`;
  if (typeof value === 'boolean' || value === null || Number.isFinite(value)) return `${value}`;
  const time = value instanceof Date && value.toJSON === Date.prototype.toJSON ? value.getTime() : NaN;
  return time >= 0 && time < YEAR_10000 ? dateText(time) : JSON.stringify(value);
}
