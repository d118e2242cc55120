import { DeclarationError } from '../core/declaration-error.js';
import { warn } from '../core/warnings.js';
import type { Class } from '../types/type.js';
import { type FieldType, type ForeignField, fieldType } from './field-type.js';
import { Default, type Group, flatten } from './groups.js';
import type { GroupSequenceDeclaration } from './markers.js';
import { lastLevelOf, withMappedLayers, withPresence, withoutNullElements } from './presence.js';
import { type ResolvedType, classesIn, modelType } from './resolved-type.js';
import { type Rule, distinctRules, placeRules, verifyRules } from './rule.js';
import { type Layer, type Slot, makeSlot } from './slot.js';
import { type Declaration, allDeclarations, lineage, ofKind, ownDeclarations, seal } from './store.js';
import { type TransformerProperty, readTransformer } from './transformer.js';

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

/** All that a class and its ancestors declare, checked. */
export interface Model {
  readonly type: Class;
  readonly name: string;
  readonly fields: readonly ModelField[];
  /** The class-level rules. */
  readonly rules: readonly Rule[];
  readonly isRequiredByDefault: boolean;
  /** What `Default` means for the rules at or above `level`, if it was redefined. */
  readonly defaultSequence: { readonly level: number; readonly groups: readonly Group[] } | undefined;
}

/** What another library's decorators declare on a class, its ancestors included. */
export interface ForeignModel {
  readonly fields: ReadonlyMap<string, ForeignField>;
  readonly declarations: readonly Declaration[];
}

let readForeign: (type: Class) => ForeignModel | undefined = () => undefined;

export function setForeignReader(read: typeof readForeign): void {
  readForeign = read;
}

function descriptorOf(type: Class, property: string): PropertyDescriptor | undefined {
  const owner = lineage(type).findLast(({ prototype }) => Object.hasOwn(prototype, property));
  return owner && property !== 'constructor' ? Object.getOwnPropertyDescriptor(owner.prototype, property) : undefined;
}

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

/** A fresh instance, to read field initialisers from; an empty object if the constructor needs arguments. */
export function sampleOf(type: Class): Record<string, unknown> {
  try {
    return Reflect.construct(type, []);
  } catch {
    return {};
  }
}

export const emittedMetadata = (key: string, target: object, property: string | undefined): unknown =>
  (Reflect as { getMetadata?: (...args: unknown[]) => unknown }).getMetadata?.(key, target, property);

/** What a class and each of its ancestors declare on the class as a whole. */
export const classLayers = (type: Class): Layer[] =>
  lineage(type).map((ancestor, level) => ({
    level,
    declarations: ownDeclarations(ancestor).flatMap((declared) => declared.declarations),
  }));

function planFields(type: Class, foreignFields: ForeignModel['fields'] | undefined): ModelField[] {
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

function defaultSequenceOf(name: string, layers: readonly Layer[]): Model['defaultSequence'] {
  for (const { level, declarations } of layers.toReversed()) {
    const [sequence] = ofKind<GroupSequenceDeclaration>(declarations, 'groupSequence');
    if (!sequence) continue;
    const groups = flatten(sequence.groups);
    if (groups.includes(Default)) return { level, groups };
    throw new DeclarationError(
      `${name}: GroupSequence must contain Default, or rules with no group never run. Add it.`,
    );
  }
  return undefined;
}

function planModel(type: Class): Model {
  const { name } = type;
  const foreign = readForeign(type);
  const layers = classLayers(type);
  const stray = ['Field', 'Optional', 'Nullable'].find((one) => lastLevelOf(layers, one.toLowerCase()) >= 0);
  if (stray) throw new DeclarationError(`${name}: ${stray} goes on a field, not on the class.`);
  const requiredLevel = lastLevelOf(layers, 'requiredByDefault');
  const isRequiredByDefault = requiredLevel >= 0;
  if (foreign) layers.push({ level: layers.length - 1, declarations: foreign.declarations });
  const declared = planFields(type, foreign?.fields);
  const fields = isRequiredByDefault ? declared.map((field) => asRequired(field, requiredLevel)) : declared;
  refuseSharedWireNames(name, fields);
  const place = { where: name, typeName: 'Object', type };
  const rules = distinctRules(layers.flatMap(({ declarations, level }) => placeRules(declarations, place, level)));
  return {
    type,
    name,
    fields,
    rules,
    isRequiredByDefault,
    defaultSequence: defaultSequenceOf(name, layers),
  };
}

/** In Java, `isValid()` is a property. Here it is a method, whose rules are about what a call returns. */
function warnOfJavaGetters(type: Class): void {
  const declared = allDeclarations(type);
  if (declared.some(({ declarations }) => declarations.some(({ kind }) => kind === 'marker' || kind === 'classMarker')))
    return;
  for (const [name, { kind, declarations }] of declared.flatMap(({ members }) => [...members])) {
    const isGetterLike = kind === 'method' && /^(?:is|has|get)[A-Z]/.test(name) && type.prototype[name].length === 0;
    if (isGetterLike && declarations.every((one) => one.kind === 'constraint') && declarations.length > 0) {
      warn(`${type.name}.${name} is a method, so validating a ${type.name} does not check it. Write "get ${name}()".`);
    }
  }
}

const models = new WeakMap<Class, Model>();

/** The model of a class. The first call throws for any mistake in the class's own declarations. */
export function modelOf(type: Class): Model {
  const known = models.get(type);
  if (known) return known;
  const model = planModel(type);
  models.set(type, model);
  try {
    verifyRules([...model.rules, ...model.fields.flatMap(({ rules }) => rules)]);
  } catch (mistake) {
    models.delete(type);
    throw mistake;
  }
  seal(type);
  warnOfJavaGetters(type);
  return model;
}

/** The models of every class that a type can reach through the fields that `follows` accepts. */
export function modelsIn(
  type: ResolvedType | undefined,
  follows: (field: ModelField) => boolean = () => true,
): Model[] {
  const classes = new Set(classesIn(type));
  for (const one of classes) {
    for (const field of modelOf(one).fields.filter(follows))
      for (const nested of classesIn(field.type)) classes.add(nested);
  }
  return [...classes].map(modelOf);
}

const reachingRequired = new WeakMap<Class, boolean>();

/** Whether a value of a type can hold an instance of a `RequiredByDefault` class, at any depth. */
export function holdsRequiredClass(type: ResolvedType | undefined): boolean {
  return classesIn(type).some((one) => {
    if (modelOf(one).isRequiredByDefault) return true;
    if (!reachingRequired.has(one))
      reachingRequired.set(
        one,
        modelsIn(modelType(one)).some((model) => model.isRequiredByDefault),
      );
    return reachingRequired.get(one);
  });
}

/** Finds a field by its property name or, failing that, by its name on the wire. */
export const findField = ({ fields }: Model, name: string): ModelField | undefined =>
  fields.find((field) => field.property === name) ?? fields.find((field) => field.wireName === name);

/** The fields that a request can set. */
export const boundFields = (model: Model): ModelField[] => model.fields.filter((field) => field.isBound);

/** Every name under which a field can be sent, its own first. */
export const sentNames = ({ wireName, options }: ModelField): string[] => [wireName, ...(options.aliases ?? [])];
