import { DeclarationError } from '../core/declaration-error.js';
import type { Class, FitsAnyType } from '../types/type.js';
import { annotation } from './annotation.js';
import type { FieldDeclaration } from './field.js';
import { declaredFields, inLayers } from './layers.js';
import type { ClassAnnotation } from './presence-markers.js';
import { lastOnClass } from './store.js';

/** Gives the wire name of a property. */
export type NameOf = (property: string) => string;

/** What `Naming` declares. */
export interface NamingDeclaration {
  readonly kind: 'naming';
  readonly nameOf: NameOf;
}

/** As in Jackson, a run of capitals stays joined to the word after it, and one leading underscore is dropped. */
const snakeCase: NameOf = (property) =>
  property
    .replace(/^_(?=.)/, '')
    .replace(/(?<=[^\p{Lu}_])(?=\p{Lu})/gu, '_')
    .toLowerCase();

/** As in Jackson, the last capital of a run starts the next word. */
const kebabCase: NameOf = (property) =>
  property.replace(/(?<=\P{Lu})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '-').toLowerCase();

const styles = new Map<unknown, NameOf>([
  ['snake_case', snakeCase],
  ['kebab-case', kebabCase],
]);

/**
 * Gives the fields of a class, and of its subclasses, their names in requests, errors and responses. A field's own `name`
 * wins. A nested class needs a `Naming` of its own.
 */
export function Naming(style: 'snake_case' | 'kebab-case' | NameOf): ClassAnnotation & FitsAnyType {
  const nameOf = typeof style === 'function' ? style : styles.get(style);
  if (!nameOf) throw new DeclarationError("Naming takes 'snake_case', 'kebab-case' or a function.");
  return annotation<never, NamingDeclaration>({ kind: 'naming', nameOf });
}

/** The function of the nearest `Naming` on a class or its ancestors. */
export const namingOf = (type: Class): NameOf | undefined => lastOnClass<NamingDeclaration>(type, 'naming')?.nameOf;

/** The wire name of each field of a class with `Naming`, by property. It does not plan the class, which may not be whole yet. */
export function namedFields(type: Class): Map<string, string> {
  const nameOf = namingOf(type);
  if (!nameOf) return new Map();
  return new Map(
    Array.from(declaredFields(type), ([property, layers]) => {
      const named = inLayers<FieldDeclaration>(layers, 'field').findLast(({ options }) => options.name);
      return [property, named?.options.name ?? nameOf(property)];
    }),
  );
}
