import type { Infer } from './type.js';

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
