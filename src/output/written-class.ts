import { memoize } from '../core/cache.js';
import { classOf } from '../core/values.js';
import { descriptorOf } from '../declarations/reflection.js';
import { allDeclarations } from '../declarations/store.js';
import { modelOf } from '../model/model.js';
import { underlyingType } from '../model/standard-schemas.js';
import { type ResolvedType, classesIn } from '../model/resolved-type.js';
import { type WrittenMember, statedModel, writtenMembers } from '../model/written-members.js';
import type { Class } from '../types/type.js';

/** What a `@Type` adds when a member is written: a class whose declarations apply too, or a conversion such as `String`. */
export interface TypeHint {
  readonly type?: ResolvedType | undefined;
  readonly coerce?: ((value: unknown) => unknown) | undefined;
}

/** A member of a class, with what its `@Type` adds. */
export interface WrittenField extends WrittenMember {
  /** It has a `type` only if the member's own type lacks that class. */
  readonly hint: TypeHint;
  /** Present if the `@Type` chooses by the owner. */
  readonly hintFor: ((owner: object) => TypeHint) | undefined;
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

const coercions = new Map<unknown, TypeHint['coerce']>([
  [String, (value) => String(value)],
  [Number, (value) => Number(value)],
  [Boolean, (value) => Boolean(value)],
  [Date, (value) => new Date(value as string)],
]);

const hintOf = (stated: unknown): TypeHint => ({ type: statedModel(stated), coerce: coercions.get(stated) });

function withHints(member: WrittenMember): WrittenField {
  const { statedClass, chooseClass } = member;
  const type = underlyingType(member.type);
  const hint = hintOf(statedClass);
  const isKnown = classesIn(hint.type).every((one) => classesIn(type).includes(one));
  return {
    ...member,
    type,
    hint: isKnown ? { coerce: hint.coerce } : hint,
    hintFor: chooseClass && ((owner) => hintOf(chooseClass(owner))),
  };
}

function planClass(type: Class): WrittenClass {
  const { members: declared, excludesOthers } = writtenMembers(type);
  const members = [...declared.values()].map(withHints);
  const fields = new Map(members.map((member) => [member.property, member]));
  const byName = new Map(members.toReversed().map((member) => [member.name, member]));
  // An accessor's value is usually kept under its name with an underscore.
  const backingOf = (property: string): string[] => (descriptorOf(type, property) ? [`_${property}`] : []);
  const hiddenNames = new Set(
    members.flatMap(({ isHidden, name, property, options }) =>
      isHidden ? [name, ...(options.aliases ?? []), ...backingOf(property)] : [],
    ),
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

/** What a class says of its instances when they are written. */
export const writtenClass = /* @__PURE__ */ memoize(planClass);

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
