import { DeclarationError } from '../core/declaration-error.js';
import { readProperty, setOwn } from '../core/values.js';
import type { Class, ElementAnnotation, FitsAnyType } from '../types/type.js';
import { annotation } from './annotation.js';
import { lastOnClass } from './store.js';

/** Makes an instance from its bound fields, by property name. */
export type Create = (fields: Record<string, unknown>) => object;

/** What `Creator` declares. With no function, the fields go to the constructor. */
export interface CreatorDeclaration {
  readonly kind: 'creator';
  readonly create: Create | undefined;
}

/** The members of a `T` that are not methods. */
type DataOf<T> = { [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: T[K] };

/** A decorator, in either dialect, for a class whose constructor takes its fields as one object. */
export interface ConstructorCreator extends FitsAnyType {
  (target: abstract new (fields: never) => object, context?: { kind: 'class' }): void;
}

/** A decorator, in either dialect, for a class whose instances are `T`. */
export interface FunctionCreator<T> extends ElementAnnotation<T> {
  (target: { prototype: T }, context?: { kind: 'class' }): void;
}

/** Binds a class's declared fields into a plain object, and then calls `new Class(fields)`. Use it for an immutable class. */
export function Creator(): ConstructorCreator;
/** Binds a class's declared fields into a plain object, and then has `create` make the instance from them. */
export function Creator<T, Fields = DataOf<T>>(create: (fields: Fields) => NoInfer<T>): FunctionCreator<T>;
export function Creator(create?: Create, second?: unknown): unknown {
  if (second !== undefined || (create !== undefined && typeof create !== 'function')) {
    throw new DeclarationError('Write @Creator(), or give it one function: @Creator((fields) => new Money(…)).');
  }
  return annotation<unknown, CreatorDeclaration>({ kind: 'creator', create });
}

/** Whether a class or one of its ancestors has `Creator`, so that its constructor must not be called with no arguments. */
export const hasCreator = (type: Class): boolean => lastOnClass(type, 'creator') !== undefined;

/** For the constructors that bindwell writes, those of `Model` and of mapped types: under `Creator` they take the fields. */
export function takeFields(instance: object, fields: object, type: Class): void {
  if (!hasCreator(type)) return;
  for (const [property, value] of Object.entries(fields)) setOwn(instance as Record<string, unknown>, property, value);
}

const unkeptFields = new WeakMap<object, Record<string, unknown>>();

/** Remembers the fields that a creator was given and did not keep, such as a password that it hashed, so that their rules run. */
export function noteUnkept(instance: object, fields: Record<string, unknown>): void {
  let unkept: Record<string, unknown> | undefined;
  for (const property in fields)
    if (fields[property] !== undefined && readProperty(instance, property) === undefined)
      setOwn((unkept ??= {}), property, fields[property]);
  if (unkept) unkeptFields.set(instance, unkept);
}

/** What the creator of an instance was given for a field that the instance has not kept. */
export function unkeptValue(instance: object, property: string): unknown {
  const fields = unkeptFields.get(instance);
  return fields && readProperty(fields, property);
}
