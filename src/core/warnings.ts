/** Tells the programmer of something that is probably a mistake. */
export function warn(message: string): void {
  if (typeof process !== 'undefined' && typeof process.emitWarning === 'function') {
    process.emitWarning(message, 'BindwellWarning');
  } else {
    console.warn(message);
  }
}

const said = new WeakMap<object, Set<string>>();

/** Warns, unless the same was said of `subject` before. */
export function warnOnce(subject: object, message: string): void {
  const messages = said.get(subject) ?? new Set();
  if (messages.has(message)) return;
  said.set(subject, messages.add(message));
  warn(message);
}

const lastHidden = new WeakMap<object, string>();

/**
 * Logs what the user's code threw on a request that is refused for other errors, where the 400 would hide it.
 * `thrower` is the rule, getter or validator. While it keeps throwing the same error, that is logged once.
 */
export function warnOfHiddenError(thrower: object, where: string, error: unknown): void {
  const { message, stack } = Object(error) as Partial<Error>;
  const text = message ?? (Object(error) === error ? 'an object that is no Error' : String(error));
  if (lastHidden.get(thrower) === text) return;
  lastHidden.set(thrower, text);
  const trace = stack?.includes(text) ? stack : text;
  warn(
    `${where} threw on a value that has other errors, so only those are reported. Let it allow for invalid input. ${trace}`,
  );
}
