import type { Cursor } from './cursor.js';

/** Gives the thing that a name in a definition refers to. */
export type Lookup<T> = (name: Cursor) => T;

const MAX_CHAIN = 64;

/** Makes each named thing of a section once, when it is first asked for, and refuses one that needs itself. */
export function registry<T>(section: Cursor, noun: string, make: (name: string, at: Cursor) => T): Lookup<T> {
  const defined = new Map(section.entries());
  const made = new Map<string, T>();
  const open = new Set<string>();
  return (reference) => {
    const name = reference.text();
    const at = defined.get(name) ?? reference.fail(`there is no ${noun} "${name}".`);
    if (made.has(name)) return made.get(name)!;
    if (open.has(name) || open.size > MAX_CHAIN) {
      reference.fail(`makes a cycle through the ${noun} "${name}", or too long a chain.`);
    }
    open.add(name);
    const thing = at.attempt(() => make(name, at));
    open.delete(name);
    made.set(name, thing);
    return thing;
  };
}
