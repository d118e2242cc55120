import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { PrintContext } from '../types/definition.js';
import type { Infer, TypeLike } from '../types/type.js';
import { jsonWriter } from './json-writers.js';
import type { Assertable, Plain, Written } from './plain-type.js';
import { outputPlan } from './planner.js';
import { NO_TYPES } from './privacy.js';
import { DEFAULT_CONTEXT } from './spelling.js';
import { TypedWriter } from './writer.js';
import { writeUntyped } from './untyped.js';
import { isPlainObject } from '../core/values.js';

/** How a response is written. */
export interface WriteOptions {
  /** `'omit'` leaves out each member of an object or a map that is `null`. A list keeps its nulls. The default is `'keep'`. */
  readonly nulls?: 'omit' | 'keep' | undefined;
}

/** Whether `nulls` asks to leave them out. Throws for a value that the option does not have. */
export function omitsNulls({ nulls = 'keep' }: WriteOptions): boolean {
  if (nulls === 'omit' || nulls === 'keep') return nulls === 'omit';
  throw new TypeError(`The option nulls is 'omit' or 'keep', not ${String(nulls)}.`);
}

/** `map` and its like pass an index or a key after the value, and then the collection. */
const isTypeGiven = (type: unknown): boolean => Object(type) === type;

function omits(caller: string, type: unknown, options: WriteOptions | undefined): boolean {
  if (!options || (type !== undefined && !isTypeGiven(type))) return false;
  refuseUnknownOptions(caller, options, ['nulls']);
  return omitsNulls(options);
}

function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, one]) => (one === null ? [] : [[key, withoutNulls(one)]])),
  );
}

/** Gives the fields that `type` declares, at every depth, of an instance, an entity or a row. It is ready for JSON. */
export function toPlain<V, T extends TypeLike, Nulls extends WriteOptions['nulls'] = 'keep', Wanted = unknown>(
  value: V,
  type: T,
  options?: { readonly nulls?: Nulls },
): Assertable<Written<V, Plain<Infer<T>, Nulls>>, Wanted>;
/** Gives the fields that `type` declares, or with no type all that the value has and does not hide. */
export function toPlain(value: unknown, type: TypeLike | undefined, options?: WriteOptions): unknown;
/**
 * Gives all that a value has and does not hide, ready for JSON: with names as they are on the wire, a `bigint` as text,
 * a `Set` as an array and a `Map` as an object.
 */
export function toPlain(value: unknown): unknown;
export function toPlain(value: unknown, type?: unknown, options?: WriteOptions): unknown {
  const plain = isTypeGiven(type)
    ? new TypedWriter(DEFAULT_CONTEXT).write(value, outputPlan(type, 'toPlain'), NO_TYPES)
    : writeUntyped(value);
  return omits('toPlain', type, options) ? withoutNulls(plain) : plain;
}

/** `toJson`, with what a type's `print` is to get. */
export function writeJson(value: unknown, type: unknown, context: PrintContext, omit: boolean): string {
  const json = isTypeGiven(type)
    ? jsonWriter(outputPlan(type, 'toJson'))(value, context, 0)
    : JSON.stringify(writeUntyped(value, NO_TYPES, context));
  return omit ? JSON.stringify(withoutNulls(JSON.parse(json ?? 'null'))) : (json ?? 'null');
}

/** Gives the JSON text of the fields that `type` declares, at every depth, of an instance, an entity or a row. */
export function toJson(value: unknown, type: TypeLike | undefined, options?: WriteOptions): string;
/** Gives the JSON text of all that a value has and does not hide. */
export function toJson(value: unknown): string;
export function toJson(value: unknown, type?: unknown, options?: WriteOptions): string {
  return writeJson(value, type, DEFAULT_CONTEXT, omits('toJson', type, options));
}
