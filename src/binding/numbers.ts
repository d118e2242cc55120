import { type DecimalParts, decimalOf, isWhole, parseDecimal, writeDecimal, writtenLength } from '../model/decimal.js';
import { type Conversion, type Convert, mismatchOf } from './conversion.js';
import { LimitExceededError } from './limits.js';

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

/** The value of up to 15 plain digits, or `NaN`. Most numbers in a query are like that. */
function shortInteger(text: string): number {
  let value = text.length === 0 || text.length > 15 ? NaN : 0;
  for (let index = 0; index < text.length && value >= 0; index++) {
    const digit = text.charCodeAt(index) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return value;
}

export function intConverter(locale: string | undefined): Convert {
  const read = textReader(locale, false);
  const slowly: Convert = (sent, run) => {
    const short = typeof sent === 'string' ? shortInteger(sent) : NaN;
    if (short >= 0 && (sent as string).length <= run.settings.limits.digits) return short;
    const parts = typeof sent === 'number' ? decimalOf(sent) : read(sent, run);
    if (!parts || !isWhole(parts)) return run.mismatch(sent, NOT_WHOLE);
    const value = Number(writeDecimal(parts));
    return Number.isSafeInteger(value) ? value : run.mismatch(sent, TOO_LARGE);
  };
  return (sent, run, depth) => (Number.isSafeInteger(sent) ? (sent as number) + 0 : slowly(sent, run, depth));
}

const EVERYDAY_NUMBER = /^-?\d{1,15}(?:\.\d{1,15})?$/;

export function numberConverter(locale: string | undefined): Convert {
  const read = textReader(locale, true);
  const slowly: Convert = (sent, run) => {
    const isEveryday =
      !locale && typeof sent === 'string' && sent.length <= run.settings.limits.digits && EVERYDAY_NUMBER.test(sent);
    if (isEveryday) return Number(sent);
    const parts = read(sent, run);
    const value = !parts
      ? NaN
      : parts.digits === ''
        ? 0
        : Number(`${parts.negative ? '-' : ''}0.${parts.digits}e${parts.point}`);
    return Number.isFinite(value) ? value : run.mismatch(sent, NOT_A_NUMBER);
  };
  return (sent, run, depth) => (Number.isFinite(sent) ? sent : slowly(sent, run, depth));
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
    return name === 'BigInt' ? BigInt(writeDecimal({ ...parts, scale: 0 })) : writeDecimal(parts);
  };
}
