import { NOT_A_NUMBER } from '../binding-failure.js';
import { type TypeDefinition, defineType } from '../definition.js';
import type { NumberLocale } from './number-locale.js';
import { needsLocale, numberReader, shortNumber } from './number-text.js';
import { numericMembers } from './numeric-options.js';
import { storedDouble } from './stored-number.js';

function numberConverter(locale?: NumberLocale): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: true });
  return (sent, context) => {
    const short = needsLocale(sent, locale) ? NaN : shortNumber(sent, context);
    if (!Number.isNaN(short)) return short;
    const parts = read(sent, context);
    if (!parts) return NOT_A_NUMBER;
    if (parts.digits === '') return 0;
    const value = Number(`${parts.negative ? '-' : ''}0.${parts.digits}e${parts.point}`);
    return Number.isFinite(value) ? value : NOT_A_NUMBER;
  };
}

/** What `Number` stands for. */
export const NumberType = defineType<number>({
  name: 'Number',
  dataName: 'number',
  isBuiltIn: true,
  checkedAs: 'Number',
  isValue: Number.isFinite,
  convert: numberConverter(),
  fromStored: storedDouble,
  options: ['locale'],
  withOptions: (options) => numericMembers(options, { converter: numberConverter, jsonType: 'number' }),
  examples: ['12.50', '1.5', '1', '0.5', '0', '-0.5', '-1'],
  jsonSchema: { type: 'number' },
});
