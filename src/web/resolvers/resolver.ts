import type { BindingResult } from '../../binding/binding-result.js';
import { type BinderOptions, type NotAFunction, splitArguments } from '../../binding/options.js';
import { type ElementAnnotation, annotation } from '../../model/annotation.js';
import type { FieldOptions } from '../../model/field.js';
import type { Infer, TypeLike } from '../../types/type.js';

/** Where an argument comes from, by the name of its resolver. */
export type Source =
  | 'RequestBody'
  | 'ModelAttribute'
  | 'RequestParam'
  | 'PathVariable'
  | 'RequestHeader'
  | 'CookieValue'
  | 'RequestPart';

/** The options of one argument. */
export interface ResolverOptions extends BinderOptions, FieldOptions {
  /** The name in the request, and in message codes. By default it is the argument's key. */
  readonly name?: string;
  /** True by default. If false, the argument may be `undefined`. */
  readonly required?: boolean;
  /** Stands in for an absent or empty value. It is converted and checked like one that was sent. */
  readonly default?: unknown;
}

export interface ValueDeclaration {
  readonly kind: 'resolver';
  readonly source: Source;
  readonly type: unknown;
  readonly annotations: readonly unknown[];
  readonly options: ResolverOptions;
}

export type ResolverDeclaration =
  | ValueDeclaration
  | { readonly kind: 'resolver'; readonly source: 'BindingResultOf'; readonly of: string | undefined }
  | { readonly kind: 'resolver'; readonly source: 'NativeRequest' }
  | { readonly kind: 'resolver'; readonly source: 'NativeResponse' };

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

/** Takes a type, then markers, constraints and options in any order. */
export type ResolverFactory = <
  T extends TypeLike,
  const Rest extends readonly (ElementAnnotation<NonNullable<Infer<T>>> | (ResolverOptions & NotAFunction))[],
>(
  type: T,
  ...rest: Rest
) => Resolver<Infer<T> | WhenAbsent<Rest[number]>>;

const resolver = <R>(declaration: ResolverDeclaration): R => annotation<R, ResolverDeclaration>(declaration);

const from =
  (source: Source): ResolverFactory =>
  (type, ...rest) => {
    const [annotations, options] = splitArguments<ResolverOptions>(rest);
    return resolver({ kind: 'resolver', source, type, annotations, options });
  };

/** The JSON body. */
export const RequestBody = from('RequestBody');
/** An object made from the query, a form or multipart body, and the path variables, which win. */
export const ModelAttribute = from('ModelAttribute');
/** One parameter of the query or of a form body. */
export const RequestParam = from('RequestParam');
/** One variable of the route's path. */
export const PathVariable = from('PathVariable');
/** One header. Its name is matched in any letter case. */
export const RequestHeader = from('RequestHeader');
/** One cookie. */
export const CookieValue = from('CookieValue');
/** One part of a multipart body: a file, several files, text, or JSON for a class. */
export const RequestPart = from('RequestPart');

/** Hands the errors of the argument `key` to the handler, in place of a 400. With no key, those of the one before. */
export const BindingResultOf = <const Key extends string>(key?: Key): ResultResolver<Key> =>
  resolver({ kind: 'resolver', source: 'BindingResultOf', of: key });

/** Express's `req` or Koa's `ctx`. */
export const NativeRequest = <T = unknown>(): Resolver<T> => resolver({ kind: 'resolver', source: 'NativeRequest' });

/** Express's `res` or Koa's `ctx.response`. A controller method that takes it and returns nothing answers by itself. */
export const NativeResponse = <T = unknown>(): Resolver<T> => resolver({ kind: 'resolver', source: 'NativeResponse' });
