import { getOrSet } from '../core/cache.js';
import { classOf, isDate, isIterable, isMap, isObject, isPlainObject, readProperty, setOwn } from '../core/values.js';
import { modelType } from '../model/resolved-type.js';
import type { PrintContext } from '../types/definition.js';
import type { Class } from '../types/type.js';
import type { Format } from './formats.js';
import { callToJson, toJsonOf } from './own-json.js';
import {
  ANY,
  type AnyOutput,
  type FieldOutput,
  type ListOutput,
  type ObjectOutput,
  type OutputPlan,
  type Tag,
  type ValueOutput,
  isList,
} from './plan.js';
import { keepsType, untypedFields } from './planner.js';
import {
  NOWHERE,
  type OutputPlace,
  Privacy,
  choiceFor,
  elementPlace,
  entryPlace,
  jsonPlace,
  withType,
} from './privacy.js';
import { writtenClass } from './written-class.js';

/** What `JSON.stringify` would pass to a `toJSON`. */
export type Key = string | number;

/** What a type's `print` gets, and how the whole is written. */
export interface WriteContext extends PrintContext {
  readonly omitsNulls: boolean;
}

/** The context where there is no request. */
export const DEFAULT_CONTEXT: WriteContext = { locale: 'en', timeZone: 'UTC', omitsNulls: false };

/** No cycle is looked for above this depth, which few values reach. */
export const SHALLOW = 64;

/** `JSON.rawJSON` came with Node 21. */
const { isRawJSON = () => false } = JSON as { isRawJSON?: (value: unknown) => boolean };

/** Whether an object is one value to `JSON.stringify`, and cannot have anything in it to hide. */
export const isLeafObject = (value: object): boolean =>
  (isDate(value) && value.toJSON === Date.prototype.toJSON) ||
  ArrayBuffer.isView(value) ||
  value instanceof String ||
  value instanceof Number ||
  value instanceof Boolean ||
  isRawJSON(value);

/** Whether an object has a value for a field. The id object of a database may answer with its own bytes, or with itself. */
function hasField(value: object, { property }: FieldOutput): boolean {
  const held = readProperty(value, property);
  return held !== undefined && held !== value && !ArrayBuffer.isView(held);
}

/** The class whose declarations apply to an object that is written with no type. */
function classToWrite(value: object, { type }: AnyOutput): Class | undefined {
  if (!isPlainObject(value)) return classOf(value);
  return type?.kind === 'oneOf' ? type.variants.get(choiceFor(value, type)!) : type?.type;
}

function tagOf(value: object, { type }: AnyOutput): Tag | undefined {
  const choice = type?.kind === 'oneOf' ? choiceFor(value, type) : undefined;
  return choice === undefined || type?.kind !== 'oneOf' ? undefined : [type.property, choice];
}

/** Writes a value by a plan, and leaves out what `Privacy` hides. This is the one definition of what is written. */
export class Writer<T> {
  private depth = 0;
  private open: Map<OutputPlan, Set<object>> | undefined = undefined;

  constructor(
    private readonly format: Format<T>,
    private readonly context: WriteContext,
  ) {}

  /** Writes any value. */
  write(value: unknown, plan: OutputPlan, place: OutputPlace, key: Key): T | undefined {
    if (!isObject(value)) {
      // Under a class, this is the key of a relation that has not been loaded.
      const isAsItIs = plan.kind !== 'value' || value === undefined || value === null;
      return isAsItIs ? this.primitive(value) : this.value(value, plan, place, key);
    }
    const open = ++this.depth > SHALLOW ? this.enter(value, plan) : undefined;
    const written = this.byPlan(value, plan, place, key);
    open?.delete(value);
    this.depth--;
    return written;
  }

  /** Writes one field. `held` is what `owner` has under its property. A function is data only if it computes the field. */
  field(held: unknown, owner: object, field: FieldOutput, place: OutputPlace): T | undefined {
    const { property, compute, refine, name } = field;
    let { plan } = field;
    let value = held;
    if (typeof held === 'function') value = compute ? held.call(owner) : undefined;
    else if (held === undefined && compute && !(property in owner)) value = compute(owner);
    if (refine) [value, plan] = refine(value, owner);
    return typeof value === 'function' ? undefined : this.write(value, plan, place, name);
  }

  private primitive(value: unknown): T | undefined {
    return this.format.leaf(typeof value === 'bigint' ? String(value) : value);
  }

  /** The same object may come again under another plan, as an author does in the summary of each of her books. */
  private enter(value: object, plan: OutputPlan): Set<object> {
    const open = getOrSet((this.open ??= new Map()), plan, () => new Set<object>());
    if (!open.has(value)) return open.add(value);
    throw new TypeError(
      `A ${classOf(value).name} that contains itself cannot be written. Hide one link with writeOnly, or use a type that leaves it out.`,
    );
  }

  private byPlan(value: object, plan: OutputPlan, place: OutputPlace, key: Key): T | undefined {
    if (plan.kind === 'any') return this.any(value, plan, place, key);
    if (plan.kind === 'value') return this.value(value, plan, place, key);
    if (plan.kind === 'list' && isIterable(value) && !isMap(value)) return this.list(value, plan, place);
    if (isLeafObject(value)) return this.format.leaf(value);
    if (value instanceof Promise) throw new TypeError('A promise cannot be written. Await it first.');
    if (plan.kind === 'choice') return this.byPlan(value, plan.choose(value), place, key);
    if (plan.kind === 'list') return this.byPlan(value, plan.element, place, key);
    return this.collection(value, plan.rest ?? plan, place) ?? this.declared(value, plan, place, key);
  }

  private value(held: unknown, plan: ValueOutput, place: OutputPlace, key: Key): T | undefined {
    const { fromStored, encode, scalar, advice } = plan;
    if (typeof held === 'object') {
      if (isRawJSON(held)) return this.format.leaf(held);
      const many = plan.takesCollections ? undefined : this.collection(held!, plan, place);
      if (many !== undefined) return many;
    }
    const isRead = fromStored && (typeof held === 'object' || (encode && typeof held === 'string'));
    const read = isRead ? fromStored(held, this.context.timeZone) : held;
    const value = encode ? encode(read, this.context) : read;
    if (!isObject(value)) return typeof value === 'function' ? undefined : this.primitive(value);
    if (scalar === undefined || isDate(value) || isLeafObject(value) || value instanceof File)
      return this.any(value, ANY, place, key);
    const toJSON = toJsonOf(value);
    const json = toJSON ? callToJson(value, toJSON, key) : value;
    if (!isObject(json) || isRawJSON(json)) return this.primitive(json);
    throw new TypeError(
      `${scalar} holds an object (${classOf(value).name}), but ${advice ?? 'its type has no fields. Declare it with a class.'}`,
    );
  }

  /** Writes an array, a `Set` or a `Map`, and gives `undefined` for anything else. */
  private collection(value: object, element: OutputPlan, place: OutputPlace): T | undefined {
    if (isList(value)) return this.list(value, { kind: 'list', element }, place);
    if (!isMap(value)) return undefined;
    const members: Record<string, T> = {};
    for (const [name, item] of value) {
      const key = String(name);
      if (typeof item !== 'function') this.put(members, key, this.write(item, element, entryPlace(place, key), key));
    }
    return this.format.object(members);
  }

  private list(value: Iterable<unknown>, { element, leading, isClosed }: ListOutput, place: OutputPlace): T {
    const items: readonly unknown[] = Array.isArray(value) ? value : [...value];
    const length = isClosed ? Math.min(items.length, leading?.length ?? 0) : items.length;
    const inside = length > 0 ? elementPlace(place) : place;
    return this.format.list(length, (index) => this.write(items[index], leading?.[index] ?? element, inside, index));
  }

  /** Writes the fields that a plan declares. */
  private declared(value: object, plan: ObjectOutput, place: OutputPlace, key: Key): T | undefined {
    const { type, rest } = plan;
    const fields = plan.fields();
    // Some ORMs keep an entity's data where only its toJSON finds it.
    const toJSON = type && value instanceof type ? undefined : toJsonOf(value);
    let json: unknown;
    const ownJson = (): object => Object((json ??= callToJson(value, toJSON!, key) ?? null));
    if (toJSON && !fields.some((field) => hasField(value, field))) {
      ownJson();
      // An id object stands for a relation that has not been loaded, and a collection of an ORM's own gives an array.
      if (!isObject(json)) return this.primitive(json);
      if (Array.isArray(json)) return this.collection(json, rest ?? plan, jsonPlace(value, place));
    }
    const isExact = place === NOWHERE && !toJSON && (classOf(value) === type || isPlainObject(value));
    const privacy = isExact ? undefined : new Privacy(value, place, toJSON !== undefined);
    const members: Record<string, T> = {};
    for (const field of fields) {
      const { property } = field;
      if (privacy?.hides(property)) continue;
      const owner = toJSON && !(property in value) ? ownJson() : value;
      const held = readProperty(owner, property);
      this.put(members, field.name, this.field(held, owner, field, placeOf(held, privacy, property, field)));
    }
    for (const [name, held] of rest ? Object.entries(toJSON ? ownJson() : value) : []) {
      if (typeof held === 'function' || privacy?.hides(name) || fields.some(({ property }) => property === name))
        continue;
      if (plan.restKeys?.every((pattern) => !pattern.test(name))) continue;
      this.put(members, name, this.write(held, rest!, placeOf(held, privacy, name), name));
    }
    return this.finish(members, plan.tag);
  }

  /** Writes all that an object has. */
  private any(value: object, plan: AnyOutput, place: OutputPlace, key: Key): T | undefined {
    const own = classToWrite(value, plan);
    if (isLeafObject(value) || value instanceof Promise) return this.format.leaf(value);
    if (own && value instanceof File)
      return this.any({ name: value.name, type: value.type, size: value.size }, ANY, NOWHERE, key);
    const toJSON = toJsonOf(value);
    // class-transformer passes over the toJSON of a decorated class, except where JSON.stringify would have called it.
    if (!toJSON || (own && !place.originals && writtenClass(own).hasDataInFields(value))) {
      return this.collection(value, plan.element ?? plan, place) ?? this.members(value, value, own, plan, place);
    }
    const json = callToJson(value, toJSON, key);
    if (!isObject(json))
      return json === undefined || json === null || typeof json === 'bigint'
        ? this.primitive(json)
        : this.format.leaf(value, json);
    const isFinal = json === value ? !isList(json) && !isMap(json) : isPlainObject(json) && !isRawJSON(json);
    if (isFinal) return this.members(value, json, own, plan, place, true);
    const inside = jsonPlace(value, own && !isIterable(value) ? withType(place, modelType(own)) : place);
    return this.collection(json, plan.element ?? plan, inside) ?? this.write(json, ANY, inside, key);
  }

  /** Writes every member of `data`, which is `value` itself or what its `toJSON()` gave. */
  private members(
    value: object,
    data: object,
    own: Class | undefined,
    plan: AnyOutput,
    place: OutputPlace,
    isJson = false,
  ): T {
    const written = own && writtenClass(own);
    const fields = own && untypedFields(own);
    const privacy = own || isJson || place !== NOWHERE ? new Privacy(value, place, isJson, data) : undefined;
    const rest = (isPlainObject(value) || isMap(value) ? plan.element : undefined) ?? ANY;
    const keys = Object.keys(data);
    const exposed = place.originals ? undefined : written?.exposed;
    const members: Record<string, T> = {};
    for (const key of exposed?.length ? new Set([...keys, ...exposed]) : keys) {
      const property = (isJson && written?.fieldAt(key)?.property) || key;
      if (privacy?.hides(property)) continue;
      const held = ((isJson && !Object.hasOwn(data, key) ? value : data) as Record<string, unknown>)[key];
      let field = fields?.get(property);
      // What toJSON has made of a field is not of the field's type any more.
      if (field && isJson && Object.hasOwn(data, key) && !keepsType(readProperty(value, property), held)) {
        field = { property, name: field.name, plan: ANY };
      }
      if (typeof held === 'function' && !field?.compute && (own || key === 'toJSON')) continue;
      const name = field?.name ?? (written && key in value ? written.nameOf(key) : key);
      // A declared field keeps its wire name against an undeclared property.
      const rival = field ? undefined : written?.fieldAt(name);
      if (rival && rival.property !== property && rival.property in data) continue;
      const at = placeOf(held, privacy, property, field);
      this.put(members, name, field ? this.field(held, value, field, at) : this.write(held, rest, at, key), true);
    }
    return this.finish(members, own && tagOf(value, plan));
  }

  private put(members: Record<string, unknown>, key: string, written: T | undefined, keepsUndefined = false): void {
    if (written === undefined ? keepsUndefined : !(this.context.omitsNulls && this.format.isNull(written))) {
      setOwn(members, key, written);
    }
  }

  private finish(members: Record<string, T | undefined>, tag: Tag | undefined): T {
    if (tag && readProperty(members, tag[0]) === undefined) setOwn(members, tag[0], this.format.leaf(tag[1]));
    return this.format.object(members);
  }
}

/** The place of a member. Working it out is spared where no object can come of the member. */
function placeOf(held: unknown, privacy: Privacy | undefined, key: string, field?: FieldOutput): OutputPlace {
  const mayBeObject = isObject(held) || field?.refine !== undefined || field?.compute !== undefined;
  return privacy && mayBeObject ? privacy.placeAt(key) : NOWHERE;
}
