import { isThenable } from '../core/promises.js';
import { classOf, isPlainObject, setOwn } from '../core/values.js';
import { type ModelField, modelOf } from '../model/model.js';
import type { ResolvedType } from '../model/resolved-type.js';
import { type StoredType, type TransformerClass, readTransformer } from '../model/transformer.js';
import type { Class } from '../types/type.js';

interface Output extends TransformerClass {
  readonly fields: ReadonlyMap<string, ModelField>;
  readonly exposed: readonly string[];
}

const outputs = new WeakMap<Class, Output>();

function outputOf(type: Class): Output {
  let output = outputs.get(type);
  if (!output) {
    const transformer = readTransformer(type, 'toPlain');
    const fields = modelOf(type).fields.map((field) => [field.property, field] as const);
    const exposed = [...transformer.properties].filter(([, property]) => property.isExposed).map(([key]) => key);
    outputs.set(type, (output = { ...transformer, fields: new Map(fields), exposed }));
  }
  return output;
}

const coercions = new Map<unknown, (value: never) => unknown>([
  [String, String],
  [Number, Number],
  [Boolean, Boolean],
  [Date, (value: string) => new Date(value)],
]);

/** What the owner of a value says of it. */
interface Expectation {
  readonly type?: ResolvedType | undefined;
  /** The result of its `@Type`. */
  readonly stored?: unknown;
}

function storedClass(stored: StoredType | undefined, bean: object, property: string): unknown {
  if (!stored || stored.options?.discriminator) return undefined;
  return stored.typeFunction?.({ newObject: {}, object: bean, property });
}

function writeBean(bean: Record<string, unknown>, type: Class, open: Set<object>): unknown {
  const { properties, excludesOthers, fields, exposed } = outputOf(type);
  const isUndeclared = properties.size === 0 && fields.size === 0 && !excludesOthers;
  if (isUndeclared && typeof bean.toJSON === 'function') return bean;
  const plain: Record<string, unknown> = {};
  for (const key of new Set([...(excludesOthers ? [] : Object.keys(bean)), ...exposed])) {
    const property = properties.get(key);
    const field = fields.get(key);
    if (property?.isExcluded || field?.options.writeOnly) continue;
    const held = bean[key];
    if (typeof held === 'function' && !property?.isExposed) continue;
    const value: unknown = typeof held === 'function' ? held.call(bean) : held;
    const transformed = property?.transform ? property.transform(value, bean) : value;
    const expectation = { type: field?.type, stored: storedClass(property?.type, bean, key) };
    setOwn(plain, field?.options.name ?? property?.name ?? key, write(transformed, expectation, open));
  }
  return plain;
}

function writeObject(value: object, { type, stored }: Expectation, open: Set<object>): unknown {
  const inside = { type: type?.kind === 'container' ? type.element.type : type, stored };
  const entries = (pairs: Iterable<[unknown, unknown]>, expectation: Expectation): object =>
    Object.fromEntries([...pairs].map(([key, item]) => [String(key), write(item, expectation, open)]));
  if (Array.isArray(value) || value instanceof Set) return [...value].map((item) => write(item, inside, open));
  if (value instanceof Map) return entries(value, inside);
  const declared = type?.kind === 'model' ? type.type : undefined;
  const own = isPlainObject(value) ? declared : classOf(value);
  if (!own)
    return 'toJSON' in value && typeof value.toJSON === 'function' ? value : entries(Object.entries(value), inside);
  const plain = writeBean(value as Record<string, unknown>, own, open);
  if (type?.kind === 'oneOf' && isPlainObject(plain)) {
    const variants = [...type.variants];
    const [tag] = variants.find(([, one]) => one === own) ?? variants.find(([, one]) => value instanceof one) ?? [];
    if (tag !== undefined && plain[type.property] === undefined) setOwn(plain, type.property, tag);
  }
  return plain;
}

function write(value: unknown, expectation: Expectation, open: Set<object>): unknown {
  if (value === undefined || value === null) return value;
  const isContainer = Array.isArray(value) || value instanceof Set || value instanceof Map;
  const coerce = isContainer ? undefined : coercions.get(expectation.stored);
  if (coerce) return coerce(value as never);
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value instanceof Date || ArrayBuffer.isView(value) || isThenable(value))
    return value;
  if (value instanceof File) return { name: value.name, type: value.type, size: value.size };
  if (open.has(value))
    throw new TypeError(`toPlain met a ${classOf(value).name} that contains itself. @Exclude one link.`);
  open.add(value);
  const plain = writeObject(value, expectation, open);
  open.delete(value);
  return plain;
}

/**
 * Gives what class-transformer's `instanceToPlain` gives, ready for `JSON.stringify`: with names as they are on the
 * wire, a `bigint` as text, a `Set` as an array and a `Map` as an object.
 */
export const toPlain = (value: unknown): unknown => write(value, {}, new Set());
