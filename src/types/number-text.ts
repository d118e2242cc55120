import { type Conversion, type Convert, keeping, mismatchOf } from '../binding/conversion.js';
import { LimitExceededError } from '../core/limits.js';
import { type DecimalParts, decimalOf, isWhole, parseDecimal, writeDecimal, writtenLength } from './decimal-parts.js';

const NOT_A_NUMBER = mismatchOf('Number');
const NOT_WHOLE = mismatchOf('Int');
const TOO_LARGE = mismatchOf('range', { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });
const ROUNDED = mismatchOf('rounded');

/** Trims, and turns full-width digits and signs into ASCII. */
export const plainDigits = (text: string): string =>
  text.trim().replace(/[\uFF0B-\uFF1A\u2212]/g, (wide) => (wide === '\u2212' ? '-' : wide.normalize('NFKC')));

/** Rewrites a number from a locale's separators to plain ones, or gives `''` if it is not written that way. */
function localeReader(locale: string): (text: string) => string {
  if (Intl.NumberFormat.supportedLocalesOf(locale).length === 0)
    throw new RangeError(`"${locale}" is not a known locale.`);
  const parts = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(123_456_789.5);
  const separator = (type: string): string => parts.find((part) => part.type === type)!.value;
  const group = /\s/.test(separator('group')) ? /\s/ : /['’]/.test(separator('group')) ? /['’]/ : separator('group');
  const size = parts.filter((part) => part.type === 'integer').at(-2)!.value.length;
  const grouping = new RegExp(`^[+-]?(?:\\d*|[1-9]\\d{0,${size - 1}}(?:_\\d{${size}})*_\\d{3})$`);
  return (text) => {
    const [whole = '', ...fraction] = text.split(separator('decimal'));
    const groups = whole.split(group);
    return !whole.includes('_') && grouping.test(groups.join('_')) ? [groups.join(''), ...fraction].join('.') : '';
  };
}

type Reader = (sent: unknown, run: Conversion) => DecimalParts | undefined;

function textReader(locale: string | undefined, allowsExponent: boolean): Reader {
  const delocalize = locale === undefined ? undefined : localeReader(locale);
  return (sent, { settings: { limits } }) => {
    if (typeof sent !== 'string' && typeof sent !== 'bigint') return undefined;
    const text = plainDigits(String(sent));
    const parts = allowsExponent || !/e/i.test(text) ? parseDecimal(delocalize?.(text) ?? text) : undefined;
    if (parts && Math.max(parts.digits.length, /e/i.test(text) ? 0 : writtenLength(parts)) > limits.digits) {
      throw new LimitExceededError('digits', limits);
    }
    return parts;
  };
}

/**
 * The value of plain digits with perhaps a point, or `NaN`. Most numbers in a query are like that. Up to 15 digits, the
 * digits and the power of ten are both exact, so dividing them rounds just as `Number` does.
 */
function shortNumber(sent: unknown, { settings }: Conversion): number {
  if (typeof sent !== 'string' || sent.length === 0 || sent.length > 15 || sent.length > settings.limits.digits)
    return NaN;
  let value = 0;
  let divisor = 0;
  for (let index = 0; index < sent.length; index++) {
    const digit = sent.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      divisor *= 10;
    } else if (sent[index] === '.' && divisor === 0 && index > 0) divisor = 1;
    else return NaN;
  }
  return divisor === 0 ? value : value / divisor;
}

export function intConverter(locale: string | undefined): Convert {
  const read = textReader(locale, false);
  return keeping(Number.isSafeInteger, (sent, run) => {
    const short = locale === undefined ? shortNumber(sent, run) : NaN;
    if (Number.isInteger(short)) return short;
    const parts = typeof sent === 'number' ? decimalOf(sent) : read(sent, run);
    if (!parts || !isWhole(parts)) return run.mismatch(sent, NOT_WHOLE);
    const value = Number(writeDecimal(parts));
    return Number.isSafeInteger(value) ? value : run.mismatch(sent, TOO_LARGE);
  });
}

export function numberConverter(locale: string | undefined): Convert {
  const read = textReader(locale, true);
  return keeping(Number.isFinite, (sent, run) => {
    const short = locale === undefined ? shortNumber(sent, run) : NaN;
    if (short >= 0) return short;
    const parts = read(sent, run);
    const value = !parts
      ? NaN
      : parts.digits === ''
        ? 0
        : Number(`${parts.negative ? '-' : ''}0.${parts.digits}e${parts.point}`);
    return Number.isFinite(value) ? value : run.mismatch(sent, NOT_A_NUMBER);
  });
}

/** A JSON number as it was written, in place of the `number` that it was rounded to. */
export class NumberLiteral {
  constructor(readonly text: string) {}
}

/** Any decimal of up to 15 digits comes through a `number` unchanged; a longer one may not have. */
const mayBeRounded = (number: number, { digits }: DecimalParts): boolean =>
  !Number.isSafeInteger(number) && (digits.length > 15 || Math.abs(number) > Number.MAX_SAFE_INTEGER);

export function exactConverter(name: 'BigInt' | 'Decimal', locale: string | undefined): Convert {
  const read = textReader(locale, name === 'Decimal');
  return (sent, run) => {
    const isLiteral = sent instanceof NumberLiteral;
    const shown = isLiteral ? sent.text : sent;
    const parts = isLiteral || typeof sent === 'number' ? decimalOf(shown) : read(sent, run);
    if (!parts || (name === 'BigInt' && !isWhole(parts)))
      return run.mismatch(shown, name === 'BigInt' ? NOT_WHOLE : NOT_A_NUMBER);
    if (typeof sent === 'number' && mayBeRounded(sent, parts)) return run.mismatch(sent, ROUNDED);
    const { limits } = run.settings;
    if (writtenLength(parts) > limits.digits) throw new LimitExceededError('digits', limits);
    const added = writtenLength(parts) - String(shown).length;
    if (added > 16) run.expand(added);
    return name === 'BigInt' ? BigInt(writeDecimal({ ...parts, scale: 0 })) : writeDecimal(parts);
  };
}
