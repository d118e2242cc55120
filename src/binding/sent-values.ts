import { type Members, classOf, hasMembers, isObject, isPlainObject, readProperty } from '../core/values.js';
import { modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type ResolvedType, classFor } from '../model/resolved-type.js';
import { type Step, namedStep } from '../paths/property-path.js';

/** Whether a value is text, a number or a boolean, or a list of some. */
export const hasNoObjects = (sent: unknown): boolean =>
  Array.isArray(sent) ? sent.length > 0 && !sent.some(isObject) : !isObject(sent);

/** The name under which a field was sent: its own, unless only an alias was. */
export function sentName(source: object, { wireName, options: { aliases } }: ModelField): string {
  if (!aliases || readProperty(source, wireName) !== undefined) return wireName;
  return aliases.find((alias) => readProperty(source, alias) !== undefined) ?? wireName;
}

/** The step into each key of an object that was sent for a type. */
export function stepsInto(type: ResolvedType | undefined, sent: object): (key: string) => Step {
  if (type?.kind === 'container') return (key) => ({ key });
  const chosen = classFor(type, sent);
  const fields = chosen ? modelOf(chosen).fields : [];
  return (key) =>
    fields.find((field) => field.isBound && (field.wireName === key || field.options.aliases?.includes(key))) ??
    namedStep(key);
}

/** A copy of plain data, for a default that each request must get anew. */
export function copyOfData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOfData);
  if (value instanceof Date) return new Date(value);
  if (value instanceof Set) return new Set([...value].map(copyOfData));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copyOfData(item)]));
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOfData(item)]))
    : value;
}

/** Whether two values are the same data, as far as `levels` deep. */
export function isEqualData(a: unknown, b: unknown, levels = 8): boolean {
  if (Object.is(a, b)) return true;
  if (levels === 0 || !(hasMembers(a) || Array.isArray(a)) || Object(b) !== b || classOf(a) !== classOf(b as object))
    return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b as object).length &&
    keys.every((key) => isEqualData((a as Members)[key], (b as Members)[key], levels - 1))
  );
}
