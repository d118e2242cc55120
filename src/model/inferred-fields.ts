import type { Admits, ElementAnnotation } from '../types/element-annotation.js';
import type { Infer, IsLazy, Lazy, LazyTypeLike } from '../types/type.js';
import type { FieldValue, SomeField } from './field.js';

type Head = LazyTypeLike | SomeField;

/** What `Model` takes: for each field a type or a `Field`, alone or in an array before its rules. */
export type ModelFields = Readonly<Record<string, Head | readonly [Head, ...ElementAnnotation<never>[]]>>;

type ValueOfHead<H> = H extends FieldValue<infer V> ? V : Infer<H>;

type Admitted<Rule, Nothing, Then = Nothing> = Rule extends Admits<Nothing> ? Then : never;

type ValueOf<F> = F extends readonly unknown[] ? ValueOfHead<F[0]> | Admitted<F[number], null> : ValueOfHead<F>;

type OptionalKeys<F> = {
  [K in keyof F]: F[K] extends readonly unknown[] ? Admitted<F[K][number], undefined, K> : never;
}[keyof F];

/** Makes editors and errors show the fields themselves. */
export type Flattened<T> = { [K in keyof T]: T[K] } & {};

/** The instance of a `Model` with the fields `F`. */
export type FieldsOf<F, Optional extends keyof F = OptionalKeys<F>> = Flattened<
  { -readonly [K in keyof F as K extends Optional ? never : K]: ValueOf<F[K]> } & {
    -readonly [K in Optional]?: ValueOf<F[K]> | undefined;
  }
>;

/** The type of a class that may contain this one is not known yet, so its rules are checked on mounting. */
export type CheckedFields<F> = {
  [K in keyof F]: F[K] extends readonly [infer H, ...infer Rules]
    ? IsLazy<H> extends Lazy
      ? F[K]
      : Rules[number] extends ElementAnnotation<NonNullable<ValueOfHead<H>>>
        ? F[K]
        : readonly [H, ...ElementAnnotation<NonNullable<ValueOfHead<H>>>[]]
    : F[K];
};
