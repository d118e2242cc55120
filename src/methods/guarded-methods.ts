import { type Method, registerWrapper, roleOf, unwrapped, withMetadataOf } from '../core/wrappers.js';
import { emittedMetadata } from '../declarations/reflection.js';
import { type MemberScope, allDeclarations, membersIn } from '../declarations/store.js';
import type { Class } from '../types/type.js';
import { declaredMethods, hasRules, signatureGroups, signatureOf } from '../validation/signature.js';
import type { Validator } from '../validation/validator.js';
import { Guard, isAsyncFunction } from './guard.js';

/** Whether a method is a wrapper that checks its calls. */
export const isGuarded = (method: unknown): boolean => roleOf(method) === 'checks';

/** The names of the methods on which a class or an ancestor declares anything. */
export function declaredMethodNames(type: Class, scope: MemberScope): string[] {
  const members = allDeclarations(type).flatMap((declared) => [...membersIn(declared, scope)]);
  return [...new Set(members.filter(([, member]) => member.kind === 'method').map(([name]) => name))];
}

/** The guard of a method as `type` sees it, or `null` if there is nothing to check. */
export function guardFor(type: Class, name: string, scope: MemberScope, validator?: Validator): Guard | null {
  const signature = signatureOf(type, name, scope);
  if (!hasRules(signature) || signature.marker?.name === 'NotValidated') return null;
  return new Guard(signature, signatureGroups(signature, type), type, validator);
}

/**
 * Puts a checking wrapper for `name` on a prototype, a class or a bean. The wrapper plans for the class of `this`, so
 * that a subclass's groups and rules hold for what it inherits.
 */
export function guardMethod(holder: object, type: Class, name: string, validator?: Validator): void {
  const found = (holder as Record<string, unknown>)[name];
  // A post-processor's own validator takes over from the default one; anything else is wrapped only once.
  const takesOver = validator !== undefined && !Object.hasOwn(holder, name);
  if (typeof found !== 'function' || (isGuarded(found) && !takesOver)) return;
  const isOnClass = holder === type;
  const scope = isOnClass ? 'static' : 'instance';
  const method = roleOf(found) ? (unwrapped(found) as Method) : (found as Method);
  const isAsync =
    isAsyncFunction(method) ||
    declaredMethods(type, name, scope).some(({ source }) => isAsyncFunction(source!)) ||
    emittedMetadata('design:returntype', holder, name) === Promise;
  const guards = new WeakMap<Class, Guard | null>();
  let lastType: unknown;
  let lastGuard: Guard | null = null;
  function guardOf(self: unknown): Guard | null {
    const seen = (isOnClass ? self : (self as object | undefined)?.constructor) as Class | undefined;
    if (seen !== undefined && seen === lastType) return lastGuard;
    const actual = typeof seen === 'function' && seen.prototype instanceof type ? seen : type;
    if (!guards.has(actual)) {
      // A call through `super` is checked against what this class declares; the override has its own wrapper.
      const outer = (isOnClass ? actual : actual.prototype)[name];
      const isSuperCall = outer !== wrapper && isGuarded(outer) && (isOnClass || holder === type.prototype);
      guards.set(actual, guardFor(isSuperCall ? type : actual, name, scope, validator));
    }
    lastType = seen;
    return (lastGuard = guards.get(actual)!);
  }
  const wrapper: Method = function (...args) {
    const guard = guardOf(this);
    if (!guard) return method.apply(this, args);
    return isAsync ? guard.callAsync(method, this, args) : guard.call(method, this, args);
  };
  withMetadataOf(found, registerWrapper(wrapper, method, 'checks'));
  Object.defineProperty(holder, name, { value: wrapper, writable: true, configurable: true });
}
