import { isThenable } from '../core/promises.js';
import {
  type Members,
  classOf,
  findDescriptor,
  hasMembers,
  hasToJson,
  isAssignable,
  isPlainObject,
  readProperty,
  setOwn,
} from '../core/values.js';
import { type FromStored, configured } from '../types/definition.js';
import type { Model } from './model.js';
import type { Slot } from './resolved-type.js';

/**
 * Reads what an object holds in a slot as a value of the slot's type; `undefined` if the type knows no other forms.
 * Of a collection it reads only the collection itself, and not the elements.
 */
export function storedReader({ type, options }: Pick<Slot, 'type' | 'options'>): FromStored | undefined {
  if (type?.kind === 'container') return type.container.fromStored;
  if (type?.kind !== 'value') return undefined;
  return (options.epoch ? configured(type.definition, options) : type.definition).fromStored;
}

/** Whether an object only stands for one that has a model's fields: it is a key, a promise or a wrapper. */
export function isReference(held: object, { type, fields }: Model): boolean {
  if (isPlainObject(held) || held instanceof type) return false;
  if (isThenable(held)) return true;
  const isEmpty = Reflect.ownKeys(held).length === 0 && Reflect.ownKeys(classOf(held).prototype).length <= 1;
  const descriptors = fields.map(({ property }) => findDescriptor(held, property));
  if (!isEmpty && !descriptors.some((one) => one && isAssignable(held, one))) return true;
  return hasToJson(held) && typeof held.toJSON() !== 'object';
}

/** Whether an object is an ORM's reference that does not show the model's fields, so that its rules have nothing to read. */
export const hidesFields = (held: object, model: Model): boolean =>
  (isThenable(held) || hasToJson(held)) &&
  model.fields.some(({ property }) => !(property in held)) &&
  isReference(held, model);

/** Whether an object is an instance whose `toJSON` decides what of it is shown, as an ORM's entity is. */
export const hasClassToJson = (object: object): object is { toJSON(): unknown } =>
  !isPlainObject(object) && hasToJson(object);

/** The data in a stored object, with the fields that `model` declares. One that has a `toJSON` keeps its own insides out. */
export function dataOf(stored: object, model: Model | undefined): Members {
  const shown = hasClassToJson(stored) ? stored.toJSON() : stored;
  const data = hasMembers(shown) ? { ...shown } : {};
  for (const { property, isBound, isReadOnly } of model?.fields ?? []) {
    const held = isBound || isReadOnly ? readProperty(stored, property) : undefined;
    if (held !== undefined) setOwn(data, property, held);
  }
  return data;
}
