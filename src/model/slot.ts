import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { declarationsOf } from './annotation.js';
import type { Place } from './constraint.js';
import { type FieldDeclaration, type FieldOptions, fieldOptionNames } from './field.js';
import type { Group } from './groups.js';
import type { ConvertGroupDeclaration, MarkerDeclaration } from './markers.js';
import { resolveType } from './resolve-type.js';
import { type ResolvedType, ruleTypeName } from './resolved-type.js';
import { type Rule, distinctRules, placeRules } from './rule.js';
import { type Declaration, ofKind } from './store.js';

/** A place for a value, with what is declared on it: a field, an element, a parameter or an argument. */
export interface Slot {
  /** Names the place in errors for the programmer. */
  readonly where: string;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly rules: readonly Rule[];
  readonly marker: MarkerDeclaration | undefined;
  readonly conversions: ReadonlyMap<Group, Group>;
  /** Whether it may be absent but not `null`, so that clearing it gives `undefined`. */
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
