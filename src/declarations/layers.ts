import type { Class } from '../types/type.js';
import { type Declaration, lineage, ownDeclarations } from './store.js';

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
export function inLayers<D extends Declaration>(layers: readonly Layer[], kind: D['kind']): D[] {
  const found: D[] = [];
  for (const { declarations } of layers) for (const one of declarations) if (one.kind === kind) found.push(one as D);
  return found;
}
