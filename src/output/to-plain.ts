import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { Infer, TypeLike } from '../types/type.js';
import { PLAIN } from './formats.js';
import { jsonWriter } from './generate.js';
import type { Assertable, Plain, PlainResult } from './plain-type.js';
import { ANY, type OutputPlan } from './plan.js';
import { outputPlan } from './planner.js';
import { NOWHERE } from './privacy.js';
import { DEFAULT_CONTEXT, type WriteContext, Writer } from './writer.js';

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
const isTypeGiven = (type: unknown): type is object => Object(type) === type;

const planFor = (caller: string, type: unknown): OutputPlan => (isTypeGiven(type) ? outputPlan(type, caller) : ANY);

function contextFor(caller: string, type: unknown, options: WriteOptions | undefined): WriteContext {
  if (!options || (type !== undefined && !isTypeGiven(type))) return DEFAULT_CONTEXT;
  refuseUnknownOptions(caller, options, ['nulls']);
  return { ...DEFAULT_CONTEXT, omitsNulls: omitsNulls(options) };
}

/** Gives the fields that `type` declares, at every depth, of an instance, an entity or a row. It is ready for JSON. */
export function toPlain<V, T extends TypeLike, Nulls extends WriteOptions['nulls'] = 'keep', Asserted = unknown>(
  value: V,
  type: T,
  options?: { readonly nulls?: Nulls },
): Assertable<PlainResult<V, Plain<Infer<T>, Nulls>>, Asserted>;
/** Gives the fields that `type` declares, or with no type all that the value has and does not hide. */
export function toPlain(value: unknown, type: TypeLike | undefined, options?: WriteOptions): unknown;
/**
 * Gives all that a value has and does not hide, ready for JSON: with names as they are on the wire, a `bigint` as text,
 * a `Set` as an array and a `Map` as an object.
 */
export function toPlain(value: unknown): unknown;
export function toPlain(value: unknown, type?: unknown, options?: WriteOptions): unknown {
  return new Writer(PLAIN, contextFor('toPlain', type, options)).write(value, planFor('toPlain', type), NOWHERE, '');
}

/** `toJson`, with what a type's `print` is to get. */
export const writeJson = (value: unknown, type: unknown, context: WriteContext): string =>
  jsonWriter(planFor('toJson', type))(value, context, 0, '') ?? 'null';

/** Gives the JSON text of the fields that `type` declares, at every depth, of an instance, an entity or a row. */
export function toJson(value: unknown, type: TypeLike | undefined, options?: WriteOptions): string;
/** Gives the JSON text of all that a value has and does not hide. */
export function toJson(value: unknown): string;
export function toJson(value: unknown, type?: unknown, options?: WriteOptions): string {
  return writeJson(value, type, contextFor('toJson', type, options));
}
