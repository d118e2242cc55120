import { typeMismatch } from './binding-failure.js';
import { instantInZone, utcTime } from './calendar.js';
import { formatReader } from './date-format.js';
import { formatMembers, readHttpDate, readIso } from './date-text.js';
import { type ConversionOptions, type TypeDefinition, defineType } from './definition.js';
import { plainDigits } from './number-text.js';

const EPOCH = /^[1-9](?:\d{9}|\d{11,12})$/;

function dateConverter({ format, locale }: ConversionOptions): TypeDefinition['convert'] {
  const readFormat = format === undefined ? undefined : formatReader(format, locale);
  const mismatch = format === undefined ? typeMismatch('Date') : typeMismatch('format', { format });
  function instantOf(sent: unknown, timeZone: string): number {
    if (sent instanceof Date) return sent.getTime();
    if (typeof sent !== 'string' && typeof sent !== 'number') return NaN;
    const text = plainDigits(String(sent));
    const date = readFormat?.(text) ?? readIso(text) ?? readHttpDate(text);
    if (!date) return EPOCH.test(text) && !readFormat ? Number(text) * (text.length === 10 ? 1000 : 1) : NaN;
    const wall = utcTime(date);
    if (wall === undefined) return NaN;
    return date.offset === undefined ? instantInZone(wall, timeZone) : wall - date.offset;
  }
  return (sent, { timeZone }) => {
    const instant = instantOf(sent, timeZone);
    return Number.isNaN(instant) ? mismatch : new Date(instant);
  };
}

/** What `Date` stands for. */
export const DateType = defineType<Date>({
  name: 'Date',
  dataName: 'date',
  checkedAs: 'Date',
  isSentAsNumber: true,
  convert: dateConverter({}),
  write: (date) => date,
  options: ['format', 'locale'],
  withOptions: (options) => ({ ...formatMembers(options), convert: dateConverter(options) }),
  jsonSchema: { type: 'string', format: 'date-time' },
});
