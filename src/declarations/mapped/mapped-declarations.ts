import { type PropertySelection, foreignProperties } from '../../interop/class-transformer/foreign-declarations.js';
import type { Class } from '../../types/type.js';
import type { ConstraintDeclaration } from '../constraint.js';
import { hasCreator } from '../creator.js';
import {
  type MappedPresence,
  classLayers,
  declaredFields,
  lastLevelOf,
  presenceOf,
  withMappedLayers,
} from '../layers.js';
import { type NamingDeclaration, namingOf } from '../naming.js';
import { type Declaration, declaredAt, memberOf, ownDeclarations } from '../store.js';
import {
  type FailedOnAbsent,
  absenceTest,
  withTolerantCheck,
  withTolerantCondition,
  withTolerantGetter,
} from './tolerant-code.js';

/** A class, and what a mapped class takes from it. */
export interface MappedSource extends PropertySelection {
  /** The mapped type that takes it, such as `PickType`. */
  readonly mapping: string;
  readonly type: Class;
  /** What becomes of the class-level rules that may read a field which is left out. If absent, they go with a warning. */
  readonly classRules?: 'keep' | 'drop' | undefined;
}

/** On a mapped class: a class-level rule of its source that it does not have, although nobody asked for that. */
export interface DroppedRule {
  readonly kind: 'droppedRule';
  readonly mapping: string;
  readonly source: string;
  readonly rule: string;
}

/** On an intersection: the classes that have each field, where there are several. */
export interface SharedFields {
  readonly kind: 'sharedFields';
  readonly byProperty: ReadonlyMap<string, readonly Class[]>;
}

/** The names of a class's fields, found without planning it, since the types that it names may not be loaded yet. */
export const fieldNames = (type: Class): string[] => [
  ...new Set([...declaredFields(type).keys(), ...foreignProperties(type)]),
];

/** The methods and accessors that a mapped class gets from an ancestor. A getter that a `Creator` fills becomes a plain field. */
export function membersOf({ prototype }: Class, { type, includes }: MappedSource): [string, PropertyDescriptor][] {
  const isFilled = (name: string): boolean => lastLevelOf(declaredFields(type).get(name) ?? [], 'field') >= 0;
  return Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([name]) => name !== 'constructor' && includes(name) && !(hasCreator(type) && isFilled(name)),
  );
}

/** A class-level rule stays if the fields that it reads do. One that does not say which may read any. */
function mappedRule(
  rule: ConstraintDeclaration,
  source: MappedSource,
  failedOnAbsent: FailedOnAbsent | undefined,
): Declaration[] {
  const { mapping, type, includes, classRules } = source;
  const read = rule.constraint.readsProperties?.(rule.attributes);
  const isKept = read ? read.every(includes) : classRules === 'keep' || fieldNames(type).every(includes);
  if (isKept) return [withTolerantCondition(withTolerantCheck(rule, failedOnAbsent), failedOnAbsent)];
  const dropped: DroppedRule = { kind: 'droppedRule', mapping, source: type.name, rule: rule.constraint.name };
  return classRules ? [] : [dropped];
}

function onMappedClass(
  declaration: Declaration,
  source: MappedSource,
  failedOnAbsent: FailedOnAbsent | undefined,
): Declaration[] {
  const { kind } = declaration;
  if (kind === 'constraint') return mappedRule(declaration as ConstraintDeclaration, source, failedOnAbsent);
  if (kind === 'mappedPresence' || kind === 'sharedFields') {
    const kept = [...(declaration as MappedPresence).byProperty].filter(([property]) => source.includes(property));
    return [{ kind, byProperty: new Map(kept) } as Declaration];
  }
  if (kind === 'droppedRule') return source.classRules === 'drop' ? [] : [declaration];
  return kind === 'requiredByDefault' || kind === 'groupSequence' ? [declaration] : [];
}

/** Gives `target` what one of a source's ancestors has itself: declarations, accessors and methods. */
export function copyDeclarations(source: MappedSource, ancestor: Class, target: Class): void {
  const failedOnAbsent = absenceTest(
    fieldNames(source.type).filter((name) => source.isPartial || !source.includes(name)),
  );
  const copy = declaredAt(target.prototype);
  for (const { declarations, members } of ownDeclarations(ancestor)) {
    copy.declarations.push(...declarations.flatMap((one) => onMappedClass(one, source, failedOnAbsent)));
    for (const [name, member] of members) {
      if (member.kind === 'method' || !source.includes(name)) continue;
      const copied = member.declarations.map((one) => withTolerantCondition(one, failedOnAbsent));
      memberOf(copy.members, name, member.kind).declarations.push(...copied);
    }
  }
  for (const [name, descriptor] of membersOf(ancestor, source)) {
    Object.defineProperty(target.prototype, name, withTolerantGetter(descriptor, failedOnAbsent));
  }
}

/** The fields that several sources have. */
export function sharedFields(sources: readonly MappedSource[]): SharedFields {
  const owners = new Map<string, Class[]>();
  for (const { type } of sources) {
    for (const property of fieldNames(type)) owners.set(property, [...(owners.get(property) ?? []), type]);
  }
  return { kind: 'sharedFields', byProperty: new Map([...owners].filter(([, types]) => types.length > 1)) };
}

/** What a field may lack in one class. */
interface FieldPresence {
  readonly isLenient: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
}

function fieldPresenceIn(type: Class, property: string): FieldPresence {
  const onClass = classLayers(type);
  const presence = presenceOf(withMappedLayers(property, declaredFields(type).get(property) ?? [], onClass));
  const requiredLevel = lastLevelOf(onClass, 'requiredByDefault');
  const isLenient = requiredLevel < 0 || presence.lenientLevel > requiredLevel;
  return {
    isLenient,
    optional: isLenient || presence.optionalLevel >= 0 || presence.partialLevel >= 0,
    nullable: presence.nullableLevel >= 0 || (isLenient && presence.optionalLevel < 0),
  };
}

/** A field stays as lenient as it was beside a `RequiredByDefault` class. A shared one may lack only what all allow. */
function intersectedPresence(presences: readonly FieldPresence[]): string[] {
  if (presences.every(({ isLenient }) => isLenient)) return ['lenient'];
  if (presences.length === 1) return [];
  return ['restated', ...(['optional', 'nullable'] as const).filter((kind) => presences.every((one) => one[kind]))];
}

/** What the class that is made from some sources says about the presence of its fields. */
export function mappedPresence(sources: readonly MappedSource[]): MappedPresence {
  const names = sources.map(({ type }) => fieldNames(type));
  function kindsFor(property: string): string[] {
    if (sources.length === 1) return sources[0]!.isPartial ? ['partial'] : [];
    const owners = sources.filter((_, index) => names[index]!.includes(property));
    return intersectedPresence(owners.map(({ type }) => fieldPresenceIn(type, property)));
  }
  return {
    kind: 'mappedPresence',
    byProperty: new Map(names.flat().map((property) => [property, kindsFor(property)])),
  };
}

/** Each field keeps the wire name that its source gives it. Any other follows the sources if they have one `Naming`. */
export function mappedNaming(sources: readonly MappedSource[]): NamingDeclaration[] {
  const namings = sources.map(({ type }) => namingOf(type));
  const [first] = namings;
  if (namings.every((naming) => naming === first)) return first ? [{ kind: 'naming', nameOf: first }] : [];
  const byProperty = new Map(
    sources.flatMap(({ type }, index) => {
      const naming = namings[index];
      return naming ? fieldNames(type).map((property) => [property, naming] as const) : [];
    }),
  );
  return [{ kind: 'naming', nameOf: (property) => (byProperty.get(property) ?? String)(property) }];
}
