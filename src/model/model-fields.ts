import { DeclarationError } from '../core/declaration-error.js';
import type { Class } from '../types/type.js';
import { type FieldType, type ForeignField, fieldType } from '../declarations/field-type.js';
import { type TransformerProperty, readTransformer } from '../interop/class-transformer/transformer.js';
import { classLayers, declaredFields } from '../declarations/layers.js';
import { withMappedLayers, withPresence, withoutNullElements } from './presence.js';
import { descriptorOf, emittedMetadata, sampleOf } from '../declarations/reflection.js';
import { type Slot, makeSlot } from './slot.js';

/** A field or a getter of a model. */
export interface ModelField extends Slot, FieldType {
  /** The class whose model has it. */
  readonly owner: Class;
  readonly property: string;
  readonly wireName: string;
  /** False for a getter with no setter, for what `@Exclude` hides, and for what class-validator would always strip. */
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

function declareFields(type: Class, foreignFields: ForeignFields | undefined): ModelField[] {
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
    return {
      ...typed,
      ...slot,
      owner: type,
      property,
      wireName: slot.options.name ?? transformer?.name ?? property,
      isBound:
        isListed && !(transformer?.isExcluded ?? excludesOthers) && (!isAccessor || descriptor.set !== undefined),
      isDeclared,
      isAccessor,
      transformer,
      foreign,
    };
  });
}

/** Under `RequiredByDefault`, declared at `level`. What no request can set is the program's own business. */
function asRequired(field: ModelField, level: number): ModelField {
  if (!field.isBound || field.foreign?.mayLackValue || field.presence.lenientLevel > level) return field;
  const slot = withPresence(field, 'required');
  return { ...field, ...(field.mayBeList ? withoutNullElements(slot) : slot) };
}

function refuseSharedWireNames(name: string, fields: readonly ModelField[]): void {
  const owners = new Map<string, string>();
  // class-transformer lets several properties be computed from one key.
  for (const field of fields.filter(({ isBound, transformer }) => isBound && !transformer?.name)) {
    const { property } = field;
    for (const sent of new Set(sentNames(field))) {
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
  refuseSharedWireNames(type.name, fields);
  return fields;
}
