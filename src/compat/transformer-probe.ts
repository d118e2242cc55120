import { Exclude, Expose, Transform, Type } from 'class-transformer';

// class-transformer does not export its store, and a bundler gives a deep import of it an empty second copy, in which
// every `@Exclude` would be lost. So this finds each map by watching a public decorator write to it.
//
// Node's own loader has only one copy. There the "imports" of package.json put class-transformer's storage.js in the
// place of this file, which spares `import 'bindwell'` the rest of that package.

/** Entries by class and by property, `undefined` standing for the class itself. */
export type Store = Map<unknown, Map<string | undefined, unknown>>;

function storeBehind(decorator: PropertyDecorator): Store | undefined {
  class Probe {}
  const { has } = Map.prototype;
  const asked: Store[] = [];
  const replaceHas = (value: typeof has): boolean => Reflect.set(Map.prototype, 'has', value);
  replaceHas(function (this: Store, key: unknown) {
    if (key === Probe) asked.push(this);
    return has.call(this, key);
  });
  try {
    decorator(Probe.prototype, 'probe');
  } finally {
    replaceHas(has);
  }
  return asked.find((store) => store.delete(Probe));
}

/** The part of class-transformer's own `defaultMetadataStorage` that bindwell uses. */
export const defaultMetadataStorage = {
  get _typeMetadatas() {
    return storeBehind(Type(() => String));
  },
  get _transformMetadatas() {
    return storeBehind(Transform(() => undefined));
  },
  get _exposeMetadatas() {
    return storeBehind(Expose());
  },
  get _excludeMetadatas() {
    return storeBehind(Exclude());
  },
};
