import { warnOnce } from '../core/warnings.js';
import { declaredFields } from '../declarations/layers.js';
import { lineage } from '../declarations/store.js';
import { foreignProperties } from '../interop/class-transformer/foreign-declarations.js';
import type { Class } from '../types/type.js';
import type { ResolvedType } from './resolved-type.js';

/**
 * Whether a Standard Schema is a class that counts as a model. The nearer statement wins: an ORM's base class may give
 * `~standard` to every model, and the fields that a subclass declares overrule it.
 */
export function overridesSchema(schema: { readonly '~standard': object }): boolean {
  if (typeof schema !== 'function') return false;
  const type = schema as Class;
  const classes = lineage(type);
  const level = classes.findLastIndex((one) => Object.hasOwn(one, '~standard'));
  const fields = [...declaredFields(type).values()];
  if (fields.some((layers) => layers.at(-1)!.level > level)) return true;
  if (level >= 0 && foreignProperties(type).length > foreignProperties(classes[level]!).length) return true;
  if (fields.length > 0 && !presentedBy(schema)) {
    warnOnce(
      type,
      `${type.name} is read by its own "~standard", so its declared fields and their rules are ignored. Remove one or the other, or declare the fields on a subclass.`,
    );
  }
  return false;
}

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
