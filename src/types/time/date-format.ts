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

/** A format, as the matches of `TOKEN`. */
type Tokens = readonly RegExpExecArray[];

/** Each way to write a format that has optional parts in brackets, the fullest first. */
function spellingsOf(tokens: Tokens): Tokens[] {
  const signs = tokens.map(([whole]) => whole);
  const close = signs.indexOf(']');
  const open = close === -1 ? -1 : signs.lastIndexOf('[', close);
  if (open === -1) return [tokens];
  return [tokens.slice(open + 1, close), []].flatMap((part) =>
    spellingsOf(tokens.toSpliced(open, close - open + 1, ...part)),
  );
}

/** One way to write a format. */
interface Spelling extends DateFormat {
  /** Why it cannot serve for the type. */
  readonly problem: string | undefined;
  /** Why it would read a number into the wrong part of a date. */
  readonly mistake: string | undefined;
  readonly pattern: RegExp;
}

function compile(tokens: Tokens, locale: string, check: LetterCheck): Spelling {
  const format = tokens.map(([whole]) => whole).join('');
  const letters = format.replace(/'[^']*'/g, '');
  const pieces = tokens.map(([whole, quoted, letter]) => {
    if (letter) return letterPiece(whole, { locale, letters });
    return literalPiece(quoted === undefined ? whole : quoted.replaceAll("''", "'") || "'");
  });
  const hasHalfOfDay = letters.includes('h') === letters.includes('a');
  const pattern = new RegExp(`^${pieces.map((piece) => `(${piece.pattern})`).join('')}$`, 'iu');
  const runs = tokens.flatMap(([, , letter]) => letter ?? []);
  const hasRepeats = new Set(runs).size < runs.length;
  return {
    problem: check(letters) ?? (hasHalfOfDay ? undefined : 'has only one of hh and a. HH counts 24 hours'),
    mistake: misreading(format, letters),
    pattern,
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

/** A format with such a mistake still mounts, since ISO text binds under it. Text in the format itself is never read. */
function unusable(spellings: readonly Spelling[], message: string): DateFormat {
  warn(message);
  return {
    read(text) {
      if (spellings.some(({ pattern }) => pattern.test(text))) throw new DeclarationError(message);
      return undefined;
    },
    print: () => '',
  };
}

/** Compiles a format. Throws if it cannot work. */
export function dateFormat(format: string, locale = 'en', check: LetterCheck): DateFormat {
  if (Intl.DateTimeFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const tokens = [...format.matchAll(TOKEN)];
  const literal = compile(tokens, locale, check);
  if (literal.problem) throw new RangeError(`the format "${format}" ${literal.problem}.`);
  if (!/[[\]]/.test(format.replace(/'[^']*'/g, '')) && !literal.mistake) return literal;
  const spellings = spellingsOf(tokens).map((one) => compile(one, locale, check));
  const mistake = literal.mistake ?? spellings[0]!.mistake;
  if (mistake) return unusable([...spellings, literal], `The format "${format}" ${mistake}.`);
  const usable = spellings.filter((one) => !one.problem && !one.mistake);
  if (usable.length < 2) {
    warn(
      `The format "${format}" has brackets around nothing that can be left out. Put them in 'quotes' if they are meant.`,
    );
    return literal;
  }
  // Text that has the brackets themselves binds too, as it did before they made a part optional.
  const readers = [...usable, literal];
  return { read: (text) => readers.find(({ pattern }) => pattern.test(text))?.read(text), print: usable[0]!.print };
}
