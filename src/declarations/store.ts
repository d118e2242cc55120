import { getOrSet } from '../core/cache.js';
import { DeclarationError } from '../core/declaration-error.js';
import type { Class } from '../types/type.js';

// tsc hands standard decorators a metadata object only if this symbol exists; esbuild falls back to the same one.
const metadataKey = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** What one annotation says. Each layer has kinds of its own. */
export interface Declaration {
  readonly kind: string;
}

/** A setter counts as a field. */
export type MemberKind = 'field' | 'getter' | 'method';

/** Whether a member belongs to the instances or to the class. A constructor counts as static. */
export type MemberScope = 'instance' | 'static';

/** What is declared on a member. For the class itself, `parameters` are those of the constructor. */
export interface Declared {
  readonly declarations: Declaration[];
  readonly parameters: (Declaration[] | undefined)[];
}

/** What one class declares on one of its members. */
export interface DeclaredMember extends Declared {
  kind: MemberKind;
  /** A method as the first of bindwell's decorators saw it, before others could wrap it. */
  written?: object;
}

/** What one class declares itself, leaving out what it inherits. */
export interface DeclaredClass extends Declared {
  readonly members: Map<string, DeclaredMember>;
  readonly statics: Map<string, DeclaredMember>;
}

/** Keyed by the prototype, or by the metadata object where a standard decorator cannot see the class. */
const store = new WeakMap<object, DeclaredClass>();
const planned = new WeakSet<object>();

/** The record of a class, to add to. Throws once a plan depends on the class. */
export function declaredAt(key: object): DeclaredClass {
  if (planned.has(key)) {
    const { name } = key.constructor;
    throw new DeclarationError(`${name} is already in use, so new declarations would be missed. Declare them first.`);
  }
  return getOrSet(store, key, () => ({ declarations: [], parameters: [], members: new Map(), statics: new Map() }));
}

/** The members that a class declares in one scope. */
export const membersIn = ({ members, statics }: DeclaredClass, scope: MemberScope): Map<string, DeclaredMember> =>
  scope === 'static' ? statics : members;

/** The record of a member, which is made when it is first asked for. */
export function memberOf(members: Map<string, DeclaredMember>, name: string, kind: MemberKind): DeclaredMember {
  return getOrSet(members, name, () => ({ kind, declarations: [], parameters: [] }));
}

/** The class whose instances a class inherits from. `util.inherits` and some ORMs link only the prototypes. */
function parentOf(type: Class): Class {
  const [stated, above] = [Object.getPrototypeOf(type), Object.getPrototypeOf(type.prototype)];
  const isLinked = !above || stated?.prototype === above || stated?.prototype === type.prototype;
  return !isLinked && above.constructor?.prototype === above && Object.getPrototypeOf(above)
    ? above.constructor
    : stated;
}

/** A class and its ancestors, the most distant first. */
export function lineage(type: Class): Class[] {
  const classes: Class[] = [];
  for (let at = type; typeof at === 'function' && at.prototype && at !== Object; at = parentOf(at)) {
    classes.unshift(at);
  }
  return classes;
}

/** What a class declares itself: one record for each decorator dialect that it uses. */
export function ownDeclarations(type: Class): DeclaredClass[] {
  const metadata: unknown = Object.getOwnPropertyDescriptor(type, metadataKey)?.value;
  return [store.get(metadata as object), store.get(type.prototype)].filter((declared) => declared !== undefined);
}

/** What a class and its ancestors declare, the most distant first. */
export const allDeclarations = (type: Class): DeclaredClass[] => lineage(type).flatMap(ownDeclarations);

/** Refuses later declarations on a class, now that a plan depends on it. */
export function seal(type: Class): void {
  for (const ancestor of lineage(type)) planned.add(ancestor.prototype);
}

/** The declarations of one kind. */
export const ofKind = <D extends Declaration>(declarations: readonly Declaration[], kind: D['kind']): D[] =>
  declarations.filter((declaration): declaration is D => declaration.kind === kind);

/** The nearest declaration of one kind on a class itself or on one of its ancestors. */
export function lastOnClass<D extends Declaration>(type: Class, kind: D['kind']): D | undefined {
  let last: Declaration | undefined;
  for (const ancestor of lineage(type)) {
    for (const { declarations } of ownDeclarations(ancestor)) {
      last = declarations.findLast((one) => one.kind === kind) ?? last;
    }
  }
  return last as D | undefined;
}
