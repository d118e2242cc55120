import { LimitExceededError } from '../core/limits.js';
import { type DecimalParts, parseDecimal, writtenLength } from './decimal-parts.js';
import type { ConversionContext } from './definition.js';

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

/** Takes apart a number that was sent as text. */
export type NumberReader = (sent: unknown, context: ConversionContext) => DecimalParts | undefined;

/** Makes the reader for the numbers of a locale, or for plain ones. */
export function numberReader(
  locale: string | undefined,
  { allowsExponent }: { allowsExponent: boolean },
): NumberReader {
  const delocalize = locale === undefined ? undefined : localeReader(locale);
  return (sent, { limits }) => {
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
export function shortNumber(sent: unknown, { limits }: ConversionContext): number {
  if (typeof sent !== 'string' || sent.length === 0 || sent.length > 15 || sent.length > limits.digits) return NaN;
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
