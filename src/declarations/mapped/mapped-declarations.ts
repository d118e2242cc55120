import { isThenable } from '../../core/promises.js';
import type { Class } from '../../types/type.js';
import type { ConstraintDeclaration, ConstraintKind } from '../constraint.js';
import { type PropertySelection, foreignProperties } from '../../interop/class-transformer/foreign-declarations.js';
import { classLayers, declaredFields, lastLevelOf } from '../layers.js';
import { type NamingDeclaration, namingOf } from '../naming.js';
import { type MappedPresence, presenceOf, withMappedLayers } from '../../model/presence.js';
import type { Condition } from '../../model/rule.js';
import { type Declaration, declaredAt, memberOf, ownDeclarations } from '../store.js';

/** A class, and what a mapped class takes from it. */
export interface Source extends PropertySelection {
  readonly type: Class;
}

/** The names of a class's fields, found without planning it, since the types that it names may not be loaded yet. */
export const fieldNames = (type: Class): string[] => [
  ...new Set([...declaredFields(type).keys(), ...foreignProperties(type)]),
];

/** The methods and accessors of one of a source's ancestors that the mapped class gets. */
export const membersOf = ({ prototype }: Class, { includes }: Source): [string, PropertyDescriptor][] =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([name]) => name !== 'constructor' && includes(name),
  );

/** Runs the user's code on an object. Gives `otherwise` if it trips over a field that the mapped class lets it lack. */
type Attempt = (bean: unknown, run: () => unknown, otherwise: unknown) => unknown;

function attemptFor({ type, includes, isPartial }: Source): Attempt | undefined {
  const lackable = fieldNames(type).filter((name) => isPartial || !includes(name));
  if (lackable.length === 0) return undefined;
  return (bean, run, otherwise) => {
    function excuse(error: unknown): unknown {
      const lacks = (name: string): boolean => Object.getOwnPropertyDescriptor(bean, name)?.value === undefined;
      if (error instanceof TypeError && lackable.some(lacks)) return otherwise;
      throw error;
    }
    try {
      const outcome = run();
      return isThenable(outcome) ? Promise.resolve(outcome).catch(excuse) : outcome;
    } catch (error) {
      return excuse(error);
    }
  };
}

function withAttemptedCondition(
  declaration: Declaration & { readonly condition?: Condition },
  attempt: Attempt | undefined,
): Declaration {
  const own = declaration.condition;
  if (!own || !attempt) return declaration;
  const condition: Condition = (bean) => attempt(bean, () => own(bean), false);
  return { ...declaration, condition } as Declaration;
}

function withAttemptedCheck(rule: ConstraintDeclaration, attempt: Attempt | undefined): ConstraintDeclaration {
  const makeCheck = rule.constraint.check;
  if (!makeCheck || !attempt) return rule;
  const check: ConstraintKind['check'] = (attributes, place) => {
    const own = makeCheck(attributes, place);
    return (bean, context, instances) => attempt(bean, () => own(bean, context, instances), true);
  };
  return { ...rule, constraint: { ...rule.constraint, check } };
}

function onMappedClass(
  declaration: Declaration,
  { type, includes }: Source,
  attempt: Attempt | undefined,
): Declaration[] {
  const { kind } = declaration;
  if (kind === 'requiredByDefault' || kind === 'groupSequence') return [declaration];
  if (kind === 'mappedPresence' || kind === 'fieldChecks') {
    const kept = [...(declaration as MappedPresence).byProperty].filter(([property]) => includes(property));
    return [{ kind, byProperty: new Map(kept) } as Declaration];
  }
  if (kind !== 'constraint' || !fieldNames(type).every(includes)) return [];
  return [withAttemptedCondition(withAttemptedCheck(declaration as ConstraintDeclaration, attempt), attempt)];
}

function withAttemptedGetter(descriptor: PropertyDescriptor, attempt: Attempt | undefined): PropertyDescriptor {
  const { get } = descriptor;
  if (!get || !attempt) return descriptor;
  return {
    ...descriptor,
    get() {
      return attempt(this, () => get.call(this), undefined);
    },
  };
}

/** Gives `target` what one of a source's ancestors has itself: declarations, accessors and methods. */
export function copyDeclarations(source: Source, ancestor: Class, target: Class): void {
  const attempt = attemptFor(source);
  const copy = declaredAt(target.prototype);
  for (const { declarations, members } of ownDeclarations(ancestor)) {
    copy.declarations.push(...declarations.flatMap((one) => onMappedClass(one, source, attempt)));
    for (const [name, member] of members) {
      if (member.kind === 'method' || !source.includes(name)) continue;
      const copied = member.declarations.map((one) => withAttemptedCondition(one, attempt));
      memberOf(copy.members, name, member.kind).declarations.push(...copied);
    }
  }
  for (const [name, descriptor] of membersOf(ancestor, source)) {
    Object.defineProperty(target.prototype, name, withAttemptedGetter(descriptor, attempt));
  }
}

/** What a field may lack in one class. */
interface Leeway {
  readonly isLenient: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
}

function leewayOf(type: Class, property: string): Leeway {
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
function intersectedPresence(leeways: readonly Leeway[]): string[] {
  if (leeways.every(({ isLenient }) => isLenient)) return ['lenient'];
  if (leeways.length === 1) return [];
  return ['restated', ...(['optional', 'nullable'] as const).filter((kind) => leeways.every((one) => one[kind]))];
}

/** What the class that is made from some sources says about the presence of its fields. */
export function mappedPresence(sources: readonly Source[]): MappedPresence {
  const names = sources.map(({ type }) => fieldNames(type));
  function kindsFor(property: string): string[] {
    if (sources.length === 1) return sources[0]!.isPartial ? ['partial'] : [];
    const owners = sources.filter((_, index) => names[index]!.includes(property));
    return intersectedPresence(owners.map(({ type }) => leewayOf(type, property)));
  }
  return {
    kind: 'mappedPresence',
    byProperty: new Map(names.flat().map((property) => [property, kindsFor(property)])),
  };
}

/** Each field keeps the wire name that its source gives it. Any other follows the sources if they have one `Naming`. */
export function mappedNaming(sources: readonly Source[]): NamingDeclaration[] {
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
