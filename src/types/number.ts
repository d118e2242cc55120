import { typeMismatch } from './binding-failure.js';
import { type TypeDefinition, defineType } from './definition.js';
import { numberReader, shortNumber } from './number-text.js';

const NOT_A_NUMBER = typeMismatch('Number');

function numberConverter(locale: string | undefined): TypeDefinition['convert'] {
  const read = numberReader(locale, { allowsExponent: true });
  return (sent, context) => {
    const short = locale === undefined ? shortNumber(sent, context) : NaN;
    if (short >= 0) return short;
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
  checkedAs: 'Number',
  isValue: Number.isFinite,
  convert: numberConverter(undefined),
  options: ['locale'],
  withOptions: ({ locale }) => (locale === undefined ? { hasNoCommas: true } : { convert: numberConverter(locale) }),
  jsonSchema: { type: 'number' },
});
