import { getOrSet, memoize } from '../core/cache.js';
import { classOf, isBytes, isDate, isMap, isPlainObject, isSet } from '../core/values.js';
import { allDeclarations } from '../declarations/store.js';
import { modelOf } from '../model/model.js';
import type { ResolvedType } from '../model/resolved-type.js';
import { type TypeDefinition, printedBy } from '../types/definition.js';
import { ownText } from '../types/own-text.js';
import type { Class } from '../types/type.js';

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

/** Gives what a value is compared by. */
export type Comparable = (value: unknown) => unknown;

/** What stands for a type's values: the text that a type of your own prints, or a stored value as the type reads it. */
export function comparableFor(definition: TypeDefinition | undefined): Comparable | undefined {
  if (!definition?.print || definition.isBuiltIn) {
    const fromStored = definition?.fromStored;
    return fromStored && ((value) => fromStored(value, 'UTC'));
  }
  const context = { locale: 'en', timeZone: 'UTC' };
  return (value) => (value === undefined || value === null ? value : printedBy(definition, value, context));
}

/** What a type's values are compared by, if it is or holds a type of your own. */
function printedIn(type: ResolvedType | undefined): Comparable | undefined {
  if (type?.kind === 'value') return type.definition.fromStored ? undefined : comparableFor(type.definition);
  const element = type?.kind === 'container' ? printedIn(type.element.type) : undefined;
  if (!element) return undefined;
  return (value) => {
    if (Array.isArray(value)) return value.map(element);
    if (isSet(value)) return new Set([...value].map(element));
    if (!isMap(value) && !isPlainObject(value)) return value;
    return new Map((isMap(value) ? [...value] : Object.entries(value)).map(([key, item]) => [key, element(item)]));
  };
}

/** What the values of a class's field are compared by. */
export function comparableAt(type: Class, property: string): Comparable | undefined {
  const held = modelOf(type).fields.find((field) => field.property === property)?.type;
  return held?.kind === 'value' ? comparableFor(held.definition) : printedIn(held);
}

const printedFields = /* @__PURE__ */ memoize((type: Class) => {
  const fields = allDeclarations(type).length > 0 ? modelOf(type).fields : [];
  return new Map(fields.map((field) => [field.property, printedIn(field.type)]));
});

function hasOnlyDataFields(instance: object): boolean {
  const { fields } = modelOf(classOf(instance));
  return fields.length > 0 && fields.every(({ isAccessor }) => !isAccessor);
}

/** What makes an object's value: its elements, or else its names and values in turn. */
export function contentsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (isDate(value)) return [value.getTime()];
  if (isSet(value)) return [...value];
  if (isBytes(value)) return [value.join()];
  const contents: unknown[] = [];
  const add = (item: unknown, name: unknown): void => {
    if (item !== undefined) contents.push(name, item);
  };
  if (isMap(value)) {
    value.forEach(add);
    return contents;
  }
  const names = Object.keys(value);
  const printed = isPlainObject(value) ? undefined : printedFields(classOf(value));
  for (const name of names) {
    const item = (value as Record<string, unknown>)[name];
    add(printed?.get(name)?.(item) ?? item, name);
  }
  if (names.length > 0 || !printed || hasOnlyDataFields(value)) return contents;
  // An instance that shows no fields keeps its state elsewhere. A `URL` tells it as JSON, and a `File` equals only itself.
  const text = 'toJSON' in value ? ownText(value) : undefined;
  return text === undefined ? undefined : [text];
}

/** The keys of an object's contents, in an order that equal objects share. */
function joined({ owner, keys }: Frame): string {
  if (keys.length < 2) return keys[0] ?? '';
  if (Array.isArray(owner)) return keys.join();
  if (isSet(owner)) return keys.toSorted().join();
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
    const keys = (this.byIdentity ??= new Map());
    return getOrSet(keys, value, () => `@${keys.size}`);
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
    if (isPlainObject(owner)) return 'o';
    if (Array.isArray(owner)) return 'a';
    if (isDate(owner)) return 'd';
    if (isSet(owner)) return 's';
    return isMap(owner) ? 'm' : this.identityKey(classOf(owner));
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
    const keys = (this.byText ??= new Map());
    return getOrSet(keys, text, () => `#${keys.size}`);
  }
}
