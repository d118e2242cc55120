import { type WallTime, mondayOf } from './calendar.js';
import { type DateFields, letterPiece, literalPiece } from './date-letters.js';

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

/** Throws for a format that cannot work. */
export function dateFormat(format: string, locale = 'en', check: LetterCheck): DateFormat {
  if (Intl.DateTimeFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const letters = format.replace(/'[^']*'/g, '');
  const pieces = [...format.matchAll(/'([^']*)'|([a-zA-Z])\2*|[^]/gu)].map(([whole, quoted, letter]) => {
    if (letter) return letterPiece(whole, { locale, letters });
    return literalPiece(quoted === undefined ? whole : quoted || "'");
  });
  const hasHalfOfDay = letters.includes('h') === letters.includes('a');
  const problem = check(letters) ?? (hasHalfOfDay ? undefined : 'has only one of hh and a. HH counts 24 hours');
  if (problem) throw new RangeError(`the format "${format}" ${problem}.`);
  const pattern = new RegExp(`^${pieces.map((piece) => `(${piece.pattern})`).join('')}$`, 'iu');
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
      return date.week === undefined ? date : inWeek(date, date.week);
    },
    print: (date) => pieces.map((piece) => piece.print(date)).join(''),
  };
}
