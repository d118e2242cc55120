import { isPlainObject } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';
import type { ContainerType, ResolvedType } from '../model/resolved-type.js';
import { type PrintContext, configured } from '../types/definition.js';

/** Whether a type, or the one inside its containers, has a spelling of its own. */
function prints(type: ResolvedType | undefined, options: FieldOptions): boolean {
  if (type?.kind === 'container') return prints(type.element.type, options);
  return type?.kind === 'value' && configured(type.definition, options).print !== undefined;
}

/** A bound value as it binds again: in its type's own spelling where that has one, and otherwise as it is. */
export function printed(
  value: unknown,
  type: ResolvedType | undefined,
  options: FieldOptions,
  context: PrintContext,
): unknown {
  if (value === undefined || value === null || !prints(type, options)) return value;
  const inside = (item: unknown): unknown =>
    printed(item, type!.kind === 'container' ? (type as ContainerType).element.type : type, options, context);
  if (type!.kind === 'value' && !(Array.isArray(value) && type!.definition.checkedAs)) {
    return configured(type!.definition, options).print!(value, context);
  }
  if (Array.isArray(value)) return value.map(inside);
  if (value instanceof Set) return new Set([...value].map(inside));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inside(item)]));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inside(item)]));
}

/** What was typed into a form's field. Keys below the field, as in `name.x=1`, make an object that no page can show. */
export function typedText(rejected: unknown): unknown {
  if (Array.isArray(rejected)) return rejected.filter((item) => !isPlainObject(item)).map(typedText);
  return isPlainObject(rejected) ? undefined : rejected;
}
