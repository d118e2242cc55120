import { lazy } from '../../core/cache.js';
import { plainDigits } from '../numbers/number-text.js';
import { type WallTime, epochDay, weekdayOf } from './calendar.js';

// The spellings of dates and times that bind with no format.

type Parts = Readonly<Record<string, string | undefined>>;

const MONTHS = 'january february march april may june july august september october november december';
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';

const DAY = '(?<year>\\d{4})(?<dash>[-/])(?<month>\\d\\d?)\\k<dash>(?<day>\\d\\d?)';
const TIME = '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?(?: ?(?<half>[ap])m)?';
const WEEKDAY = '(?:(?<weekday>[a-z]{3,9}),? )?';
const MONTH = '(?<monthName>[a-z]{3,9})';
/** A bare number after the time is no offset here. */
const ZONE = '(?! ?\\d|:)(?<zone>.+)';
const TIME_AND_ZONE = `(?:,| at)? ${TIME}${ZONE}`;

const whole = (source: string): RegExp => new RegExp(`^${source}$`, 'i');

const localPatterns = /* @__PURE__ */ lazy(() => ({
  day: whole(DAY),
  time: whole(TIME),
  dayAndTime: whole(`${DAY}[T ]${TIME}`),
}));

/** Only the first, which is ISO 8601, may leave out the zone. */
const datePatterns = /* @__PURE__ */ lazy(() =>
  [
    `${DAY.replace('\\d{4}', '\\d{4}|[+-]\\d{6}|\\+\\d{5}')}(?:[T ]${TIME}(?<zone>.+)?)?`,
    // Thu, 31 Jan 2030 14:05:09 GMT
    `${WEEKDAY}(?<day>\\d\\d?)[ -]${MONTH}(?: (?=\\d{4})|-)(?<year>\\d{4}|\\d\\d)${TIME_AND_ZONE}`,
    // Thu Jan 31 2030 14:05:09 GMT+0100
    `${WEEKDAY}${MONTH} (?<day>\\d\\d?),? (?<year>\\d{4})${TIME_AND_ZONE}`,
    // Thu Jan 31 14:05:09 UTC 2030
    `${WEEKDAY}${MONTH} {1,2}(?<day>\\d\\d?) ${TIME}(?<zone> [^\\d ]\\S*) (?<year>\\d{4})`,
    // Thu Jan 31 14:05:09 2030 +0100
    `${WEEKDAY}${MONTH} {1,2}(?<day>\\d\\d?) ${TIME} (?<year>\\d{4})${ZONE}`,
    // 20300131T140509Z
    '(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)T(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?(?<zone>.+)',
    // 31.01.2030 14:05:09 +01:00
    `(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4})${TIME_AND_ZONE}`,
    // 1/31/2030 2:05:09 PM +01:00, and 31/01/2030. A day that could be the month is not guessed at.
    `(?<month>\\d\\d?)/(?<day>1[3-9]|[23]\\d|\\k<month>)/(?<year>\\d{4})${TIME_AND_ZONE}`,
    `(?<day>1[3-9]|[23]\\d)/(?<month>\\d\\d?)/(?<year>\\d{4})${TIME_AND_ZONE}`,
  ].map(whole),
);

/** C's `asctime` states no zone, but HTTP says that it is in GMT. */
const ASCTIME = /^[a-z]{3} [a-z]{3} {1,2}\d\d? \d\d:\d\d:\d\d \d{4}$/i;

/** A space for the sign is what a query makes of an unencoded plus. */
const OFFSET = /^(?: ?(?:gmt|utc?)([+ -])(\d\d?)|(?: [a-z]{3,5} | )?([+ -])(\d\d))(?::?(\d\d)(?::?(\d\d))?)?(?![\d:])/i;
const UTC = /^ ?(?:z|gmt|utc?)/i;
/** What may follow an offset and adds nothing to it: the zone's names, a calendar, and Go's monotonic clock. */
const ZONE_NAMES =
  /^(?: \([^]*\)|(?:\[[\w/:=+ !-]+\]){1,2}|(?: [A-Z][A-Za-z][A-Z]{1,3}| [+ -]\d{2,4})?(?: [A-Z]\w+\/[\w/+-]+)?(?: m=[+ -][\d.]+)?)$/;

/** The milliseconds ahead of UTC in `Z`, `+09`, `-0330`, `GMT+1` or `+0100 CET`, or `NaN`. */
export function readOffset(text: string): number {
  const match = OFFSET.exec(text);
  if (!match)
    return UTC.test(text) && /^(?:(?:\[[\w/:=+ !-]+\]){1,2}| \([^]*\))?$/.test(text.replace(UTC, '')) ? 0 : NaN;
  const hours = Number(match[2] ?? match[4]);
  const minutes = Number(match[5] ?? 0);
  const seconds = Number(match[6] ?? 0);
  if (hours > 18 || minutes > 59 || seconds > 59) return NaN;
  const offset = ((hours * 60 + minutes) * 60 + seconds) * 1000;
  const rest = text.slice(match[0].length);
  if (rest !== '' && (!ZONE_NAMES.test(rest) || (offset !== 0 && UTC.test(rest)))) return NaN;
  return (match[1] ?? match[3]) === '-' ? -offset : offset;
}

const numbersByName = (names: string): ReadonlyMap<string, number> =>
  new Map(names.split(' ').flatMap((name, index) => [name, name.slice(0, 3)].map((one) => [one, index] as const)));
const monthIndexes = /* @__PURE__ */ lazy(() => numbersByName(MONTHS));
const weekdayIndexes = /* @__PURE__ */ lazy(() => numbersByName(WEEKDAYS));

function hourOf({ hour = '0', half }: Parts): number {
  const number = Number(hour);
  if (half === undefined) return number;
  if (number < 1 || number > 12) return Infinity;
  return (number % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
}

function yearOf({ year = '1970' }: Parts): number {
  const number = Number(year);
  return year.length > 2 ? number : number + (number < 70 ? 2000 : 1900);
}

function wallTimeOf(parts: Parts | undefined): WallTime | undefined {
  if (!parts) return undefined;
  const { monthName, weekday, zone } = parts;
  const year = yearOf(parts);
  const month = monthName ? (monthIndexes().get(monthName.toLowerCase()) ?? NaN) + 1 : Number(parts.month ?? 1);
  const day = Number(parts.day ?? 1);
  if (weekday && weekdayIndexes().get(weekday.slice(0, 3).toLowerCase()) !== weekdayOf(epochDay(year, month, day)))
    return undefined;
  return {
    year,
    month,
    day,
    hour: hourOf(parts),
    minute: Number(parts.minute ?? 0),
    second: Number(parts.second ?? 0),
    fraction: parts.fraction ?? '',
    offset: zone === undefined ? undefined : readOffset(zone),
  };
}

/** Trims, and turns full-width digits and the no-break spaces that `Intl` writes into ASCII. */
export const plainDateText = (text: string): string =>
  /[^ -~]/.test(text) ? plainDigits(text).replace(/[\u00A0\u202F]/g, ' ') : text.trim();

/** Far more than any spelling takes, and little enough for a pattern to go back over. */
const MAX_LENGTH = 200;

/** Reads a day, a time or both, with no zone. */
export const readLocal = (text: string, kind: 'day' | 'time' | 'dayAndTime'): WallTime | undefined =>
  text.length > MAX_LENGTH ? undefined : wallTimeOf(localPatterns()[kind].exec(text)?.groups);

/** Reads ISO 8601, HTTP's dates, and what programming languages print, if that states its offset or UTC. */
export function readDate(text: string): WallTime | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const stated = ASCTIME.test(text) ? `${text} GMT` : text;
  for (const pattern of datePatterns()) {
    const match = pattern.exec(stated);
    if (match) return wallTimeOf(match.groups);
  }
  return undefined;
}
