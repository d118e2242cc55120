import { defineType } from '../definition.js';
import type { Type } from '../type.js';
import { DAY, type WallTime, utcTime, wallTimeAt } from './calendar.js';
import { needsDay } from './date-format.js';
import { readDate, readLocal } from './date-text.js';
import { isIsoDay, writeIsoDay } from './iso-text.js';
import { localDefinition } from './local-type.js';

/** Drivers give a day as its midnight: some in UTC, and others in the zone of the process. */
function wallTimeOf(date: Date): WallTime {
  const time = date.getTime();
  const day = { year: date.getFullYear(), month: date.getMonth() + 1, day: date.getDate() };
  // Where the clocks skip midnight, the day starts later.
  const isLocal = time % DAY !== 0 && time === new Date(time).setHours(0, 0, 0, 0);
  return isLocal ? { ...wallTimeAt(0), ...day } : wallTimeAt(time);
}

function dayAtMidnight(held: Date | string): string | undefined {
  const wall = typeof held === 'string' ? readDate(held) : wallTimeOf(held);
  return wall && utcTime(wall) % DAY === 0 && wall.year >= 0 && wall.year <= 9999 ? writeIsoDay(wall) : undefined;
}

/** A calendar day with no time or zone, kept as text: `'2030-01-31'`. */
export const LocalDate: Type<string> = /* @__PURE__ */ defineType<string>(
  /* @__PURE__ */ localDefinition({
    name: 'LocalDate',
    dataName: 'localDate',
    isValue: isIsoDay,
    read: (text) => readLocal(text, 'day'),
    write: writeIsoDay,
    stored: dayAtMidnight,
    checkFormat: needsDay,
    examples: ['2030-01-31'],
    jsonSchema: { type: 'string', format: 'date' },
  }),
);
/** The value of a `LocalDate` field. */
export type LocalDate = string;
