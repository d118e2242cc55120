import { classOf, isPlainObject } from '../core/values.js';
import { modelOf } from '../model/model.js';

/** V8 hashes longer text by its length alone. */
const MAX_HASHED = 16_000;

/** Text up to this length is its own key. */
const MAX_KEY = 128;

/** Data that is nested more deeply than this may have a cycle. */
export const MAX_TREE_DEPTH = 100;

/** An object whose key is being made from those of its contents. */
interface Frame {
  readonly owner: object;
  readonly contents: readonly unknown[];
  readonly keys: string[];
}

function hasOnlyDataFields(instance: object): boolean {
  const { fields } = modelOf(classOf(instance));
  return fields.length > 0 && fields.every(({ isAccessor }) => !isAccessor);
}

/** What makes an object's value: its elements, or else its names and values in turn. */
export function contentsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof Set) return [...value];
  if (value instanceof Uint8Array) return [value.join()];
  const contents: unknown[] = [];
  const add = (item: unknown, name: unknown): void => {
    if (item !== undefined) contents.push(name, item);
  };
  if (value instanceof Map) {
    value.forEach(add);
    return contents;
  }
  const names = Object.keys(value);
  for (const name of names) add((value as Record<string, unknown>)[name], name);
  // An instance that shows and declares no fields, such as a File, keeps its state elsewhere and equals only itself.
  return names.length > 0 || isPlainObject(value) || hasOnlyDataFields(value) ? contents : undefined;
}

/** The keys of an object's contents, in an order that equal objects share. */
function joined({ owner, keys }: Frame): string {
  if (keys.length < 2) return keys[0] ?? '';
  if (Array.isArray(owner)) return keys.join();
  if (owner instanceof Set) return keys.toSorted().join();
  if (keys.length === 2) return `${keys[0]}:${keys[1]}`;
  const pairs: string[] = [];
  for (let index = 0; index < keys.length; index += 2) pairs.push(`${keys[index]}:${keys[index + 1]}`);
  return pairs.toSorted().join();
}

/**
 * Gives each value a short text that it shares with the values equal to it, in linear time.
 * Only such text goes into a hash table: a client can choose numbers and `bigint`s whose hashes all collide.
 */
export class ValueKeys {
  private byIdentity: Map<unknown, string> | undefined;
  private byText: Map<string, string> | undefined;

  keyOf(value: unknown): string {
    const known = this.knownKey(value);
    if (known !== undefined) return known;
    // A stack of its own, so that no depth overflows the call stack.
    const open: Frame[] = [{ owner: this, contents: [value], keys: [] }];
    for (;;) {
      const frame = open[open.length - 1]!;
      const { contents, keys } = frame;
      if (keys.length < contents.length) {
        const item = contents[keys.length];
        const key = this.knownKey(item) ?? this.enter(item as object, open);
        if (key !== undefined) keys.push(key);
        continue;
      }
      open.pop();
      if (open.length === 0) return keys[0]!;
      open[open.length - 1]!.keys.push(this.leave(frame));
    }
  }

  private knownKey(value: unknown): string | undefined {
    if (typeof value === 'string') return this.shorten(`"${value.length}"${value}`);
    if (typeof value === 'bigint') return this.shorten(`b${value.toString(16)}`);
    if (typeof value === 'number') return `n${value}`;
    return typeof value === 'object' && value !== null ? this.byIdentity?.get(value) : this.identityKey(value);
  }

  private identityKey(value: unknown): string {
    this.byIdentity ??= new Map();
    let key = this.byIdentity.get(value);
    if (key === undefined) this.byIdentity.set(value, (key = `@${this.byIdentity.size}`));
    return key;
  }

  /** Opens a frame for an object, or gives its key if it equals only itself. */
  private enter(owner: object, open: Frame[]): string | undefined {
    const contents = contentsOf(owner);
    if (!contents) return this.identityKey(owner);
    // From here on an object is known by its identity until its contents are done, which ends a cycle.
    if (open.length > MAX_TREE_DEPTH) this.identityKey(owner);
    open.push({ owner, contents, keys: [] });
    return undefined;
  }

  private leave(frame: Frame): string {
    const { owner } = frame;
    const text = `${this.classKey(owner)}(${joined(frame)})`;
    const key = this.shorten(text);
    // An object with a long text may be met again, and is not worth reading twice.
    if (text.length > MAX_KEY || this.byIdentity?.has(owner)) (this.byIdentity ??= new Map()).set(owner, key);
    return key;
  }

  private classKey(owner: object): string {
    const type: unknown = classOf(owner);
    if (type === Object) return 'o';
    return type === Array ? 'a' : this.identityKey(type);
  }

  private shorten(text: string): string {
    if (text.length <= MAX_KEY) return text;
    if (text.length > MAX_HASHED) {
      let pieces = '+';
      for (let at = 0; at < text.length; at += MAX_HASHED) pieces += this.numbered(text.slice(at, at + MAX_HASHED));
      return this.shorten(`${pieces};`);
    }
    return this.numbered(text);
  }

  private numbered(text: string): string {
    this.byText ??= new Map();
    let key = this.byText.get(text);
    if (key === undefined) this.byText.set(text, (key = `#${this.byText.size}`));
    return key;
  }
}
