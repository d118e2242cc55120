import { copyMissingProperties, copyReflectedMetadata, registerWrapper, unwrapped } from '../core/wrappers.js';
import { classMarker } from '../declarations/method-markers.js';
import { lineage } from '../declarations/store.js';
import type { Class } from '../types/type.js';
import type { Guard } from './guard.js';
import { declaredMethodNames, guardFor, guardMethod } from './guarded-methods.js';

/** Whether the nearest marker on a class is `Validated`. */
export const isValidated = (type: Class): boolean => classMarker(type)?.name === 'Validated';

/** Wraps the methods of a class and of its validated ancestors where they are, so that calls on `this` are checked too. */
export function guardMethods(type: Class): void {
  for (const one of lineage(type).filter(isValidated)) {
    for (const name of declaredMethodNames(one, 'instance')) guardMethod(one.prototype, one, name);
    for (const name of declaredMethodNames(one, 'static')) guardMethod(one, one, name);
  }
}

const prepared = new WeakSet<Class>();

/** Runs for each new instance, which is the first that can be seen of a subclass with no decorator. */
export function prepareClass(type: Class): void {
  if (prepared.has(type)) return;
  guardMethods(type);
  // Planning now shows a mistake in the declarations at start-up, not at the first call.
  if (isValidated(type)) for (const name of declaredMethodNames(type, 'instance')) guardFor(type, name, 'instance');
  prepared.add(type);
}

const replaced = new WeakSet<object>();

/** Whether a class is, or has been replaced by, one that checks the arguments of `new`. */
export const checksConstructor = (type: Class): boolean => replaced.has(unwrapped(type));

/** Code inside the class may still refer to the original, so both must have the same static state and instances. */
function standIn(subclass: Class, type: Class): Class {
  for (const [key, { writable, enumerable, value }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
    if (!writable || typeof value === 'function' || key === 'prototype') continue;
    const get = (): unknown => Reflect.get(type, key);
    const set = (next: unknown): boolean => Reflect.set(type, key, next);
    Object.defineProperty(subclass, key, {
      get,
      set,
      enumerable,
      configurable: true,
    });
  }
  // Another library's class decorator may read only the class's own metadata, or go through only its own methods.
  copyReflectedMetadata(type, subclass);
  copyMissingProperties(type.prototype, subclass.prototype);
  replaced.add(unwrapped(type));
  return registerWrapper(subclass, type);
}

/** A subclass to take the class's place, since only a constructor can check the arguments of `new`. */
export function withCheckedConstructor(type: Class): Class {
  let guard: Guard | null | undefined;
  class Checked extends (type as new (...args: unknown[]) => object) {
    constructor(...args: unknown[]) {
      prepareClass(new.target);
      if (guard === undefined) guard = guardFor(Checked, 'constructor', 'static');
      void guard?.checkParameters(undefined, args);
      super(...args);
    }

    static override [Symbol.hasInstance](value: unknown): boolean {
      return Function.prototype[Symbol.hasInstance].call(this === Checked ? type : this, value);
    }

    /** A container that injects by the names of the constructor's parameters reads them from here. */
    static override toString(): string {
      return Function.prototype.toString.call(this === Checked ? type : this);
    }
  }
  return standIn(Checked, type);
}
