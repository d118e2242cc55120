import { classOf } from '../core/values.js';
import { warn } from '../core/warnings.js';
import type { Site } from '../model/annotation.js';
import type { Class } from '../types/type.js';
import { classMarker, hasRules, registerWrapper, signatureOf, unwrapped } from '../validation/signature.js';
import { checkedByHand } from '../validation/validator.js';
import type { Method } from './guard.js';
import { isGuarded, warningWrappers } from './guarded-methods.js';
import { checksConstructor, guardMethods, isValidated, prepareClass } from './validated-class.js';

// Rules on a method do nothing until something validates its class. These warnings keep that from passing unnoticed.

const warned = new WeakSet<object>();

/** The classes that a post-processor was told to exclude, so their unchecked rules are meant. */
export const postProcessed = new WeakSet<Class>();

function warnIfUnchecked(type: Class, name: string, isStatic: boolean): void {
  const signature = signatureOf(type, name, isStatic);
  const isMeant = signature.marker?.name === 'NotValidated' || checkedByHand.has(signature) || postProcessed.has(type);
  const isChecked = name === 'constructor' ? checksConstructor(type) : isValidated(type);
  if (
    isMeant ||
    isChecked ||
    warned.has(signature) ||
    !hasRules(signature) ||
    classMarker(type)?.name === 'NotValidated'
  )
    return;
  warned.add(signature);
  warn(
    `${type.name}.${name} has rules that nothing checks. Put @Validated() on ${type.name}, or @NotValidated() if that is meant.`,
  );
}

function warningWrapper(method: Method, name: string, isStatic: boolean): Method {
  let lastType: unknown;
  const wrapper: Method = function (...args) {
    const type = isStatic ? this : (this as object | undefined)?.constructor;
    if (type !== lastType && typeof type === 'function' && !isGuarded((this as Record<string, unknown>)[name])) {
      // A subclass of a validated class can be met here first, by one of its static methods.
      guardMethods(type as Class);
      const guarded = (this as Record<string, Method>)[name]!;
      if (isGuarded(guarded) && unwrapped(guarded) === method) return guarded.apply(this, args);
      lastType = type;
      warnIfUnchecked(type as Class, name, isStatic);
    }
    return method.apply(this, args);
  };
  warningWrappers.add(registerWrapper(wrapper, method));
  return wrapper;
}

/** Makes the method at `site` warn when it is called unchecked. Gives what its decorator has to return for that. */
export function watch({ kind, name, isStatic, target, context, descriptor, declared }: Site): unknown {
  if (kind === 'method' && context) {
    if (warningWrappers.has(target as object)) return undefined;
    if (!isStatic) {
      context.addInitializer(function (this: unknown) {
        prepareClass(classOf(this as object));
      });
    }
    return warningWrapper(target as Method, name!, isStatic);
  }
  if (kind === 'method') {
    const method = (descriptor?.value ?? (target as Record<string, unknown>)[name!]) as Method;
    if (warningWrappers.has(method)) return undefined;
    const value = warningWrapper(method, name!, isStatic);
    if (descriptor) descriptor.value = value;
    else Object.defineProperty(target, name!, { value });
    return undefined;
  }
  // A parameter decorator cannot replace its method, nor Params its constructor, so look when the module has loaded.
  const type = (typeof target === 'function' ? target : (target as object).constructor) as Class;
  queueMicrotask(() => {
    const method = name === undefined ? undefined : (target as Record<string, Method>)[name]!;
    if (!method) warnIfUnchecked(type, 'constructor', true);
    else if (!warningWrappers.has(method) && !isGuarded(method))
      watch({ kind: 'method', name, isStatic, target, declared });
  });
  return undefined;
}
