import { decimalOf, equalsNumber, parseDecimal, writeDecimal } from '../numbers/decimal-parts.js';

const ISO =
  /^([+-]?)P(?!$)(?:([+-]?[\d.,]+)W)?(?:([+-]?[\d.,]+)D)?(?:T(?!$)(?:([+-]?[\d.,]+)H)?(?:([+-]?[\d.,]+)M)?(?:([+-]?[\d.,]+)S)?)?$/i;
/** In lower case only, since `1M` could as well mean a month. */
const WITH_UNIT = /^([+-]?[\d.]+)(ms|[smhd])$/;
const AMOUNT = /^([+-]?\d+)(?:[.,](\d+))?$/;

const millisecondsIn = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const ISO_UNITS = [604_800_000, 86_400_000, 3_600_000, 60_000, 1000];

/** Room for the smallest fraction that a `number` holds. Longer text is not worth the arithmetic. */
const MAX_LENGTH = 400;

type Term = readonly [amount: string, unit: number];

/** The sum in decimal arithmetic, if a `number` holds it. */
function exactSum(terms: readonly Term[]): number | undefined {
  let sum = 0n;
  let scale = 0;
  for (const [amount, unit] of terms) {
    const [, whole, fraction = ''] = AMOUNT.exec(amount) ?? [];
    if (whole === undefined) return undefined;
    if (fraction.length > scale) {
      sum *= 10n ** BigInt(fraction.length - scale);
      scale = fraction.length;
    }
    sum += BigInt(whole + fraction.padEnd(scale, '0')) * BigInt(unit);
  }
  const text = `${sum}e-${scale}`;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && equalsNumber(parseDecimal(text)!, number) ? number : undefined;
}

function sumOf(terms: readonly Term[]): number | undefined {
  // Five terms of up to six digits stay below 2^53.
  if (!terms.every(([amount]) => /^[+-]?\d{1,6}$/.test(amount))) return exactSum(terms);
  return terms.reduce((sum, [amount, unit]) => sum + Number(amount) * unit, 0);
}

/**
 * The milliseconds in `PT1H30M` (ISO 8601, with no years or months) or in `500ms`, `10s`, `5m`, `2h` or `1d`.
 * Gives `undefined` for other text, for a result that would be rounded, and beyond `Number.MAX_SAFE_INTEGER`.
 */
export function parseDuration(text: string): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const short = WITH_UNIT.exec(text);
  if (short) return sumOf([[short[1]!, millisecondsIn[short[2] as keyof typeof millisecondsIn]]]);
  const iso = ISO.exec(text);
  if (!iso) return undefined;
  const terms = ISO_UNITS.map((unit, index): Term => [iso[index + 2] ?? '', unit]).filter(([amount]) => amount !== '');
  const sum = sumOf(terms);
  return sum && iso[1] === '-' ? -sum : sum;
}

/** Writes milliseconds as ISO 8601, such as `PT1H30M` or `-PT0.5S`. As in Java, hours are the largest unit. */
export function printDuration(milliseconds: number): string {
  const parts = decimalOf(Math.abs(milliseconds));
  if (!parts) throw new RangeError(`A duration must be a finite number of milliseconds, not ${milliseconds}.`);
  const inSeconds = writeDecimal({ ...parts, point: parts.point - 3, scale: parts.digits.length - parts.point + 3 });
  const [whole, fraction = ''] = inSeconds.split('.');
  const total = BigInt(whole!);
  const hours = total < 3600n ? '' : `${total / 3600n}H`;
  const minutes = total % 3600n < 60n ? '' : `${(total % 3600n) / 60n}M`;
  const seconds = `${total % 60n}${/[1-9]/.test(fraction) ? `.${fraction}` : ''}S`;
  const isSecondsNeeded = seconds !== '0S' || hours + minutes === '';
  return `${milliseconds < 0 ? '-' : ''}PT${hours}${minutes}${isSecondsNeeded ? seconds : ''}`;
}
