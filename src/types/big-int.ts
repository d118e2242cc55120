import { BindingFailure, typeMismatch } from './binding-failure.js';
import { type DecimalParts, decimalOf, isWhole, parseDecimal, writeDecimal } from './decimal-parts.js';
import { type ConversionContext, type TypeDefinition, defineType } from './definition.js';
import { exactParts } from './exact-number.js';
import { numberReader } from './number-text.js';

const NOT_WHOLE = typeMismatch('Int');

function toBigInt(parts: DecimalParts | undefined, sent: unknown, context: ConversionContext): unknown {
  const exact = parts && isWhole(parts) ? exactParts(parts, sent, context) : NOT_WHOLE;
  return exact instanceof BindingFailure ? exact : BigInt(writeDecimal({ ...exact, scale: 0 }));
}

function bigIntConverter(locale: string | undefined): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: false });
  return (sent, context) => toBigInt(typeof sent === 'number' ? decimalOf(sent) : read(sent, context), sent, context);
}

/** What `BigInt` stands for. */
export const BigIntType = defineType<bigint>({
  name: 'BigInt',
  dataName: 'bigint',
  checkedAs: 'BigInt',
  convert: bigIntConverter(undefined),
  convertLiteral: (literal, context) => toBigInt(parseDecimal(literal), literal, context),
  write: String,
  options: ['locale'],
  withOptions: ({ locale }) => (locale === undefined ? { hasNoCommas: true } : { convert: bigIntConverter(locale) }),
  jsonSchema: { anyOf: [{ type: 'string', pattern: '^[+-]?\\d+$' }, { type: 'integer' }] },
});
