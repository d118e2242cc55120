import { DeclarationError } from '../../core/declaration-error.js';
import { warn } from '../../core/warnings.js';
import { type WallTime, mondayOf } from './calendar.js';
import { type DateFields, type Piece, letterPiece, literalPiece } from './date-letters.js';

/** Reads and prints dates or times by a pattern in Java's notation, such as `dd/MM/yyyy HH:mm`. */
export interface DateFormat {
  read(text: string): WallTime | undefined;
  print(date: WallTime): string;
}

/** Says what is wrong with the letters of a format for one type, if anything is. */
export type LetterCheck = (letters: string) => string | undefined;

/** The check for a type that has a day. */
export const needsDay: LetterCheck = (letters) => {
  if (!letters.includes('w')) {
    const isWhole = /[yu]/.test(letters) && letters.includes('M');
    return isWhole ? undefined : 'needs a year (yyyy) and a month (MM), and hh needs a';
  }
  const isWeek = /[yuY]/.test(letters) && !/[MdE]/.test(letters);
  return isWeek ? undefined : 'has a week (ww), so it needs a year (YYYY), and no month or day';
};

function inWeek(date: DateFields, week: number): WallTime | undefined {
  const monday = mondayOf({ year: date.year, week });
  return monday && Object.assign(date, monday);
}

/** Whether a part that the format has twice, as the month in `MM (MMMM)`, was sent with two values. */
const contradicts = (pieces: readonly Piece[], match: RegExpExecArray, date: DateFields): boolean =>
  pieces.some(({ read, addsToHour }, index) => {
    const again = { ...date };
    if (!addsToHour) read?.(again, match[index + 1]!);
    return (Object.keys(date) as (keyof DateFields)[]).some((part) => again[part] !== date[part]);
  });

/** Quoted text, in which two quotes stand for one; a run of one letter; or any other character. */
const TOKEN = /'((?:[^']|'')*)'|([a-zA-Z])\2*|[^]/gu;

/** Says why a format would read a number into the wrong part of a date, if it would. */
function misreading(format: string, letters: string): string | undefined {
  if (/[Hh](?:[:.]|'[^' ]')?MM?(?!M)/.test(format.replace(/'[^']{2,}'/g, ' '))) {
    return 'has MM, the month, after the hour. Minutes are mm';
  }
  if (letters.includes('S') && !letters.includes('s')) return 'has S, a fraction, but no seconds. Seconds are ss';
  if (letters.includes('s') && !letters.includes('m')) return 'has seconds (ss), but no minutes. Minutes are mm';
  if (letters.includes('m') && !/h/i.test(letters)) return 'has minutes (mm), but no hour. The month is MM';
  return undefined;
}

/** A format with such a mistake still mounts, since ISO text binds under it. Text in the format itself is never read. */
function unusable(pattern: RegExp, message: string): DateFormat {
  warn(message);
  return {
    read(text) {
      if (pattern.test(text)) throw new DeclarationError(message);
      return undefined;
    },
    print: () => '',
  };
}

/** Compiles a format. Throws if it cannot work. */
export function dateFormat(format: string, locale = 'en', check: LetterCheck): DateFormat {
  if (Intl.DateTimeFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const letters = format.replace(/'[^']*'/g, '');
  const tokens = [...format.matchAll(TOKEN)];
  const pieces = tokens.map(([whole, quoted, letter]) => {
    if (letter) return letterPiece(whole, { locale, letters });
    return literalPiece(quoted === undefined ? whole : quoted.replaceAll("''", "'") || "'");
  });
  const hasHalfOfDay = letters.includes('h') === letters.includes('a');
  const problem = check(letters) ?? (hasHalfOfDay ? undefined : 'has only one of hh and a. HH counts 24 hours');
  if (problem) throw new RangeError(`the format "${format}" ${problem}.`);
  const pattern = new RegExp(`^${pieces.map((piece) => `(${piece.pattern})`).join('')}$`, 'iu');
  const mistake = misreading(format, letters);
  if (mistake) return unusable(pattern, `The format "${format}" ${mistake}.`);
  if (/[[\]]/.test(letters)) {
    warn(
      `The format "${format}" has brackets, which stand for themselves here and do not make a part optional. Put them in 'quotes' if they are meant, or else take them out.`,
    );
  }
  const runs = tokens.flatMap(([, , letter]) => letter ?? []);
  const hasRepeats = new Set(runs).size < runs.length;
  return {
    read(text) {
      const match = pattern.exec(text);
      if (!match) return undefined;
      const date: DateFields = {
        year: 1970,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        fraction: '',
        offset: undefined,
        week: undefined,
      };
      for (let index = 0; index < pieces.length; index++) pieces[index]!.read?.(date, match[index + 1]!);
      if (hasRepeats && contradicts(pieces, match, date)) return undefined;
      return date.week === undefined ? date : inWeek(date, date.week);
    },
    print: (date) => pieces.map((piece) => piece.print(date)).join(''),
  };
}
