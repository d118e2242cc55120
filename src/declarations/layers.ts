import type { Class } from '../types/type.js';
import type { Layer } from '../model/slot.js';
import { lineage, ownDeclarations } from './store.js';

/** The layers of each field, a parent's fields first, and within a class fields before getters. */
export function declaredFields(type: Class): Map<string, Layer[]> {
  const fields = new Map<string, Layer[]>();
  for (const [level, ancestor] of lineage(type).entries()) {
    const members = ownDeclarations(ancestor).flatMap((declared) => [...declared.members]);
    for (const kind of ['field', 'getter']) {
      for (const [name, { declarations }] of members.filter(([, member]) => member.kind === kind)) {
        fields.set(name, [...(fields.get(name) ?? []), { level, declarations }]);
      }
    }
  }
  return fields;
}

/** What a class and each of its ancestors declare on the class as a whole. */
export const classLayers = (type: Class): Layer[] =>
  lineage(type).map((ancestor, level) => ({
    level,
    declarations: ownDeclarations(ancestor).flatMap((declared) => declared.declarations),
  }));

/** The level of the last layer that has a declaration of one of some kinds, or -1. */
export const lastLevelOf = (layers: readonly Layer[], ...kinds: string[]): number =>
  layers.findLast(({ declarations }) => declarations.some(({ kind }) => kinds.includes(kind)))?.level ?? -1;
