import type { Limits } from '../../../core/limits.js';

/** What is wanted under a key: a file, text or JSON, anything at all, or nothing. */
export type Wanted = 'file' | 'text' | 'any' | undefined;

/** Says what a route's arguments want under a key. */
export type Takes = (path: readonly string[]) => Wanted;

/** How a route reads a form. */
export interface FormOptions {
  readonly limits: Limits;
  /** Where files are written. Without it they stay in memory. */
  readonly uploads?: { readonly directory: string } | undefined;
  readonly takes: Takes;
}

/** Whether an argument may hand the file itself to a handler. */
export const wantsFile = (wanted: Wanted): boolean => wanted === 'file' || wanted === 'any';

const mounted = new Set<WeakRef<Takes>>();
const unmounted = new FinalizationRegistry<WeakRef<Takes>>((route) => mounted.delete(route));

/**
 * Makes known what a route takes, for as long as `takes` lives. A `bind` cannot see those that come after it in a
 * request, so it also keeps the files that any other could want.
 */
export function announceUploads(takes: Takes): void {
  const route = new WeakRef(takes);
  mounted.add(route);
  unmounted.register(takes, route);
}

/** The most that any mounted route wants under a key. */
export function wantedByAnyRoute(path: readonly string[]): Wanted {
  let most: Wanted;
  for (const route of mounted) {
    const wanted = route.deref()?.(path);
    if (wantsFile(wanted)) return wanted;
    most ??= wanted;
  }
  return most;
}
