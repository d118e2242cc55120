import type { WallTime } from './calendar.js';

/** A date as it was written. Without an offset, it is in the binder's time zone. */
export interface WrittenDate extends WallTime {
  /** Milliseconds ahead of UTC; `NaN` if there is no such offset. */
  offset?: number | undefined;
}

export const OFFSET = '[Zz]|[+ -]\\d\\d(?::?\\d\\d)?';

/** Reads `Z`, `+09`, `-0330` or ` 09:00`, which is what a query makes of an unencoded plus. */
export function readOffset(text: string): number {
  if (/^(?:z|gmt|utc?)$/i.test(text)) return 0;
  const hours = Number(text.slice(1, 3));
  const minutes = Number(text.slice(3).replace(':', ''));
  return hours > 18 || minutes > 59 ? NaN : (text[0] === '-' ? -60_000 : 60_000) * (hours * 60 + minutes);
}

export const readFraction = (digits: string): number => Number(digits.padEnd(3, '0').slice(0, 3));

type Piece = readonly [pattern: string, apply?: (date: WrittenDate, text: string) => void];

const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

const digits = (part: keyof WallTime, width: number): Piece => [
  width === 1 ? '\\d{1,2}' : '\\d\\d',
  (date, text) => (date[part] = Number(text)),
];

/** A language may name a month one way on its own and another way beside a day. */
function monthPiece(locale: string, month: 'short' | 'long'): Piece {
  const formats = [{ month }, { month, day: 'numeric' as const }].map(
    (options) => new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', calendar: 'gregory' }),
  );
  const numbers = new Map<string, number>();
  for (let number = 1; number <= 12; number++) {
    for (const format of formats) {
      const name = format.formatToParts(Date.UTC(2000, number - 1)).find((part) => part.type === 'month')!.value;
      numbers.set(name.toLowerCase(), number).set(name.toLowerCase().replace(/\.$/, ''), number);
    }
  }
  return [
    [...numbers.keys()].map(escape).join('|'),
    (date, text) => (date.month = numbers.get(text.toLowerCase()) ?? 0),
  ];
}

function letterPiece(letters: string, locale: string): Piece {
  const width = letters.length;
  if (/^(?:yy|uu)$/.test(letters)) return ['\\d\\d', (date, text) => (date.year = 2000 + Number(text))];
  if (/^(?:y|u|yyyy|uuuu)$/.test(letters)) return ['\\d{4}', (date, text) => (date.year = Number(text))];
  if (/^M{3,4}$/.test(letters)) return monthPiece(locale, width === 3 ? 'short' : 'long');
  if (/^S{1,9}$/.test(letters)) return [`\\d{${width}}`, (date, text) => (date.millisecond = readFraction(text))];
  if (/^[XxZ]{1,3}$/.test(letters)) return [OFFSET, (date, text) => (date.offset = readOffset(text))];
  if (/^E{1,4}$/.test(letters)) return ['[\\p{L}.-]{1,20}'];
  if (/^hh?$/.test(letters)) return ['0?[1-9]|1[0-2]', (date, text) => (date.hour += Number(text) % 12)];
  if (letters === 'a') return ['[ap]m', (date, text) => (date.hour += /^p/i.test(text) ? 12 : 0)];
  const part = ({ M: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' } as const)[letters[0]!];
  if (part && width <= 2) return digits(part, width);
  throw new RangeError(
    `"${letters}" means nothing in a date format. Use yyyy, MM, dd, HH, mm and ss, and put other letters in 'quotes'.`,
  );
}

/** Makes a reader for a pattern in Java's notation, such as `dd/MM/yyyy HH:mm`. */
export function formatReader(format: string, locale = 'en'): (text: string) => WrittenDate | undefined {
  if (Intl.DateTimeFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const letters = format.replace(/'[^']*'/g, '');
  const pieces = [...format.matchAll(/'([^']*)'|([a-zA-Z])\2*|[^]/g)].map(([whole, quoted, letter]): Piece =>
    letter ? letterPiece(whole, locale) : [escape(quoted === undefined ? whole : quoted || "'")],
  );
  if (!/[yu]/.test(letters) || !letters.includes('M') || letters.includes('h') !== letters.includes('a')) {
    throw new RangeError(`the format "${format}" needs a year (yyyy) and a month (MM), and hh needs a.`);
  }
  const pattern = new RegExp(`^${pieces.map(([source]) => `(${source})`).join('')}$`, 'iu');
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return undefined;
    const date = { year: 0, month: 1, day: 1, hour: 0, minute: 0, second: 0, millisecond: 0 };
    for (const [index, [, apply]] of pieces.entries()) apply?.(date, match[index + 1]!);
    return date;
  };
}
