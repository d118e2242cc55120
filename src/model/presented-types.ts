import type { ResolvedType } from './resolved-type.js';

const presented = new WeakMap<object, ResolvedType>();

/** Records that a Standard Schema stands for one of bindwell's own types, as the result of `standardSchema` does. */
export function presents(schema: { readonly '~standard': object }, type: ResolvedType): void {
  presented.set(schema['~standard'], type);
}

/** The type that a Standard Schema stands for, if `standardSchema` made it. */
export const presentedBy = (schema: { readonly '~standard': object }): ResolvedType | undefined =>
  presented.get(schema['~standard']);

/**
 * A type as a response or a document sees it: each `standardSchema(Model)` in it is the model itself. A request still goes
 * through the schema, which has markers and options of its own.
 */
export function underlyingType<T extends ResolvedType | undefined>(type: T): T | ResolvedType {
  if (type?.kind === 'value') return type.presents ? underlyingType(type.presents) : type;
  if (type?.kind !== 'container') return type;
  const element = underlyingType(type.element.type);
  return element === type.element.type ? type : { ...type, element: { ...type.element, type: element } };
}
