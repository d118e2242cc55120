import { Exclude, Expose, Transform, Type } from 'class-transformer';
// @ts-expect-error The package ships no types at this path.
import storage from 'class-transformer/cjs/storage.js';
import { DeclarationError } from '../core/declaration-error.js';

type ByClass = Map<unknown, Map<string | undefined, unknown>>;

const probes = {
  _typeMetadatas: () => Type(() => String),
  _transformMetadatas: () => Transform(() => undefined),
  _exposeMetadatas: () => Expose(),
  _excludeMetadatas: () => Exclude(),
};

export type StoreName = keyof typeof probes;

/** The map that `write` first asks about `key`. */
function mapAskedFor(key: unknown, write: () => void): ByClass | undefined {
  const { has } = Map.prototype;
  const asked: ByClass[] = [];
  const replaceHas = (value: typeof has): boolean => Reflect.set(Map.prototype, 'has', value);
  replaceHas(function (this: ByClass, candidate: unknown) {
    if (candidate === key) asked.push(this);
    return has.call(this, candidate);
  });
  try {
    write();
  } finally {
    replaceHas(has);
  }
  return asked.find((map) => map.has(key));
}

/**
 * class-transformer does not export its store. A bundler may give the deep import an empty second copy, in which every
 * `@Exclude` would be lost, so a public decorator proves which map is live, and shows the way to it if that one is not.
 */
function findLive(name: StoreName): ByClass {
  class Probe {}
  const write = (): void => probes[name]()(Probe.prototype, 'probe');
  const imported: ByClass | undefined = storage?.defaultMetadataStorage?.[name];
  write();
  const live = imported?.has(Probe) ? imported : mapAskedFor(Probe, write);
  if (!live) throw new DeclarationError('The metadata of class-transformer cannot be read. Use class-transformer 0.5.');
  live.delete(Probe);
  return live;
}

const found = new Map<StoreName, ByClass>();

function liveStore(name: StoreName): ByClass {
  return found.get(name) ?? found.set(name, findLive(name)).get(name)!;
}

/** Adds an entry to one of class-transformer's stores, as its decorator would. */
export function store(name: StoreName, type: unknown, property: string, entry: unknown): void {
  const live = liveStore(name);
  live.set(type, (live.get(type) ?? new Map()).set(property, entry));
}

/** What one class itself has in one of class-transformer's stores, by property; `undefined` is the class. */
export function storedFor<T>(name: StoreName, type: unknown): ReadonlyMap<string | undefined, T> {
  // @Type throws until reflect-metadata is loaded, so nothing can be stored yet.
  if (name === '_typeMetadatas' && !('getMetadata' in Reflect)) return new Map();
  return (liveStore(name).get(type) ?? new Map()) as Map<string | undefined, T>;
}
