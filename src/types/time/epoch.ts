import { typeMismatch } from '../binding-failure.js';
import type { ConversionContext } from '../definition.js';
import { type DecimalParts, decimalOf, isWhole, parseDecimal, writeDecimal } from '../numbers/decimal-parts.js';
import { plainDigits, shortNumber } from '../numbers/number-text.js';

/** One unit of the option `epoch`. */
export interface EpochUnit {
  /** What was sent in milliseconds, rounded down as the fraction of an ISO date is; `undefined` if it is no number. */
  read(sent: unknown, context: ConversionContext): number | undefined;
  print(milliseconds: number): string;
  readonly mismatch: unknown;
}

const shifted = (parts: DecimalParts, places: number): DecimalParts => ({
  ...parts,
  point: parts.point + places,
  scale: Math.max(parts.digits.length - parts.point - places, 0),
});

/** Scales in decimal arithmetic, since the `number` `1.001 * 1000` is less than 1001. */
function wholeMilliseconds(parts: DecimalParts, places: number): number {
  const { negative, digits } = parts;
  const point = parts.point + places;
  if (point > 16) return Infinity;
  const whole = point > 0 ? Number(digits.slice(0, point).padEnd(point, '0')) : 0;
  if (!negative) return whole;
  return isWhole({ ...parts, point }) ? -whole : -whole - 1;
}

function unitOf(places: number, message: string): EpochUnit {
  const size = 10 ** places;
  return {
    read(sent, context) {
      const short = typeof sent === 'number' ? sent : shortNumber(sent, context);
      if (Number.isInteger(short)) return short * size;
      const parts = typeof sent === 'string' ? parseDecimal(plainDigits(sent)) : decimalOf(sent);
      return parts && wholeMilliseconds(parts, places);
    },
    print: (milliseconds) => (milliseconds === 0 ? '0' : writeDecimal(shifted(decimalOf(milliseconds)!, -places))),
    mismatch: typeMismatch(message),
  };
}

/** The unit that the option `epoch` names. Throws for an unknown one. */
export function epochUnit(unit: unknown): EpochUnit {
  if (unit === 'seconds') return unitOf(3, 'epochSeconds');
  if (unit === 'milliseconds') return unitOf(0, 'epochMilliseconds');
  throw new RangeError(`epoch must be 'seconds' or 'milliseconds', not ${String(unit)}.`);
}
