import type { FieldOptions } from '../declarations/field.js';
import { statedType } from '../interop/class-transformer/stated-type.js';
import { readTransformer } from '../interop/class-transformer/transformer.js';
import { nativeTypes } from '../types/natives.js';
import type { Class } from '../types/type.js';
import { isConcreteType } from './field-type.js';
import { modelOf } from './model.js';
import type { ModelField } from './model-fields.js';
import { type ResolvedType, modelType } from './resolved-type.js';
import { resolveType } from './slot.js';

/** What a class says of one member when an instance is written. */
export interface WrittenMember {
  readonly property: string;
  /** Its wire name in a response. */
  readonly name: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  /** Absent for a member that only class-transformer writes, such as a method with `@Expose`. */
  readonly field: ModelField | undefined;
  /** Whether it is `writeOnly` or excluded. */
  readonly isHidden: boolean;
  /** Whether it has `@Expose`, so that it is written even if it is a getter or a method. */
  readonly isExposed: boolean;
  /** Gives what is written in place of its value. */
  readonly transform: ((value: unknown, owner: object) => unknown) | undefined;
  /** What its `@Type` names: a class, or a constructor such as `String`. */
  readonly statedClass: unknown;
  /** In place of `statedClass`, for a `@Type` that chooses by the data. */
  readonly chooseClass: ((owner: object) => unknown) | undefined;
}

/** What a class says of its instances when they are written. */
export interface WrittenMembers {
  /** By property, the hidden ones too. */
  readonly members: ReadonlyMap<string, WrittenMember>;
  /** Whether `@Exclude()` on the class hides every property that is not exposed. */
  readonly excludesOthers: boolean;
}

/** The type for what a `@Type` names, if that is a class with fields. */
export const statedModel = (stated: unknown): ResolvedType | undefined =>
  isConcreteType(stated) && !nativeTypes.has(stated) ? modelType(stated as Class) : undefined;

/** The fields of a class, and the other members that class-transformer's decorators name. The result is not cached. */
export function writtenMembers(type: Class): WrittenMembers {
  const { properties, excludesOthers } = readTransformer(type, 'toPlain');
  const model = modelOf(type);
  const fields = new Map(model.fields.map((field) => [field.property, field]));
  const members = new Map<string, WrittenMember>();
  for (const property of new Set([...fields.keys(), ...properties.keys()])) {
    const where = `${type.name}.${property}`;
    const field = fields.get(property);
    const transformer = properties.get(property);
    const { named, oneOf, choose } = transformer?.type ? statedType(transformer.type, property, where) : {};
    const options = field?.options ?? {};
    members.set(property, {
      property,
      name: options.name ?? transformer?.name ?? model.nameOf(property),
      type: field ? field.type : oneOf ? resolveType(oneOf, where) : statedModel(named),
      options,
      field,
      isHidden: Boolean(options.writeOnly) || (transformer?.isExcluded ?? excludesOthers),
      isExposed: transformer?.isExposed === true,
      transform: transformer?.transform,
      statedClass: named,
      chooseClass: choose && ((owner) => choose(owner, {})),
    });
  }
  return { members, excludesOthers };
}
