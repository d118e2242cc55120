import { BindingFailure, typeMismatch } from './binding-failure.js';
import { type DecimalParts, decimalOf, parseDecimal, writeDecimal } from './decimal-parts.js';
import { type ConversionContext, type TypeDefinition, defineType } from './definition.js';
import { exactParts } from './exact-number.js';
import { numberReader } from './number-text.js';
import type { Type } from './type.js';

const NOT_A_NUMBER = typeMismatch('Number');

function toDecimal(parts: DecimalParts | undefined, sent: unknown, context: ConversionContext): unknown {
  const exact = parts ? exactParts(parts, sent, context) : NOT_A_NUMBER;
  return exact instanceof BindingFailure ? exact : writeDecimal(exact);
}

function decimalConverter(locale: string | undefined): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: true });
  return (sent, context) => toDecimal(typeof sent === 'number' ? decimalOf(sent) : read(sent, context), sent, context);
}

/** An exact decimal number, kept as text: `'1.50'`. */
export const Decimal: Type<string> = defineType<string>({
  name: 'Decimal',
  dataName: 'decimal',
  checkedAs: 'Decimal',
  convert: decimalConverter(undefined),
  convertLiteral: (literal, context) => toDecimal(parseDecimal(literal), literal, context),
  options: ['locale'],
  withOptions: ({ locale }) => (locale === undefined ? { hasNoCommas: true } : { convert: decimalConverter(locale) }),
  jsonSchema: {
    anyOf: [{ type: 'string', pattern: '^[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?$' }, { type: 'number' }],
  },
});
export type Decimal = string;
