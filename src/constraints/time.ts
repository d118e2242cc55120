import { codeAt } from '../core/text.js';
import { isDate } from '../core/values.js';
import { type Clock, constraintFactory } from '../declarations/constraint.js';
import { DAY } from '../types/time/calendar.js';
import { dayNumber, twoDigits } from '../types/time/iso-text.js';
import { zoneOffset } from '../types/time/time-zones.js';

/** What a zone's clocks show during one second. */
interface WallClock {
  readonly timeZone: string;
  /** The instant at which that second starts. */
  readonly since: number;
  /** As `20300131`. */
  readonly day: number;
  /** Milliseconds from midnight to the start of that second. */
  readonly time: number;
}

/** Asking `Intl` for an offset takes microseconds, and offsets change on whole seconds only. */
let latest: WallClock | undefined;

function wallClock(now: number, timeZone: string): WallClock {
  if (latest?.timeZone === timeZone && now >= latest.since && now < latest.since + 1000) return latest;
  const since = Math.floor(now / 1000) * 1000;
  const wall = new Date(since + zoneOffset(since, timeZone));
  const day = wall.getUTCFullYear() * 10_000 + (wall.getUTCMonth() + 1) * 100 + wall.getUTCDate();
  return (latest = { timeZone, since, day, time: ((wall.getTime() % DAY) + DAY) % DAY });
}

/** The milliseconds from midnight to `14:05`, `14:05:00` or `14:05:00.5`, or `NaN`. */
function readTime(text: string): number {
  if (!/^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?$/.test(text)) return NaN;
  const minutes = twoDigits(text, 0) * 60 + twoDigits(text, 3);
  const seconds = minutes * 60 + (text.length > 5 ? twoDigits(text, 6) : 0);
  return seconds * 1000 + (text.length > 8 ? Number(`${text.slice(8)}e3`) : 0);
}

/** Compares a `LocalDate`, a `LocalDateTime` or a `LocalTime` with what clocks show in the zone: below zero if it is earlier. */
function localFromNow(text: string, clock: Clock): number {
  const now = clock.now.getTime();
  const wall = wallClock(now, clock.timeZone);
  const hasDay = text.length >= 10 && codeAt(text, 4) === 45;
  const days = hasDay ? dayNumber(text) - wall.day : 0;
  if (hasDay && text.length === 10) return days;
  if (hasDay && text[10] !== 'T') return NaN;
  const time = readTime(hasDay ? text.slice(11) : text);
  return days * DAY + (time - (wall.time + (now - wall.since)));
}

/** Below zero for the past and above it for the future; `NaN` for what is no date or time. */
function fromNow(value: unknown, clock: Clock): number {
  if (typeof value === 'string') return localFromNow(value, clock);
  return isDate(value) ? value.getTime() - clock.now.getTime() : NaN;
}

/** For `format: date-time`, tools fill in the present moment, which is past by the time it is sent. */
const pastExamples = (_: unknown, typeName: string | undefined): string[] =>
  typeName === 'Date' ? [] : ['2000-01-31T14:05:00', '2000-01-31', '00:00:00'];
const futureExamples = (): string[] => ['2099-01-31T14:05:00', '2099-01-31', '23:59:59'];

const timeRule = (name: string, examples: typeof pastExamples, test: (value: unknown, clock: Clock) => boolean) =>
  constraintFactory<Date | string>({
    name,
    defaults: {},
    fits: ['Date', 'LocalDate', 'LocalDateTime', 'LocalTime'],
    test: () => test,
    examples,
  });

/** The date or time must be before now. A `LocalDate` must be before today. */
export const Past = /* @__PURE__ */ timeRule('Past', pastExamples, (value, clock) => fromNow(value, clock) < 0);
/** The date or time must not be in the future. */
export const PastOrPresent = /* @__PURE__ */ timeRule(
  'PastOrPresent',
  pastExamples,
  (value, clock) => fromNow(value, clock) <= 0,
);
/** The date or time must be after now. A `LocalDate` must be after today. */
export const Future = /* @__PURE__ */ timeRule('Future', futureExamples, (value, clock) => fromNow(value, clock) > 0);
/** The date or time must not be in the past. */
export const FutureOrPresent = /* @__PURE__ */ timeRule(
  'FutureOrPresent',
  futureExamples,
  (value, clock) => fromNow(value, clock) >= 0,
);
