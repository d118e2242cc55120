import { DeclarationError } from '../core/declaration-error.js';
import {
  type Declaration,
  type Declared,
  type MemberKind,
  type MemberScope,
  declaredAt,
  memberOf,
  membersIn,
} from './store.js';

/** Where a decorator was put. */
export interface Site {
  readonly kind: MemberKind | 'class' | 'parameter';
  /** Absent for the class and for the parameters of its constructor. */
  readonly name: string | undefined;
  readonly scope: MemberScope;
  readonly declared: Declared;
  /** The class, the method, or under `experimentalDecorators` the prototype. */
  readonly target: unknown;
  readonly context?: DecoratorContext;
  readonly descriptor?: PropertyDescriptor;
}

function memberName({ name, private: isPrivate }: { readonly name: unknown; readonly private?: boolean }): string {
  if (typeof name === 'string' && !isPrivate && name !== '__proto__') return name;
  throw new DeclarationError(
    `${String(name)} cannot be declared to bindwell. Give the member an ordinary public name.`,
  );
}

function siteOn(
  key: object,
  kind: MemberKind,
  name: string,
  scope: MemberScope,
  target: unknown,
  value: unknown,
): Site {
  if (scope === 'static' && kind !== 'method') {
    throw new DeclarationError(`The static member ${name} is never bound or validated. Remove "static".`);
  }
  const declared = memberOf(membersIn(declaredAt(key), scope), name, kind);
  if (kind === 'method') declared.written ??= value as object;
  return { kind, name, scope, target, declared };
}

const classSite = (key: object, target: unknown): Site => ({
  kind: 'class',
  name: undefined,
  scope: 'instance',
  target,
  declared: declaredAt(key),
});

function standardSite(target: unknown, context: DecoratorContext): Site {
  const { metadata } = context;
  if (!metadata) {
    throw new DeclarationError(
      'The compiler gave a decorator no metadata. Use TypeScript 5.2 or later, or set experimentalDecorators.',
    );
  }
  if (context.kind === 'class') return { ...classSite(metadata, target), context };
  const kind = context.kind === 'getter' || context.kind === 'method' ? context.kind : 'field';
  return {
    ...siteOn(metadata, kind, memberName(context), context.static ? 'static' : 'instance', target, target),
    context,
  };
}

function memberKind(name: string, descriptor: PropertyDescriptor | undefined): MemberKind {
  if (typeof descriptor?.value === 'function' && name !== 'constructor') return 'method';
  return descriptor?.get && !descriptor.set ? 'getter' : 'field';
}

function legacySite(target: object, key: unknown, descriptor?: PropertyDescriptor): Site {
  const scope = typeof target === 'function' ? 'static' : 'instance';
  const prototype: object = typeof target === 'function' ? target.prototype : target;
  if (key === undefined) return classSite(prototype, target);
  const name = memberName({ name: key });
  const found = descriptor ?? Object.getOwnPropertyDescriptor(target, name);
  return { ...siteOn(prototype, memberKind(name, found), name, scope, target, found?.value), descriptor };
}

/** Neither dialect calls a decorator with one argument that is not a class. That of 2018 gives it a description of the member. */
function refuseCall(target: unknown): never {
  throw new DeclarationError(
    Object(target) === target && 'kind' in (target as object)
      ? 'A decorator was compiled in the dialect of 2018, in which it cannot declare anything. Set "experimentalDecorators": true in tsconfig.json, or write Model({…}).'
      : 'A decorator was given no class or member. Check that each one has its brackets, as in @Valid().',
  );
}

/** Records declarations where a decorator of either dialect was put, given the arguments that it was called with. */
export function record(declarations: readonly Declaration[], target: unknown, second: unknown, third: unknown): Site {
  const descriptor = typeof third === 'object' ? (third ?? undefined) : undefined;
  const isStandard = typeof second === 'object' && second !== null;
  if (second === undefined && typeof target !== 'function') refuseCall(target);
  const site = isStandard
    ? standardSite(target, second as DecoratorContext)
    : legacySite(target as object, second, descriptor);
  // Decorators are applied from the bottom up, so this keeps the order of the source.
  if (typeof third !== 'number') {
    site.declared.declarations.unshift(...declarations);
    return site;
  }
  (site.declared.parameters[third] ??= []).unshift(...declarations);
  return { ...site, kind: 'parameter' };
}
