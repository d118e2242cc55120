import { classOf } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import { descriptorOf } from '../declarations/reflection.js';
import { allDeclarations } from '../declarations/store.js';
import { type StoredType, readTransformer } from '../interop/class-transformer/transformer.js';
import { type ModelField, modelOf } from '../model/model.js';
import { underlyingType } from '../model/presented-types.js';
import { resolveType } from '../model/resolve-type.js';
import { type ResolvedType, classesIn, modelType } from '../model/resolved-type.js';
import { nativeTypes } from '../types/natives.js';
import { OneOf } from '../types/one-of.js';
import type { Class } from '../types/type.js';

/** What a member is written as, beside its type: a class that has a say too, or a conversion to a native type. */
export interface Stated {
  readonly type?: ResolvedType | undefined;
  readonly coerce?: ((value: unknown) => unknown) | undefined;
}

/** What a class says of one property when it is written. */
export interface WrittenField {
  readonly property: string;
  /** Its name on the wire. */
  readonly name: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  /** Absent for a member that only class-transformer writes, such as a method with `@Expose`. */
  readonly field: ModelField | undefined;
  readonly isHidden: boolean;
  /** Whether it is written with no type even if it is no own property. */
  readonly isExposed: boolean;
  /** What holds for every owner. It has a `type` only if the field's own lacks that class. */
  readonly stated: Stated;
  /** Present if that depends on the owner. */
  readonly statedFor: ((owner: object) => Stated) | undefined;
  readonly transform: ((value: unknown, owner: object) => unknown) | undefined;
}

/** What a class says of its instances when they are written. */
export interface WrittenClass {
  /** By property, the hidden ones too. */
  readonly fields: ReadonlyMap<string, WrittenField>;
  /** The properties that have `isExposed`. */
  readonly exposed: readonly string[];
  /** The wire name of a property that is no field. */
  nameOf(property: string): string;
  /** The field under a key of a row, which may be its property or its name on the wire. */
  fieldAt(key: string): WrittenField | undefined;
  /** Whether a key must not be written. A row may have a hidden field under its name on the wire. */
  hides(key: string): boolean;
  /** Whether the class has declarations, and an instance holds its data in the fields, and not behind them as an ORM's may. */
  hasDataInFields(instance: object): boolean;
}

const NO_OPTIONS: FieldOptions = {};
const shapeless = new Set<unknown>([Object, Array, Set, Map, Promise]);

const coercions = new Map<unknown, Stated['coerce']>([
  [String, (value) => String(value)],
  [Number, (value) => Number(value)],
  [Boolean, (value) => Boolean(value)],
  [Date, (value) => new Date(value as string)],
]);

function statedBy(stored: StoredType | undefined, property: string, object: object): Stated {
  const given = stored?.options?.discriminator
    ? undefined
    : stored?.typeFunction?.({ newObject: {}, object, property });
  const isClass = typeof given === 'function' && !nativeTypes.has(given) && !shapeless.has(given);
  return isClass ? { type: modelType(given as Class) } : { coerce: coercions.get(given) };
}

function discriminatedType(stored: StoredType | undefined, where: string): ResolvedType | undefined {
  const discriminator = stored?.options?.discriminator;
  if (!discriminator) return undefined;
  const variants = Object.fromEntries(discriminator.subTypes.map(({ name, value }) => [name, value]));
  return resolveType(OneOf(discriminator.property, variants), where);
}

function planMembers(owner: Class): { members: WrittenField[]; excludesOthers: boolean } {
  const { properties, excludesOthers } = readTransformer(owner, 'toPlain');
  const model = modelOf(owner);
  const declared = new Map(model.fields.map((field) => [field.property, field]));
  const members = [...new Set([...declared.keys(), ...properties.keys()])].map((property): WrittenField => {
    const field = declared.get(property);
    const transformer = properties.get(property);
    const options = field?.options ?? NO_OPTIONS;
    const stored = transformer?.type;
    const choosesType = Boolean(stored?.typeFunction?.length);
    const stated = choosesType ? {} : statedBy(stored, property, {});
    const type = field ? field.type : (discriminatedType(stored, `${owner.name}.${property}`) ?? stated.type);
    const isKnown = classesIn(stated.type).every((one) => classesIn(type).includes(one));
    return {
      property,
      name: options.name ?? transformer?.name ?? model.nameOf(property),
      type: type && underlyingType(type),
      options,
      field,
      isHidden: Boolean(options.writeOnly) || (transformer?.isExcluded ?? excludesOthers),
      isExposed: transformer?.isExposed ?? false,
      stated: isKnown ? { coerce: stated.coerce } : stated,
      statedFor: choosesType ? (object) => statedBy(stored, property, object) : undefined,
      transform: transformer?.transform,
    };
  });
  return { members, excludesOthers };
}

function planClass(type: Class): WrittenClass {
  const { members, excludesOthers } = planMembers(type);
  const fields = new Map(members.map((member) => [member.property, member]));
  const byName = new Map(members.toReversed().map((member) => [member.name, member]));
  const hiddenNames = new Set(
    members.flatMap(({ isHidden, name, options }) => (isHidden ? [name, ...(options.aliases ?? [])] : [])),
  );
  const data = [...fields.keys()].filter((property) => !descriptorOf(type, property));
  const hasSetters = members.some(({ property }) => descriptorOf(type, property)?.set);
  const isDeclared = members.length > 0 || excludesOthers;
  return {
    fields,
    exposed: members.filter(({ isExposed }) => isExposed).map(({ property }) => property),
    nameOf: modelOf(type).nameOf,
    fieldAt: (key) => fields.get(key) ?? byName.get(key),
    hides: (key) => fields.get(key)?.isHidden ?? (excludesOthers || hiddenNames.has(key)),
    hasDataInFields: (instance) =>
      isDeclared &&
      !(hasSetters && classOf(instance) === type) &&
      (data.length === 0 || data.some((property) => Object.hasOwn(instance, property))),
  };
}

const classes = new WeakMap<Class, WrittenClass>();

/** What a class says of its instances when they are written. */
export const writtenClass = (type: Class): WrittenClass =>
  classes.get(type) ?? classes.set(type, planClass(type)).get(type)!;

/** The fields that are written for a type. A getter that only has rules is there to be validated, so it is not. */
export function writtenFields(type: Class): WrittenField[] {
  const hasField = (property: string): boolean =>
    allDeclarations(type).some(({ members }) =>
      members.get(property)?.declarations.some(({ kind }) => kind === 'field'),
    );
  return [...writtenClass(type).fields.values()].filter(
    ({ isHidden, field, isExposed, property }) =>
      !isHidden && (!field?.isAccessor || field.isBound || isExposed || hasField(property)),
  );
}
