import { DeclarationError, withLocation } from '../core/declaration-error.js';
import { lazy } from '../core/cache.js';
import { hasCreator } from '../declarations/creator.js';
import type { FieldDeclaration } from '../declarations/field.js';
import {
  type Layer,
  classLayers,
  declaredFields,
  inLayers,
  lastLevelOf,
  withMappedLayers,
} from '../declarations/layers.js';
import { type NameOf, namingOf } from '../declarations/naming.js';
import { descriptorOf, emittedMetadata, sampleOf } from '../declarations/reflection.js';
import { readTransformer } from '../interop/class-transformer/transformer.js';
import type { Class } from '../types/type.js';
import { type FieldType, type ForeignField, fieldType } from './field-type.js';
import { withPresence, withoutNullElements } from './presence.js';
import type { Slot } from './resolved-type.js';
import type { Rule } from './rule.js';
import { declaredSlot } from './slot.js';

/** A field or a getter of a model. */
export interface ModelField extends Slot, FieldType {
  /** The class whose model has it. */
  readonly owner: Class;
  readonly property: string;
  readonly wireName: string;
  /** The rules that hold for it in a response. `RequiredByDefault` asks for a `readOnly` field here, and not in `rules`. */
  readonly responseRules: readonly Rule[];
  /** Whether it has the option `readOnly`. */
  readonly isReadOnly: boolean;
  /** Whether a request can set it: it is not `readOnly`, a computed getter, excluded, or stripped by class-validator. */
  readonly isBound: boolean;
  /** Whether it has a type, a rule or a marker of bindwell's, and not only other libraries' decorators. */
  readonly isDeclared: boolean;
  readonly isAccessor: boolean;
  /** Makes its value from what was sent for it, and from the object that has that. It comes from `@Transform`. */
  readonly transform: ((value: unknown, source: object) => unknown) | undefined;
  /** Whether `transform` gets the value as it was sent, and not as it is converted. */
  readonly transformsFirst: boolean;
  /** Whether `transform` runs even if nothing was sent. */
  readonly transformsAbsent: boolean;
  /** Whether it has class-transformer's `@Type`. */
  readonly hasStatedType: boolean;
  readonly foreign: ForeignField | undefined;
}

/** Every name under which a field can be sent, its own first. */
export const sentNames = ({ wireName, options }: ModelField): string[] => [wireName, ...(options.aliases ?? [])];

/** The function that gives the wire name of a property that has no `name` of its own. */
export function wireNaming(type: Class): NameOf {
  const naming = namingOf(type);
  if (!naming) return (property) => property;
  return (property) => {
    const name: unknown = withLocation(`${type.name}.${property}: Naming`, () => naming(property));
    if (typeof name === 'string' && name !== '') return name;
    throw new DeclarationError(`${type.name}.${property}: the function of Naming must return a name.`);
  };
}

function refuseUselessReadOnly({ where, options }: Slot, layers: readonly Layer[]): void {
  if (options.writeOnly) {
    throw new DeclarationError(
      `${where} is readOnly and writeOnly, so it is never bound or written. Set one to false.`,
    );
  }
  const own = inLayers<FieldDeclaration>(layers, 'field').at(-1)!.options;
  if (own.readOnly && own.aliases?.length) {
    throw new DeclarationError(`${where} is readOnly, so its aliases are never bound. Remove them.`);
  }
}

/** No two fields may have one name in a request, or one name in a response. Only `name` can let a getter stand in for a field. */
function refuseSharedNames(fields: readonly ModelField[], hasNaming: boolean): void {
  const [inRequest, inResponse] = [new Map<string, ModelField>(), new Map<string, ModelField>()];
  function claim(owners: Map<string, ModelField>, name: string, field: ModelField): void {
    const owner = owners.get(name) ?? field;
    if (owner !== field) {
      throw new DeclarationError(`${owner.where} and ${field.where} are both named "${name}". Rename one.`);
    }
    owners.set(name, field);
  }
  for (const field of fields) {
    if (field.isBound) for (const name of sentNames(field)) claim(inRequest, name, field);
    const isNamedGetter = hasNaming && field.isAccessor && field.options.name === undefined;
    if ((field.isBound || field.isReadOnly || isNamedGetter) && !field.options.writeOnly)
      claim(inResponse, field.wireName, field);
  }
}

/** The fields of a class and of its ancestors, with what other libraries' decorators say of them. */
export function planFields(type: Class, foreignFields: ReadonlyMap<string, ForeignField> | undefined): ModelField[] {
  const { properties, excludesOthers } = readTransformer(type, 'toClass');
  const declared = declaredFields(type);
  const onClass = classLayers(type);
  const requiredLevel = lastLevelOf(onClass, 'requiredByDefault');
  const nameOf = wireNaming(type);
  const isCreated = hasCreator(type);
  const sample = lazy(() => sampleOf(type));

  function planField(property: string, accessor: PropertyDescriptor | undefined): ModelField {
    const where = `${type.name}.${property}`;
    const layers = declared.get(property) ?? [];
    const transformer = properties.get(property);
    const foreign = foreignFields?.get(property);
    const emitted = emittedMetadata('design:type', type.prototype, property);
    const initialValue = (): unknown => (accessor ? undefined : sample()[property]);
    const typed = fieldType({ where, property, layers, transformer, foreign, emitted, initialValue });
    const slot = declaredSlot(where, typed.type, withMappedLayers(property, layers, onClass));
    const { options, presence } = slot;

    const isDeclared = layers.some(({ declarations }) => declarations.length > 0);
    const isListed = isDeclared || !foreignFields || foreign !== undefined;
    const isReadOnly = options.readOnly === true;
    if (isReadOnly) refuseUselessReadOnly(slot, layers);
    // A creator gives a getter its value. One that only has rules is computed.
    const takesValue = !accessor || accessor.set !== undefined || (isCreated && lastLevelOf(layers, 'field') >= 0);
    const isBound = isListed && takesValue && !isReadOnly && !(transformer?.isExcluded ?? excludesOthers);

    const isRequired =
      requiredLevel >= 0 && (isBound || isReadOnly) && !foreign?.mayLackValue && presence.lenientLevel <= requiredLevel;
    const held = withPresence(slot, isRequired ? 'required' : 'lenient');
    const responseRules = isRequired && typed.mayBeList ? withoutNullElements(held) : held.rules;
    return {
      where,
      type: held.type,
      options,
      rules: isReadOnly ? withPresence(slot, 'lenient').rules : responseRules,
      marker: slot.marker,
      markers: slot.markers,
      conversions: slot.conversions,
      presence,
      mayBeAbsent: held.mayBeAbsent,
      mayBeNull: held.mayBeNull,
      clearsToUndefined: held.clearsToUndefined,
      mayBeList: typed.mayBeList,
      typeFor: typed.typeFor,
      owner: type,
      property,
      wireName: options.name ?? transformer?.name ?? nameOf(property),
      responseRules,
      isReadOnly,
      isBound,
      isDeclared,
      isAccessor: accessor !== undefined,
      transform: transformer?.transform,
      transformsFirst: !transformer?.type,
      transformsAbsent: transformer?.isExposed === true,
      hasStatedType: transformer?.type !== undefined,
      foreign,
    };
  }

  const borrowed = [...properties].filter(([, { isExcluded }]) => !isExcluded).map(([name]) => name);
  const fields: ModelField[] = [];
  for (const property of new Set([...declared.keys(), ...(foreignFields?.keys() ?? []), ...borrowed])) {
    const descriptor = descriptorOf(type, property);
    if (typeof descriptor?.value === 'function') continue;
    fields.push(planField(property, descriptor?.get || descriptor?.set ? descriptor : undefined));
  }
  // class-transformer lets several properties be computed from one key.
  refuseSharedNames(
    fields.filter(({ property }) => !properties.get(property)?.name),
    namingOf(type) !== undefined,
  );
  return fields;
}
