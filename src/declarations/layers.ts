import type { Class } from '../types/type.js';
import { type Declaration, lineage, ofKind, ownDeclarations } from './store.js';

/** What one class in a line of inheritance declares in one place. The most distant ancestor has the level 0. */
export interface Layer {
  readonly level: number;
  readonly declarations: readonly Declaration[];
}

/** The layers of each field, a parent's fields first, and within a class fields before getters. */
export function declaredFields(type: Class): Map<string, Layer[]> {
  const fields = new Map<string, Layer[]>();
  lineage(type).forEach((ancestor, level) => {
    const own = ownDeclarations(ancestor);
    for (const wanted of ['field', 'getter']) {
      for (const { members } of own) {
        members.forEach(({ kind, declarations }, name) => {
          if (kind === wanted) fields.set(name, [...(fields.get(name) ?? []), { level, declarations }]);
        });
      }
    }
  });
  return fields;
}

/** What a class and each of its ancestors declare on the class as a whole. */
export const classLayers = (type: Class): Layer[] =>
  lineage(type).map((ancestor, level) => ({
    level,
    declarations: ownDeclarations(ancestor).flatMap((declared) => declared.declarations),
  }));

/** The level of the last layer that has a declaration of a kind, or -1. */
export const lastLevelOf = (layers: readonly Layer[], kind: string): number =>
  layers.findLast(({ declarations }) => declarations.some((one) => one.kind === kind))?.level ?? -1;

/** The declarations of one kind in some layers, from the first layer to the last. */
export const inLayers = <D extends Declaration>(layers: readonly Layer[], kind: D['kind']): D[] =>
  layers.flatMap(({ declarations }) => ofKind<D>(declarations, kind));

/** What the declarations of a slot say about having no value. A level is -1 for what is not declared. */
export interface Presence {
  readonly optionalLevel: number;
  readonly nullableLevel: number;
  /** From `PartialType`: no rule up to this level sees an absent value. */
  readonly partialLevel: number;
  /** From `IntersectionType`: the field is of a class that is not `RequiredByDefault`, as of this level. */
  readonly lenientLevel: number;
}

/** On a mapped class: what it says about the presence of its fields, by kinds of declaration. It declares no field. */
export interface MappedPresence {
  readonly kind: 'mappedPresence';
  readonly byProperty: ReadonlyMap<string, readonly string[]>;
}

/** The layers of a field, with those that the mapped classes among a class's own layers add. */
export function withMappedLayers(property: string, layers: readonly Layer[], classLayers: readonly Layer[]): Layer[] {
  const all = [...layers];
  for (const { level, declarations } of classLayers) {
    for (const { byProperty } of ofKind<MappedPresence>(declarations, 'mappedPresence')) {
      all.push({ level, declarations: (byProperty.get(property) ?? []).map((kind) => ({ kind })) });
    }
  }
  return all.length > layers.length ? all.toSorted((a, b) => a.level - b.level) : all;
}

const restating = new Set(['field', 'optional', 'nullable', 'restated']);

/** Reads the presence of a slot. A subclass that restates a field's type or presence starts afresh, as its TypeScript type does. */
export function presenceOf(layers: readonly Layer[]): Presence {
  const restated = layers.findLast(({ declarations }) => declarations.some(({ kind }) => restating.has(kind)));
  const current = restated ? layers.filter(({ level }) => level >= restated.level) : layers;
  return {
    optionalLevel: lastLevelOf(current, 'optional'),
    nullableLevel: lastLevelOf(current, 'nullable'),
    partialLevel: lastLevelOf(current, 'partial'),
    lenientLevel: lastLevelOf(current, 'lenient'),
  };
}
