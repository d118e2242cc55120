import { DeclarationError } from '../model/mistakes.js';
import { lineage } from '../model/store.js';
import type { Class } from '../model/types.js';
import { classMarker, registerWrapper } from '../validation/signature.js';
import type { Guard } from './guard.js';
import { declaredMethodNames, guardFor, guardMethod } from './guarded-methods.js';

type Constructor = new (...args: unknown[]) => object;

function guardMethods(type: Class): void {
  if (classMarker(type)?.name === 'NotValidated') return;
  for (const name of declaredMethodNames(type, false)) guardMethod(type.prototype, type, name);
  for (const name of declaredMethodNames(type, true)) guardMethod(type, type, name);
}

/**
 * Wraps the methods of a class where they are, so that calls on `this` are checked too. It gives a subclass, because
 * only a constructor can check the arguments of `new` and see the subclasses that have no decorator.
 */
export function validateClass(type: Class, context: DecoratorContext | undefined): Class {
  if (typeof type !== 'function') throw new DeclarationError('Validated goes on a class, a method or a field.');
  // A standard decorator's metadata is on the class only once every class decorator has run.
  if (context) Object.defineProperty(type, Symbol.metadata, { value: context.metadata, configurable: true });
  guardMethods(type);
  const prepared = new WeakSet<Class>();
  let guard: Guard | null | undefined;
  class Checked extends (type as Constructor) {
    constructor(...args: unknown[]) {
      if (!prepared.has(new.target)) {
        const classes = lineage(new.target);
        for (const subclass of classes.slice(classes.indexOf(type))) guardMethods(subclass);
        // Planning now shows a mistake in the declarations at start-up, not at the first call.
        for (const name of declaredMethodNames(new.target, false)) guardFor(new.target, name, false);
        prepared.add(new.target);
      }
      if (guard === undefined) guard = guardFor(type, 'constructor', true);
      void guard?.checkParameters(undefined, args);
      super(...args);
    }

    /** A container that injects by the names of the constructor's parameters reads them from here. */
    static override toString(): string {
      return Function.prototype.toString.call(this === Checked ? type : this);
    }
  }
  return registerWrapper(Checked, type);
}
