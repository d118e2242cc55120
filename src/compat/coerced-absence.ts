// A function in a schema, as in `z.preprocess((sent) => sent ?? 'x', …)`, may give a default for a value that was not
// sent, and released programs rely on that. But `z.preprocess(String, …)` makes a value of nothing too, and no library
// tells the two apart. A schema that declares its default, or that coerces, is never judged by this.

/** Whether a value looks like `undefined` or `null` made into a string or a number. The input then counts as missing. */
export const isCoercedAbsence = (value: unknown): boolean =>
  Number.isNaN(value) || (typeof value === 'string' && /^(?:undefined|null)$/i.test(value));
