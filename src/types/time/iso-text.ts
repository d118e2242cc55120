import { codeAt } from '../../core/text.js';
import { DAY, type WallTime, epochDay, isRealDay, padded } from './calendar.js';
import { instantInZone } from './time-zones.js';

// The usual spellings of ISO 8601, read by character codes. What these do not take goes on to date-text.ts.

const [PLUS, MINUS, POINT, COLON, LETTER_T, LETTER_Z] = [43, 45, 46, 58, 84, 90];

/** The number that two digits spell, or one far below zero. */
export function twoDigits(text: string, at: number): number {
  const tens = codeAt(text, at) - 48;
  const ones = codeAt(text, at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -100_000;
}

const yearIn = (text: string): number => twoDigits(text, 0) * 100 + twoDigits(text, 2);

function startsWithDay(text: string): boolean {
  const year = yearIn(text);
  const hasDashes = codeAt(text, 4) === MINUS && codeAt(text, 7) === MINUS;
  return hasDashes && year >= 0 && isRealDay(year, twoDigits(text, 5), twoDigits(text, 8));
}

/** The day that text starts with, as `20300131`, or `NaN` if there is no such day. */
export const dayNumber = (text: string): number =>
  startsWithDay(text) ? yearIn(text) * 10_000 + twoDigits(text, 5) * 100 + twoDigits(text, 8) : NaN;

/** The minutes in `14:05`, or a number below zero. */
function minutesAt(text: string, at: number): number {
  const hour = twoDigits(text, at);
  const minute = twoDigits(text, at + 3);
  return codeAt(text, at + 2) === COLON && hour <= 23 && minute <= 59 ? hour * 60 + minute : -1;
}

/** The seconds in `14:05:09`, or a number below zero. */
function secondsAt(text: string, at: number): number {
  const second = twoDigits(text, at + 6);
  return codeAt(text, at + 5) === COLON && second <= 59 ? minutesAt(text, at) * 60 + second : -1;
}

/** Whether a value is a real day, written like `2030-01-31`. */
export const isIsoDay = (sent: unknown): boolean =>
  typeof sent === 'string' && sent.length === 10 && startsWithDay(sent);

/** Whether a value is a real time, written like `14:05:09`. */
export const isIsoTime = (sent: unknown): boolean =>
  typeof sent === 'string' && sent.length === 8 && secondsAt(sent, 0) >= 0;

const startsWithDayAndT = (text: string): boolean => startsWithDay(text) && codeAt(text, 10) === LETTER_T;

/** Whether a value is a real day and time, written like `2030-01-31T14:05:09`. */
export const isIsoDayAndTime = (sent: unknown): boolean =>
  typeof sent === 'string' && sent.length === 19 && startsWithDayAndT(sent) && secondsAt(sent, 11) >= 0;

/** The milliseconds in the `Z` or `+01:00` that text ends with, or `NaN`. */
function offsetAt(text: string, at: number): number {
  const sign = codeAt(text, at);
  if (sign === LETTER_Z) return text.length === at + 1 ? 0 : NaN;
  const minutes = text.length === at + 6 && (sign === PLUS || sign === MINUS) ? minutesAt(text, at + 1) : -1;
  if (minutes < 0 || minutes > 18 * 60) return NaN;
  return sign === PLUS ? minutes * 60_000 : minutes * -60_000;
}

/** The instant of `2030-01-31` or `2030-01-31T14:05:09`, which may go on with a fraction and an offset; else `NaN`. */
export function isoInstant(text: string, timeZone: string): number {
  if ((text.length !== 10 && text.length < 19) || !startsWithDay(text)) return NaN;
  const midnight = epochDay(yearIn(text), twoDigits(text, 5), twoDigits(text, 8)) * DAY;
  if (text.length === 10) return instantInZone(midnight, timeZone);
  const seconds = codeAt(text, 10) === LETTER_T ? secondsAt(text, 11) : -1;
  if (seconds < 0) return NaN;
  let milliseconds = seconds * 1000;
  let at = 19;
  if (text.length > 20 && codeAt(text, at) === POINT) {
    for (let worth = 100; ++at < text.length; worth = (worth / 10) | 0) {
      const digit = codeAt(text, at) - 48;
      if (digit < 0 || digit > 9) break;
      milliseconds += digit * worth;
    }
    if (at === 20) return NaN;
  }
  const wall = midnight + milliseconds;
  return at === text.length ? instantInZone(wall, timeZone) : wall - offsetAt(text, at);
}

/** Writes `2030-01-31`. */
export const writeIsoDay = ({ year, month, day }: WallTime): string =>
  `${padded(year, 4)}-${padded(month)}-${padded(day)}`;

/** Writes `14:05:09`, and any fraction without zeros at its end, so that equal times are equal text. */
export function writeIsoTime({ hour, minute, second, fraction }: WallTime): string {
  let end = fraction.length;
  while (end > 0 && fraction[end - 1] === '0') end--;
  return `${padded(hour)}:${padded(minute)}:${padded(second)}${end > 0 ? `.${fraction.slice(0, end)}` : ''}`;
}

/** Writes `2030-01-31T14:05:09`. */
export const writeIsoDayAndTime = (wall: WallTime): string => `${writeIsoDay(wall)}T${writeIsoTime(wall)}`;
