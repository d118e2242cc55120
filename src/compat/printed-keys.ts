import { isBytes } from '../core/values.js';

// A lookup's `print` is written for what the lookup finds, but a stored row may hold only the key, and released programs
// write such rows. Nothing declares which of the two a value is, so `print` is first tried on a watched copy of it.

/**
 * Whether `print` was written for an entity, and not for the key that it is given: it reads a member that the key lacks,
 * or the raw bytes of a key such as MongoDB's.
 */
export function wantsEntity(print: (value: unknown) => unknown, key: unknown): boolean {
  let isMisread = false;
  const watched = new Proxy(Object(key) as object, {
    get(boxed, member) {
      if (member === Symbol.toPrimitive) return () => String(key);
      const found: unknown = Reflect.get(boxed, member);
      isMisread ||= typeof member === 'string' && (!(member in boxed) || isBytes(found));
      return typeof found === 'function' ? found.bind(key) : found;
    },
  });
  try {
    print(watched);
  } catch {
    // Unless a member was misread, `print` now gets the key itself, and what it throws then is not caught.
  }
  return isMisread;
}
