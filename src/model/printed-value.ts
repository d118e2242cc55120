import { isPlainObject } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import { type PrintContext, type TypeDefinition, configured, printedBy } from '../types/definition.js';
import { type ResolvedType, isBuiltInType } from './resolved-type.js';
import { storedReader } from './stored-value.js';

/** What decides how one field's values are printed. */
export interface PrintPlace {
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly context: PrintContext;
}

type Print = (definition: TypeDefinition, value: unknown, context: PrintContext) => unknown;

/** Whether a type, or the one inside its containers, has a `print`. */
export function prints(type: ResolvedType | undefined, options: FieldOptions): boolean {
  if (type?.kind === 'container') return prints(type.element.type, options);
  return type?.kind === 'value' && configured(type.definition, options).print !== undefined;
}

/** A container with other elements. It is the same container if none of them changes. */
export function withElements(container: unknown, map: (element: unknown) => unknown): unknown {
  const isList = Array.isArray(container) || container instanceof Set;
  if (!isList && !(container instanceof Map) && !isPlainObject(container)) return container;
  const entries: [unknown, unknown][] =
    isList || container instanceof Map ? [...container.entries()] : Object.entries(container);
  const mapped = entries.map(([key, element]) => [key, map(element)] as const);
  if (mapped.every(([, element], index) => element === entries[index]![1])) return container;
  if (!isList) return container instanceof Map ? new Map(mapped) : Object.fromEntries(mapped);
  const elements = mapped.map(([, element]) => element);
  return container instanceof Set ? new Set(elements) : elements;
}

/** A bound or stored value as a request sends it: by its type's `print` if there is one, and otherwise as the type reads it. */
export function printed(held: unknown, place: PrintPlace, print: Print = printedBy): unknown {
  const { type, options, context } = place;
  if (held === undefined || held === null || !type) return held;
  const value = storedReader(place)?.(held, context.timeZone) ?? held;
  if (type.kind === 'container')
    return withElements(value, (one) => printed(one, { ...place, type: type.element.type }, print));
  if (type.kind !== 'value' || !prints(type, options)) return value;
  // class-transformer's @Type names the element alone, even where the field holds a list.
  if (Array.isArray(value) && isBuiltInType(type)) return withElements(value, (one) => printed(one, place, print));
  return print(configured(type.definition, options), value, context);
}
