import { DeclarationError } from '../core/declaration-error.js';
import { classLayers, declaredFields, lastLevelOf } from '../declarations/layers.js';
import type { SharedFields } from '../declarations/mapped/mapped-declarations.js';
import { ofKind } from '../declarations/store.js';
import type { TypeDefinition } from '../types/definition.js';
import { Json } from '../types/json.js';
import type { Class } from '../types/type.js';
import type { ModelField } from './model-fields.js';
import { type Slot, classesIn, isSameType } from './resolved-type.js';
import { resolveType } from './slot.js';

function hasOnlyValuesOf({ jsonSchema }: TypeDefinition, { isValue }: TypeDefinition): boolean {
  const choices = jsonSchema?.enum;
  return Array.isArray(choices) && isValue !== undefined && choices.every(isValue);
}

/** Whether all that one slot can hold is of another's type. */
function isWithin({ type }: Slot, { type: wider }: Slot): boolean {
  if (!type || !wider || isSameType(wider, resolveType(Json, 'Json'))) return true;
  if (type.kind === 'value' && wider.kind === 'value') {
    return isSameType(type, wider) || hasOnlyValuesOf(type.definition, wider.definition);
  }
  if (type.kind === 'container' && wider.kind === 'container') {
    const addsNull = type.element.mayBeNull && !wider.element.mayBeNull;
    return type.container === wider.container && !addsNull && isWithin(type.element, wider.element);
  }
  const isOfWider = (one: Class): boolean =>
    classesIn(wider).some((other) => one === other || one.prototype instanceof other);
  return type.kind === wider.kind && classesIn(type).every(isOfWider);
}

/**
 * Throws if a field that several classes of an intersection have, and that so has the last one's type, is untrue to another
 * of them. A subclass that restates the field's type answers for it.
 */
export function verifySharedFields(type: Class, fieldsOf: (type: Class) => readonly ModelField[]): void {
  for (const { level, declarations } of classLayers(type)) {
    const shared = ofKind<SharedFields>(declarations, 'sharedFields').flatMap(({ byProperty }) => [...byProperty]);
    for (const [property, owners] of shared) {
      const fieldIn = (owner: Class): ModelField | undefined =>
        fieldsOf(owner).find((one) => one.property === property);
      const field = fieldIn(type);
      if (!field || lastLevelOf(declaredFields(type).get(property) ?? [], 'field') > level) continue;
      const narrower = owners.map(fieldIn).find((theirs) => theirs?.isDeclared && !isWithin(field, theirs));
      if (!narrower) continue;
      throw new DeclarationError(
        `${field.where} would take values that ${narrower.where} does not. Give IntersectionType the narrower one last, or leave one out with OmitType.`,
      );
    }
  }
}
