import { getOrSet } from '../core/cache.js';
import { DeclarationError } from '../core/declaration-error.js';
import type { Instances } from '../declarations/constraint.js';
import type { Class } from '../types/type.js';

/** Builds one validator's instances of `validatedBy` classes, each when it is first needed. */
export function instancesFrom(resolve: (type: never) => unknown): Instances {
  const byUse = new WeakMap<object, Map<Class<unknown>, unknown>>();
  const initialized = new WeakMap<object, object>();
  return {
    get<T>(use: object, type: Class<T>, initialize: (instance: T) => void): T {
      const instances = getOrSet(byUse, use, () => new Map());
      const instance = (instances.get(type) ?? resolve(type as never)) as T & object;
      if (typeof (instance as { isValid?: unknown } | undefined)?.isValid !== 'function') {
        throw new DeclarationError(`${type.name} was resolved to something with no isValid method.`);
      }
      // A container may hand out one instance for every use, and it can only hold one use's attributes at a time.
      if (!instances.has(type) || initialized.get(instance) !== use) {
        initialize(instance);
        initialized.set(instance, use);
        instances.set(type, instance);
      }
      return instance;
    },
  };
}
