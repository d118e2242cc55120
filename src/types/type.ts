import type { ContainerDefinition } from './containers.js';
import type { TypeDefinition } from './definition.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';

/** A class whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

declare const valueType: unique symbol;

declare const isType: unique symbol;

/** Any `Type`. Testing for it leaves its values alone, which the compiler may not know yet in a recursive `Model`. */
export interface SomeType {
  readonly [isType]: true;
}

/** A type that bindwell supplies or builds, whose bound values are `T`. */
export interface Type<T = unknown> extends SomeType {
  readonly [valueType]: T;
}

/** Anything that can stand where a type is asked for. */
export type TypeLike = SomeType | Class<unknown> | BigIntConstructor | (() => Class<unknown> | Type) | StandardSchema;

/** Like `TypeLike`, but the compiler does not look at what a function returns, so a `Model` can contain itself. */
export type LazyTypeLike = SomeType | Class<unknown> | BigIntConstructor | (() => void) | StandardSchema;

declare const lazy: unique symbol;

/** Marks a type that has `() => Class` in it. */
export interface Lazy {
  readonly [lazy]: true;
}

/** `Lazy` for a type that is or has `() => Class`, and `unknown` for any other. */
export type IsLazy<T> = T extends Lazy
  ? Lazy
  : T extends Class<unknown> | StandardSchema
    ? unknown
    : T extends () => void
      ? Lazy
      : unknown;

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

/** A type as the user wrote it. Nested types stay unresolved, since a class may not be loaded yet. */
export type WrittenType =
  /** A function, so that a mistake in the type is reported with the field that has it. */
  | { kind: 'value'; definition: () => TypeDefinition }
  | { kind: 'container'; container: ContainerDefinition; element: unknown; annotations: readonly unknown[] }
  | {
      kind: 'oneOf';
      property: string;
      variants: Readonly<Record<string, unknown>>;
      keepsProperty: boolean;
      defaultChoice?: string | undefined;
    };

/** What stands behind a `Type`. */
export class TypeToken<T> implements Type<T> {
  declare readonly [isType]: true;
  declare readonly [valueType]: T;

  constructor(readonly written: WrittenType) {}
}

declare const accepts: unique symbol;
declare const admits: unique symbol;

/** An annotation in a list, such as the rules of `ListOf` or of a resolver, for values of type `T`. */
export interface ElementAnnotation<T> {
  // A method, so that it is bivariant: a rule for `string` is also accepted for `string | number`.
  [accepts](value: T): void;
}

/** An annotation that fits without a look at the type, which the compiler may not know yet in a recursive `Model`. */
export interface FitsAnyType {
  readonly [accepts]: never;
}

/** An annotation that adds `Nothing`, which is `null` or `undefined`, to the type of its values. */
export interface Admits<Nothing> extends FitsAnyType {
  readonly [admits]: [Nothing];
}

/** An annotation for the values of the type `T`, which may add `Nothing` to them. */
export interface AnnotationFor<T, Nothing> {
  [accepts](value: NonNullable<Infer<T>>): void;
  readonly [admits]?: [Nothing];
}

/** Makes editors and errors show the fields themselves. */
export type Flattened<T> = { [K in keyof T]: T[K] } & {};
