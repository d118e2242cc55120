import type { PrintContext } from '../types/definition.js';
import type { TypeLike } from '../types/type.js';
import { jsonWriter } from './json-writers.js';
import { outputPlan } from './planner.js';
import { NO_TYPES } from './privacy.js';
import { DEFAULT_CONTEXT } from './spelling.js';
import { TypedWriter } from './typed.js';
import { writeUntyped } from './untyped.js';

/** `map` and its like pass an index or a key after the value. */
const isTypeGiven = (type: unknown): boolean => Object(type) === type;

/** Gives the fields that `type` declares, at every depth, of an instance, an entity or a row. It is ready for JSON. */
export function toPlain(value: unknown, type: TypeLike | undefined): unknown;
/**
 * Gives all that a value has and does not hide, ready for JSON: with names as they are on the wire, a `bigint` as text,
 * a `Set` as an array and a `Map` as an object.
 */
export function toPlain(value: unknown): unknown;
export function toPlain(value: unknown, type?: unknown): unknown {
  if (!isTypeGiven(type)) return writeUntyped(value);
  return new TypedWriter(DEFAULT_CONTEXT).write(value, outputPlan(type, 'toPlain'), NO_TYPES);
}

/** `toJson`, with what a type's `print` is to get. */
export function writeJson(value: unknown, type: unknown, context: PrintContext): string {
  if (!isTypeGiven(type)) return JSON.stringify(writeUntyped(value, NO_TYPES, context)) ?? 'null';
  return jsonWriter(outputPlan(type, 'toJson'))(value, context, 0) ?? 'null';
}

/** Gives the JSON text of the fields that `type` declares, at every depth, of an instance, an entity or a row. */
export function toJson(value: unknown, type: TypeLike | undefined): string;
/** Gives the JSON text of all that a value has and does not hide. */
export function toJson(value: unknown): string;
export function toJson(value: unknown, type?: unknown): string {
  return writeJson(value, type, DEFAULT_CONTEXT);
}
