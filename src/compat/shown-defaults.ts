import { DAY } from '../types/time/calendar.js';

// JSON Schema has always shown an initializer such as `size = 20` as the field's default. Nothing declares whether an
// initializer is a constant, so it is told from its values. They change only this annotation, and never what binds.

/** Whether JSON has a moment of about today in it: as a date, or as seconds or milliseconds since 1970. */
function holdsToday(json: unknown): boolean {
  if (typeof json === 'object' && json !== null) return Object.values(json).some(holdsToday);
  const number = typeof json === 'number' || typeof json === 'string' ? Number(json) : NaN;
  const moments = Number.isNaN(number) && typeof json === 'string' ? [Date.parse(json)] : [number, number * 1000];
  return moments.some((moment) => Math.abs(moment - Date.now()) < 2 * DAY);
}

/** Whether an initializer can be shown as a default: two instances get the same JSON from it, and that is not the time. */
export function isConstant(initialJson: () => unknown): boolean {
  const first = initialJson();
  return !holdsToday(first) && JSON.stringify(first) === JSON.stringify(initialJson());
}
