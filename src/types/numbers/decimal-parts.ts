/** A number taken apart without rounding: `0.digits × 10^point`. */
export interface DecimalParts {
  readonly negative: boolean;
  /** With no leading or trailing zeros, so empty for zero. */
  readonly digits: string;
  readonly point: number;
  /** How many places were written after the point. Below zero for `1e3`. */
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Reads `12`, `-1.50`, `.5` or `1e3`, in linear time. */
export function parseDecimal(text: string): DecimalParts | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', power = '0'] = match;
  const all = whole + fraction;
  if (all === '') return undefined;
  let start = 0;
  let end = all.length;
  while (start < end && all[start] === '0') start++;
  while (end > start && all[end - 1] === '0') end--;
  const exponent = Number(power);
  const isZero = start === end;
  return {
    negative: sign === '-' && !isZero,
    digits: all.slice(start, end),
    point: isZero ? 0 : whole.length - start + exponent,
    scale: fraction.length - exponent,
  };
}

/** A `number` counts as the shortest text that gives it, so that `0.1` equals `'0.1'`. */
export const decimalOf = (value: unknown): DecimalParts | undefined =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'
    ? parseDecimal(String(value))
    : undefined;

function signOf({ negative, digits }: DecimalParts): number {
  if (digits === '') return 0;
  return negative ? -1 : 1;
}

/** Below zero if `a` is less, and above it if `a` is more. */
export function compareDecimals(a: DecimalParts, b: DecimalParts): number {
  const sign = signOf(a);
  if (sign !== signOf(b)) return sign < signOf(b) ? -1 : 1;
  if (a.point !== b.point) return a.point < b.point ? -sign : sign;
  if (a.digits === b.digits) return 0;
  return a.digits < b.digits ? -sign : sign;
}

/** Whether a `number` stands for exactly this decimal. */
export function equalsNumber(parts: DecimalParts, number: number): boolean {
  const held = decimalOf(number);
  return held !== undefined && compareDecimals(parts, held) === 0;
}

/** Whether there are only zeros after the point. */
export const isWhole = ({ digits, point }: DecimalParts): boolean => digits.length <= point;

/** How many digits `writeDecimal` would write. */
export const writtenLength = ({ point, scale }: DecimalParts): number => Math.max(point, 1) + Math.max(scale, 0);

/** Writes the number with no exponent, and `scale` places after the point. */
export function writeDecimal({ negative, digits, point, scale }: DecimalParts): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const fraction = point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
  return `${negative ? '-' : ''}${whole}${scale > 0 ? `.${fraction.padEnd(scale, '0')}` : ''}`;
}
