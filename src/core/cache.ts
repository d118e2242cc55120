/** The value under a key of a `Map` or a `WeakMap`, which is made if the key has none yet. */
export function getOrSet<K, V>(
  map: { get(key: K): V | undefined; has(key: K): boolean; set(key: K, value: V): unknown },
  key: K,
  make: (key: K) => NoInfer<V>,
): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = make(key)));
  return value as V;
}

/** Remembers a function's result for each object, without keeping the object alive. */
export function memoize<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => known.get(key) ?? getOrSet(known, key, make);
}

/** A small cache that forgets what was used longest ago. Keys are compared, so they need no spelling as text. */
export class RecentlyUsed<K, V> {
  private readonly entries: (readonly [K, V])[] = [];

  constructor(
    private readonly capacity: number,
    private readonly isSame: (a: K, b: K) => boolean,
  ) {}

  get(key: K): V | undefined {
    const { entries } = this;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index]!;
      if (!this.isSame(entry[0], key)) continue;
      if (index > 0) entries.copyWithin(1, 0, index)[0] = entry;
      return entry[1];
    }
    return undefined;
  }

  set(key: K, value: V): V {
    if (this.entries.unshift([key, value]) > this.capacity) this.entries.pop();
    return value;
  }
}

/** Makes something when it is first asked for, and only then. */
export function lazy<T>(make: () => T): () => T {
  let made: T;
  let isMade = false;
  return () => {
    if (!isMade) made = make();
    isMade = true;
    return made;
  };
}
