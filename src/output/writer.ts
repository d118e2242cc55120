import { classOf, isPlainObject, readProperty, setOwn } from '../core/values.js';
import { elementType } from '../model/resolved-type.js';
import type { PrintContext } from '../types/definition.js';
import type { FieldPlan, ListPlan, ObjectPlan, OutputPlan, ValuePlan } from './plan.js';
import { type DeclaredTypes, NO_TYPES, Privacy } from './privacy.js';
import { isList } from './spelling.js';
import { cycleError, hasToJson, writeUntyped } from './untyped.js';

type Bean = Record<string, unknown>;

/** No cycle is looked for above this depth, which few values reach. */
export const SHALLOW = 64;

const isIterable = (value: object): value is Iterable<unknown> => Symbol.iterator in value && !(value instanceof Map);

/** An object under a type that has no fields is written only if it has a text of its own, as an id or a decimal has. */
function writeScalar(value: object, { scalar: where, advice }: ValuePlan): unknown {
  if (value instanceof Date || ArrayBuffer.isView(value)) return value;
  if (value instanceof File) return writeUntyped(value);
  const json = hasToJson(value) ? value.toJSON('') : value;
  if (typeof json !== 'object' || json === null) return writeUntyped(json);
  const { name } = classOf(value);
  throw new TypeError(
    `${where} holds an object (${name}), but ${advice ?? 'its type has no fields. Declare it with a class.'}`,
  );
}

/** Writes what a plan declares, and nothing else. */
export class TypedWriter {
  private depth = 0;
  private open: Map<ObjectPlan | ListPlan, Set<object>> | undefined = undefined;

  constructor(private readonly context: PrintContext) {}

  /** `declared` is what the classes of the value's owners say of it, beside the plan. */
  write(value: unknown, plan: OutputPlan, declared: DeclaredTypes): unknown {
    if (value === undefined || value === null) return value;
    if (plan.kind === 'value') return this.value(value, plan, declared);
    // A relation that has not been loaded holds its key.
    if (typeof value !== 'object' || value instanceof Date) return writeUntyped(value);
    if (value instanceof Promise) throw new TypeError('toPlain met a promise where a value should be. Await it first.');
    if (plan.kind === 'choice') return this.write(value, plan.choose(value), declared);
    const open = ++this.depth > SHALLOW ? this.enter(value, plan) : undefined;
    const plain = plan.kind === 'list' ? this.list(value, plan, declared) : this.objectOrMany(value, plan, declared);
    open?.delete(value);
    this.depth--;
    return plain;
  }

  /** One field of an object. `held` is what the object has under its property. */
  field(held: unknown, owner: object, field: FieldPlan, declared: DeclaredTypes): unknown {
    const { plan, property, compute, refine } = field;
    let value = held;
    if (typeof held === 'function') value = compute ? held.call(owner) : undefined;
    else if (held === undefined && compute && !(property in owner)) value = compute(owner);
    if (!refine || (value === undefined && !(property in owner))) return this.write(value, plan, declared);
    return this.write(...refine(value, owner), declared);
  }

  /** The same object may come again under another plan, as an author does in the summary of each of her books. */
  private enter(value: object, plan: ObjectPlan | ListPlan): Set<object> {
    const open = (this.open ??= new Map()).get(plan) ?? this.open.set(plan, new Set()).get(plan)!;
    if (open.has(value)) throw cycleError(value);
    return open.add(value);
  }

  private value(value: NonNullable<unknown>, plan: ValuePlan, declared: DeclaredTypes): unknown {
    const { spell, scalar } = plan;
    if (scalar !== undefined && isList(value)) return this.write(value, { kind: 'list', element: plan }, declared);
    if (scalar !== undefined && value instanceof Map) return this.map(value, plan, declared);
    const spelled = spell ? spell(value, this.context) : value;
    if (typeof spelled === 'bigint') return String(spelled);
    if (typeof spelled !== 'object' || spelled === null) return typeof spelled === 'function' ? undefined : spelled;
    return scalar === undefined ? writeUntyped(spelled, declared, this.context) : writeScalar(spelled, plan);
  }

  private list(value: object, plan: ListPlan, declared: DeclaredTypes): unknown {
    const { element, leading } = plan;
    if (!isIterable(value)) return this.write(value, element, declared);
    const inside = declared.map(elementType);
    return [...value]
      .slice(0, plan.isClosed ? leading?.length : undefined)
      .map((item, index) => this.write(item, leading?.[index] ?? element, inside));
  }

  private map(value: Map<unknown, unknown>, element: OutputPlan, declared: DeclaredTypes): Bean {
    const inside = declared.map(elementType);
    const plain: Bean = {};
    for (const [key, item] of value) put(plain, String(key), this.write(item, element, inside));
    return plain;
  }

  /** `@Type` names a class for one object and for a collection of them alike. */
  private objectOrMany(value: object, plan: ObjectPlan, declared: DeclaredTypes): unknown {
    if (value instanceof Map) return this.map(value, plan.rest ?? plan, declared);
    if (isList(value)) return this.list(value, { kind: 'list', element: plan.rest ?? plan }, declared);
    return this.object(value as Bean, plan, declared);
  }

  private object(value: Bean, plan: ObjectPlan, declared: DeclaredTypes): Bean {
    const { type, rest, tag } = plan;
    const fields = plan.fields();
    const isExact = declared.length === 0 && (classOf(value) === type || isPlainObject(value));
    const privacy = isExact ? undefined : new Privacy(value, declared);
    const mayUseJson = hasToJson(value) && !(type && value instanceof type);
    let json: object | undefined;
    const plain: Bean = {};
    for (const field of fields) {
      const { property } = field;
      if (privacy?.hides(property)) continue;
      // Some ORMs keep an entity's data where only its toJSON finds it.
      const owner: object = mayUseJson && !(property in value) ? (json ??= Object(value.toJSON(''))) : value;
      const held = readProperty(owner, property);
      const isLeaf = typeof held !== 'object' && typeof held !== 'function' && !field.refine && !field.compute;
      const types = privacy && !isLeaf ? privacy.typesAt(property) : NO_TYPES;
      put(plain, field.name, this.field(held, owner, field, types));
    }
    if (rest) {
      for (const [key, item] of Object.entries(mayUseJson ? Object(value.toJSON('')) : value)) {
        if (privacy?.hides(key) || fields.some(({ property }) => property === key)) continue;
        put(plain, key, this.write(item, rest, privacy?.typesAt(key) ?? NO_TYPES));
      }
    }
    if (tag && !Object.hasOwn(plain, tag[0])) setOwn(plain, ...tag);
    return plain;
  }
}

/** A function is never data, and under the key `toJSON` it would decide what is sent. */
function put(plain: Bean, key: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') setOwn(plain, key, value);
}

/** What an object has for a field: its property, or else that of its `toJSON()`. */
export function memberOf(value: object, property: string): unknown {
  return readProperty(hasToJson(value) && !(property in value) ? Object(value.toJSON('')) : value, property);
}
