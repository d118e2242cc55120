/** Any function that a wrapper can stand in for. */
export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** What reflect-metadata adds to `Reflect`, if it is loaded. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
}

/** Copies what other libraries' decorators have recorded on a function or a class with reflect-metadata. */
export function copyReflectedMetadata(from: object, to: object): void {
  const reflect = Reflect as MetadataApi;
  for (const key of reflect.getOwnMetadataKeys?.(from) ?? []) {
    reflect.defineMetadata?.(key, reflect.getOwnMetadata?.(key, from), to);
  }
}

/** Gives `to` each own property of `from` that it does not have itself. */
export function copyMissingProperties(from: object, to: object): void {
  for (const key of Reflect.ownKeys(from)) {
    if (!Object.hasOwn(to, key)) Object.defineProperty(to, key, Object.getOwnPropertyDescriptor(from, key)!);
  }
}

/** Gives a wrapper what others keep on the function that it replaces, such as a framework's route and guards. */
export function withMetadataOf<F extends object>(replaced: object, wrapper: F): F {
  copyReflectedMetadata(replaced, wrapper);
  copyMissingProperties(replaced, wrapper);
  return wrapper;
}

/** Why a function, or a class, stands in for another: to check its calls, or to warn that nothing does. */
export type WrapperRole = 'checks' | 'warns';

const wrappers = new WeakMap<object, { readonly original: object; readonly role: WrapperRole | undefined }>();

/** Gives a wrapper the name and the length of what it wraps, and remembers the two. */
export function registerWrapper<F extends object>(
  wrapper: F,
  original: { name: string; length: number },
  role?: WrapperRole,
): F {
  wrappers.set(wrapper, { original, role });
  return Object.defineProperties(wrapper, { name: { value: original.name }, length: { value: original.length } });
}

/** The role of a wrapper, or `undefined` for anything else. */
export const roleOf = (fn: unknown): WrapperRole | undefined => wrappers.get(fn as object)?.role;

/** The function that a wrapper stands for. */
export const unwrapped = (fn: object): object => (wrappers.has(fn) ? unwrapped(wrappers.get(fn)!.original) : fn);
