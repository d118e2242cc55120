import { readProperty } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import type { Group } from '../declarations/groups.js';
import type { Presence } from '../declarations/layers.js';
import type { MarkerDeclaration } from '../declarations/markers.js';
import type { ContainerDefinition } from '../types/containers.js';
import type { TypeDefinition } from '../types/definition.js';
import type { Class } from '../types/type.js';
import type { Rule } from './rule.js';

/** A place for a value, with what is declared on it: a field, an element, a parameter or an argument. */
export interface Slot {
  /** Names the place in errors for the programmer. */
  readonly where: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly rules: readonly Rule[];
  /** The first of `markers`, under the condition that any of them holds. */
  readonly marker: MarkerDeclaration | undefined;
  /** The markers that count, each with its own condition and hints. */
  readonly markers: readonly MarkerDeclaration[];
  readonly conversions: ReadonlyMap<Group, Group>;
  readonly presence: Presence;
  /** False if its type excludes `undefined`. Where it is true, a rule such as `NotNull` may still ask for a value. */
  readonly mayBeAbsent: boolean;
  /** False if its type excludes `null`. */
  readonly mayBeNull: boolean;
  /** Whether it is `Optional` and not `Nullable`, so that clearing it gives `undefined`. */
  readonly clearsToUndefined: boolean;
}

/** A type whose definition converts what was sent as a whole. */
export interface ValueType {
  readonly kind: 'value';
  readonly name: string;
  readonly definition: TypeDefinition;
  /** For `standardSchema(Model)`, the model's own type. */
  readonly presents?: ResolvedType | undefined;
}

/** A class with fields. */
export interface ModelType {
  readonly kind: 'model';
  readonly name: string;
  readonly type: Class;
}

/** A list, a set, a map or a record. */
export interface ContainerType {
  readonly kind: 'container';
  readonly name: string;
  readonly container: ContainerDefinition;
  readonly element: Slot;
  readonly key: Slot;
}

/** A choice between classes. */
export interface OneOfType {
  readonly kind: 'oneOf';
  readonly name: string;
  readonly property: string;
  readonly variants: ReadonlyMap<string, Class>;
  /** Whether the bound instance gets the discriminator even if its class does not declare it. */
  readonly keepsProperty: boolean;
  readonly defaultChoice?: string | undefined;
  /** The choice that a discriminator's value stands for; the default one if there is no value. */
  choiceOf(sent: unknown): string | undefined;
}

/** A type with everything in it resolved. */
export type ResolvedType = ValueType | ModelType | ContainerType | OneOfType;

/** A type, or `undefined` where none is declared. */
export type MaybeType = ResolvedType | undefined;

/** Whether a type is sent as an array. */
export const isListType = (type: MaybeType): type is ContainerType & { container: { isKeyed: false } } =>
  type?.kind === 'container' && !type.container.isKeyed;

/** Whether a type is sent as an object with any keys. */
export const isKeyedType = (type: MaybeType): type is ContainerType & { container: { isKeyed: true } } =>
  type?.kind === 'container' && type.container.isKeyed;

/** Whether a type is sent as an object. */
export const isObjectType = (type: MaybeType): boolean =>
  type?.kind === 'model' || type?.kind === 'oneOf' || isKeyedType(type);

/** The type inside any lists and sets. */
export const leafType = (type: ResolvedType): ResolvedType => (isListType(type) ? leafType(type.element.type!) : type);

/** The type of a collection's elements. `@Type` names the element's class for the collection too. */
export const elementType = <T extends ResolvedType | undefined>(type: T): T | ResolvedType =>
  type?.kind === 'container' ? type.element.type! : type;

/** The definition of a type that has no fields or elements. */
export const definitionOf = (type: MaybeType): TypeDefinition | undefined =>
  type?.kind === 'value' ? type.definition : undefined;

/** Whether a type is one of bindwell's own single values, whose conversion runs none of the user's code. */
export const isBuiltInType = (type: MaybeType): boolean => definitionOf(type)?.isBuiltIn === true;

/** Whether only the data can tell the shape, as for `Json`. */
export const takesAnyShape = (type: MaybeType): boolean => !type || definitionOf(type)?.takesAnyShape === true;

/** Whether a type is a list, or a schema that takes one. */
export const takesList = (type: MaybeType): boolean =>
  isListType(type) || definitionOf(type)?.textShape?.().isList === true;

/** Whether text for a type is JSON: it is a list of lists, or it or its elements take an object or a list and no text. */
export function takesJsonText(type: ResolvedType): boolean {
  if (isListType(type)) return isListType(type.element.type) || takesJsonText(type.element.type!);
  return isObjectType(type) || definitionOf(type)?.textShape?.().isStructure === true;
}

/** The name that a constraint's `fits` is matched against, or `undefined` if only the value can tell. */
export function ruleTypeName(type: MaybeType): string | undefined {
  if (type?.kind === 'value') return type.definition.checkedAs;
  return type?.kind === 'model' ? 'Object' : type?.name;
}

/** The classes that a type holds directly, or inside its containers. */
export function classesIn(type: MaybeType): Class[] {
  if (type?.kind === 'container') return classesIn(type.element.type);
  if (type?.kind === 'oneOf') return [...type.variants.values()];
  return type?.kind === 'model' ? [type.type] : [];
}

/** Whether two types bind the same values, whatever rules their elements have. */
export function isSameType(a: ResolvedType, b: MaybeType): boolean {
  if (a.kind === 'value' && b?.kind === 'value') {
    return (a.definition.identity ?? a.definition) === (b.definition.identity ?? b.definition);
  }
  if (a.kind === 'container' && b?.kind === 'container') {
    return a.container === b.container && isSameType(a.element.type!, b.element.type);
  }
  if (a.kind !== b?.kind) return false;
  const [own, others] = [classesIn(a), classesIn(b)];
  return own.length === others.length && own.every((type) => others.includes(type));
}

/** The type of a class's instances. */
export const modelType = (type: Class): ModelType => ({ kind: 'model', name: type.name, type });

/** Whether a type takes any text, and nothing else. */
export const isTextType = (type: MaybeType): boolean => definitionOf(type)?.takesBlank === true && !takesAnyShape(type);

/** Whether a type is one upload, or a list of them. */
export const isUploadType = (type: MaybeType): boolean =>
  type !== undefined && definitionOf(leafType(type))?.isUpload === true;

/** The class that an object is bound to, if the type tells. */
export function classFor(type: ResolvedType | undefined, sent: object): Class | undefined {
  if (type?.kind === 'oneOf') return type.variants.get(type.choiceOf(readProperty(sent, type.property))!);
  return type?.kind === 'model' ? type.type : undefined;
}
