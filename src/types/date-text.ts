import { type Convert, type Reason, mismatchOf } from '../binding/conversion.js';
import type { FieldOptions } from '../model/field.js';
import { dayInZone, instantInZone, utcTime } from './calendar.js';
import { OFFSET, type WrittenDate, formatReader, readFraction, readOffset } from './date-format.js';
import { plainDigits } from './number-text.js';

const DAY = '(\\d{4})([-/])(\\d\\d?)\\2(\\d\\d?)';
const ISO_DAY = new RegExp(`^${DAY}$`);
const ISO = new RegExp(
  `^${DAY}(?:[Tt ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?: (?=[+Zz-]))?(${OFFSET})?)?$`,
);
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const HTTP_DATE = /^(?:([a-z]{3}), )?(\d\d?) ([a-z]{3}) (\d{4}) (\d\d):(\d\d)(?::(\d\d))? (GMT|UTC?|[+ -]\d{4})$/i;
const EPOCH = /^[1-9](?:\d{9}|\d{11,12})$/;

function readIso(text: string, pattern = ISO): WrittenDate | undefined {
  const [, year, , month, day, hour = 0, minute = 0, second = 0, fraction = '', offset] = pattern.exec(text) ?? [];
  if (year === undefined) return undefined;
  return {
    year: Number(year),
    month: Number(month),
    day: Number(day),
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    millisecond: readFraction(fraction),
    offset: offset === undefined ? undefined : readOffset(offset),
  };
}

/** Rewrites HTTP's two older forms of a date as the usual one. */
const modernHttpDate = (text: string): string =>
  text
    .replace(
      /^([a-z]{3})[a-z]{3,6}, (\d\d)-([a-z]{3})-(\d\d) /i,
      (_, weekday, day, month, year) => `${weekday}, ${day} ${month} ${year < 70 ? 20 : 19}${year} `,
    )
    .replace(/^([a-z]{3}) ([a-z]{3}) {1,2}(\d\d?) (\S{8}) (\d{4})$/i, '$1, $3 $2 $5 $4 GMT');

function readHttpDate(text: string): WrittenDate | undefined {
  const [, weekday, day, month = '', year, hour, minute, second = '00', zone = ''] =
    HTTP_DATE.exec(modernHttpDate(text)) ?? [];
  const date = readIso(`${year}-${MONTHS.indexOf(month.toLowerCase()) + 1}-${day}T${hour}:${minute}:${second}`);
  const fitsWeekday =
    date && (!weekday || WEEKDAYS[new Date(utcTime(date) ?? NaN).getUTCDay()] === weekday.toLowerCase());
  return fitsWeekday ? { ...date, offset: readOffset(zone) } : undefined;
}

function formatOf(
  name: string,
  { format, locale }: FieldOptions,
): [ReturnType<typeof formatReader> | undefined, Reason] {
  return format === undefined
    ? [undefined, mismatchOf(name)]
    : [formatReader(format, locale), mismatchOf('format', { format })];
}

export function dateConverter(options: FieldOptions): Convert {
  const [readFormat, reason] = formatOf('Date', options);
  function instantOf(sent: unknown, timeZone: string): number {
    if (sent instanceof Date) return sent.getTime();
    if (typeof sent !== 'string' && typeof sent !== 'number') return NaN;
    const text = plainDigits(String(sent));
    const date = readFormat?.(text) ?? readIso(text) ?? readHttpDate(text);
    if (!date) return EPOCH.test(text) && !readFormat ? Number(text) * (text.length === 10 ? 1000 : 1) : NaN;
    const wall = utcTime(date);
    return wall === undefined ? NaN : date.offset === undefined ? instantInZone(wall, timeZone) : wall - date.offset;
  }
  return (sent, run) => {
    const instant = instantOf(sent, run.timeZone);
    return Number.isNaN(instant) ? run.mismatch(sent, reason) : new Date(instant);
  };
}

export function localDateConverter(options: FieldOptions): Convert {
  const [readFormat, reason] = formatOf('LocalDate', options);
  return (sent, run) => {
    const text = typeof sent === 'string' ? plainDigits(sent) : '';
    const date = readFormat?.(text) ?? readIso(text, ISO_DAY);
    const time = date && utcTime(date);
    return time === undefined ? run.mismatch(sent, reason) : dayInZone(time, 'UTC');
  };
}
