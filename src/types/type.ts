import type { ElementAnnotation } from '../model/annotation.js';
import type { StandardSchema } from './standard-schema.js';

/** A class whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

declare const valueType: unique symbol;

/** A type that bindwell supplies or builds, whose bound values are `T`. */
export interface Type<T = unknown> {
  readonly [valueType]: T;
}

/** Anything that can stand where a type is asked for. */
export type TypeLike = Type | Class<unknown> | BigIntConstructor | (() => Class<unknown> | Type) | StandardSchema;

/** The TypeScript type of the values that a type binds. */
export type Infer<T> =
  T extends Type<infer V>
    ? V
    : T extends StringConstructor
      ? string
      : T extends NumberConstructor
        ? number
        : T extends BooleanConstructor
          ? boolean
          : T extends BigIntConstructor
            ? bigint
            : T extends DateConstructor
              ? Date
              : T extends Class<infer V>
                ? V
                : T extends StandardSchema<infer V>
                  ? V
                  : T extends () => infer Later
                    ? Infer<Later>
                    : never;

export type ScalarName =
  | 'String'
  | 'Boolean'
  | 'Number'
  | 'Int'
  | 'BigInt'
  | 'Date'
  | 'Decimal'
  | 'LocalDate'
  | 'File'
  | 'Json';
export type ContainerName = 'List' | 'Set' | 'Map' | 'Record';

/** A type as the user wrote it. Nested types stay unresolved, since a class may not be loaded yet. */
export type WrittenType =
  | { kind: 'scalar'; name: ScalarName }
  | { kind: 'enum'; source: unknown }
  | { kind: 'container'; name: ContainerName; element: unknown; annotations: readonly unknown[] }
  | { kind: 'oneOf'; property: string; variants: Readonly<Record<string, unknown>>; keepsProperty: boolean }
  | { kind: 'custom'; definition: TypeDefinition<unknown> };

export class TypeToken<T> implements Type<T> {
  declare readonly [valueType]: T;
  constructor(readonly written: WrittenType) {}
}

const scalar = <T>(name: ScalarName): Type<T> => new TypeToken({ kind: 'scalar', name });

/** A whole number that a `number` holds exactly. */
export const Int: Type<number> = scalar('Int');
export type Int = number;

/** An exact decimal number, kept as text: `'1.50'`. */
export const Decimal: Type<string> = scalar('Decimal');
export type Decimal = string;

/** A calendar day with no time or zone, kept as text: `'2030-01-31'`. */
export const LocalDate: Type<string> = scalar('LocalDate');
export type LocalDate = string;

/** Any JSON value, untouched. */
export const Json: Type<unknown> = scalar('Json');

/** An upload. This is the standard `File`, so the import is optional. */
export const File: typeof globalThis.File = globalThis.File;
export type File = globalThis.File;

/** One member of a TypeScript enum, of a constant object or of an array. */
export function EnumOf<const T extends string | number>(members: readonly T[]): Type<T>;
export function EnumOf<const E extends Readonly<Record<string, string | number>>>(members: E): Type<E[keyof E]>;
export function EnumOf(members: object): Type {
  return new TypeToken({ kind: 'enum', source: members });
}

const container = <T>(name: ContainerName, element: unknown, annotations: readonly unknown[]): Type<T> =>
  new TypeToken({ kind: 'container', name, element, annotations });

type ElementRules<T> = ElementAnnotation<NonNullable<Infer<T>>>[];

/** An array. The rules apply to each element. */
export const ListOf = <T extends TypeLike>(element: T, ...rules: ElementRules<T>): Type<Infer<T>[]> =>
  container('List', element, rules);

/** A `Set`. The rules apply to each element. */
export const SetOf = <T extends TypeLike>(element: T, ...rules: ElementRules<T>): Type<Set<Infer<T>>> =>
  container('Set', element, rules);

/** A `Map` with text keys. The rules apply to each value, and `Keys(...)` to each key. */
export const MapOf = <T extends TypeLike>(value: T, ...rules: ElementRules<T>): Type<Map<string, Infer<T>>> =>
  container('Map', value, rules);

/** A plain object with any keys. The rules apply to each value, and `Keys(...)` to each key. */
export const RecordOf = <T extends TypeLike>(value: T, ...rules: ElementRules<T>): Type<Record<string, Infer<T>>> =>
  container('Record', value, rules);

/** An instance of the class that the value of `property` names. */
export const OneOf = <V extends Readonly<Record<string, Class | (() => Class)>>>(
  property: string,
  variants: V,
): Type<Infer<V[keyof V]>> => new TypeToken({ kind: 'oneOf', property, variants, keepsProperty: true });

/** What `defineType` takes. */
export interface TypeDefinition<T> {
  /** Stands in message codes (`typeMismatch.Money`) and in the default message. */
  readonly name: string;
  /** Gets the text or JSON value that was sent, never `null` or a blank. Throws to refuse it. */
  convert(value: unknown): T;
  /** How the type appears in JSON Schema and OpenAPI. */
  readonly jsonSchema?: Readonly<Record<string, unknown>>;
}

/** Makes a type of your own. */
export function defineType<T>(definition: Omit<TypeDefinition<T>, 'convert'> & { convert(value: string): T }): Type<T>;
export function defineType<T>(definition: TypeDefinition<T>): Type<T>;
export function defineType<T>(definition: TypeDefinition<T>): Type<T> {
  if (typeof definition?.name !== 'string' || typeof definition.convert !== 'function') {
    throw new TypeError("defineType needs a name and a function: defineType({ name: 'Money', convert }).");
  }
  return new TypeToken({ kind: 'custom', definition });
}
