import { BindingFailure, NOT_WHOLE } from '../binding-failure.js';
import { type ConversionContext, type TypeDefinition, defineType } from '../definition.js';
import { type DecimalParts, decimalOf, isWhole, parseDecimal, writeDecimal } from './decimal-parts.js';
import type { NumberLocale } from './number-locale.js';
import { exactParts, isWrittenDecimal, numberReader } from './number-text.js';
import { numericMembers } from './numeric-options.js';
import { storedBigInt } from './stored-number.js';

const AS_TEXT = { type: 'string', pattern: '^[+-]?\\d+$' };
const IN_REQUEST = { anyOf: [AS_TEXT, { type: 'integer' }] };

const isWrittenInteger = (text: string, context: ConversionContext): boolean =>
  isWrittenDecimal(text, context) && !text.includes('.');

function toBigInt(parts: DecimalParts | undefined, sent: unknown, context: ConversionContext): unknown {
  const exact = parts && isWhole(parts) ? exactParts(parts, sent, context) : NOT_WHOLE;
  return exact instanceof BindingFailure ? exact : BigInt(writeDecimal({ ...exact, scale: 0 }));
}

function bigIntConverter(locale?: NumberLocale): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: false });
  return (sent, context) => {
    if (typeof sent === 'number') {
      const isExact = Number.isSafeInteger(sent) && context.limits.digits >= 16;
      return isExact ? BigInt(sent) : toBigInt(decimalOf(sent), sent, context);
    }
    if (typeof sent === 'string' && isWrittenInteger(sent, context)) return BigInt(sent);
    return toBigInt(read(sent, context), sent, context);
  };
}

/** What `BigInt` stands for. */
export const BigIntType = defineType<bigint>({
  name: 'BigInt',
  dataName: 'bigint',
  isBuiltIn: true,
  checkedAs: 'BigInt',
  convert: bigIntConverter(),
  convertLiteral: (literal, context) =>
    isWrittenInteger(literal, context) ? BigInt(literal) : toBigInt(parseDecimal(literal), literal, context),
  write: String,
  fromStored: storedBigInt,
  options: ['locale'],
  withOptions: (options) =>
    numericMembers(options, { converter: bigIntConverter, jsonType: 'integer', outputSchema: AS_TEXT, write: String }),
  examples: ['1', '0', '-1'],
  jsonSchema: IN_REQUEST,
  jsonSchemaAt: ({ isOutput }) => structuredClone(isOutput ? AS_TEXT : IN_REQUEST),
});
