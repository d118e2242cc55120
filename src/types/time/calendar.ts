/** What a wall clock and a calendar show. */
export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** The digits after the second's point. */
  fraction: string;
  /** Milliseconds ahead of UTC, if that is known; `NaN` if there is no such offset. */
  offset: number | undefined;
}

/** In milliseconds. */
export const DAY = 86_400_000;

/** The furthest that a `Date` can be from 1970, in milliseconds. */
export const MAX_TIME = 8.64e15;

/** Whether February has 29 days. */
export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** Whether the calendar has such a day. */
export function isRealDay(year: number, month: number, day: number): boolean {
  if (!(month >= 1 && month <= 12 && day >= 1)) return false;
  if (month === 2) return day <= (isLeapYear(year) ? 29 : 28);
  return day <= (month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31);
}

/** The days since 1970. It counts years from March, so that a leap day comes last. */
export function epochDay(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((months * 153 + 2) / 5) + day - 719_469;
}

/** From 0 for Monday to 6 for Sunday. */
export const weekdayOf = (days: number): number => (((days + 3) % 7) + 7) % 7;

/** The time as if it were in UTC, to the millisecond, or `NaN` if there is no such day or time. */
export function utcTime({ year, month, day, hour, minute, second, fraction }: WallTime): number {
  if (hour > 23 || minute > 59 || second > 59 || !isRealDay(year, month, day)) return NaN;
  const millisecond = fraction === '' ? 0 : Number(fraction.slice(0, 3).padEnd(3, '0'));
  return epochDay(year, month, day) * DAY + ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
}

/** A number with zeros in front. */
export const padded = (number: number, width = 2): string => String(number).padStart(width, '0');

/** What clocks that are `offset` ahead of UTC show at an instant. */
export function wallTimeAt(instant: number, offset = 0): WallTime {
  const date = new Date(instant + offset);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    fraction: padded(date.getUTCMilliseconds(), 3),
    offset,
  };
}

/** A week of ISO 8601, which belongs to the year that has its Thursday. */
export interface Week {
  readonly year: number;
  readonly week: number;
}

/** The week that a day is in. */
export function weekOf({ year, month, day }: WallTime): Week {
  const days = epochDay(year, month, day);
  const thursday = days - weekdayOf(days) + 3;
  const owner = new Date(thursday * DAY).getUTCFullYear();
  return { year: owner, week: Math.floor((thursday - epochDay(owner, 1, 1)) / 7) + 1 };
}

/** The day that a week starts on, or `undefined` if its year has no such week. */
export function mondayOf({ year, week }: Week): Pick<WallTime, 'year' | 'month' | 'day'> | undefined {
  const fourth = epochDay(year, 1, 4);
  const monday = fourth - weekdayOf(fourth) + (week - 1) * 7;
  if (week < 1 || monday + 3 >= epochDay(year + 1, 1, 1)) return undefined;
  const date = new Date(monday * DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}
