/** An object that is read or written by the names of its members. */
export type Members = Record<string, unknown>;

/** Whether a value is an object, and not a function or `null`. */
export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Whether a value is `undefined` or `null`. */
export const isNullish = (value: unknown): value is null | undefined => value === undefined || value === null;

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

/** Whether a value is an array, a `Set` or a `Map`. */
export const isCollection = (value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> =>
  Array.isArray(value) || value instanceof Set || value instanceof Map;

/** Whether an object says itself what its JSON is. */
export const hasToJson = (value: object): value is { toJSON(key?: string): unknown } =>
  typeof (value as Members).toJSON === 'function';

/** Whether assigning to a property works, given its descriptor if it has one. */
export const isAssignable = (object: object, descriptor: PropertyDescriptor | undefined): boolean =>
  descriptor ? descriptor.writable === true || descriptor.set !== undefined : Object.isExtensible(object);

/** Some things, and all that `next` leads to from them, each once. */
export function reachable<T>(starts: Iterable<T>, next: (from: T) => Iterable<T>): T[] {
  const reached = new Set(starts);
  for (const one of reached) for (const other of next(one)) reached.add(other);
  return [...reached];
}

/** The members of an object that have one of some names, and a value. */
export const pick = <T extends object>(from: T, names: readonly string[]): Partial<T> =>
  Object.fromEntries(
    Object.entries(from).filter(([name, value]) => names.includes(name) && value !== undefined),
  ) as Partial<T>;

/** Whether a value can be gone through only once, as a generator can. Reading it would use it up. */
export const isIterator = (value: object): boolean => typeof (value as Iterator<unknown>).next === 'function';

/** Whether a value can be read as named members. */
export const hasMembers = (sent: unknown): sent is Members =>
  typeof sent === 'object' &&
  sent !== null &&
  (sent.constructor === Object ||
    !(sent instanceof Date || sent instanceof Blob || sent instanceof Set || sent instanceof Map)) &&
  !Array.isArray(sent);
