import type { FieldOptions } from '../declarations/field.js';
import {
  type StoredType,
  type TransformerProperty,
  readTransformer,
} from '../interop/class-transformer/transformer.js';
import { type ModelField, modelOf } from '../model/model.js';
import { resolveType } from '../model/resolve-type.js';
import { type ResolvedType, modelType } from '../model/resolved-type.js';
import { allDeclarations } from '../declarations/store.js';
import { nativeTypes } from '../types/natives.js';
import { OneOf } from '../types/one-of.js';
import type { Class } from '../types/type.js';

/** What a class says of one property when it is written. */
export interface WrittenField {
  readonly property: string;
  /** Its name on the wire. */
  readonly name: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  /** Absent for a member that only class-transformer writes, such as a method with `@Expose`. */
  readonly field: ModelField | undefined;
  readonly transformer: TransformerProperty | undefined;
  readonly isHidden: boolean;
}

/** What a class says of its instances when they are written. */
export interface WrittenClass {
  /** By property, the hidden ones too. */
  readonly fields: ReadonlyMap<string, WrittenField>;
  /** The properties that have `@Expose`. */
  readonly exposed: readonly string[];
  /** Whether `@Exclude()` on the class hides every property that is not exposed. */
  readonly excludesOthers: boolean;
  /** Whether it has no decorator that bears on writing. */
  readonly isUndeclared: boolean;
  /** Whether a key must not be written. A row may have a hidden field under its name on the wire. */
  hides(key: string): boolean;
}

const NO_OPTIONS: FieldOptions = {};
const shapeless = new Set<unknown>([Object, Array, Set, Map, Promise]);

/** What a property's `@Type` gives for one owner. */
export function storedClass({ transformer, property }: WrittenField, owner: object): unknown {
  const stored = transformer?.type;
  if (!stored || stored.options?.discriminator) return undefined;
  return stored.typeFunction?.({ newObject: {}, object: owner, property });
}

/** The type for the result of a `@Type`, if that is a class with fields. */
export const storedModel = (stored: unknown): ResolvedType | undefined =>
  typeof stored === 'function' && !nativeTypes.has(stored) && !shapeless.has(stored)
    ? modelType(stored as Class)
    : undefined;

function storedType(stored: StoredType | undefined, where: string): ResolvedType | undefined {
  const discriminator = stored?.options?.discriminator;
  if (!discriminator) return stored?.typeFunction?.length === 0 ? storedModel(stored.typeFunction()) : undefined;
  const variants = Object.fromEntries(discriminator.subTypes.map(({ name, value }) => [name, value]));
  return resolveType(OneOf(discriminator.property, variants), where);
}

function planClass(type: Class): WrittenClass {
  const { properties, excludesOthers } = readTransformer(type, 'toPlain');
  const declared = new Map(modelOf(type).fields.map((field) => [field.property, field]));
  const fields = new Map<string, WrittenField>();
  for (const property of new Set([...declared.keys(), ...properties.keys()])) {
    const field = declared.get(property);
    const transformer = properties.get(property);
    const options = field?.options ?? NO_OPTIONS;
    fields.set(property, {
      property,
      name: options.name ?? transformer?.name ?? property,
      type: field ? field.type : storedType(transformer?.type, `${type.name}.${property}`),
      options,
      field,
      transformer,
      isHidden: Boolean(options.writeOnly) || (transformer?.isExcluded ?? excludesOthers),
    });
  }
  const all = [...fields.values()];
  const hiddenNames = new Set(
    all.flatMap(({ isHidden, name, options }) => (isHidden ? [name, ...(options.aliases ?? [])] : [])),
  );
  return {
    fields,
    exposed: [...properties].filter(([, { isExposed }]) => isExposed).map(([property]) => property),
    excludesOthers,
    isUndeclared: fields.size === 0 && !excludesOthers,
    hides: (key) => fields.get(key)?.isHidden ?? (excludesOthers || hiddenNames.has(key)),
  };
}

const classes = new WeakMap<Class, WrittenClass>();

/** What a class says of its instances when they are written. */
export const writtenClass = (type: Class): WrittenClass =>
  classes.get(type) ?? classes.set(type, planClass(type)).get(type)!;

/** The field under a key of a row, which may be its property or its name on the wire. */
export const fieldAt = ({ fields }: WrittenClass, key: string): WrittenField | undefined =>
  fields.get(key) ?? [...fields.values()].find(({ name }) => name === key);

/** The fields that are written for a type. A getter that only has rules is there to be validated, so it is not. */
export function writtenFields(type: Class): WrittenField[] {
  const hasField = (property: string): boolean =>
    allDeclarations(type).some(({ members }) =>
      members.get(property)?.declarations.some(({ kind }) => kind === 'field'),
    );
  return [...writtenClass(type).fields.values()].filter(({ isHidden, field, transformer, property }) => {
    if (isHidden) return false;
    return !field?.isAccessor || field.isBound || transformer?.isExposed || hasField(property);
  });
}
