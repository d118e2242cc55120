declare const accepts: unique symbol;

/** An annotation in a list, such as the rules of `ListOf` or of a resolver, for values of type `T`. */
export interface ElementAnnotation<T> {
  // A method, so that it is bivariant: a rule for `string` is also accepted for `string | number`.
  [accepts](value: T): void;
}
