/** A seeded source of choices. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  function below(count) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((Math.imul(state, 0x2c1b3c6d) >>> 0) / 2 ** 32) * count);
  }
  const chance = (share) => below(1000) < share * 1000;
  const pick = (items) => items[below(items.length)];
  const upTo = (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index));
  const some = (items, share) => items.filter(() => chance(share));
  return { below, chance, pick, upTo, some };
}
