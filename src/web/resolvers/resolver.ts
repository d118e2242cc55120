import type { BinderOptions, NotAFunction } from '../../binding/options.js';
import type { FieldOptions } from '../../declarations/field.js';
import type { BindingResult } from '../../results/binding-result.js';
import type { Unchecked } from '../../types/definition.js';
import type { ElementAnnotation, Infer, TypeLike } from '../../types/type.js';
import type { ResolverDefinition } from './definition.js';

/**
 * What `resolve` and `target` get beside the request. `Earlier` is the arguments that they read.
 * Annotate the parameter to have it checked, as in `(req: Request, { args }: ResolverContext<{ id: number }>) => …`.
 */
export interface ResolverContext<Earlier = Unchecked, Controller = Unchecked> {
  /** The argument's name: its `name` option, or else its key. */
  readonly name: string;
  /** The arguments before this one, by their keys. */
  readonly args: Earlier;
  /** The controller instance whose method is being called. It is `undefined` in a route made with `bind`. */
  readonly controller: Controller;
}

/** The options of one argument. */
export interface ResolverOptions extends BinderOptions, FieldOptions {
  /** The name in the request, and in message codes. By default it is the argument's key. */
  readonly name?: string;
  /** True by default. If false, the argument may be `undefined`. */
  readonly required?: boolean;
  /** Stands in for an absent or empty value. It is converted and checked like one that was sent. */
  readonly default?: unknown;
}

/** What `assign` gets: the top-level fields that the request set, by property name, each with its whole new value. */
export type Changes<T> = { -readonly [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]?: T[K] };

/** The options of an argument that can be bound onto a stored object. */
export interface TargetOptions<T = Unchecked> extends ResolverOptions {
  /** Gives the stored object to bind onto, or `undefined` or `null` for a 404. It may be async. */
  target?(request: Unchecked, context: ResolverContext): object | null | undefined;
  /** Assigns the accepted changes in place of bindwell, as in `(book, changes) => em.assign(book, changes)`. It may be async. */
  assign?(stored: Unchecked, changes: Changes<T>, context: ResolverContext): unknown;
}

/** The options of `RequestBody`. */
export interface BodyOptions<T = Unchecked> extends TargetOptions<T> {
  /** The media types that it reads, in which `*` stands for any text. By default they are those of JSON. */
  readonly consumes?: readonly string[];
}

/** One use of a resolver. */
export interface ResolverDeclaration {
  readonly kind: 'resolver';
  readonly resolver: ResolverDefinition;
  /** Absent where the value is handed over as the resolver gives it. */
  readonly typed: { readonly type: unknown; readonly annotations: readonly unknown[] } | undefined;
  readonly options: BodyOptions;
  /** For `BindingResultOf`: the key of its argument, if it names one. */
  readonly resultOf?: { readonly key: string | undefined };
}

declare const resolved: unique symbol;

/** Gives a handler one argument, of type `T`. Under `experimentalDecorators` it also decorates a parameter. */
export interface Resolver<T = unknown> extends ElementAnnotation<unknown> {
  (target: object, key: string | undefined, parameterIndex: number): void;
  readonly [resolved]: T;
}

declare const resultOf: unique symbol;

/** The resolver that `BindingResultOf` makes. */
export interface ResultResolver<Key extends string> extends Resolver<BindingResult> {
  readonly [resultOf]: Key;
}

type ValueOf<R> = R extends Resolver<infer T> ? T : unknown;

/** The arguments that a set of resolvers gives. */
export type Args<A> = {
  -readonly [K in keyof A]: A[K] extends ResultResolver<infer Key>
    ? BindingResult<Key extends keyof A ? ValueOf<A[Key]> : unknown>
    : ValueOf<A[K]>;
};

/** `NoInfer`, for compilers before 5.4. Without it, one `bind` on a route would dictate the arguments of the next. */
export type NotInferred<T> = [T][T extends unknown ? 0 : never];

type WhenAbsent<Item> = Item extends { readonly default: infer D }
  ? Extract<D, null | undefined>
  : Item extends { readonly required: infer R }
    ? false extends R
      ? undefined
      : never
    : never;

/** With a `target`, the argument is the stored object, and so has that object's other members too. `assign` keeps its types. */
type WithStored<Value, Item> = [Extract<Item, { target: unknown }>] extends [never]
  ? Value
  : Extract<Item, { target: unknown }> extends { target(...args: never[]): infer Stored }
    ? [Extract<Item, { assign: unknown }>] extends [never]
      ? Value & OtherMembers<NonNullable<Awaited<Stored>>, Value>
      : NonNullable<Awaited<Stored>>
    : Value;

/** Fields that are bound have their declared types, whatever the stored object held. */
type OtherMembers<Stored, Value> = 0 extends 1 & Stored
  ? unknown
  : [Value] extends [Pick<Stored, keyof Stored & keyof Value>]
    ? Stored
    : Omit<Stored, keyof Value>;

/** The options of a resolver, with the `changes` of `assign` typed for its argument. */
type OptionsFor<Options, T> = 'assign' extends keyof Options
  ? Omit<Options, 'assign'> & Pick<TargetOptions<T>, 'assign'>
  : Options;

/** Takes a type, then markers, constraints and options in any order. */
export type ResolverFactory<Options = ResolverOptions> = <
  T extends TypeLike,
  const Rest extends readonly (
    | ElementAnnotation<NonNullable<Infer<T>>>
    | (OptionsFor<Options, Infer<T>> & NotAFunction)
  )[],
>(
  type: T,
  ...rest: Rest
) => Resolver<WithStored<Infer<T>, Rest[number]> | WhenAbsent<Rest[number]>>;
