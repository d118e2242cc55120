import type { FieldOptions } from '../declarations/field.js';

/** A constraint as data: its code as `name`, its attributes, and perhaps `message` and the names of `groups`. */
export interface ConstraintData {
  readonly name: string;
  readonly groups?: readonly string[];
  readonly [attribute: string]: unknown;
}

/** The name of a built-in type, such as `int` or `localDate`, the name of a model, or a composite. */
export type TypeData =
  | string
  | { readonly enum: readonly (string | number)[] }
  | { readonly list: TypeData }
  | { readonly set: TypeData }
  | { readonly map: TypeData }
  | { readonly record: TypeData }
  | { readonly oneOf: OneOfData };

/** A choice between models, as data. */
export interface OneOfData {
  readonly property: string;
  /** From each value of the property to the name of a model. */
  readonly choices: Readonly<Record<string, string>>;
  readonly default?: string;
}

/** Rules that apply only if another field of the same object passes a test. Give one of `equals`, `in` and `present`. */
export interface WhenData {
  readonly field: string;
  readonly equals?: string | number | boolean;
  readonly in?: readonly (string | number | boolean)[];
  readonly present?: boolean;
  readonly constraints?: readonly ConstraintData[];
  readonly valid?: boolean;
}

/** What a model extends: the name of another, or a mapped type. */
export type BaseData =
  | string
  | { readonly pick: BaseData; readonly fields: readonly string[]; readonly classRules?: 'keep' | 'drop' }
  | { readonly omit: BaseData; readonly fields: readonly string[]; readonly classRules?: 'keep' | 'drop' }
  | { readonly partial: BaseData }
  | { readonly intersection: readonly BaseData[] };

/** A field as data. */
export interface FieldData extends FieldOptions {
  readonly type: TypeData;
  readonly constraints?: readonly ConstraintData[];
  /** Like `Optional`. */
  readonly optional?: boolean;
  /** Like `Nullable`. */
  readonly nullable?: boolean;
  /** Whether an element may be `null`. */
  readonly eachNullable?: boolean;
  readonly when?: readonly WhenData[];
  /** Cascades, like `Valid`. */
  readonly valid?: boolean;
  /** From the name of a group to the name of another. */
  readonly convertGroup?: Readonly<Record<string, string>>;
  /** Rules for each element. */
  readonly each?: readonly ConstraintData[];
  /** Rules for each key. */
  readonly eachKey?: readonly ConstraintData[];
  /** As it would be sent in JSON. */
  readonly default?: unknown;
}

/** A model as data. */
export interface ModelData {
  readonly extends?: BaseData;
  /** Like `RequiredByDefault`. */
  readonly requiredByDefault?: boolean;
  /** Like `Naming`. */
  readonly naming?: 'snake_case' | 'kebab-case';
  readonly fields?: Readonly<Record<string, FieldData>>;
  /** Class-level rules, such as `Same`. */
  readonly constraints?: readonly ConstraintData[];
  /** Redefines `Default`, for which the model's own name also stands here. */
  readonly groupSequence?: readonly string[];
}

/** What `defineSchemas` reads. It is plain JSON, so it can be stored. */
export interface SchemaData {
  readonly groups?: Readonly<
    Record<string, { readonly extends?: readonly string[]; readonly sequence?: readonly string[] }>
  >;
  readonly models: Readonly<Record<string, ModelData>>;
}
