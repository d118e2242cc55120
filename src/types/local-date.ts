import { typeMismatch } from './binding-failure.js';
import { dayInZone, utcTime } from './calendar.js';
import { formatReader } from './date-format.js';
import { ISO_DAY, formatMembers, readIso } from './date-text.js';
import { type ConversionOptions, type TypeDefinition, defineType } from './definition.js';
import { plainDigits } from './number-text.js';
import type { Type } from './type.js';

function localDateConverter({ format, locale }: ConversionOptions): TypeDefinition['convert'] {
  const readFormat = format === undefined ? undefined : formatReader(format, locale);
  const mismatch = format === undefined ? typeMismatch('LocalDate') : typeMismatch('format', { format });
  return (sent) => {
    const text = typeof sent === 'string' ? plainDigits(sent) : '';
    const date = readFormat?.(text) ?? readIso(text, ISO_DAY);
    const time = date && utcTime(date);
    return time === undefined ? mismatch : dayInZone(time, 'UTC');
  };
}

/** A calendar day with no time or zone, kept as text: `'2030-01-31'`. */
export const LocalDate: Type<string> = defineType<string>({
  name: 'LocalDate',
  dataName: 'localDate',
  checkedAs: 'LocalDate',
  convert: localDateConverter({}),
  write: (day) => day,
  options: ['format', 'locale'],
  withOptions: (options) => ({ ...formatMembers(options), convert: localDateConverter(options) }),
  jsonSchema: { type: 'string', format: 'date' },
});
export type LocalDate = string;
