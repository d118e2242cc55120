import { classOf } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import type { ValueType } from '../model/resolved-type.js';
import { type PrintContext, configured, printedBy } from '../types/definition.js';

/** Gives the JSON for a value that is not written as it is. */
export type Spelling = (value: unknown, context: PrintContext) => unknown;

/** What `print` gets where there is no request. */
export const DEFAULT_CONTEXT: PrintContext = { locale: 'en', timeZone: 'UTC' };

/** Whether a value is written as a JSON array. */
export const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set;

/** How a type is written in JSON. A field's `format` and `locale` are for forms, so they play no part. */
export function spellingOf({ definition }: ValueType, options: FieldOptions): Spelling | undefined {
  // An upload is known by its class, and a stored object may well hold a path in its place.
  if (definition.isUpload) return undefined;
  const own = configured(definition, options);
  if (own.write) return (value) => own.write!(value);
  return definition.print && ((value, context) => printedBy(definition, value, context));
}

/** The spelling of a type whose values do not show by themselves how they are written, as a `Date` or a `bigint` does. */
export function declaredSpellingOf(type: ValueType, options: FieldOptions): Spelling | undefined {
  const { definition } = type;
  const isDeclared = definition.print || (options.epoch && configured(definition, options).write);
  return isDeclared ? spellingOf(type, options) : undefined;
}

/** Whether what a `@Transform` gave is still a value of the field's type. Otherwise it is a spelling already. */
export function keepsType(held: unknown, transformed: unknown): boolean {
  if (held === transformed) return true;
  return Object(held) === held && Object(transformed) === transformed && classOf(held!) === classOf(transformed!);
}

const coercions = new Map<unknown, (value: never) => unknown>([
  [String, (value) => String(value)],
  [Number, (value) => Number(value)],
  [Boolean, (value) => Boolean(value)],
  [Date, (value: string) => new Date(value)],
]);

/** What class-transformer does to a value whose `@Type` gives a native type. */
export const coercionFor = (stored: unknown): Spelling | undefined => coercions.get(stored) as Spelling | undefined;
