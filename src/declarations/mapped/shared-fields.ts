import { DeclarationError } from '../../core/declaration-error.js';
import type { TypeDefinition } from '../../types/definition.js';
import { Json } from '../../types/json.js';
import type { Class } from '../../types/type.js';
import { type FieldChecks, type ModelField, modelOf } from '../../model/model.js';
import { resolveType } from '../../model/resolve-type.js';
import { classesIn, isSameType } from '../../model/resolved-type.js';
import type { Slot } from '../../model/slot.js';
import { type Source, fieldNames } from './mapped-declarations.js';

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

function verifyShared(field: ModelField, owners: readonly Class[]): void {
  const { property } = field;
  const other = owners.find((owner) => {
    const theirs = modelOf(owner).fields.find((one) => one.property === property);
    return theirs?.isDeclared && !isWithin(field, theirs);
  });
  if (!other) return;
  throw new DeclarationError(
    `${field.where} would take values that ${other.name}.${property} does not. Give IntersectionType the narrower one last, or leave one out with OmitType.`,
  );
}

/** A field that several sources have gets the last one's type, so that has to be true to the others too. */
export function sharedFieldChecks(sources: readonly Source[]): FieldChecks {
  const owners = new Map<string, Class[]>();
  for (const { type } of sources) {
    for (const property of fieldNames(type)) owners.set(property, [...(owners.get(property) ?? []), type]);
  }
  const shared = [...owners].filter(([, types]) => types.length > 1);
  return {
    kind: 'fieldChecks',
    byProperty: new Map(shared.map(([property, types]) => [property, (field) => verifyShared(field, types)])),
  };
}
