import { NOT_WHOLE, typeMismatch } from '../binding-failure.js';
import { type TypeDefinition, defineType } from '../definition.js';
import type { Type } from '../type.js';
import { decimalOf, isWhole, writeDecimal } from './decimal-parts.js';
import type { NumberLocale } from './number-locale.js';
import { needsLocale, numberReader, shortNumber } from './number-text.js';
import { numericMembers } from './numeric-options.js';
import { storedDouble } from './stored-number.js';

const TOO_LARGE = typeMismatch('range', { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });

function intConverter(locale?: NumberLocale): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: false });
  return (sent, context) => {
    const short = needsLocale(sent, locale) ? NaN : shortNumber(sent, context);
    if (Number.isInteger(short)) return short;
    const parts = typeof sent === 'number' ? decimalOf(sent) : read(sent, context);
    if (!parts || !isWhole(parts)) return NOT_WHOLE;
    const value = parts.point > 16 ? Infinity : Number(writeDecimal({ ...parts, scale: 0 }));
    return Number.isSafeInteger(value) ? value : TOO_LARGE;
  };
}

/** A whole number that a `number` holds exactly. */
export const Int: Type<number> = defineType<number>({
  name: 'Int',
  dataName: 'int',
  isBuiltIn: true,
  checkedAs: 'Int',
  widerTypes: ['Number'],
  isValue: Number.isSafeInteger,
  convert: intConverter(),
  fromStored: storedDouble,
  options: ['locale'],
  withOptions: (options) => numericMembers(options, { converter: intConverter, jsonType: 'integer' }),
  examples: ['1', '0', '-1'],
  jsonSchema: { type: 'integer' },
});
/** The value of an `Int` field. */
export type Int = number;
