import { classOf } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { type Method, registerWrapper, roleOf, unwrapped, withMetadataOf } from '../core/wrappers.js';
import { type Class, TypeToken } from '../types/type.js';
import type { FieldDeclaration } from './field.js';
import type { MarkerDeclaration } from './markers.js';
import { classMarker, isMethodMarker } from './method-markers.js';
import type { ParamsDeclaration } from './params.js';
import type { Site } from './site.js';
import {
  type Declaration,
  type Declared,
  type MemberScope,
  allDeclarations,
  membersIn,
  ofKind,
  ownDeclarations,
} from './store.js';

// Rules on a method do nothing until something validates its class. These warnings keep that from passing unnoticed.

const EVERY_METHOD = Symbol('every method');

const silenced = new WeakMap<Class, Set<string | symbol>>();

/** Says that the unchecked rules of a method, or with no name of a whole class, need no warning. */
export function silenceUnchecked(type: Class, name: string | symbol = EVERY_METHOD): void {
  silenced.set(type, (silenced.get(type) ?? new Set<string | symbol>()).add(name));
}

/** Whether a declaration on a parameter or a return value gives validation something to do. */
function asksForChecks(declaration: Declaration): boolean {
  const { kind } = declaration;
  if (kind === 'marker') return (declaration as MarkerDeclaration).name !== 'NotValidated';
  if (kind !== 'field') return kind === 'constraint' || kind === 'optional';
  const { type } = declaration as FieldDeclaration;
  return type instanceof TypeToken && type.written.kind === 'container';
}

/** What a method has in each class of a line of inheritance. The rules on a class are not its constructor's. */
function declaredOn(type: Class, name: string, scope: MemberScope): Declared[] {
  if (name !== 'constructor') {
    return allDeclarations(type).flatMap((declared) => membersIn(declared, scope).get(name) ?? []);
  }
  return ownDeclarations(type).map(({ declarations, parameters }) => ({
    parameters,
    declarations: ofKind(declarations, 'params'),
  }));
}

function hasUncheckedRules(declared: readonly Declared[]): boolean {
  const onMethod = declared.flatMap(({ declarations }) => declarations);
  if (onMethod.findLast(isMethodMarker)?.name === 'NotValidated') return false;
  const listed = ofKind<ParamsDeclaration>(onMethod, 'params');
  const layers = [
    ...declared.map(({ parameters }) => parameters),
    ...listed.map(({ parameters }) => parameters.map(([, own]) => own)),
  ];
  const count = Math.max(0, ...layers.map(({ length }) => length));
  const places = [
    ...Array.from({ length: count }, (_, index) => layers.flatMap((parameters) => parameters[index] ?? [])),
    listed.flatMap(({ crossParameter }) => crossParameter),
    onMethod.filter((declaration) => !isMethodMarker(declaration)),
  ];
  // The binder checks an argument that comes from a request.
  return places.some((own) => own.some(asksForChecks) && !own.some(({ kind }) => kind === 'resolver'));
}

function warnIfUnchecked(type: Class, name: string, scope: MemberScope): void {
  const marker = classMarker(type);
  const isChecked = name === 'constructor' ? marker?.methods?.checksConstructor(type) : marker?.methods;
  const isMeant = marker?.name === 'NotValidated' || [name, EVERY_METHOD].some((one) => silenced.get(type)?.has(one));
  if (isChecked || isMeant || !hasUncheckedRules(declaredOn(type, name, scope))) return;
  silenceUnchecked(type, name);
  warn(
    `${type.name}.${name} has rules that nothing checks. Put @Validated() on ${type.name}, or @NotValidated() if that is meant.`,
  );
}

function warningWrapper(method: Method, name: string, scope: MemberScope): Method {
  let lastType: unknown;
  const wrapper: Method = function (...args) {
    const holder = this as Record<string, Method>;
    const type = (scope === 'static' ? this : holder?.constructor) as Class;
    if (type === lastType || typeof type !== 'function' || roleOf(holder[name]) === 'checks')
      return method.apply(this, args);
    // A subclass of a validated class can be met here first, by one of its static methods.
    classMarker(type)?.methods?.guardMethods(type);
    const guarded = holder[name]!;
    if (roleOf(guarded) === 'checks' && unwrapped(guarded) === method) return guarded.apply(this, args);
    lastType = type;
    warnIfUnchecked(type, name, scope);
    return method.apply(this, args);
  };
  return withMetadataOf(method, registerWrapper(wrapper, method, 'warns'));
}

const seen = new WeakSet<Class>();

/** Runs for each new instance, which is the first that can be seen of a subclass with no decorator. */
function prepareInstance(this: unknown): void {
  const type = classOf(this as object);
  if (seen.has(type)) return;
  for (const { declarations } of allDeclarations(type))
    declarations.findLast(isMethodMarker)?.methods?.prepareClass(type);
  seen.add(type);
}

function watchStandardMethod({ name, scope, target }: Site, context: DecoratorContext): Method | undefined {
  if (roleOf(target) === 'warns') return undefined;
  if (scope === 'instance') context.addInitializer(prepareInstance);
  return warningWrapper(target as Method, name!, scope);
}

function watchLegacyMethod({ name, scope, target, descriptor }: Site): void {
  const method = (descriptor?.value ?? (target as Record<string, unknown>)[name!]) as Method;
  if (roleOf(method) === 'warns') return;
  const value = warningWrapper(method, name!, scope);
  if (descriptor) descriptor.value = value;
  else Object.defineProperty(target, name!, { value });
}

/** A parameter decorator cannot replace its method, nor `Params` its constructor, so this runs once the module has loaded. */
function watchParameters(site: Site): void {
  const { name, target } = site;
  if (name === undefined) warnIfUnchecked(target as Class, 'constructor', 'static');
  else if (!roleOf((target as Record<string, unknown>)[name])) watchLegacyMethod(site);
}

/** Makes the method at `site` warn when it is called unchecked. Gives what its decorator has to return for that. */
export function watchMethod(site: Site): unknown {
  if (site.kind !== 'method') return queueMicrotask(() => watchParameters(site));
  return site.context ? watchStandardMethod(site, site.context) : watchLegacyMethod(site);
}

/** Watches the method at `site`, or the one that has the parameter there, if these declarations give it rules. */
export function watchRules(site: Site, declarations: readonly Declaration[]): unknown {
  const isRule = (one: Declaration): boolean => one.kind === 'params' || (asksForChecks(one) && !isMethodMarker(one));
  return declarations.some(isRule) ? watchMethod(site) : undefined;
}
