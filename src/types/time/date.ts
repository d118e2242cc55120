import { isDate } from '../../core/values.js';
import { typeMismatch } from '../binding-failure.js';
import { type ConversionOptions, type TypeDefinition, defineType } from '../definition.js';
import { ownText } from '../own-text.js';
import { MAX_TIME, type WallTime, utcTime, wallTimeAt } from './calendar.js';
import { dateFormat, needsDay } from './date-format.js';
import { plainDateText, readDate } from './date-text.js';
import { epochUnit } from './epoch.js';
import { isoInstant, writeIsoDayAndTime } from './iso-text.js';
import { instantInZone, zoneOffset } from './time-zones.js';

type DateMembers = Partial<TypeDefinition<Date>>;

const NOT_A_DATE = typeMismatch('Date');
const ISO_SCHEMA = { type: 'string', format: 'date-time' };

/** Without the option `epoch`, only a number whose length shows its unit is taken. */
const EPOCH = /^[1-9](?:\d{9}|\d{11,12})$/;

const isRealDate = (value: unknown): value is Date => isDate(value) && !Number.isNaN(value.getTime());

const dateOr = (instant: number, mismatch: unknown): unknown =>
  Math.abs(instant) <= MAX_TIME ? new Date(instant) : mismatch;

function instantOf(wall: WallTime | undefined, timeZone: string): number {
  if (!wall) return NaN;
  return wall.offset === undefined ? instantInZone(utcTime(wall), timeZone) : utcTime(wall) - wall.offset;
}

/** The instant of a `Date`, or of text that needs no option to be read; else `NaN`. */
function statedInstant(sent: unknown, timeZone: string): number {
  if (typeof sent !== 'string') return isDate(sent) ? sent.getTime() : NaN;
  const usual = isoInstant(sent, timeZone);
  return Number.isNaN(usual) ? instantOf(readDate(plainDateText(sent)), timeZone) : usual;
}

function storedDate(held: unknown, timeZone: string): unknown {
  const stated = typeof held === 'string' || isDate(held) ? held : ownText(held);
  return dateOr(statedInstant(stated, timeZone), held);
}

function evidentEpoch(sent: unknown): number {
  const text = typeof sent === 'string' || typeof sent === 'number' ? plainDateText(String(sent)) : '';
  return EPOCH.test(text) ? Number(text) * (text.length === 10 ? 1000 : 1) : NaN;
}

function withEpoch(epoch: unknown): DateMembers {
  const { read, print, mismatch } = epochUnit(epoch);
  const description = `The ${epoch} since 1970-01-01T00:00:00Z.`;
  return {
    hasNoCommas: true,
    convert: (sent, context) => dateOr(read(sent, context) ?? statedInstant(sent, context.timeZone), mismatch),
    print: (date) => (isRealDate(date) ? print(date.getTime()) : String(date)),
    write: (date) => (isDate(date) ? date.getTime() / (epoch === 'seconds' ? 1000 : 1) : date),
    jsonSchema: { type: 'number', description },
  };
}

function withFormat(pattern: string, locale: string | undefined): DateMembers {
  const format = dateFormat(pattern, locale, needsDay);
  const mismatch = typeMismatch('format', { format: pattern });
  function read(sent: unknown, timeZone: string): number {
    const wall =
      typeof sent === 'string' || typeof sent === 'number' ? format.read(plainDateText(String(sent))) : undefined;
    return wall ? instantOf(wall, timeZone) : statedInstant(sent, timeZone);
  }
  return {
    hasNoCommas: !pattern.includes(','),
    convert: (sent, { timeZone }) => dateOr(read(sent, timeZone), mismatch),
    print(date, { timeZone }) {
      if (!isRealDate(date)) return String(date);
      const instant = date.getTime();
      const wall = wallTimeAt(instant, zoneOffset(instant, timeZone));
      // If the format would lose part of the date, ISO text is printed. An hour that the clocks show twice needs UTC.
      const spellings = Number.isNaN(wall.year) ? [] : [format.print(wall), writeIsoDayAndTime(wall)];
      return spellings.find((text) => read(text, timeZone) === instant) ?? date.toISOString();
    },
    printExample: (date) => format.print(wallTimeAt(date.getTime())),
    jsonSchemaAt: ({ isOutput }) => (isOutput ? { ...ISO_SCHEMA } : { type: 'string' }),
  };
}

function withOptions({ format, locale, epoch }: ConversionOptions): DateMembers {
  if (epoch !== undefined) {
    if (format === undefined && locale === undefined) return withEpoch(epoch);
    throw new TypeError('a Date with epoch is a plain number, so leave out format and locale.');
  }
  if (format !== undefined) return withFormat(format, locale);
  if (locale === undefined) return { hasNoCommas: true };
  return { print: (date) => (isRealDate(date) ? date.toISOString() : String(date)) };
}

/** What `Date` stands for. */
export const DateType = defineType<Date>({
  name: 'Date',
  dataName: 'date',
  isBuiltIn: true,
  checkedAs: 'Date',
  isSentAsNumber: true,
  convert(sent: unknown, { timeZone }) {
    const instant = statedInstant(sent, timeZone);
    return dateOr(Number.isNaN(instant) ? evidentEpoch(sent) : instant, NOT_A_DATE);
  },
  fromStored: (held, timeZone) => (held instanceof Date ? held : storedDate(held, timeZone)),
  write: (date) => date,
  options: ['format', 'locale', 'epoch'],
  withOptions,
  examples: ['2030-01-31T14:05:00Z', '2000-01-31T14:05:00Z'],
  jsonSchema: ISO_SCHEMA,
});
