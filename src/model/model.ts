import { memoize } from '../core/cache.js';
import { DeclarationError } from '../core/declaration-error.js';
import { reachable } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { hasCreator } from '../declarations/creator.js';
import { Default, type Group, flatten } from '../declarations/groups.js';
import { type Layer, classLayers, inLayers, lastLevelOf } from '../declarations/layers.js';
import type { DroppedRule } from '../declarations/mapped/mapped-declarations.js';
import type { GroupSequenceDeclaration } from '../declarations/markers.js';
import type { NameOf } from '../declarations/naming.js';
import { type Declaration, allDeclarations, ofKind, seal } from '../declarations/store.js';
import type { Class } from '../types/type.js';
import type { ForeignField } from './field-type.js';
import { type ModelField, planFields, wireNaming } from './model-fields.js';
import { type ResolvedType, classesIn, modelType } from './resolved-type.js';
import { type Rule, distinctRules, placeRules, verifyRules } from './rule.js';
import { verifySharedFields } from './shared-fields.js';

/** All that a class and its ancestors declare, checked. */
export interface Model {
  readonly type: Class;
  readonly name: string;
  readonly fields: readonly ModelField[];
  /** The class-level rules. */
  readonly rules: readonly Rule[];
  readonly isRequiredByDefault: boolean;
  /** Whether its instances are made from their bound fields, by the function that `creatorOf` gives. */
  readonly hasCreator: boolean;
  /** The wire name that the class's `Naming` gives a property, declared or not. A field has its own in `wireName`. */
  readonly nameOf: NameOf;
  /** What `Default` means for the rules at or above `level`, if it was redefined. */
  readonly defaultSequence: { readonly level: number; readonly groups: readonly Group[] } | undefined;
}

/** What another library's decorators declare on a class, its ancestors included. */
export interface ForeignModel {
  readonly fields: ReadonlyMap<string, ForeignField>;
  readonly declarations: readonly Declaration[];
}

let readForeign: (type: Class) => ForeignModel | undefined = () => undefined;

/** Makes another library's decorators count as declarations. */
export function setForeignReader(read: typeof readForeign): void {
  readForeign = read;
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
  for (const name of ['Creator', 'Naming']) {
    if (layers.some(({ declarations }) => ofKind(declarations, name.toLowerCase()).length > 1)) {
      throw new DeclarationError(`${type.name} has ${name} twice. Keep one.`);
    }
  }
  const isRequiredByDefault = lastLevelOf(layers, 'requiredByDefault') >= 0;
  if (foreign) layers.push({ level: layers.length - 1, declarations: foreign.declarations });
  const fields = planFields(type, foreign?.fields);
  const place = { where: name, typeName: 'Object', type };
  const rules = distinctRules(layers.flatMap(({ declarations, level }) => placeRules(declarations, place, level)));
  return {
    type,
    name,
    fields,
    rules,
    isRequiredByDefault,
    hasCreator: hasCreator(type),
    nameOf: wireNaming(type),
    defaultSequence: defaultSequenceOf(name, layers),
  };
}

/** In Java, `isValid()` is a property. Here it is a method, whose rules are about what a call returns. */
function warnOfJavaGetters(type: Class): void {
  const declared = allDeclarations(type);
  if (declared.some(({ declarations }) => declarations.some(({ kind }) => kind === 'marker' || kind === 'classMarker')))
    return;
  for (const [name, { kind, declarations, parameters }] of declared.flatMap(({ members }) => [...members])) {
    const isGetterLike = kind === 'method' && /^(?:is|has|get)[A-Z]/.test(name) && parameters.length === 0;
    if (isGetterLike && declarations.every((one) => one.kind === 'constraint') && declarations.length > 0) {
      warn(`${type.name}.${name} is a method, so validating a ${type.name} does not check it. Write "get ${name}()".`);
    }
  }
}

/** A rule that the programmer did not know to be gone would let through what it refused. */
function warnOfDroppedRules(type: Class): void {
  for (const { mapping, source, rule } of inLayers<DroppedRule>(classLayers(type), 'droppedRule')) {
    warn(
      `${type.name} does not check ${rule}, a rule on the class ${source}, since ${mapping} leaves out fields that it may read. Give ${mapping} a third argument: { classRules: 'keep' } or { classRules: 'drop' }.`,
    );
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
    verifySharedFields(type, (one) => modelOf(one).fields);
  } catch (mistake) {
    models.delete(type);
    throw mistake;
  }
  seal(type);
  warnOfJavaGetters(type);
  warnOfDroppedRules(type);
  return model;
}

/** The models of every class that a type can reach through the fields that `follows` accepts. */
export function modelsIn(
  type: ResolvedType | undefined,
  follows: (field: ModelField) => boolean = () => true,
): Model[] {
  const nestedIn = (field: ModelField): Class[] =>
    field.type?.kind !== 'value' && follows(field) ? classesIn(field.type) : [];
  return reachable(classesIn(type).map(modelOf), ({ fields }) => fields.flatMap(nestedIn).map(modelOf));
}

const reachesRequired = memoize(
  (type: Class) =>
    modelOf(type).isRequiredByDefault || modelsIn(modelType(type)).some((model) => model.isRequiredByDefault),
);

/** Whether a value of a type can hold an instance of a `RequiredByDefault` class, at any depth. */
export const holdsRequiredClass = (type: ResolvedType | undefined): boolean => classesIn(type).some(reachesRequired);

/** Finds a field by its property name or, failing that, by its name on the wire. */
export const findField = ({ fields }: Model, name: string): ModelField | undefined =>
  fields.find((field) => field.property === name) ?? fields.find((field) => field.wireName === name);

/** The fields that a request can set. */
export const boundFields = (model: Model): ModelField[] => model.fields.filter((field) => field.isBound);
