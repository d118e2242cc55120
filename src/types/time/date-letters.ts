import { escapeRegExp } from '../../core/text.js';
import { DAY, type WallTime, epochDay, padded, weekOf, weekdayOf } from './calendar.js';
import { plainDateText, readOffset } from './date-text.js';

/** A date while its pieces are read. */
export type DateFields = WallTime & { week: number | undefined };

/** One run of a letter in a format, such as `dd`, or the text between two. */
export interface Piece {
  /** The source of a regular expression that has no groups. */
  readonly pattern: string;
  read?(date: DateFields, text: string): void;
  /** Whether `read` adds to the hour, as `hh` and `a` both do, and sets nothing. */
  readonly addsToHour?: boolean;
  print(date: WallTime): string;
}

/** What a piece has to know of the format around it. */
export interface FormatContext {
  readonly locale: string;
  /** The format without its quoted text. */
  readonly letters: string;
}

/** The pattern for text as it is once `plainDateText` has been over it. */
const escape = (text: string): string => escapeRegExp(plainDateText(`<${text}>`).slice(1, -1));

/** Text that stands for itself. */
export const literalPiece = (text: string): Piece => ({ pattern: escape(text), print: () => text });

const numberPiece = (part: 'month' | 'day' | 'hour' | 'minute' | 'second', width: number): Piece => ({
  pattern: width === 1 ? '\\d{1,2}' : '\\d\\d',
  read: (date, text) => (date[part] = Number(text)),
  print: (date) => padded(date[part], width),
});

function yearPiece(width: number, { letters }: FormatContext): Piece {
  const yearOf = (date: WallTime): number => (letters.includes('w') ? weekOf(date) : date).year;
  const century = width === 2 ? 2000 : 0;
  return {
    pattern: width === 2 ? '\\d\\d' : '\\d{4}',
    read: (date, text) => (date.year = century + Number(text)),
    print: (date) => padded(yearOf(date) - century, width === 2 ? 2 : 4),
  };
}

const weekPiece = (width: number): Piece => ({
  pattern: width === 1 ? '\\d{1,2}' : '\\d\\d',
  read: (date, text) => (date.week = Number(text)),
  print: (date) => padded(weekOf(date).week, width),
});

/** What a locale writes for each of some instants: one part of it, or else all. */
function namesAt(instants: readonly number[], locale: string, options: Intl.DateTimeFormatOptions, part?: string) {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', calendar: 'gregory' });
  return instants.map(
    (instant) => format.formatToParts(instant).find(({ type }) => type === part)?.value ?? format.format(instant),
  );
}

/** Reads the names of several lists as their indexes, in any letter case and without a last full stop. */
function nameReader(...lists: (readonly string[])[]): { pattern: string; indexOf(text: string): number } {
  const indexes = new Map<string, number>();
  for (const [index, name] of lists.flatMap((names) => [...names.entries()])) {
    const plain = plainDateText(name).toLowerCase();
    indexes.set(plain, index).set(plain.replace(/\.$/, ''), index);
  }
  return {
    pattern: [...indexes.keys()].map(escape).join('|'),
    indexOf: (text) => indexes.get(text.toLowerCase()) ?? NaN,
  };
}

/** A language may name a month one way on its own and another way beside a day. */
function monthNamePiece(month: 'short' | 'long', { locale, letters }: FormatContext): Piece {
  const months = Array.from({ length: 12 }, (_, index) => Date.UTC(2000, index));
  const alone = namesAt(months, locale, { month });
  const besideDay = namesAt(months, locale, { month, day: 'numeric' }, 'month');
  const { pattern, indexOf } = nameReader(alone, namesAt(months, locale, { month }, 'month'), besideDay);
  const printed = letters.includes('d') && /\p{L}/u.test(besideDay[0]!) ? besideDay : alone;
  return { pattern, read: (date, text) => (date.month = indexOf(text) + 1), print: (date) => printed[date.month - 1]! };
}

function weekdayPiece(weekday: 'short' | 'long', { locale }: FormatContext): Piece {
  const fromMonday = Array.from({ length: 7 }, (_, index) => (index + 4) * DAY);
  const names = namesAt(fromMonday, locale, { weekday });
  return {
    pattern: `[\\p{L}.-]{1,20}|${nameReader(names).pattern}`,
    print: ({ year, month, day }) => names[weekdayOf(epochDay(year, month, day))]!,
  };
}

function halfOfDayPiece({ locale }: FormatContext): Piece {
  const names = namesAt([DAY / 4, (DAY * 3) / 4], locale, { hour: 'numeric', hour12: true }, 'dayPeriod');
  const { pattern, indexOf } = nameReader(names, ['am', 'pm']);
  return {
    pattern,
    addsToHour: true,
    read: (date, text) => (date.hour += indexOf(text) === 0 ? 0 : 12),
    print: ({ hour }) => names[hour < 12 ? 0 : 1]!,
  };
}

const hourOfHalfPiece = (width: number): Piece => ({
  pattern: '0?[1-9]|1[0-2]',
  addsToHour: true,
  read: (date, text) => (date.hour += Number(text) % 12),
  print: ({ hour }) => padded(hour % 12 || 12, width),
});

const fractionPiece = (width: number): Piece => ({
  pattern: `\\d{${width}}`,
  read: (date, text) => (date.fraction = text),
  print: ({ fraction }) => fraction.slice(0, width).padEnd(width, '0'),
});

const offsetPiece = (run: string): Piece => ({
  pattern: '[Zz]|[+ -]\\d\\d(?::?\\d\\d)?',
  read: (date, text) => (date.offset = readOffset(text)),
  print({ offset = 0 }) {
    if (offset === 0 && run[0] === 'X') return 'Z';
    const minutes = Math.floor(Math.abs(offset) / 60_000);
    const hours = `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}`;
    if (/^x$/i.test(run) && minutes % 60 === 0) return hours;
    return `${hours}${/^xxx$/i.test(run) ? ':' : ''}${padded(minutes % 60)}`;
  },
});

/** The piece for a run of one letter, as Java's `DateTimeFormatter` means it. */
export function letterPiece(run: string, context: FormatContext): Piece {
  const width = run.length;
  if (/^[yu]/.test(run) && width <= 4 && width !== 3) return yearPiece(width, context);
  if (/^(?:Y|YY|YYYY)$/.test(run) && context.letters.includes('w')) return yearPiece(width, context);
  if (/^ww?$/.test(run)) return weekPiece(width);
  if (/^M{3,4}$/.test(run)) return monthNamePiece(width === 3 ? 'short' : 'long', context);
  if (/^E{1,4}$/.test(run)) return weekdayPiece(width < 4 ? 'short' : 'long', context);
  if (/^S{1,9}$/.test(run)) return fractionPiece(width);
  if (/^[XxZ]{1,3}$/.test(run)) return offsetPiece(run);
  if (/^hh?$/.test(run)) return hourOfHalfPiece(width);
  if (run === 'a') return halfOfDayPiece(context);
  const part = ({ M: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' } as const)[run[0]!];
  if (part && width <= 2) return numberPiece(part, width);
  throw new RangeError(
    `"${run}" means nothing in a date format. Use yyyy, MM, dd, HH, mm and ss, and put other letters in 'quotes'.`,
  );
}
