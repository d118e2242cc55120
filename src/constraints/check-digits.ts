import { codeAt } from '../core/text.js';
import { type Test, constraintFactory } from '../declarations/constraint.js';

/** The sum of `weigh` over the digits, counted from the right. */
function weightedSum(digits: string, weigh: (digit: number, fromRight: number) => number): number {
  let sum = 0;
  for (let place = 0; place < digits.length; place++)
    sum += weigh(codeAt(digits, digits.length - 1 - place) - 48, place);
  return sum;
}

const mod10Digit = (sum: number): string => String((10 - (sum % 10)) % 10);

const luhnDigit = (digits: string): string =>
  mod10Digit(weightedSum(digits, (digit, place) => (place % 2 ? digit : digit * 2 - (digit > 4 ? 9 : 0))));

const alternatingDigit = (digits: string, multiplier: number, weight: number): string =>
  mod10Digit(weightedSum(digits, (digit, place) => digit * (place % 2 ? weight : multiplier)));

/** Where the digits and their check digit are. With an `endIndex`, the indexes count in the text as it is written. */
interface Layout {
  readonly startIndex?: number;
  /** The last character of the range; the end of the text by default. */
  readonly endIndex?: number;
  /** By default the check digit is the last of the range. */
  readonly checkDigitIndex?: number;
  readonly ignoreNonDigitCharacters?: boolean;
}

const digitsOf = (text: string): string => text.replace(/\D+/g, '');

/** The digits of the text, and the letter that ends it if there is one, since that may be the check character. */
function withoutSeparators(text: string): string {
  if (!/\D/.test(text)) return text;
  const last = /([\p{L}\d])[^\p{L}\d]*$/u.exec(text);
  return last ? digitsOf(text.slice(0, last.index)) + last[1] : '';
}

function checkDigitTest(attributes: Layout, expected: (digits: string) => string): Test {
  const { startIndex: start = 0, endIndex: given = Infinity, checkDigitIndex: check = -1 } = attributes;
  // Java spells "to the end" as its largest int.
  const end = given >= 2 ** 31 - 1 ? Infinity : given;
  if (!Number.isInteger(start) || !Number.isInteger(check) || start < 0 || check < -1 || !(end >= start)) {
    throw new RangeError(
      'startIndex, endIndex and checkDigitIndex must be whole numbers, with 0 ≤ startIndex ≤ endIndex.',
    );
  }
  if (check > 0 && check >= start && check < end) {
    throw new RangeError('checkDigitIndex must be outside the range from startIndex to endIndex.');
  }
  const isLenient = attributes.ignoreNonDigitCharacters;
  return (value) => {
    if (typeof value !== 'string') return false;
    // Hibernate Validator ignores a startIndex that has no endIndex. Here it skips that many digits.
    const text = isLenient && end === Infinity ? withoutSeparators(value) : value;
    const last = end === Infinity ? text.length - 1 : end;
    const checkAt = check === -1 ? last : check;
    if (last < start || last >= text.length) return false;
    const range = text.slice(start, checkAt === last ? last : last + 1);
    const digits = isLenient ? digitsOf(range) : range;
    return !/\D/.test(digits) && text[checkAt] === expected(digits);
  };
}

/** Digits that fill a layout, with each character that could be their check digit. */
function digitExamples({ endIndex = Infinity, startIndex = 0, checkDigitIndex = -1 }: Layout): string[] {
  const last = endIndex > 100 ? startIndex + 9 : endIndex;
  const at = checkDigitIndex === -1 ? last : checkDigitIndex;
  const digits = ''.padEnd(Math.min(Math.max(last, at) + 1, 200), '1234567890');
  return [...'0123456789X'].map((check) => digits.slice(0, at) + check + digits.slice(at + 1));
}

/** The digits must pass the Luhn check. */
export const LuhnCheck = /* @__PURE__ */ constraintFactory<string, Layout>({
  name: 'LuhnCheck',
  defaults: { startIndex: 0, endIndex: undefined, checkDigitIndex: -1, ignoreNonDigitCharacters: true },
  fits: ['String'],
  implies: String,
  test: (attributes) => checkDigitTest(attributes, luhnDigit),
  examples: digitExamples,
});

/** The text must be 12 to 19 digits that pass the Luhn check. */
export const CreditCardNumber = /* @__PURE__ */ constraintFactory<
  string,
  { readonly ignoreNonDigitCharacters?: boolean }
>({
  name: 'CreditCardNumber',
  defaults: { ignoreNonDigitCharacters: false },
  fits: ['String'],
  implies: String,
  examples: () => ['4111111111111111'],
  test:
    ({ ignoreNonDigitCharacters }) =>
    (value) => {
      if (typeof value !== 'string') return false;
      const digits = ignoreNonDigitCharacters ? digitsOf(value) : value;
      return /^\d{12,19}$/.test(digits) && digits.at(-1) === luhnDigit(digits.slice(0, -1));
    },
});

/** The digits must pass a modulo 10 check, weighted from the right by `multiplier` and `weight` in turn. */
export const Mod10Check = /* @__PURE__ */ constraintFactory<
  string,
  Layout & { readonly multiplier?: number; readonly weight?: number }
>({
  name: 'Mod10Check',
  defaults: {
    startIndex: 0,
    endIndex: undefined,
    checkDigitIndex: -1,
    ignoreNonDigitCharacters: true,
    multiplier: 3,
    weight: 1,
  },
  fits: ['String'],
  implies: String,
  examples: digitExamples,
  test({ multiplier = 3, weight = 1, ...rest }) {
    if (![multiplier, weight].every((factor) => Number.isInteger(factor) && factor >= 0)) {
      throw new RangeError('multiplier and weight must be whole numbers, zero or more.');
    }
    return checkDigitTest(rest, (digits) => alternatingDigit(digits, multiplier, weight));
  },
});

interface Mod11Attributes extends Layout {
  /** The weight after which the weights start again at 2. */
  readonly threshold?: number;
  readonly treatCheck10As?: string;
  readonly treatCheck11As?: string;
  readonly processingDirection?: 'RIGHT_TO_LEFT' | 'LEFT_TO_RIGHT';
}

/** The digits must pass a modulo 11 check, with weights that rise from 2. */
export const Mod11Check = /* @__PURE__ */ constraintFactory<string, Mod11Attributes>({
  name: 'Mod11Check',
  defaults: {
    startIndex: 0,
    endIndex: undefined,
    checkDigitIndex: -1,
    ignoreNonDigitCharacters: false,
    threshold: undefined,
    treatCheck10As: 'X',
    treatCheck11As: '0',
    processingDirection: 'RIGHT_TO_LEFT',
  },
  fits: ['String'],
  implies: String,
  examples: digitExamples,
  test({ threshold = Infinity, treatCheck10As = 'X', treatCheck11As = '0', processingDirection, ...rest }) {
    if (!(threshold >= 2)) throw new RangeError('threshold must be 2 or more.');
    if (![treatCheck10As, treatCheck11As].every((mark) => /^[\p{L}\d]$/u.test(mark))) {
      throw new RangeError('treatCheck10As and treatCheck11As must each be one letter or digit.');
    }
    if (processingDirection !== 'RIGHT_TO_LEFT' && processingDirection !== 'LEFT_TO_RIGHT') {
      throw new RangeError('processingDirection must be RIGHT_TO_LEFT or LEFT_TO_RIGHT.');
    }
    return checkDigitTest(rest, (digits) => {
      const rank = (place: number): number =>
        processingDirection === 'RIGHT_TO_LEFT' ? place : digits.length - 1 - place;
      const check = 11 - (weightedSum(digits, (digit, place) => digit * (2 + (rank(place) % (threshold - 1)))) % 11);
      if (check < 10) return String(check);
      return String(check === 10 ? treatCheck10As : treatCheck11As);
    });
  },
});

const isEan = (text: string, length: number): boolean =>
  text.length === length && !/\D/.test(text) && text.at(-1) === alternatingDigit(text.slice(0, -1), 3, 1);

const isIsbn10 = (text: string): boolean =>
  /^\d{9}[\dXx]$/.test(text) && weightedSum(text, (digit, place) => Math.min(digit, 10) * (place + 1)) % 11 === 0;

/** The text must be an ISBN, of 13 digits unless `type` says otherwise. Separators and a leading `ISBN` are ignored. */
export const ISBN = /* @__PURE__ */ constraintFactory<
  string,
  { readonly type?: 'ISBN_10' | 'ISBN_13' | 'ANY' },
  'type'
>({
  name: 'ISBN',
  main: 'type',
  defaults: { type: 'ISBN_13' },
  fits: ['String'],
  implies: String,
  examples: () => ['9780306406157', '0306406152'],
  test({ type }) {
    if (!['ISBN_10', 'ISBN_13', 'ANY'].includes(type!)) throw new RangeError('type must be ISBN_10, ISBN_13 or ANY.');
    return (value) => {
      if (typeof value !== 'string') return false;
      const digits = value.replace(/^\s*ISBN(?:-?1[03](?=[:\s]))?/i, '').replace(/[^\p{L}\p{N}]+/gu, '');
      return (type !== 'ISBN_13' && isIsbn10(digits)) || (type !== 'ISBN_10' && isEan(digits, 13));
    };
  },
});

/** The text must be an EAN bar code, of 13 digits unless `type` is `EAN8`. */
export const EAN = /* @__PURE__ */ constraintFactory<string, { readonly type?: 'EAN13' | 'EAN8' }, 'type'>({
  name: 'EAN',
  main: 'type',
  defaults: { type: 'EAN13' },
  fits: ['String'],
  implies: String,
  examples: () => ['4006381333931', '73513537'],
  test({ type }) {
    if (type !== 'EAN13' && type !== 'EAN8') throw new RangeError('type must be EAN13 or EAN8.');
    return (value) => typeof value === 'string' && isEan(value, type === 'EAN8' ? 8 : 13);
  },
});
