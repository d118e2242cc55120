import { getOrSet } from '../core/cache.js';
import { classOf, hasToJson, isDate, isIterable, isMap, isPlainObject, readProperty } from '../core/values.js';
import { isList } from './plan.js';
import { type WrittenClass, writtenClass } from './written-class.js';

/** An object that may have been copied, and the `wrapper` that holds it, as a lazy reference holds its entity. */
interface Original {
  readonly object: object;
  readonly wrapper?: object;
}

const mayHaveMembers = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !isDate(value) && !ArrayBuffer.isView(value);

function withWrapped(object: object): Original[] {
  const held = hasToJson(object) && !isList(object) ? Object.values(object).filter(mayHaveMembers) : [];
  return [{ object }, ...held.map((one) => ({ object: one, wrapper: object }))];
}

/** A member that the wrapper has itself did not come from what it holds. */
const mayGive = ({ wrapper }: Original, key: string): boolean =>
  !wrapper ||
  !(key in Object(Object.getPrototypeOf(wrapper)) || Object.prototype.propertyIsEnumerable.call(wrapper, key));

function elementsOf({ object, wrapper }: Original): unknown[] {
  if (isMap(object)) return [...object.values()];
  if (wrapper) return isList(object) ? [...object] : [];
  if (!isIterable(object)) return [object];
  try {
    return [...object];
  } catch {
    // An ORM's collection refuses if it is not loaded. Then it has no elements that could have been copied.
    return [];
  }
}

/**
 * The objects that one part of a `toJSON()` result was copied from. An ORM copies a whole graph into plain objects, and
 * only the originals still have the classes that hide fields. All elements of a list share theirs, since `toJSON` may
 * have sorted or filtered them.
 */
export class Originals {
  private readonly objects: ReadonlySet<object>;
  private readonly instances: readonly Original[];
  private readonly all: readonly Original[];
  private readonly classes = new Map<string, WrittenClass[]>();
  private readonly members = new Map<string, Originals>();
  private entries: Map<string, unknown[]> | undefined;
  private inside: Originals | undefined;

  constructor(values: readonly unknown[]) {
    this.objects = new Set(values.filter(mayHaveMembers));
    this.all = [...this.objects].flatMap(withWrapped);
    this.instances = this.all.filter(({ object }) => !isPlainObject(object) && !isList(object) && !isMap(object));
  }

  /** Whether a value is one of the originals itself, and no copy. */
  has(value: object): boolean {
    return this.objects.has(value);
  }

  /** The classes that say something of a key, each once. One that `toJSON` made up is not theirs to hide. */
  classesAt(key: string): readonly WrittenClass[] {
    return getOrSet(this.classes, key, () => {
      const classes = this.givers(key).flatMap((object) => {
        const own = writtenClass(classOf(object));
        return key in object || own.fieldAt(key) ? [own] : [];
      });
      return [...new Set(classes)];
    });
  }

  /** The originals of the member under a key. */
  at(key: string): Originals {
    return getOrSet(this.members, key, () => {
      const held = this.givers(key).map((object) => readProperty(object, key));
      return new Originals([...held, ...((this.entries ??= this.indexEntries()).get(key) ?? [])]);
    });
  }

  /** The originals of the elements of a list. */
  elements(): Originals {
    return (this.inside ??= new Originals(this.all.flatMap(elementsOf)));
  }

  private givers(key: string): object[] {
    return this.instances.filter((one) => mayGive(one, key)).map(({ object }) => object);
  }

  /** A client may choose the keys of maps and plain objects, so they are gone through once, and not once for each key. */
  private indexEntries(): Map<string, unknown[]> {
    const index = new Map<string, unknown[]>();
    for (const { object } of this.all) {
      for (const [name, held] of isMap(object) ? object : isPlainObject(object) ? Object.entries(object) : []) {
        const key = String(name);
        if (mayHaveMembers(held)) getOrSet(index, key, () => []).push(held);
      }
    }
    return index;
  }
}
