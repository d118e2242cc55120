import type { Admits } from '../types/type.js';
import { annotation } from './annotation.js';

/** The return type of a decorator whose field's type lacks `Expected`, which the compiler then refuses and prints. */
export interface TypeMustInclude<Expected, Declared> {
  readonly wanted: Expected;
  readonly declared: Declared;
}

type Includes<V, Nothing> = Nothing extends V ? void : TypeMustInclude<Nothing, V>;
type IfMember<V, Nothing, Then> = V extends Nothing ? Then : never;

/** A decorator, in either dialect, for whatever can hold `Nothing`. It also serves as a plain value. */
export interface PresenceAnnotation<Nothing> extends Admits<Nothing> {
  // These two come first for a generic class, in which the compiler cannot work out `Includes`.
  (target: undefined, context: { kind: 'field'; access: { set: (object: never, value: Nothing) => void } }): void;
  <O, K extends keyof O>(target: O, key: K & NoInfer<IfMember<O[K], Nothing, string>>): void;
  <V>(target: undefined, context: ClassFieldDecoratorContext<never, V>): Includes<V, Nothing>;
  <V>(target: (value: V) => void, context: { kind: 'setter' }): Includes<V, Nothing>;
  <V>(target: unknown, context: ClassAccessorDecoratorContext<never, V>): Includes<V, Nothing>;
  <V>(target: (...args: never[]) => V, context: { kind: 'getter' | 'method' }): Includes<Awaited<V>, Nothing>;
  (target: object, key: string | undefined, parameterIndex: number): void;
  <K extends string, R>(
    target: { readonly [P in K]: (...args: never[]) => R },
    key: K,
    descriptor: PropertyDescriptor,
  ): Includes<Awaited<R>, Nothing>;
  <O extends object, K extends string>(
    target: O,
    key: K,
    descriptor?: PropertyDescriptor,
  ): K extends keyof O ? Includes<O[K], Nothing> : void;
}

/** A decorator, in either dialect, for a class. */
export type ClassAnnotation = (target: { prototype: unknown }, context?: { kind: 'class' }) => void;

/** Makes the types of a class and of its subclasses true: a field or an element that is absent or `null` is an error. */
export const RequiredByDefault = (): ClassAnnotation => annotation({ kind: 'requiredByDefault' });

/** The field may be absent. It may not be `null`, unless it is also `Nullable`. */
export const Optional = (): PresenceAnnotation<undefined> => annotation({ kind: 'optional' });

/** The field, or the element, may be `null`. */
export const Nullable = (): PresenceAnnotation<null> => annotation({ kind: 'nullable' });
