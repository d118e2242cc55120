import { warnOnce } from '../core/warnings.js';

// A function in a schema, as in `z.preprocess((sent) => sent ?? 'x', …)`, may give a default for a value that was not
// sent, and released programs rely on that. But `z.preprocess(String, …)` makes a value of nothing too, and no library
// tells the two apart. A schema that declares its default, or that coerces, is never judged by this.

/**
 * Whether what a schema gave for a value that was not sent looks like `undefined` or `null` made into a string or a
 * number. The input then counts as missing, and the programmer is told once.
 */
export function isCoercedAbsence(schema: object, value: unknown): boolean {
  if (!Number.isNaN(value) && !(typeof value === 'string' && /^(?:undefined|null)$/i.test(value))) return false;
  warnOnce(
    schema,
    `A schema gave "${value}" for a value that was not sent, which bindwell does not take for a default. ` +
      'Declare a default in the schema, or let its function pass undefined and null on as they are.',
  );
  return true;
}
