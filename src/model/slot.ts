import { DeclarationError, at, refuseUnknownOptions } from '../core/declaration-error.js';
import { type StandardSchema, isStandardSchema } from '../types/standard-schema.js';
import {
  type Class,
  type ContainerName,
  type ScalarName,
  type TypeDefinition,
  TypeToken,
  type WrittenType,
} from '../types/type.js';
import { declarationsOf } from './annotation.js';
import type { Place } from './constraint.js';
import { type FieldDeclaration, type FieldOptions, fieldOptionNames } from './field.js';
import type { Group } from './groups.js';
import type { ConvertGroupDeclaration, KeysDeclaration, MarkerDeclaration } from './markers.js';
import { type Rule, distinctRules, placeRules } from './rule.js';
import { type Declaration, ofKind } from './store.js';

export type EnumMember = readonly [name: string, value: string | number];

export interface ContainerType {
  readonly kind: 'container';
  readonly name: ContainerName;
  readonly element: Slot;
  readonly key: Slot;
}

export const isListType = (type: ResolvedType | undefined): type is ContainerType & { name: 'List' | 'Set' } =>
  type?.kind === 'container' && (type.name === 'List' || type.name === 'Set');

export const isKeyedType = (type: ResolvedType | undefined): type is ContainerType & { name: 'Map' | 'Record' } =>
  type?.kind === 'container' && (type.name === 'Map' || type.name === 'Record');

export interface OneOfType {
  readonly kind: 'oneOf';
  readonly name: 'OneOf';
  readonly property: string;
  readonly variants: ReadonlyMap<string, Class>;
  /** Whether the bound instance gets the discriminator even if its class does not declare it. */
  readonly keepsProperty: boolean;
}

/** A type with everything in it resolved. */
export type ResolvedType =
  | { readonly kind: 'scalar'; readonly name: ScalarName }
  | { readonly kind: 'enum'; readonly name: 'Enum'; readonly members: readonly EnumMember[] }
  | { readonly kind: 'model'; readonly name: string; readonly type: Class }
  | { readonly kind: 'custom'; readonly name: string; readonly definition: TypeDefinition<unknown> }
  | { readonly kind: 'schema'; readonly name: 'Schema'; readonly schema: StandardSchema }
  | ContainerType
  | OneOfType;

/** A place for a value, with what is declared on it: a field, an element, a parameter or an argument. */
export interface Slot {
  /** Names the place in errors for the programmer. */
  readonly where: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly rules: readonly Rule[];
  readonly marker: MarkerDeclaration | undefined;
  readonly conversions: ReadonlyMap<Group, Group>;
}

const nativeScalars = new Map<unknown, ScalarName>([
  [String, 'String'],
  [Boolean, 'Boolean'],
  [Number, 'Number'],
  [BigInt, 'BigInt'],
  [Date, 'Date'],
  [globalThis.File, 'File'],
]);

const tooVague = new Map<unknown, string>([
  [Array, 'ListOf(type)'],
  [Set, 'SetOf(type)'],
  [Map, 'MapOf(type)'],
  [Object, 'RecordOf(type) or Json'],
]);

function enumMembers(source: unknown, where: string): EnumMember[] {
  const object = Object(source) as Record<string, unknown>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (name: string, value: unknown): boolean =>
    typeof value === 'string' && typeof object[value] === 'number' && String(object[value]) === name;
  const members = Array.isArray(source)
    ? source.map((value: unknown) => [String(value), value])
    : Object.entries(object).filter(([name, value]) => !isReverse(name, value));
  if (members.length === 0 || members.some(([, value]) => typeof value !== 'string' && typeof value !== 'number')) {
    throw new DeclarationError(`${where}: EnumOf takes an enum, or an array of strings or numbers, that is not empty.`);
  }
  return members as unknown as EnumMember[];
}

function resolveWritten(written: WrittenType, where: string, level: number): ResolvedType {
  switch (written.kind) {
    case 'scalar':
      return written;
    case 'enum':
      return { kind: 'enum', name: 'Enum', members: enumMembers(written.source, where) };
    case 'custom':
      return { ...written, name: written.definition.name };
    case 'oneOf': {
      const variants = Object.entries(written.variants).map(([tag, variant]): [string, Class] => {
        const type = resolveType(variant, where, level);
        if (type.kind === 'model') return [tag, type.type];
        throw new DeclarationError(`${where}: the choice "${tag}" of OneOf must be a class.`);
      });
      if (variants.length === 0) throw new DeclarationError(`${where}: OneOf needs at least one choice.`);
      return { ...written, name: 'OneOf', variants: new Map(variants) };
    }
    case 'container': {
      const declarations = declarationsOf(`${where}: ${written.name}Of`, written.annotations);
      const keys = ofKind<KeysDeclaration>(declarations, 'keys').flatMap((rules) => rules.declarations);
      if (keys.length > 0 && (written.name === 'List' || written.name === 'Set')) {
        throw new DeclarationError(`${where}: a ${written.name} has no keys. Keys(…) goes in MapOf or RecordOf.`);
      }
      const slot = (name: string, type: unknown, own: readonly Declaration[]): Slot =>
        makeSlot(name, resolveType(type, name, level), [{ level, declarations: own }]);
      const own = declarations.filter(({ kind }) => kind !== 'keys');
      return {
        kind: 'container',
        name: written.name,
        element: slot(`${where}[]`, written.element, own),
        key: slot(`${where}<key>`, String, keys),
      };
    }
  }
}

export const modelType = (type: Class): ResolvedType => ({ kind: 'model', name: type.name, type });

export function resolveType(type: unknown, where: string, level = 0): ResolvedType {
  if (type instanceof TypeToken) return resolveWritten(type.written, where, level);
  if (isStandardSchema(type)) return { kind: 'schema', name: 'Schema', schema: type };
  if (type === undefined) {
    throw new DeclarationError(`${where} has the type undefined. If two files import each other, write () => Class.`);
  }
  if (typeof type === 'string') {
    throw new DeclarationError(`${where} takes a type first, and a name as an option: (String, { name: '${type}' }).`);
  }
  const better = Array.isArray(type) ? 'ListOf(type)' : tooVague.get(type);
  if (better || typeof type !== 'function') {
    throw new DeclarationError(
      `${where} has a type that bindwell cannot bind. Use ${better ?? 'a class, or EnumOf for an enum'}.`,
    );
  }
  const name = nativeScalars.get(type);
  if (name) return { kind: 'scalar', name };
  // An arrow function has no prototype, unless a compiler has lowered it; then it has no name either.
  const isThunk = !type.prototype || (type.name === '' && !/^class\b/.test(Function.prototype.toString.call(type)));
  if (isThunk) return resolveType(at(where, type as () => unknown), where, level);
  return modelType(type as Class);
}

/** The name that a constraint's `fits` is matched against, or `undefined` if only the value can tell. */
export function ruleTypeName(type: ResolvedType | undefined): string | undefined {
  if (!type || type.kind === 'custom' || type.kind === 'schema' || type.name === 'Json') return undefined;
  if (type.kind === 'enum') return type.members.every(([, value]) => typeof value === 'string') ? 'String' : 'Enum';
  return type.kind === 'model' ? 'Object' : type.name;
}

/** What one class in a line of inheritance declares on a slot. */
export interface Layer {
  readonly level: number;
  readonly declarations: readonly Declaration[];
}

const placeOf = (where: string, type: ResolvedType | undefined): Place => ({
  where,
  typeName: ruleTypeName(type),
  type: type?.kind === 'model' ? type.type : undefined,
});

function conversionsOf(where: string, layers: readonly Layer[]): Map<Group, Group> {
  const conversions = new Map<Group, Group>();
  for (const { declarations } of layers) {
    const own = ofKind<ConvertGroupDeclaration>(declarations, 'convertGroup');
    for (const [index, { from, to }] of own.entries()) {
      if (from.steps) throw new DeclarationError(`${where}: ConvertGroup cannot convert from the sequence ${from}.`);
      if (own.findIndex((other) => other.from === from) < index) {
        throw new DeclarationError(`${where} converts ${from} twice. Keep one ConvertGroup.`);
      }
      conversions.set(from, to);
    }
  }
  return conversions;
}

/** Rules accumulate from the first layer to the last. For options and markers, the last layer wins. */
export function makeSlot(where: string, type: ResolvedType | undefined, layers: readonly Layer[]): Slot {
  const all = layers.flatMap((layer) => layer.declarations);
  if (all.some(({ kind }) => kind === 'keys'))
    throw new DeclarationError(`${where}: Keys(…) goes inside MapOf or RecordOf.`);
  if (all.some(({ kind }) => kind === 'groupSequence'))
    throw new DeclarationError(`${where}: GroupSequence goes on a class.`);
  const options = Object.assign(
    {},
    ...ofKind<FieldDeclaration>(all, 'field').map((field) => field.options),
  ) as FieldOptions;
  refuseUnknownOptions(`${where}: Field`, options, fieldOptionNames);
  const place = placeOf(where, type);
  const marker = layers
    .flatMap(({ declarations }) => ofKind<MarkerDeclaration>(declarations, 'marker')[0] ?? [])
    .at(-1);
  const conversions = conversionsOf(where, layers);
  if (conversions.size > 0 && marker?.name !== 'Valid') {
    throw new DeclarationError(`${where} has ConvertGroup but no Valid(). Add it.`);
  }
  const rules = distinctRules(layers.flatMap(({ declarations, level }) => placeRules(declarations, place, level)));
  return { where, type, options, rules, marker, conversions };
}

/** The slot of a type that stands on its own, as the argument of `caller`. */
export function rootSlot(caller: string, type: unknown, annotations: readonly unknown[]): Slot {
  const resolved = resolveType(type, caller);
  const where = `${caller}(${resolved.name})`;
  return makeSlot(where, resolved, [{ level: 0, declarations: declarationsOf(where, annotations) }]);
}

export const cascades = (slot: Slot): boolean => slot.marker !== undefined && slot.marker.name !== 'NotValidated';

export const slotHasRules = ({ rules, type }: Slot): boolean =>
  rules.length > 0 || (type?.kind === 'container' && (slotHasRules(type.element) || slotHasRules(type.key)));

/** The classes that a type holds directly, or inside its containers. */
export function classesIn(type: ResolvedType | undefined): Class[] {
  if (type?.kind === 'container') return classesIn(type.element.type);
  if (type?.kind === 'oneOf') return [...type.variants.values()];
  return type?.kind === 'model' ? [type.type] : [];
}
