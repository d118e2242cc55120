import { type Clock, constraintFactory } from '../model/constraint.js';
import { dayInZone, isLocalDate } from '../types/calendar.js';

/** Below zero for the past and above it for the future; `NaN` for what is neither a `Date` nor a day. */
function fromNow(value: unknown, clock: Clock): number {
  if (value instanceof Date) return value.getTime() - clock.now.getTime();
  if (!isLocalDate(value)) return NaN;
  const today = dayInZone(clock.now.getTime(), clock.timeZone);
  return value === today ? 0 : value < today ? -1 : 1;
}

const timeRule = (name: string, holds: (distance: number) => boolean) =>
  constraintFactory<Date | string>({
    name,
    defaults: {},
    fits: ['Date', 'LocalDate'],
    readsClock: true,
    test: () => (value, clock) => holds(fromNow(value, clock)),
  });

/** The `Date` must be before now, or the `LocalDate` before today. */
export const Past = timeRule('Past', (distance) => distance < 0);
/** The `Date` or `LocalDate` must not be in the future. */
export const PastOrPresent = timeRule('PastOrPresent', (distance) => distance <= 0);
/** The `Date` must be after now, or the `LocalDate` after today. */
export const Future = timeRule('Future', (distance) => distance > 0);
/** The `Date` or `LocalDate` must not be in the past. */
export const FutureOrPresent = timeRule('FutureOrPresent', (distance) => distance >= 0);
