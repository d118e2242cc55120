import { DeclarationError, refuseUnknownOptions, withLocation } from '../core/declaration-error.js';
import { isBlank } from '../core/values.js';
import { declarationsOf } from '../declarations/annotation.js';
import type { Place } from '../declarations/constraint.js';
import { type FieldDeclaration, type FieldOptions, fieldOptionNames } from '../declarations/field.js';
import type { Group } from '../declarations/groups.js';
import { type Layer, inLayers, presenceOf } from '../declarations/layers.js';
import type { ConvertGroupDeclaration, KeysDeclaration, MarkerDeclaration } from '../declarations/markers.js';
import { namedFields } from '../declarations/naming.js';
import { looksLikeClass } from '../declarations/reflection.js';
import { type Declaration, lastOnClass, ofKind } from '../declarations/store.js';
import { foreignProperties } from '../interop/class-transformer/foreign-declarations.js';
import { schemaDefinition } from '../interop/schemas/schema-type.js';
import { isStandardSchema } from '../interop/schemas/standard-schema.js';
import { listContainer } from '../types/containers.js';
import type { TypeDefinition } from '../types/definition.js';
import { choiceFinder } from '../types/enum.js';
import { nativeTypes } from '../types/natives.js';
import { type Class, TypeToken, type WrittenType } from '../types/type.js';
import { withPresence, withRequiredElements } from './presence.js';
import {
  type ContainerType,
  type OneOfType,
  type ResolvedType,
  type Slot,
  type ValueType,
  classesIn,
  definitionOf,
  isListType,
  modelType,
  ruleTypeName,
} from './resolved-type.js';
import { type Rule, distinctRules, placeRules } from './rule.js';
import { overridesSchema, presentedBy } from './standard-schemas.js';

// A slot has a type, and a container's type has slots, so this file resolves both.

const placeOf = (where: string, type: ResolvedType | undefined): Place => ({
  where,
  typeName: ruleTypeName(type),
  widerTypes: isListType(type) && type.container.keepsIndexes ? ['Array'] : definitionOf(type)?.widerTypes,
  type: type?.kind === 'model' ? type.type : undefined,
  definition: definitionOf(type),
  elementDefinition: type?.kind === 'container' ? definitionOf(type.element.type) : undefined,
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

/** The markers of the last layer that has any. Of those with no condition, only the first counts. */
function markersOf(layers: readonly Layer[]): MarkerDeclaration[] {
  const byLayer = layers.map(({ declarations }) => ofKind<MarkerDeclaration>(declarations, 'marker'));
  const markers = byLayer.findLast(({ length }) => length > 0) ?? [];
  const unconditional = markers.find(({ condition }) => !condition);
  return markers.filter((marker) => marker.condition || marker === unconditional);
}

function markerOf(markers: readonly MarkerDeclaration[]): MarkerDeclaration | undefined {
  const unconditional = markers.find(({ condition }) => !condition);
  if (unconditional || markers.length < 2) return unconditional ?? markers[0];
  return { ...markers[0]!, condition: (bean) => markers.some(({ condition }) => condition!(bean)) };
}

/** The declarations that have one right place, which no slot is. */
const misplaced = new Map([
  ['keys', 'Keys(…) goes inside MapOf or RecordOf.'],
  ['groupSequence', 'GroupSequence goes on a class.'],
  ['requiredByDefault', 'RequiredByDefault goes on a class.'],
  ['naming', 'Naming goes on a class. For one field, write Field(type, { name }).'],
  ['creator', 'Creator goes on a class.'],
]);

function optionsOf(where: string, layers: readonly Layer[]): FieldOptions {
  const options: FieldOptions = {};
  for (const field of inLayers<FieldDeclaration>(layers, 'field')) Object.assign(options, field.options);
  if ('default' in options) {
    throw new DeclarationError(
      `${where}: Field takes a default only in Model({…}). In a class, give the field an initial value.`,
    );
  }
  refuseUnknownOptions(`${where}: Field`, options, fieldOptionNames);
  const { aliases = [], readOnly = false } = options;
  if (!Array.isArray(aliases) || aliases.some((alias) => typeof alias !== 'string')) {
    throw new DeclarationError(`${where}: aliases must be an array of names.`);
  }
  if (options.name !== undefined && typeof options.name !== 'string') {
    throw new DeclarationError(`${where}: name must be a string.`);
  }
  if (typeof readOnly !== 'boolean') throw new DeclarationError(`${where}: readOnly must be true or false.`);
  return options;
}

/**
 * A slot as it is declared, before `withPresence` settles what it may lack. Rules accumulate from the first layer to the last.
 * For options and markers, the last layer wins.
 */
export function declaredSlot(where: string, type: ResolvedType | undefined, layers: readonly Layer[]): Slot {
  const place = placeOf(where, type);
  const rules: Rule[] = [];
  for (const { declarations, level } of layers) {
    const stray = declarations.find(({ kind }) => misplaced.has(kind));
    if (stray) throw new DeclarationError(`${where}: ${misplaced.get(stray.kind)}`);
    rules.push(...placeRules(declarations, place, level));
  }
  const markers = markersOf(layers);
  const conversions = conversionsOf(where, layers);
  if (conversions.size > 0 && !markers.some(({ name }) => name === 'Valid')) {
    throw new DeclarationError(`${where} has ConvertGroup but no Valid(). Add it.`);
  }
  return {
    where,
    type,
    options: optionsOf(where, layers),
    rules: distinctRules(rules),
    marker: markerOf(markers),
    markers,
    conversions,
    presence: presenceOf(layers),
    mayBeAbsent: true,
    mayBeNull: true,
    clearsToUndefined: false,
  };
}

/** The slot that some layers declare, where `RequiredByDefault` does not reach it. */
export const makeSlot = (where: string, type: ResolvedType | undefined, layers: readonly Layer[]): Slot =>
  withPresence(declaredSlot(where, type, layers), 'lenient');

type Written<Kind> = Extract<WrittenType, { kind: Kind }>;

const tooVague = new Map<unknown, string>([
  [Array, 'ListOf(type)'],
  [Set, 'SetOf(type)'],
  [Map, 'MapOf(type)'],
  [Object, 'RecordOf(type) or Json'],
]);

const valueType = (definition: TypeDefinition): ValueType => ({ kind: 'value', name: definition.name, definition });

/** A request would have to send the discriminator twice, once under each name. */
function refuseRenamedDiscriminator(where: string, property: string, variant: Class): void {
  const wireName = namedFields(variant).get(property) ?? property;
  if (wireName === property) return;
  throw new DeclarationError(
    `${where}: ${variant.name}.${property} is sent as "${wireName}". Give OneOf that name: OneOf('${wireName}', …).`,
  );
}

function resolveOneOf(written: Written<'oneOf'>, where: string, level: number): OneOfType {
  if (typeof written.property !== 'string' || Object(written.variants) !== written.variants) {
    throw new DeclarationError(
      `${where}: OneOf chooses between classes by a property: OneOf('type', { card: Card, cash: Cash }). For a union of plain values, use a Standard Schema or defineType.`,
    );
  }
  const variants = new Map<string, Class>();
  for (const [choice, variant] of Object.entries(written.variants)) {
    const type = resolveType(variant, where, level);
    if (type.kind !== 'model') {
      const fix = type.kind === 'value' && type.presents ? ' Give the class itself, without standardSchema.' : '';
      throw new DeclarationError(`${where}: the choice "${choice}" of OneOf must be a class.${fix}`);
    }
    refuseRenamedDiscriminator(where, written.property, type.type);
    variants.set(choice, type.type);
  }
  if (variants.size === 0) throw new DeclarationError(`${where}: OneOf needs at least one choice.`);
  const { defaultChoice } = written;
  if (defaultChoice !== undefined && !variants.has(defaultChoice)) {
    throw new DeclarationError(`${where}: the default of OneOf must be one of ${[...variants.keys()].join(', ')}.`);
  }
  const find = choiceFinder([...variants.keys()].map((choice) => [choice, choice]));
  function choiceOf(sent: unknown): string | undefined {
    if (sent === undefined || sent === null) return defaultChoice;
    return find(typeof sent === 'number' ? String(sent) : sent) ?? (isBlank(sent) ? defaultChoice : undefined);
  }
  return { ...written, name: 'OneOf', variants, choiceOf };
}

function resolveContainer(
  { container, element, annotations }: Written<'container'>,
  where: string,
  level: number,
): ContainerType {
  const { name } = container;
  const declarations = declarationsOf(`${where}: ${name}Of`, annotations);
  const keyRules = ofKind<KeysDeclaration>(declarations, 'keys').flatMap((rules) => rules.declarations);
  if (keyRules.length > 0 && !container.isKeyed) {
    throw new DeclarationError(`${where}: a ${name} has no keys. Keys(…) goes in MapOf or RecordOf.`);
  }
  if (ofKind<FieldDeclaration>(declarations, 'field').some(({ options }) => options.readOnly)) {
    throw new DeclarationError(`${where}: readOnly goes on the field, and not on its elements.`);
  }
  const slot = (place: string, type: unknown, own: readonly Declaration[]): Slot =>
    makeSlot(place, resolveType(type, place, level), [{ level, declarations: own }]);
  const elementRules = declarations.filter(({ kind }) => kind !== 'keys');
  return {
    kind: 'container',
    name,
    container,
    element: slot(`${where}[]`, element, elementRules),
    key: slot(`${where}<key>`, String, keyRules),
  };
}

function resolveWritten(written: WrittenType, where: string, level: number): ResolvedType {
  if (written.kind === 'value') return valueType(withLocation(where, written.definition));
  return written.kind === 'oneOf' ? resolveOneOf(written, where, level) : resolveContainer(written, where, level);
}

/** Works out what the user meant by a type. `level` is how far down the line of inheritance it was written. */
export function resolveType(given: unknown, where: string, level = 0): ResolvedType {
  const type = nativeTypes.get(given) ?? given;
  if (type instanceof TypeToken) return resolveWritten(type.written, where, level);
  if (isStandardSchema(type) && !overridesSchema(type))
    return { ...valueType(schemaDefinition(type)), presents: presentedBy(type) };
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
  if (looksLikeClass(type as Class) || (type.prototype && foreignProperties(type as Class).length > 0))
    return modelType(type as Class);
  const later = withLocation(where, () => typeBehind(type as () => unknown));
  return later === type ? modelType(type as Class) : resolveType(later, where, level);
}

/** What a thunk gives. An old-style constructor, which gives nothing and sets fields on `this`, stands for itself. */
function typeBehind(thunk: () => unknown): unknown {
  const receiver: object = Object.create(thunk.prototype ?? null);
  const given = thunk.call(receiver);
  return Object.keys(receiver).length > 0 ? thunk : given;
}

/** A list of a type that is resolved already. */
export const listOfType = (element: ResolvedType, where: string): ContainerType => ({
  kind: 'container',
  name: listContainer.name,
  container: listContainer,
  element: makeSlot(where, element, []),
  key: makeSlot(where, undefined, []),
});

/** The slot of a value that no object holds, such as the argument of a route. */
export function argumentSlot(where: string, type: ResolvedType, declarations: readonly Declaration[]): Slot {
  const classes = classesIn(type);
  // A list of `RequiredByDefault` classes refuses `null` elements too.
  const isStrict = classes.length > 0 && classes.every((one) => lastOnClass(one, 'requiredByDefault'));
  const slot = makeSlot(where, isStrict ? withRequiredElements(type) : type, [{ level: 0, declarations }]);
  if (slot.marker?.condition || rulesIn(slot).some(({ condition }) => condition)) {
    throw new DeclarationError(
      `${where}: When goes on a field, since its condition gets the object that has the field.`,
    );
  }
  if (slot.options.readOnly) throw new DeclarationError(`${where}: readOnly goes on a field of a class. Remove it.`);
  if (slot.presence.optionalLevel >= 0 || slot.presence.nullableLevel >= 0) {
    throw new DeclarationError(`${where}: Optional and Nullable go on a field. An argument takes { required: false }.`);
  }
  return slot;
}

/** The slot of a type that stands on its own, as the argument of `caller`. */
export function rootSlot(caller: string, type: unknown, annotations: readonly unknown[]): Slot {
  const resolved = resolveType(type, caller);
  const where = `${caller}(${resolved.name})`;
  return argumentSlot(where, resolved, declarationsOf(where, annotations));
}

/** Whether a slot has `Valid` or `Validated`. */
export const cascades = (slot: Slot): boolean => slot.marker !== undefined && slot.marker.name !== 'NotValidated';

/** The rules of a slot, and of the elements and keys in it. */
export const rulesIn = ({ rules, type }: Slot): readonly Rule[] =>
  type?.kind === 'container' ? [...rules, ...rulesIn(type.element), ...rulesIn(type.key)] : rules;
