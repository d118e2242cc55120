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
