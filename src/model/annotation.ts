import { DeclarationError } from '../core/declaration-error.js';
import type { ElementAnnotation } from '../types/element-annotation.js';
import { type Declaration, type Declared, type MemberKind, declaredAt, memberOf } from './store.js';

/** The return type of a decorator that does not fit, which the compiler then refuses and prints. */
export interface DoesNotFit<Actual, Wanted> {
  readonly declared: Actual;
  readonly wanted: Wanted;
}

type Fit<V, T> = unknown extends T
  ? void
  : unknown extends V
    ? void
    : [NonNullable<V>] extends [T]
      ? void
      : DoesNotFit<V, T>;
type Returned<V> = V extends (...args: never[]) => infer R ? Awaited<R> : V;

/** A decorator, in either dialect, for whatever holds or returns a `T`. It also serves as a plain value. */
export interface Annotation<T = unknown> extends ElementAnnotation<T>, AnnotationCalls<T> {}

/** The ways in which a compiler calls an `Annotation`. */
export interface AnnotationCalls<T> {
  // These two come first for a generic class, in which the compiler cannot work out `Fit`.
  <V extends T | null | undefined>(target: undefined, context: ClassFieldDecoratorContext<never, V>): void;
  <K extends string>(target: { readonly [P in K]: T | null | undefined }, key: K): void;
  <V>(target: undefined, context: ClassFieldDecoratorContext<never, V>): Fit<V, T>;
  <V>(target: (value: V) => void, context: { kind: 'setter' }): Fit<V, T>;
  <V>(target: unknown, context: ClassAccessorDecoratorContext<never, V>): Fit<V, T>;
  <V>(target: (...args: never[]) => V, context: { kind: 'getter' | 'method' }): Fit<Awaited<V>, T>;
  <V>(target: { prototype: V }, context?: { kind: 'class' }): Fit<V, T>;
  (target: object, key: string | undefined, parameterIndex: number): void;
  <O extends object, K extends string>(
    target: O,
    key: K,
    descriptor?: PropertyDescriptor,
  ): unknown extends T ? void : K extends keyof O ? Fit<Returned<O[K]>, T> : void;
}

/** Where a decorator was put. */
export interface Site {
  readonly kind: MemberKind | 'class' | 'parameter';
  /** Absent for the class and for the parameters of its constructor. */
  readonly name: string | undefined;
  readonly isStatic: boolean;
  readonly declared: Declared;
  /** The class, the method, or under `experimentalDecorators` the prototype. */
  readonly target: unknown;
  readonly context?: DecoratorContext;
  readonly descriptor?: PropertyDescriptor;
}

function memberName(name: unknown, isPrivate: boolean): string {
  if (typeof name === 'string' && !isPrivate && name !== '__proto__') return name;
  throw new DeclarationError(
    `${String(name)} cannot be declared to bindwell. Give the member an ordinary public name.`,
  );
}

function siteOn(key: object, kind: MemberKind, name: string, isStatic: boolean, target: unknown, value: unknown): Site {
  if (isStatic && kind !== 'method') {
    throw new DeclarationError(`The static member ${name} is never bound or validated. Remove "static".`);
  }
  const { members, statics } = declaredAt(key);
  const declared = memberOf(isStatic ? statics : members, name, kind);
  if (kind === 'method') declared.written ??= value as object;
  return { kind, name, isStatic, target, declared };
}

const classSite = (key: object, target: unknown): Site => ({
  kind: 'class',
  name: undefined,
  isStatic: false,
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
    ...siteOn(metadata, kind, memberName(context.name, context.private), context.static, target, target),
    context,
  };
}

function legacySite(target: object, key: unknown, descriptor?: PropertyDescriptor): Site {
  const isStatic = typeof target === 'function';
  const prototype: object = isStatic ? target.prototype : target;
  if (key === undefined) return classSite(prototype, target);
  const name = memberName(key, false);
  const found = descriptor ?? Object.getOwnPropertyDescriptor(target, name);
  const isMethod = typeof found?.value === 'function' && name !== 'constructor';
  const kind = isMethod ? 'method' : found?.get && !found.set ? 'getter' : 'field';
  return { ...siteOn(prototype, kind, name, isStatic, target, found?.value), descriptor };
}

/** Several declarations that one annotation makes. Only they are recorded. */
export interface CompoundDeclaration {
  readonly kind: 'compound';
  readonly declarations: readonly Declaration[];
}

const partsOf = (declaration: Declaration): readonly Declaration[] =>
  declaration.kind === 'compound' ? (declaration as CompoundDeclaration).declarations : [declaration];

function record(declaration: Declaration, target: unknown, second: unknown, third: unknown): Site {
  const site =
    typeof second === 'object' && second !== null
      ? standardSite(target, second as DecoratorContext)
      : legacySite(target as object, second, typeof third === 'object' ? (third ?? undefined) : undefined);
  // Decorators are applied from the bottom up, so this keeps the order of the source.
  if (typeof third !== 'number') {
    site.declared.declarations.unshift(...partsOf(declaration));
    return site;
  }
  (site.declared.parameters[third] ??= []).unshift(...partsOf(declaration));
  return { ...site, kind: 'parameter' };
}

/** Acts on a declaration that was put somewhere. What it returns is what the decorator returns. */
export type SiteObserver = (site: Site, declaration: Declaration) => unknown;

let observer: SiteObserver | undefined;

/** Lets method validation, which lies above this layer, take over decorated classes and methods. */
export function observeSites(next: SiteObserver): void {
  observer = next;
}

const declarations = new WeakMap<object, Declaration>();

/** Makes a decorator that records `declaration` wherever it is put. */
export function annotation<A = Annotation, D extends Declaration = Declaration>(declaration: D): A {
  const decorator = (target: unknown, second?: unknown, third?: unknown): unknown => {
    const site = record(declaration, target, second, third);
    return observer?.(site, partsOf(declaration)[0]!);
  };
  declarations.set(decorator, declaration);
  return decorator as A;
}

export const findDeclaration = (value: unknown): Declaration | undefined => declarations.get(value as object);

/** The declarations behind annotations that were given as values. */
export function declarationsOf(where: string, annotations: unknown): Declaration[] {
  return [annotations].flat().flatMap((item) => {
    const declaration = findDeclaration(item);
    if (declaration) return partsOf(declaration);
    const hint = typeof item === 'function' ? ' Call it, as in NotNull() or Valid().' : '';
    throw new DeclarationError(`${where} was given something that is not a rule or a marker.${hint}`);
  });
}
