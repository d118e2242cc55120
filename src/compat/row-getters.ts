import { isPlainObject } from '../core/values.js';

// A response class's getters have always been run on a plain row, and been left out where the row lacks their data.
// Nothing declares what a getter reads, so one that has thrown is run again on a watched copy of the row.

/** Whether code that threw on a row read something that the row lacks, or could read nothing at all, as with `#private`. */
export function lacksData(member: (this: object) => unknown, row: object): boolean {
  let hasRead = false;
  let hasMissed = false;
  const watched = (object: object): object =>
    new Proxy(Object.create(null), {
      get(_, key) {
        const value: unknown = Reflect.get(object, key);
        hasRead = true;
        hasMissed ||= value === undefined || value === null;
        return isPlainObject(value) ? watched(value) : value;
      },
    });
  try {
    member.call(watched(row));
    return false;
  } catch {
    // The caller has the error of the first run.
    return hasMissed || !hasRead;
  }
}
