import { memoize } from '../core/cache.js';

// Rules on a stored object have always been able to use its getters and methods. But code that uses a `#private`
// member throws a TypeError on any object other than the real one, and nothing tells ahead which code that is.
// Falling back to the stored object may give an answer that is out of date, so the caller checks it after assigning.

/**
 * The property that a getter does nothing but give, as in `get name() { return this._name; }`. A draft shows the sent
 * value there too, since the object's other getters and methods read it there.
 */
export const backingKeyOf = /* @__PURE__ */ memoize((get: () => unknown): PropertyKey | undefined => {
  const keys = new Map<unknown, PropertyKey>();
  function tokenFor(_: object, key: PropertyKey): object {
    const token = {};
    keys.set(token, key);
    return token;
  }
  try {
    const given = get.call(new Proxy({}, { get: tokenFor }));
    return keys.size === 1 ? keys.get(given) : undefined;
  } catch {
    return undefined;
  }
});

/** Runs a getter or a method on a draft, and gives what `onStored` gives if it cannot run there. */
export function runOnDraft(onDraft: () => unknown, onStored: () => unknown): unknown {
  function fallBack(error: unknown): unknown {
    if (error instanceof TypeError) return onStored();
    throw error;
  }
  try {
    const answer = onDraft();
    return answer instanceof Promise ? answer.catch(fallBack) : answer;
  } catch (error) {
    return fallBack(error);
  }
}
