import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import type { Class } from '../types/type.js';
import { declarationsOf } from '../declarations/annotation.js';
import type { Place } from '../declarations/constraint.js';
import { type FieldDeclaration, type FieldOptions, fieldOptionNames } from '../declarations/field.js';
import type { Group } from '../declarations/groups.js';
import type { ConvertGroupDeclaration, MarkerDeclaration } from '../declarations/markers.js';
import { type Presence, presenceOf, withPresence, withRequiredElements } from './presence.js';
import { resolveType } from './resolve-type.js';
import { type ResolvedType, definitionOf, isListType, classesIn, ruleTypeName } from './resolved-type.js';
import { type Rule, distinctRules, placeRules } from './rule.js';
import { type Declaration, allDeclarations, ofKind } from '../declarations/store.js';

/** A place for a value, with what is declared on it: a field, an element, a parameter or an argument. */
export interface Slot {
  /** Names the place in errors for the programmer. */
  readonly where: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly rules: readonly Rule[];
  /** The first of `markers`, under the condition that any of them holds. */
  readonly marker: MarkerDeclaration | undefined;
  /** The markers that count, each with its own condition and hints. */
  readonly markers: readonly MarkerDeclaration[];
  readonly conversions: ReadonlyMap<Group, Group>;
  readonly presence: Presence;
  /** False if its type excludes `undefined`. Where it is true, a rule such as `NotNull` may still ask for a value. */
  readonly mayBeAbsent: boolean;
  /** False if its type excludes `null`. */
  readonly mayBeNull: boolean;
  /** Whether it is `Optional` and not `Nullable`, so that clearing it gives `undefined`. */
  readonly clearsToUndefined?: boolean;
}

/** What one class in a line of inheritance declares on a slot. */
export interface Layer {
  readonly level: number;
  readonly declarations: readonly Declaration[];
}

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

/** Rules accumulate from the first layer to the last. For options and markers, the last layer wins. */
export function makeSlot(where: string, type: ResolvedType | undefined, layers: readonly Layer[]): Slot {
  const all = layers.flatMap((layer) => layer.declarations);
  const stray = all.find(({ kind }) => misplaced.has(kind));
  if (stray) throw new DeclarationError(`${where}: ${misplaced.get(stray.kind)}`);
  const options = Object.assign(
    {},
    ...ofKind<FieldDeclaration>(all, 'field').map((field) => field.options),
  ) as FieldOptions;
  if ('default' in options) {
    throw new DeclarationError(
      `${where}: Field takes a default only in Model({…}). In a class, give the field an initial value.`,
    );
  }
  refuseUnknownOptions(`${where}: Field`, options, fieldOptionNames);
  const { aliases = [] } = options;
  if (!Array.isArray(aliases) || aliases.some((alias) => typeof alias !== 'string')) {
    throw new DeclarationError(`${where}: aliases must be an array of names.`);
  }
  if (options.readOnly !== undefined && typeof options.readOnly !== 'boolean') {
    throw new DeclarationError(`${where}: readOnly must be true or false.`);
  }
  const place = placeOf(where, type);
  const markers = markersOf(layers);
  const marker = markerOf(markers);
  const conversions = conversionsOf(where, layers);
  if (conversions.size > 0 && !markers.some(({ name }) => name === 'Valid')) {
    throw new DeclarationError(`${where} has ConvertGroup but no Valid(). Add it.`);
  }
  const rules = distinctRules(layers.flatMap(({ declarations, level }) => placeRules(declarations, place, level)));
  const presence = presenceOf(layers);
  const slot = {
    where,
    type,
    options,
    rules,
    marker,
    markers,
    conversions,
    presence,
    mayBeAbsent: true,
    mayBeNull: true,
  };
  return withPresence(slot, 'lenient');
}

const isRequiredByDefault = (type: Class): boolean =>
  allDeclarations(type).some(({ declarations }) => ofKind(declarations, 'requiredByDefault').length > 0);

/** The slot of a value that no object holds, such as the argument of a route. */
export function argumentSlot(where: string, type: ResolvedType, declarations: readonly Declaration[]): Slot {
  const classes = classesIn(type);
  // A list of classes that are true to their types has no gaps either.
  const isStrict = classes.length > 0 && classes.every(isRequiredByDefault);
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
