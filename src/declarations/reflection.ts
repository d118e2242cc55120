import { DeclarationError } from '../core/declaration-error.js';
import type { Class } from '../types/type.js';
import { hasCreator } from './creator.js';
import { lineage } from './store.js';

/** The nearest descriptor of a property among the prototypes of a class. */
export function descriptorOf(type: Class, property: string): PropertyDescriptor | undefined {
  const owner = lineage(type).findLast(({ prototype }) => Object.hasOwn(prototype, property));
  return owner && property !== 'constructor' ? Object.getOwnPropertyDescriptor(owner.prototype, property) : undefined;
}

/** A fresh instance, to read field initialisers from; an empty object if the constructor needs arguments. */
export function sampleOf(type: Class): Record<string, unknown> {
  if (hasCreator(type)) return {};
  try {
    return Reflect.construct(type, []);
  } catch (error) {
    if (error instanceof DeclarationError) throw error;
    return {};
  }
}

/** What `emitDecoratorMetadata` has recorded, if reflect-metadata is loaded. */
export const emittedMetadata = (key: string, target: object, property: string | undefined): unknown =>
  (Reflect as { getMetadata?: (...args: unknown[]) => unknown }).getMetadata?.(key, target, property);
