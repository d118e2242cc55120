import { BindingFailure, NOT_A_NUMBER } from '../binding-failure.js';
import { type ConversionContext, type TypeDefinition, defineType } from '../definition.js';
import type { Type } from '../type.js';
import { type DecimalParts, parseDecimal, writeDecimal } from './decimal-parts.js';
import type { NumberLocale } from './number-locale.js';
import { exactParts, isWrittenDecimal, needsLocale, numberReader } from './number-text.js';
import { numericMembers } from './numeric-options.js';
import { storedDecimal } from './stored-number.js';

const AS_TEXT = { type: 'string', pattern: '^[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?$' };
const IN_REQUEST = { anyOf: [AS_TEXT, { type: 'number' }] };

function toDecimal(parts: DecimalParts | undefined, sent: unknown, context: ConversionContext): unknown {
  const exact = parts ? exactParts(parts, sent, context) : NOT_A_NUMBER;
  return exact instanceof BindingFailure ? exact : writeDecimal(exact);
}

/** What follows the whole part for each number of hundredths: `''`, `'.01'`, and so on. */
const FRACTIONS = /* @__PURE__ */ Array.from({ length: 100 }, (_, hundredths) => String(hundredths / 100).slice(1));

function fromNumber(sent: number, context: ConversionContext): unknown {
  // Most decimals are prices, and the engine is much quicker at writing a whole number than a fraction.
  const hundredths = (sent * 100 + 0.5) | 0;
  if (hundredths >= 0 && hundredths / 100 === sent && context.limits.digits >= 10) {
    return `${(hundredths / 100) | 0}${FRACTIONS[hundredths % 100]}`;
  }
  const text = `${sent}`;
  return text.length <= 15 && isWrittenDecimal(text, context) ? text : toDecimal(parseDecimal(text), sent, context);
}

function decimalConverter(locale?: NumberLocale): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: true });
  return (sent, context) => {
    if (typeof sent === 'number') return fromNumber(sent, context);
    if (typeof sent === 'string' && !needsLocale(sent, locale) && isWrittenDecimal(sent, context)) return sent;
    return toDecimal(read(sent, context), sent, context);
  };
}

/** An exact decimal number, kept as text: `'1.50'`. */
export const Decimal: Type<string> = defineType<string>({
  name: 'Decimal',
  dataName: 'decimal',
  isBuiltIn: true,
  checkedAs: 'Decimal',
  widerTypes: ['String'],
  convert: decimalConverter(),
  convertLiteral: (literal, context) =>
    isWrittenDecimal(literal, context) ? literal : toDecimal(parseDecimal(literal), literal, context),
  fromStored: storedDecimal,
  options: ['locale'],
  withOptions: (options) =>
    numericMembers(options, { converter: decimalConverter, jsonType: 'number', outputSchema: AS_TEXT }),
  examples: ['12.50', '1.5', '1', '0.5', '0', '-0.5', '-1'],
  jsonSchema: IN_REQUEST,
  jsonSchemaAt: ({ isOutput }) => structuredClone(isOutput ? AS_TEXT : IN_REQUEST),
});
/** The value of a `Decimal` field. */
export type Decimal = string;
