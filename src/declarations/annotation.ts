import { DeclarationError } from '../core/declaration-error.js';
import type { ElementAnnotation } from '../types/type.js';
import { type Site, record } from './site.js';
import type { Declaration } from './store.js';
import { watchRules } from './unchecked-methods.js';

/** The return type of a decorator that does not fit, which the compiler then refuses and prints. */
export interface DoesNotFit<Actual, Expected> {
  readonly declared: Actual;
  readonly wanted: Expected;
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

/** Several declarations that one annotation makes. Only they are recorded. */
export interface CompoundDeclaration {
  readonly kind: 'compound';
  readonly declarations: readonly Declaration[];
}

const partsOf = (declaration: Declaration): readonly Declaration[] =>
  declaration.kind === 'compound' ? (declaration as CompoundDeclaration).declarations : [declaration];

const kindsForMethods = ['params', 'mapping', 'initBinder', 'exceptionHandler'];

function onMember(site: Site, parts: readonly Declaration[]): unknown {
  if (site.kind === 'method' || site.kind === 'parameter') return watchRules(site, parts);
  if (!parts.some(({ kind }) => kindsForMethods.includes(kind))) return undefined;
  throw new DeclarationError(`${site.name} is not a method, so its calls cannot be seen. Write it as a method.`);
}

const declarations = new WeakMap<object, Declaration>();

/** Makes a decorator that records `declaration` wherever it is put. On a class, it returns what `onClass` does. */
export function annotation<A = Annotation, D extends Declaration = Declaration>(
  declaration: D,
  onClass?: (site: Site) => unknown,
): A {
  const decorator = (target: unknown, second?: unknown, third?: unknown): unknown => {
    const parts = partsOf(declaration);
    const site = record(parts, target, second, third);
    return site.kind === 'class' ? onClass?.(site) : onMember(site, parts);
  };
  declarations.set(decorator, declaration);
  return decorator as A;
}

/** What an annotation declares, or `undefined` for any other value. */
export const findDeclaration = (value: unknown): Declaration | undefined => declarations.get(value as object);

/** The declarations behind annotations that were given as values. */
export function declarationsOf(where: string, annotations: unknown): Declaration[] {
  const found: Declaration[] = [];
  for (const item of Array.isArray(annotations) ? annotations : [annotations]) {
    const declaration = findDeclaration(item);
    if (!declaration) {
      const hint = typeof item === 'function' ? ' Call it, as in NotNull() or Valid().' : '';
      throw new DeclarationError(`${where} was given something that is not a rule or a marker.${hint}`);
    }
    found.push(...partsOf(declaration));
  }
  return found;
}
