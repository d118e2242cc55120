import { withLocation } from '../../core/declaration-error.js';
import { type Type, TypeToken } from '../../types/type.js';
import type { StoredType } from './transformer.js';

/** What a `@Type` says. It has one of these members, or none if it was given no function. */
export interface StatedType {
  /** What its function gives, whatever the data. */
  readonly named?: unknown;
  /** For a discriminator. */
  readonly oneOf?: Type;
  /** For a function that reads the data: what it gives for the object that has the value, and the one being made. */
  readonly choose?: (source: object, made: object) => unknown;
}

/** Reads a `@Type`. Its function chooses by the data if it reads the `object` or the `newObject` that it is handed. */
export function statedType({ typeFunction, options }: StoredType, property: string, where: string): StatedType {
  const { discriminator, keepDiscriminatorProperty: keepsProperty = false } = options ?? {};
  if (discriminator) {
    const variants = Object.fromEntries(discriminator.subTypes.map(({ name, value }) => [name, value]));
    return { oneOf: new TypeToken({ kind: 'oneOf', property: discriminator.property, variants, keepsProperty }) };
  }
  if (!typeFunction) return {};
  let readsData = false;
  function stop(): never {
    readsData = true;
    throw new Error('There is no data yet.');
  }
  const noData = Object.defineProperties(
    { property },
    { object: { get: stop, enumerable: true }, newObject: { get: stop } },
  );
  try {
    const named = withLocation(where, () => typeFunction(noData as never));
    if (!readsData) return { named };
  } catch (error) {
    if (!readsData) throw error;
  }
  return { choose: (object, newObject) => typeFunction({ newObject, object, property }) };
}
