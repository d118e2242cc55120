import { DeclarationError } from '../../core/declaration-error.js';
import { type Store, defaultMetadataStorage } from '#transformer-storage';

/** Each of class-transformer's decorators has a store of its own. */
export type StoreName = keyof typeof defaultMetadataStorage;

const found: { [name in StoreName]?: Store } = {};

function storeNamed(name: StoreName): Store {
  const store = (found[name] ??= defaultMetadataStorage[name]);
  if (store) return store;
  throw new DeclarationError('The metadata of class-transformer cannot be read. Use class-transformer 0.5.');
}

/** Adds an entry to one of class-transformer's stores, as its decorator would. */
export function addEntry(name: StoreName, type: unknown, property: string, entry: unknown): void {
  const store = storeNamed(name);
  store.set(type, (store.get(type) ?? new Map()).set(property, entry));
}

/** What one class itself has in one of class-transformer's stores, by property; `undefined` is the class. */
export function storedFor<T>(name: StoreName, type: unknown): ReadonlyMap<string | undefined, T> {
  // @Type throws until reflect-metadata is loaded, so nothing can be stored yet.
  if (name === '_typeMetadatas' && !('getMetadata' in Reflect)) return new Map();
  return (storeNamed(name).get(type) ?? new Map()) as Map<string | undefined, T>;
}
