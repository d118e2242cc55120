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
