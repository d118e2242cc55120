import { DAY, epochDay, isLeapYear, weekdayOf } from './calendar.js';

// Asking Intl for an offset takes microseconds, and one body can hold 100,000 dates. So a zone remembers its offset at
// the start of each span, and the moment of any change within one. No zone has changed twice in so short a time.
const SPAN = 4 * DAY;

/** No zone changed its clocks before 1840. */
const FIRST_CHANGE = -130 * 365 * DAY;
/** From this year on, the changes in a year depend only on its calendar. The next 28 years have every calendar. */
const REGULAR_YEAR = 2101;
const END_OF_CYCLE = 158 * 365 * DAY;

const calendarOf = (year: number): number => weekdayOf(epochDay(year, 1, 1)) + (isLeapYear(year) ? 7 : 0);
const yearsByCalendar: number[] = [];

/** An instant with the same offset in every zone, from few enough years to remember. */
function equivalentInstant(instant: number): number {
  if (instant < END_OF_CYCLE) return Math.max(instant, FIRST_CHANGE);
  if (yearsByCalendar.length === 0) {
    for (let year = REGULAR_YEAR; year < REGULAR_YEAR + 28; year++) yearsByCalendar[calendarOf(year)] = year;
  }
  let year = 1971 + Math.floor(instant / DAY / 365.2425);
  while (epochDay(year, 1, 1) * DAY > instant) year--;
  return instant - (epochDay(year, 1, 1) - epochDay(yearsByCalendar[calendarOf(year)]!, 1, 1)) * DAY;
}

class Zone {
  private readonly format: Intl.DateTimeFormat;
  private readonly offsets = new Map<number, number>();
  private readonly changes = new Map<number, number>();

  constructor(timeZone: string) {
    this.format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset', weekday: 'narrow' });
  }

  offsetAt(instant: number): number {
    const span = Math.floor(instant / SPAN);
    const before = this.offsetAtStart(span);
    const after = this.offsetAtStart(span + 1);
    return before === after || instant < this.changeIn(span) ? before : after;
  }

  private offsetAtStart(span: number): number {
    let offset = this.offsets.get(span);
    if (offset === undefined) this.offsets.set(span, (offset = this.askIntl(span * SPAN)));
    return offset;
  }

  private changeIn(span: number): number {
    const known = this.changes.get(span);
    if (known !== undefined) return known;
    let [early, late] = [span * SPAN, (span + 1) * SPAN];
    while (late - early > 1000) {
      const middle = Math.floor((early + late) / 2000) * 1000;
      if (this.askIntl(middle) === this.offsetAtStart(span)) early = middle;
      else late = middle;
    }
    this.changes.set(span, late);
    return late;
  }

  private askIntl(instant: number): number {
    const match = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(instant));
    if (!match) return 0;
    const seconds = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return match[1] === '+' ? seconds * 1000 : -seconds * 1000;
  }
}

const zones = new Map<string, Zone>();

function zoneNamed(timeZone: string): Zone {
  const key = timeZone.toLowerCase();
  return zones.get(key) ?? zones.set(key, new Zone(timeZone)).get(key)!;
}

/** How far a zone's clocks are ahead of UTC at an instant, in milliseconds. Throws for an unknown zone. */
export const zoneOffset = (instant: number, timeZone: string): number =>
  timeZone === 'UTC' ? 0 : zoneNamed(timeZone).offsetAt(equivalentInstant(instant));

/** The instant at which a zone's clocks show `wall`. As in Java, an overlap gives the earlier and a gap moves on. */
export function instantInZone(wall: number, timeZone: string): number {
  if (timeZone === 'UTC' || Number.isNaN(wall)) return wall;
  const zone = zoneNamed(timeZone);
  const near = equivalentInstant(wall);
  const before = zone.offsetAt(near - DAY);
  const after = zone.offsetAt(near + DAY);
  if (before === after || zone.offsetAt(near - before) === before) return wall - before;
  return zone.offsetAt(near - after) === after ? wall - after : wall - before;
}
