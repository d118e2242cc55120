import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject } from '../core/values.js';
import type { Class } from '../types/type.js';
import { hasCreator } from './creator.js';
import { lineage, ownDeclarations } from './store.js';

/** The nearest descriptor of a property among the prototypes of a class. */
export function descriptorOf(type: Class, property: string): PropertyDescriptor | undefined {
  if (!(property in type.prototype) || property === 'constructor') return undefined;
  const owner = lineage(type).findLast(({ prototype }) => Object.hasOwn(prototype, property));
  return owner && Object.getOwnPropertyDescriptor(owner.prototype, property);
}

/** A fresh instance of a class, unless its constructor needs arguments. */
export function trySample(type: Class): Record<string, unknown> | undefined {
  if (hasCreator(type)) return undefined;
  try {
    return Reflect.construct(type, []);
  } catch (error) {
    // A class that is only validated or written may have any constructor. One that is bound is tried again at mounting.
    if (error instanceof DeclarationError) throw error;
    return undefined;
  }
}

/** A fresh instance, to read initial values from; an empty object if the constructor needs arguments. */
export const sampleOf = (type: Class): Record<string, unknown> => trySample(type) ?? {};

/** What `emitDecoratorMetadata` has recorded, if reflect-metadata is loaded. */
export const emittedMetadata = (key: string, target: object, property: string | undefined): unknown =>
  (Reflect as { getMetadata?: (...args: unknown[]) => unknown }).getMetadata?.(key, target, property);

/**
 * Whether a function is a class, and not `() => Class`. An arrow function has no prototype, unless a compiler has lowered it.
 * Then it has an empty one that can be replaced, and nothing is declared on it.
 */
export function looksLikeClass(type: Class): boolean {
  const { value: prototype, writable } = Object.getOwnPropertyDescriptor(type, 'prototype') ?? {};
  if (!prototype || !writable) return Boolean(prototype);
  return Reflect.ownKeys(prototype).length > 1 || !isPlainObject(prototype) || ownDeclarations(type).length > 0;
}
