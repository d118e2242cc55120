import { getOrSet, lazy } from '../../core/cache.js';
import { decimalOf, writeDecimal } from './decimal-parts.js';

/** How a locale writes numbers. */
export interface NumberLocale {
  /** Rewrites a number with plain digits and signs, or gives `''` if it is not written the locale's way. */
  read(text: string): string;
  /** Writes every digit, with no grouping. */
  print(value: unknown): string;
  /** Its decimal separator beside the digits 0 to 9. */
  readonly decimal: string;
}

/** The marks that keep a sign on the proper side in a right-to-left script. */
const DIRECTION_MARKS = /[\u061C\u200E\u200F]/g;

const digitsOf = (numberingSystem: string): string[] =>
  [...new Intl.NumberFormat('en', { numberingSystem, useGrouping: false }).format(9_876_543_210)].toReversed();

/** Every digit that `Intl` can write. It is made when the first number with such a digit arrives. */
const foreignDigits = /* @__PURE__ */ lazy(() => {
  const systems = Intl.supportedValuesOf('numberingSystem').filter((system) => system !== 'latn');
  return new Map(
    systems.flatMap((system) => digitsOf(system).map((digit, value) => [digit, { system, value }] as const)),
  );
});

/** Matches any character that may be a digit. That includes letters, since Chinese writes digits with them. */
const MAY_BE_FOREIGN_DIGIT = /[^\0-\xFF\s’]/;

function groupPattern(group: string): RegExp | string {
  if (/\s/.test(group)) return /\s/;
  return /['’]/.test(group) ? /['’]/ : group;
}

/** The separators of a locale in one numbering system, and a reader for them once the digits are plain. */
function notationOf(locale: string, numberingSystem: string): Pick<NumberLocale, 'read' | 'decimal'> {
  const parts = [
    ...new Intl.NumberFormat(locale, { numberingSystem, useGrouping: true }).formatToParts(123_456_789.5),
    ...new Intl.NumberFormat(locale, { numberingSystem, notation: 'scientific' }).formatToParts(1).slice(1),
  ];
  const symbol = (type: string): string =>
    parts.find((part) => part.type === type)?.value.replace(DIRECTION_MARKS, '') ?? ',';
  const [decimal, group] = [symbol('decimal'), groupPattern(symbol('group'))];
  const exponent = plainSymbol(symbol('exponentSeparator'));
  const sizes = parts.filter(({ type }) => type === 'integer').map(({ value }) => [...value].length);
  const [size, lastSize] = sizes.length > 1 ? sizes.slice(-2) : [3, 3];
  const grouping = new RegExp(`^[+-]?[1-9]\\d{0,${size! - 1}}(?:_\\d{${size}})*_\\d{${lastSize}}$`);
  function read(written: string): string {
    const text = written.replace(exponent, 'e');
    const point = text.indexOf(decimal);
    const end = point < 0 ? text.search(/e|$/i) : point;
    const whole = text.slice(0, end);
    const rest = point < 0 ? text.slice(end) : `.${text.slice(point + decimal.length)}`;
    if (/^[+-]?\d*$/.test(whole)) return whole + rest;
    const groups = whole.split(group);
    return !whole.includes('_') && grouping.test(groups.join('_')) ? groups.join('') + rest : '';
  }
  return { read, decimal };
}

/** Some locales write an exponent with their own digits, as in `×۱۰^`. */
const plainSymbol = (symbol: string): string =>
  /\p{Nd}/u.test(symbol.replace(/\d/g, '')) ? withPlainDigits(symbol).text : symbol;

/** Text with the digits of one numbering system made plain, and the name of that system. */
function withPlainDigits(written: string): { text: string; system: string | undefined } {
  let text = '';
  let system: string | undefined;
  for (const character of written) {
    const digit = foreignDigits().get(character);
    system ??= digit?.system;
    text += digit && digit.system === system ? digit.value : character;
  }
  return { text, system };
}

/** How a locale reads and prints numbers. Throws for a locale that `Intl` does not know. */
export function numberLocale(locale: string): NumberLocale {
  if (Intl.NumberFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const notations = new Map<string, ReturnType<typeof notationOf>>();
  const notation = (system: string) => getOrSet(notations, system, () => notationOf(locale, system));
  const latin = notation('latn');
  const ownSystem = new Intl.NumberFormat(locale).resolvedOptions().numberingSystem;
  const ownDigits = digitsOf(ownSystem);
  return {
    decimal: latin.decimal,
    read(written) {
      if (!MAY_BE_FOREIGN_DIGIT.test(written)) return latin.read(written);
      const { text, system } = withPlainDigits(written.replace(DIRECTION_MARKS, '').trim());
      // People mix the digits of one script with the separators of another.
      if (system === undefined) return latin.read(text) || notation(ownSystem).read(text);
      return notation(system).read(text) || latin.read(text);
    },
    print(value) {
      const parts = decimalOf(value);
      if (!parts) return String(value);
      const text = writeDecimal(parts).replace('.', notation(ownSystem).decimal);
      return text.replace(/\d/g, (digit) => ownDigits[Number(digit)]!);
    },
  };
}
