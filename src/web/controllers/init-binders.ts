import type { DataBinder } from '../../binders/data-binder.js';
import { isThenable } from '../../core/promises.js';
import { classOf } from '../../core/values.js';
import { declaredMethodNames } from '../../methods/guarded-methods.js';
import { ofKind } from '../../declarations/store.js';
import { declaredMethods } from '../../validation/signature.js';
import type { InitBinderDeclaration } from './mappings.js';

type InitBinder = (binder: DataBinder, request: unknown) => unknown;

function markedMethods(controller: object): InitBinder[] {
  const type = classOf(controller);
  return declaredMethodNames(type, 'instance').flatMap((name): InitBinder[] => {
    const declarations = declaredMethods(type, name, 'instance').flatMap((method) => method.declarations);
    const names = ofKind<InitBinderDeclaration>(declarations, 'initBinder').at(-1)?.names;
    if (!names) return [];
    const applies = ({ objectName }: DataBinder): boolean => names.length === 0 || names.includes(objectName);
    return [(binder, request) => applies(binder) && (controller as Record<string, InitBinder>)[name]!(binder, request)];
  });
}

/** The `initBinder` options, from the outside in, and then the controller's `@InitBinder` methods, as one function. */
export function initBinderOf(controller: object, options: readonly (InitBinder | undefined)[]): InitBinder | undefined {
  const steps = [...options.filter((step) => step !== undefined), ...markedMethods(controller)];
  if (steps.length <= 1) return steps[0];
  return (binder, request) =>
    steps.reduce<unknown>(
      (before, step) => (isThenable(before) ? before.then(() => step(binder, request)) : step(binder, request)),
      undefined,
    );
}
