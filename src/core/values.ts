/** An object made by a literal, by `JSON.parse` or with no prototype, in any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, 'isPrototypeOf');
}

/** Whether a value is a built-in object of another realm, as what Node itself makes is under Jest. */
const isForeign = (value: unknown, tag: string): boolean =>
  typeof value === 'object' && !(value instanceof Object) && Object.prototype.toString.call(value) === tag;

/** Whether a value is a `Date`, in any realm. */
export const isDate = (value: unknown): value is Date => value instanceof Date || isForeign(value, '[object Date]');

/** Whether a value is a `Set`, in any realm. */
export const isSet = (value: unknown): value is Set<unknown> =>
  value instanceof Set || isForeign(value, '[object Set]');

/** Whether a value is a `Map`, in any realm. */
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || isForeign(value, '[object Map]');

/** Whether a value is a `RegExp`, in any realm. */
export const isRegExp = (value: unknown): value is RegExp =>
  value instanceof RegExp || isForeign(value, '[object RegExp]');

/** Whether a value is a `Uint8Array` or a `Buffer`, in any realm. */
export const isBytes = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array || isForeign(value, '[object Uint8Array]');

/** Whether a value is an object that `for…of` can go through. */
export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && typeof (value as Iterable<unknown> | null)?.[Symbol.iterator] === 'function';

/** Whether a value is text with nothing but white space in it. */
export const isBlank = (value: unknown): boolean => typeof value === 'string' && value.trim() === '';

/** Sets an own property, so that the key `__proto__` is data like any other. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key in Object.prototype) {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    target[key] = value;
  }
}

/** Reads a property, but never what every object inherits, such as `toString` or `constructor`. */
export function readProperty(source: object, key: string): unknown {
  if (key in Object.prototype && !Object.hasOwn(source, key)) return undefined;
  return (source as Record<string, unknown>)[key];
}

/** The descriptor that decides how a property is read and written, which may be a prototype's. */
export function findDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let owner: object | null = object; owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** The class that made an object, whatever its own `constructor` property says. */
export const classOf = (bean: object): abstract new (...args: never[]) => object =>
  Object.getPrototypeOf(bean)?.constructor ?? Object;

/** Spring's default object name: `UserForm` is `userForm`, and `URLList` stays as it is. */
export const decapitalize = (name: string): string =>
  /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
