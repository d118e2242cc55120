import { utcTime } from './calendar.js';
import { OFFSET, type WrittenDate, readFraction, readOffset } from './date-format.js';
import type { ConversionOptions, TypeDefinition } from './definition.js';

const DAY = '(\\d{4})([-/])(\\d\\d?)\\2(\\d\\d?)';
export const ISO_DAY = new RegExp(`^${DAY}$`);
const ISO = new RegExp(
  `^${DAY}(?:[Tt ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?: (?=[+Zz-]))?(${OFFSET})?)?$`,
);
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const HTTP_DATE = /^(?:([a-z]{3}), )?(\d\d?) ([a-z]{3}) (\d{4}) (\d\d):(\d\d)(?::(\d\d))? (GMT|UTC?|[+ -]\d{4})$/i;

export function readIso(text: string, pattern = ISO): WrittenDate | undefined {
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

export function readHttpDate(text: string): WrittenDate | undefined {
  const [, weekday, day, month = '', year, hour, minute, second = '00', zone = ''] =
    HTTP_DATE.exec(modernHttpDate(text)) ?? [];
  const date = readIso(`${year}-${MONTHS.indexOf(month.toLowerCase()) + 1}-${day}T${hour}:${minute}:${second}`);
  const fitsWeekday =
    date && (!weekday || WEEKDAYS[new Date(utcTime(date) ?? NaN).getUTCDay()] === weekday.toLowerCase());
  return fitsWeekday ? { ...date, offset: readOffset(zone) } : undefined;
}

/** What a `format` changes in a type's definition, beside its conversion. */
export const formatMembers = ({
  format,
  locale,
}: ConversionOptions): Pick<TypeDefinition, 'hasNoCommas' | 'jsonSchema'> =>
  format === undefined
    ? { hasNoCommas: locale === undefined }
    : { hasNoCommas: !format.includes(','), jsonSchema: { type: 'string' } };
