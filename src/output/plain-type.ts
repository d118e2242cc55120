import type { Flattened } from '../types/type.js';

type FieldKey<T, K extends keyof T> = K extends symbol
  ? never
  : 0 extends 1 & T[K]
    ? K
    : [T[K]] extends [(...args: never[]) => unknown]
      ? never
      : K;

/** An object whose members that may be `null` are optional instead. */
type WithoutNulls<T> = string extends keyof T
  ? { [K in keyof T]: Exclude<T[K], null> }
  : Flattened<
      { [K in keyof T as null extends T[K] ? never : K]: T[K] } & {
        [K in keyof T as null extends T[K] ? K : never]?: Exclude<T[K], null>;
      }
    >;

type PlainMembers<T, Nulls> = { -readonly [K in keyof T as FieldKey<T, K>]: Plain<T[K], Nulls> };

/**
 * What `toPlain` makes of a `T`: no methods, a `bigint` as a string, a `Set` as an array and a `Map` as an object. The
 * compiler cannot see a field's options or a type's `print`, so a hidden, renamed or printed field is as in the class.
 */
export type Plain<T, Nulls = 'keep'> = unknown extends T
  ? T
  : T extends bigint
    ? string
    : T extends string | number | boolean | null | undefined | Date | ArrayBufferView
      ? T
      : T extends Blob & { readonly name: string }
        ? { name: string; type: string; size: number }
        : T extends ReadonlyMap<unknown, infer Value>
          ? { [key: string]: Exclude<Plain<Value, Nulls>, Nulls extends 'omit' ? null : never> }
          : T extends readonly [unknown, ...unknown[]]
            ? { -readonly [K in keyof T]: Plain<T[K], Nulls> }
            : T extends Iterable<infer Element>
              ? Plain<Element, Nulls>[]
              : Nulls extends 'omit'
                ? WithoutNulls<PlainMembers<T, Nulls>>
                : PlainMembers<T, Nulls>;

/** The result of writing a `V` by a type whose plain form is `P`. Nothing stays nothing, and a list stays a list. */
export type PlainResult<V, P> = unknown extends V | P
  ? P
  : V extends null | undefined
    ? V
    : V extends readonly unknown[] | ReadonlySet<unknown>
      ? P extends readonly unknown[]
        ? P
        : P[]
      : P;

/**
 * `P`, in a form that can be asserted to be any `Asserted`, though not assigned to it. Only the program knows its wire
 * names, so `toPlain(row, Account) as { user_name: string }` has to compile.
 */
export type Assertable<P, Asserted> = [P] extends [Asserted] ? P : P | Asserted;
