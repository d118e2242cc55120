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
