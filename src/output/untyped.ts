import { classOf, isPlainObject, setOwn } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import { type ResolvedType, elementType, modelType } from '../model/resolved-type.js';
import type { PrintContext } from '../types/definition.js';
import type { Class } from '../types/type.js';
import { type DeclaredTypes, NO_TYPES, Privacy, choiceFor, withType } from './privacy.js';
import { DEFAULT_CONTEXT, coercionFor, declaredSpellingOf, isList, keepsType } from './spelling.js';
import { type WrittenField, storedClass, writtenClass } from './written-class.js';

type Bean = Record<string, unknown>;

/** What is declared for the place of a value. */
interface Place {
  /** Every type that has a say in what is hidden. */
  readonly declared: DeclaredTypes;
  /** What the owner's own class says. */
  readonly type?: ResolvedType | undefined;
  readonly options?: FieldOptions | undefined;
  /** The result of its `@Type`. */
  readonly stored?: unknown;
  /** What `JSON.stringify` would give to a `toJSON` there. */
  readonly key?: string | number;
}

/** Whether an object says itself what its JSON is. */
export const hasToJson = (value: object): value is { toJSON(key: string): unknown } =>
  typeof (value as Bean).toJSON === 'function';

/** The error for a value that JSON cannot hold. */
export const cycleError = (value: object): TypeError =>
  new TypeError(`toPlain met a ${classOf(value).name} that contains itself. @Exclude one link.`);

const isOpaque = (value: object): boolean =>
  value instanceof Date || ArrayBuffer.isView(value) || value instanceof Promise;

function classToWrite(value: object, type: ResolvedType | undefined): Class | undefined {
  if (!isPlainObject(value)) return classOf(value);
  if (type?.kind === 'oneOf') return type.variants.get(choiceFor(value, type)!);
  return type?.kind === 'model' ? type.type : undefined;
}

/** Writes all that a value has, except for what is hidden. */
class UntypedWriter {
  private readonly open = new Set<object>();
  /**
   * class-transformer passes over the `toJSON` of a decorated class. Where `JSON.stringify` would have called it, it is
   * called, since it may be how that class keeps a secret.
   */
  private callsEveryToJson = false;

  constructor(private readonly context: PrintContext) {}

  write(value: unknown, place: Place): unknown {
    if (value === undefined || value === null) return value;
    const { type, options, stored } = place;
    const isCollection = typeof value === 'object' && (isList(value) || value instanceof Map);
    const coerce = isCollection || !stored ? undefined : coercionFor(stored);
    if (coerce) return coerce(value, this.context);
    if (type?.kind === 'value' && options && !(isCollection && type.definition.checkedAs)) {
      const spell = declaredSpellingOf(type, options);
      if (spell) return this.write(spell(value, this.context), { declared: place.declared });
    }
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || isOpaque(value)) return value;
    if (value instanceof File) return { name: value.name, type: value.type, size: value.size };
    if (this.open.has(value)) throw cycleError(value);
    this.open.add(value);
    const plain = isCollection ? this.collection(value, place) : this.object(value, place);
    this.open.delete(value);
    return plain;
  }

  /** Writes a value that would otherwise go straight to `JSON.stringify`. */
  writeForStringify(value: unknown, declared: DeclaredTypes): unknown {
    return this.callingEveryToJson(() => this.write(value, { declared }));
  }

  private callingEveryToJson(write: () => unknown): unknown {
    const before = this.callsEveryToJson;
    this.callsEveryToJson = true;
    const plain = write();
    this.callsEveryToJson = before;
    return plain;
  }

  private collection(value: Iterable<unknown>, place: Place): unknown {
    const { declared, type, options, stored } = place;
    const inside = declared.map(elementType);
    const write = (item: unknown, key: string | number): unknown =>
      this.write(item, { declared: inside, type: elementType(type), options, stored, key });
    if (!(value instanceof Map)) return [...value].map(write);
    return Object.fromEntries(Array.from(value, ([key, item]) => [String(key), write(item, String(key))]));
  }

  private object(value: object, place: Place): unknown {
    const { type, key = '' } = place;
    const own = classToWrite(value, type);
    if (hasToJson(value) && (!own || writtenClass(own).isUndeclared)) return this.ownJson(value, place.declared, key);
    if (hasToJson(value) && this.callsEveryToJson)
      return this.ownJson(value, withType(place.declared, modelType(own!)), key);
    const plain = own ? this.bean(value as Bean, own, place) : this.entries(value as Bean, place);
    if (own && type?.kind === 'oneOf' && plain[type.property] === undefined) {
      const choice = choiceFor(value, type);
      if (choice !== undefined) setOwn(plain, type.property, choice);
    }
    return plain;
  }

  /** What `toJSON` gives may hold objects with hidden fields, so it cannot be left to `JSON.stringify`. */
  private ownJson(value: { toJSON(key: string): unknown }, declared: DeclaredTypes, key: string | number): unknown {
    const json = value.toJSON(String(key));
    if (typeof json !== 'object' || json === null) return value;
    const mayRecur = json === value || (isPlainObject(json) && hasToJson(json));
    if (!mayRecur) return this.writeForStringify(json, declared);
    return this.callingEveryToJson(() => this.entries(json as Bean, { declared }));
  }

  private entries(value: Bean, place: Place): Bean {
    const { declared, options, stored } = place;
    const privacy = new Privacy(value, declared);
    const type = place.type?.kind === 'container' ? place.type.element.type : undefined;
    const plain: Bean = {};
    for (const key of Object.keys(value)) {
      if (privacy.hides(key) || (key === 'toJSON' && hasToJson(value))) continue;
      setOwn(plain, key, this.write(value[key], { declared: privacy.typesAt(key), type, options, stored, key }));
    }
    return plain;
  }

  private bean(bean: Bean, type: Class, { declared }: Place): Bean {
    const { excludesOthers, fields, exposed } = writtenClass(type);
    const privacy = new Privacy(bean, declared);
    const keys = excludesOthers ? [] : Object.keys(bean);
    const plain: Bean = {};
    for (const key of exposed.length > 0 ? new Set([...keys, ...exposed]) : keys) {
      if (privacy.hides(key)) continue;
      const field = fields.get(key);
      const member = bean[key];
      if (typeof member === 'function' && !field?.transformer?.isExposed) continue;
      const held: unknown = typeof member === 'function' ? member.call(bean) : member;
      const types = typeof held === 'object' || field?.transformer?.transform ? privacy.typesAt(key) : NO_TYPES;
      const written = field ? this.field(held, bean, field, types) : this.write(held, { declared: types, key });
      setOwn(plain, field?.name ?? key, written);
    }
    return plain;
  }

  private field(held: unknown, bean: Bean, field: WrittenField, declared: DeclaredTypes): unknown {
    const transform = field.transformer?.transform;
    const value = transform ? transform(held, bean) : held;
    const options = keepsType(held, value) ? field.options : undefined;
    const { type } = field;
    return this.write(value, {
      declared: withType(declared, type),
      type,
      options,
      stored: storedClass(field, bean),
      key: field.name,
    });
  }
}

/** Writes all that a value has, except for what its classes or the `declared` types hide. */
export const writeUntyped = (value: unknown, declared = NO_TYPES, context = DEFAULT_CONTEXT): unknown =>
  new UntypedWriter(context).write(value, { declared });

/** `writeUntyped` for what a `toJSON` gives: the `toJSON` of every object in it is called. */
export const writeForStringify = (value: unknown, declared: DeclaredTypes): unknown =>
  new UntypedWriter(DEFAULT_CONTEXT).writeForStringify(value, declared);
