/** The key of the method by which Node's `console.log` and `util.inspect` print an object. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** The function that Node hands to that method. */
export type Inspect = (value: unknown, options: object) => string;
