import { type FromStored, configured } from '../types/definition.js';
import type { Slot } from './slot.js';

/**
 * Reads what an object holds in a slot as a value of the slot's type; `undefined` if the type knows no other forms.
 * Of a collection it reads only the collection itself, and not the elements.
 */
export function storedReader({ type, options }: Pick<Slot, 'type' | 'options'>): FromStored | undefined {
  if (type?.kind === 'container') return type.container.fromStored;
  if (type?.kind !== 'value') return undefined;
  return (options.epoch ? configured(type.definition, options) : type.definition).fromStored;
}
