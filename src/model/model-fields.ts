import { DeclarationError, withLocation } from '../core/declaration-error.js';
import type { Class } from '../types/type.js';
import { type FieldType, type ForeignField, fieldType } from '../declarations/field-type.js';
import { type TransformerProperty, readTransformer } from '../interop/class-transformer/transformer.js';
import { classLayers, declaredFields, lastLevelOf } from '../declarations/layers.js';
import { withMappedLayers, withPresence, withoutNullElements } from './presence.js';
import { descriptorOf, emittedMetadata, sampleOf } from '../declarations/reflection.js';
import { type Layer, type Slot, makeSlot } from './slot.js';
import { hasCreator } from '../declarations/creator.js';
import type { FieldDeclaration } from '../declarations/field.js';
import { type NameOf, namingOf } from '../declarations/naming.js';
import { ofKind } from '../declarations/store.js';
import type { Rule } from './rule.js';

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
  /** False if it is `readOnly`, for a getter with no setter and no `Creator`, for what `@Exclude` hides, and for what class-validator would always strip. */
  readonly isBound: boolean;
  /** Whether it has a type, a rule or a marker of bindwell's, and not only other libraries' decorators. */
  readonly isDeclared: boolean;
  readonly isAccessor: boolean;
  readonly transformer: TransformerProperty | undefined;
  readonly foreign: ForeignField | undefined;
}

type ForeignFields = ReadonlyMap<string, ForeignField>;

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
  const own = layers.flatMap(({ declarations }) => ofKind<FieldDeclaration>(declarations, 'field')).at(-1)!.options;
  if (own.readOnly && own.aliases?.length) {
    throw new DeclarationError(`${where} is readOnly, so its aliases are never bound. Remove them.`);
  }
}

function declareFields(type: Class, foreignFields: ForeignFields | undefined): ModelField[] {
  const nameOf = wireNaming(type);
  const isCreated = hasCreator(type);
  const { properties, excludesOthers } = readTransformer(type, 'toClass');
  const declared = declaredFields(type);
  const onClass = classLayers(type);
  const borrowed = [...properties].filter(([, { isExcluded }]) => !isExcluded).map(([name]) => name);
  let sample: Record<string, unknown> | undefined;
  return [...new Set([...declared.keys(), ...(foreignFields?.keys() ?? []), ...borrowed])].flatMap((property) => {
    const descriptor = descriptorOf(type, property);
    if (typeof descriptor?.value === 'function') return [];
    const where = `${type.name}.${property}`;
    const layers = declared.get(property) ?? [];
    const transformer = properties.get(property);
    const isAccessor = descriptor !== undefined && (descriptor.get ?? descriptor.set) !== undefined;
    const foreign = foreignFields?.get(property);
    const isDeclared = layers.some(({ declarations }) => declarations.length > 0);
    const isListed = isDeclared || !foreignFields || foreign !== undefined;
    const typed = fieldType({
      where,
      layers,
      transformer,
      foreign,
      emitted: emittedMetadata('design:type', type.prototype, property),
      initialValue: () => (isAccessor ? undefined : (sample ??= sampleOf(type))[property]),
    });
    const slot = makeSlot(where, typed.type, withMappedLayers(property, layers, onClass));
    const isReadOnly = slot.options.readOnly === true;
    if (isReadOnly) refuseUselessReadOnly(slot, layers);
    // A creator gives a getter its value. One that only has rules is computed.
    const takesValue = !isAccessor || descriptor.set !== undefined || (isCreated && lastLevelOf(layers, 'field') >= 0);
    return {
      ...typed,
      ...slot,
      owner: type,
      property,
      wireName: slot.options.name ?? transformer?.name ?? nameOf(property),
      responseRules: slot.rules,
      isReadOnly,
      isBound: isListed && takesValue && !isReadOnly && !(transformer?.isExcluded ?? excludesOthers),
      isDeclared,
      isAccessor,
      transformer,
      foreign,
    };
  });
}

/** Under `RequiredByDefault`, declared at `level`. What no request can set is the program's own business. */
function asRequired(field: ModelField, level: number): ModelField {
  if (!(field.isBound || field.isReadOnly) || field.foreign?.mayLackValue || field.presence.lenientLevel > level)
    return field;
  const slot = withPresence(field, 'required');
  const required = field.mayBeList ? withoutNullElements(slot) : slot;
  return { ...field, ...required, responseRules: required.rules, rules: (field.isReadOnly ? field : required).rules };
}

function refuseSharedNames(name: string, fields: readonly ModelField[], namesOf: typeof sentNames): void {
  const owners = new Map<string, string>();
  for (const field of fields) {
    const { property } = field;
    for (const sent of new Set(namesOf(field))) {
      const owner = owners.get(sent);
      if (owner !== undefined) {
        throw new DeclarationError(`${name}.${owner} and ${name}.${property} are both named "${sent}". Rename one.`);
      }
      owners.set(sent, property);
    }
  }
}

/** The fields of a class and of its ancestors. `requiredLevel` is where `RequiredByDefault` was last declared, or -1. */
export function planFields(type: Class, foreignFields: ForeignFields | undefined, requiredLevel: number): ModelField[] {
  const declared = declareFields(type, foreignFields);
  const fields = requiredLevel < 0 ? declared : declared.map((field) => asRequired(field, requiredLevel));
  // class-transformer lets several properties be computed from one key.
  const named = fields.filter(({ transformer }) => !transformer?.name);
  refuseSharedNames(
    type.name,
    named.filter(({ isBound }) => isBound),
    sentNames,
  );
  const written = named.filter(({ isBound, isReadOnly, options }) => (isBound || isReadOnly) && !options.writeOnly);
  refuseSharedNames(type.name, written, ({ wireName }) => [wireName]);
  return fields;
}
