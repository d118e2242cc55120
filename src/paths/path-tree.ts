import { getOrSet } from '../core/cache.js';
import { type Step, keyOf } from './property-path.js';

/** Many paths, among which a search costs the length of a path, whatever their number. */
export class PathTree {
  readonly #branches = new Map<string | number, PathTree>();
  #isEnd = false;

  static of(owners: readonly { readonly steps: readonly Step[] }[]): PathTree {
    const root = new PathTree();
    for (const { steps } of owners) {
      let tree = root;
      for (const step of steps) tree = getOrSet(tree.#branches, keyOf(step), () => new PathTree());
      tree.#isEnd = true;
    }
    return root;
  }

  /** Whether `steps` is at or under one of the paths that have `shortest` steps or more. */
  hasStartOf(steps: readonly Step[], shortest = 0, depth = 0): boolean {
    if (this.#isEnd && depth >= shortest) return true;
    const branch = depth < steps.length ? this.#branches.get(keyOf(steps[depth]!)) : undefined;
    return branch !== undefined && branch.hasStartOf(steps, shortest, depth + 1);
  }

  /** Whether one of the paths is at or under `steps`. */
  hasAtOrUnder(steps: readonly Step[], depth = 0): boolean {
    if (depth === steps.length) return this.#isEnd || this.#branches.size > 0;
    return this.#branches.get(keyOf(steps[depth]!))?.hasAtOrUnder(steps, depth + 1) ?? false;
  }
}
