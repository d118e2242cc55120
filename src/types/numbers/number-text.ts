import { LimitExceededError } from '../../core/limits.js';
import { codeAt } from '../../core/text.js';
import { type BindingFailure, ROUNDED } from '../binding-failure.js';
import type { ConversionContext } from '../definition.js';
import { type DecimalParts, parseDecimal, writtenLength } from './decimal-parts.js';
import type { NumberLocale } from './number-locale.js';

const WIDE = /[\uFF0B-\uFF1A\u2212]/;
const narrowed = (wide: string): string => (wide === '\u2212' ? '-' : String.fromCharCode(codeAt(wide, 0) - 0xfee0));

/** Trims, and turns full-width digits and signs into ASCII. */
export const plainDigits = (text: string): string =>
  WIDE.test(text) ? text.trim().replace(/[\uFF0B-\uFF1A\u2212]/g, narrowed) : text.trim();

/** Takes apart a number that was sent as text. */
export type NumberReader = (sent: unknown, context: ConversionContext) => DecimalParts | undefined;

/** Makes the reader for the numbers of a locale, or for plain ones. */
export function numberReader(
  locale: NumberLocale | undefined,
  { allowsExponent }: { allowsExponent: boolean },
): NumberReader {
  return (sent, { limits }) => {
    if (typeof sent !== 'string' && typeof sent !== 'bigint') return undefined;
    const written = plainDigits(String(sent));
    const text = locale ? locale.read(written) : written;
    const hasExponent = /e/i.test(text);
    const parts = allowsExponent || !hasExponent ? parseDecimal(text) : undefined;
    if (parts && Math.max(parts.digits.length, hasExponent ? 0 : writtenLength(parts)) > limits.digits) {
      throw new LimitExceededError('digits', limits);
    }
    return parts;
  };
}

/** Whether a locale has a say in text that looks like a plain number. Digits alone mean the same everywhere. */
export const needsLocale = (sent: unknown, locale: NumberLocale | undefined): boolean =>
  locale !== undefined && typeof sent === 'string' && sent.includes('.');

const [MINUS, POINT, ZERO] = [45, 46, 48];

/**
 * The value of plain digits with perhaps a minus and a point, or `NaN`. Most numbers in a query are like that. Up to 15
 * digits, the digits and the power of ten are both exact, so dividing them rounds just as `Number` does.
 */
export function shortDecimal(text: string): number {
  if (text.length === 0 || text.length > 15) return NaN;
  const start = text.length > 1 && codeAt(text, 0) === MINUS ? 1 : 0;
  let value = 0;
  let divisor = 0;
  for (let index = start, { length } = text; index < length; index++) {
    const code = codeAt(text, index);
    if (code >= ZERO && code <= ZERO + 9) {
      value = value * 10 + (code - ZERO);
      divisor *= 10;
    } else if (code === POINT && divisor === 0 && index > start) divisor = 1;
    else return NaN;
  }
  if (divisor > 1) value /= divisor;
  return start === 0 ? value : 0 - value;
}

/** `shortDecimal` for what was sent, within the limit on digits. */
export const shortNumber = (sent: unknown, { limits }: ConversionContext): number =>
  typeof sent === 'string' && sent.length <= limits.digits ? shortDecimal(sent) : NaN;

/** Whether text is a decimal just as `writeDecimal` would write it, and within the limit. */
export function isWrittenDecimal(text: string, { limits }: ConversionContext): boolean {
  const { length } = text;
  if (length === 0 || length > limits.digits) return false;
  const start = codeAt(text, 0) === MINUS ? 1 : 0;
  let point = length;
  let isZero = true;
  for (let index = start; index < length; index++) {
    const code = codeAt(text, index);
    if (code > ZERO && code <= ZERO + 9) isZero = false;
    else if (code === POINT && point === length) point = index;
    else if (code !== ZERO) return false;
  }
  if (point === start || point === length - 1 || (isZero && start === 1)) return false;
  return point === start + 1 || codeAt(text, start) !== ZERO;
}

/** Any decimal of up to 15 digits comes through a `number` unchanged; a longer one may not have. */
const mayBeRounded = (number: number, { digits }: DecimalParts): boolean =>
  !Number.isSafeInteger(number) && (digits.length > 15 || Math.abs(number) > Number.MAX_SAFE_INTEGER);

/** Lets through a number that is short enough to write out, and that has lost no digit on its way here. */
export function exactParts(
  parts: DecimalParts,
  sent: unknown,
  context: ConversionContext,
): DecimalParts | BindingFailure {
  if (typeof sent === 'number' && mayBeRounded(sent, parts)) return ROUNDED;
  if (writtenLength(parts) > context.limits.digits) throw new LimitExceededError('digits', context.limits);
  const added = writtenLength(parts) - String(sent).length;
  if (added > 16) context.countExpansion(added);
  return parts;
}
