import { DeclarationError } from '../core/declaration-error.js';
import type { ConversionOptions } from '../types/definition.js';
import type { Admits, Class, ElementAnnotation, Infer, IsLazy, Lazy, TypeLike } from '../types/type.js';
import { type DoesNotFit, annotation, declarationsOf } from './annotation.js';

/** How a value is read and described. */
export interface FieldOptions extends ConversionOptions {
  /** The name on the wire, if it is not the property's. */
  readonly name?: string;
  /** Other names that bind. Errors and responses use the field's own name. */
  readonly aliases?: readonly string[];
  /** For a list that is sent as text: the character between its elements, or `false` if it is never split. */
  readonly separator?: string | false;
  /** The field is written in responses, but is never bound and never required in a request, as for an id. */
  readonly readOnly?: boolean;
  /** Keeps the field out of what `toPlain` writes, as for a password. */
  readonly writeOnly?: boolean;
  /** For JSON Schema and OpenAPI. */
  readonly description?: string;
  /** For JSON Schema and OpenAPI. */
  readonly example?: unknown;
}

/** The keys of `FieldOptions`. */
export const fieldOptionNames = [
  'name',
  'aliases',
  'trim',
  'format',
  'locale',
  'epoch',
  'separator',
  'readOnly',
  'writeOnly',
  'description',
  'example',
] as const;

/** What `Field` declares. */
export interface FieldDeclaration {
  readonly kind: 'field';
  readonly type: unknown;
  readonly options: FieldOptions;
}

type IsBrandOf<V, T> = [T] extends [object] ? false : [V] extends [T] ? ([V] extends [object] ? true : false) : false;
type Holds<V, T> = unknown extends T
  ? void
  : [T] extends [V]
    ? void
    : IsBrandOf<NonNullable<V>, T> extends true
      ? void
      : DoesNotFit<V, T>;

declare const holds: unique symbol;

declare const isField: unique symbol;

/** Any `Field`, as `SomeType` is any type. */
export interface SomeField {
  readonly [isField]: true;
}

/** Tells `Model` the type of a `Field`. */
export interface FieldValue<T> extends SomeField {
  readonly [holds]: T;
}

/** A decorator, in either dialect, for a field that can hold a `T`. */
export interface FieldAnnotation<T> extends ElementAnnotation<T>, FieldValue<T> {
  <V>(target: undefined, context: ClassFieldDecoratorContext<never, V>): Holds<V, T>;
  <V>(target: unknown, context: ClassAccessorDecoratorContext<never, V>): Holds<V, T>;
  <V>(target: (value: V) => void, context: { kind: 'setter' }): Holds<V, T>;
  (target: () => unknown, context: { kind: 'getter' | 'method' }): void;
  (target: object, key: string | undefined, parameterIndex: number): void;
  <O extends object, K extends string>(
    target: O,
    key: K,
    descriptor?: PropertyDescriptor,
  ): unknown extends T
    ? void
    : K extends keyof O
      ? O[K] extends (...args: never[]) => unknown
        ? void
        : Holds<O[K], T>
      : void;
}

/** What `Field` takes for values of type `T`. */
export interface TypedFieldOptions<T> extends FieldOptions {
  /** In a `Model`: the value when none is sent, or a function that makes it. Each instance gets a copy. */
  readonly default?: T | null | (() => T);
}

/** Tells `Model` that a `readOnly` field with no default is absent from what a request binds. */
type Unbound<ReadOnly, Initial> = true extends ReadOnly
  ? undefined extends Initial
    ? Admits<undefined>
    : unknown
  : unknown;

/** Declares a field and its type. Only declared fields are bound. */
export const Field = <T extends TypeLike, ReadOnly extends boolean = false, Initial = undefined>(
  type: T,
  options: NoInfer<TypedFieldOptions<IsLazy<T> extends Lazy ? unknown : Infer<T>>> & {
    readonly readOnly?: ReadOnly;
    readonly default?: Initial;
  } = {},
): FieldAnnotation<Infer<T>> & IsLazy<T> & Unbound<ReadOnly, Initial> =>
  annotation<never, FieldDeclaration>({ kind: 'field', type, options });

type OneOrMore<T> = T | readonly T[];
type AnnotationsFor<V> = OneOrMore<ElementAnnotation<V extends (...args: never[]) => infer R ? Awaited<R> : V>>;

/** The annotations of each member of a `T`. */
export type ModelMembers<T> = {
  readonly [K in keyof T]?: AnnotationsFor<NonNullable<T[K]>>;
} & ([keyof T] extends [never] ? Readonly<Record<string, OneOrMore<ElementAnnotation<never>>>> : unknown);

type LegacyDecorator = (target: object, key?: string) => unknown;

/** Declares a class's members without decorator syntax, and returns the class. */
export function defineModel<C extends Class>(
  type: C,
  members: ModelMembers<InstanceType<C>>,
  ...classDecorators: (ElementAnnotation<InstanceType<C>> | ((target: C) => unknown))[]
): C {
  if (typeof type !== 'function' || !type.prototype) throw new DeclarationError('defineModel takes a class first.');
  for (const [name, annotations] of Object.entries(members)) {
    declarationsOf(`${type.name}.${name}`, annotations);
    for (const decorate of [annotations].flat().toReversed()) (decorate as LegacyDecorator)(type.prototype, name);
  }
  let decorated = type;
  for (const decorate of classDecorators.toReversed()) {
    decorated = ((decorate as LegacyDecorator)(decorated) as C | undefined) ?? decorated;
  }
  return decorated;
}
