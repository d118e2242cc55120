import { typeMismatch } from './binding-failure.js';
import { decimalOf, isWhole, writeDecimal } from './decimal-parts.js';
import { type TypeDefinition, defineType } from './definition.js';
import { numberReader, shortNumber } from './number-text.js';
import type { Type } from './type.js';

const NOT_WHOLE = typeMismatch('Int');
const TOO_LARGE = typeMismatch('range', { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });

function intConverter(locale: string | undefined): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: false });
  return (sent, context) => {
    const short = locale === undefined ? shortNumber(sent, context) : NaN;
    if (Number.isInteger(short)) return short;
    const parts = typeof sent === 'number' ? decimalOf(sent) : read(sent, context);
    if (!parts || !isWhole(parts)) return NOT_WHOLE;
    const value = Number(writeDecimal(parts));
    return Number.isSafeInteger(value) ? value : TOO_LARGE;
  };
}

/** A whole number that a `number` holds exactly. */
export const Int: Type<number> = defineType<number>({
  name: 'Int',
  dataName: 'int',
  checkedAs: 'Int',
  isValue: Number.isSafeInteger,
  convert: intConverter(undefined),
  options: ['locale'],
  withOptions: ({ locale }) => (locale === undefined ? { hasNoCommas: true } : { convert: intConverter(locale) }),
  jsonSchema: { type: 'integer' },
});
export type Int = number;
