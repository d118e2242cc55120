/** Why a function, or a class, stands in for another: to check its calls, or to warn that nothing does. */
export type WrapperRole = 'checks' | 'warns';

const wrappers = new WeakMap<object, { readonly original: object; readonly role: WrapperRole | undefined }>();

/** Gives a wrapper the name and the length of what it wraps, and remembers the two. */
export function registerWrapper<F extends object>(
  wrapper: F,
  original: { name: string; length: number },
  role?: WrapperRole,
): F {
  wrappers.set(wrapper, { original, role });
  return Object.defineProperties(wrapper, { name: { value: original.name }, length: { value: original.length } });
}

/** The role of a wrapper, or `undefined` for anything else. */
export const roleOf = (fn: unknown): WrapperRole | undefined => wrappers.get(fn as object)?.role;

/** The function that a wrapper stands for. */
export const unwrapped = (fn: object): object => (wrappers.has(fn) ? unwrapped(wrappers.get(fn)!.original) : fn);
