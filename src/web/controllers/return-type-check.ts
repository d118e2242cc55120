import type { DoesNotFit } from '../../declarations/annotation.js';
import type { ElementAnnotation } from '../../types/type.js';
import type { View } from './views.js';

type Method = (...args: never[]) => unknown;

/** What is sent as it is, whatever `returns` says. */
type SentAsItIs = View | Response | Blob | ArrayBuffer | ArrayBufferView | { pipe: Method } | { getReader: Method };

/** What gives the same kind of JSON as a `T`, where that has no fields. */
type Scalar<T> = T extends string | Date
  ? string | Date | bigint | { toJSON(): string }
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : string | number | bigint;

/**
 * `false` is in the result if writing a `V` by the type `T` is sure to go wrong. The compiler cannot see `writeOnly`,
 * so any field may be missing, as long as one is there.
 */
type Fits<V, T, Depth extends unknown[] = []> = unknown extends V | T
  ? true
  : Depth['length'] extends 5
    ? true
    : V extends null | undefined | void
      ? true
      : true extends FitsOne<V, NonNullable<T>, [...Depth, 0]>
        ? true
        : false;

type FitsOne<V, T, Depth extends unknown[]> = T extends string | number | boolean | bigint | Date
  ? V extends Scalar<T>
    ? true
    : false
  : V extends object
    ? T extends ReadonlyMap<unknown, infer E>
      ? All<Fits<ValuesOf<V>, E, Depth>>
      : T extends Iterable<infer E>
        ? V extends Iterable<infer Item> | AsyncIterable<infer Item>
          ? All<Fits<Item, E, Depth>>
          : false
        : string extends keyof T
          ? All<Fits<ValuesOf<V>, T[keyof T], Depth>>
          : FieldsFit<V, T, Depth>
    : // A relation that has not been loaded holds its key.
      Depth['length'] extends 1
      ? false
      : true;

type ValuesOf<V> = V extends ReadonlyMap<unknown, infer Item> ? Item : V[keyof V];
type All<Results> = false extends Results ? false : true;
type FieldsOf<T> = { [K in keyof T]-?: T[K] extends Method ? never : K }[keyof T];

type FieldsFit<V, T, Depth extends unknown[]> = string extends keyof V
  ? true
  : V extends readonly unknown[] | PromiseLike<unknown>
    ? false
    : [keyof V & FieldsOf<T>] extends [never]
      ? V extends { toJSON(): unknown }
        ? true
        : [keyof V] extends [never]
          ? true
          : false
      : All<{ [K in keyof V & FieldsOf<T>]: Fits<V[K], T[K], Depth> }[keyof V & FieldsOf<T>]>;

type Checked<V, T> = false extends Fits<Exclude<Awaited<V>, SentAsItIs>, T> ? DoesNotFit<Awaited<V>, T> : void;
type Result<T> = T | null | undefined | PromiseLike<T | null | undefined>;

/** A decorator, in either dialect, for a method whose result can be written as a `T`. */
export interface ReturnsAnnotation<T> extends ElementAnnotation<unknown> {
  // These two come first for a generic class, in which the compiler cannot work out `Checked`.
  (target: (...args: never[]) => Result<T>, context: { kind: 'method' }): void;
  <K extends string>(
    target: { [P in K]: (...args: never[]) => Result<T> },
    key: K,
    descriptor?: PropertyDescriptor,
  ): void;
  <V>(target: (...args: never[]) => V, context: { kind: 'method' }): Checked<V, T>;
  <O extends object, K extends string>(
    target: O,
    key: K,
    descriptor?: PropertyDescriptor,
  ): K extends keyof O ? (O[K] extends (...args: never[]) => infer V ? Checked<V, T> : void) : void;
}
