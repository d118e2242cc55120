import { DeclarationError, refuseUnknownOptions, withLocation } from '../core/declaration-error.js';
import { isNullish } from '../core/values.js';
import { declarationsOf } from '../declarations/annotation.js';
import type {
  Attributes,
  CheckFunction,
  Condition,
  ConstraintDeclaration,
  ConstraintKind,
  Place,
  Test,
} from '../declarations/constraint.js';
import { Default, type Group, groupList } from '../declarations/groups.js';
import { type Declaration, ofKind } from '../declarations/store.js';

/** A constraint in its place, ready to run. */
export interface Rule {
  readonly constraint: ConstraintKind;
  readonly code: string;
  readonly attributes: Attributes;
  readonly template: string;
  readonly groups: readonly Group[];
  readonly payload: unknown;
  /** Where below the value its violation is reported, if not at the value itself. */
  readonly path: string | undefined;
  readonly place: Place;
  /** How far down the line of inheritance it was declared. */
  readonly level: number;
  /** From `When`: the rule applies only if this holds for the object that has the field. */
  readonly condition?: Condition | undefined;
  /** Whether it stands for `RequiredByDefault` or `Optional`, which hold whatever groups are validated. */
  readonly isInEveryGroup?: boolean;
  readonly checksNull: boolean;
  /** Whether it lets `undefined` pass although it checks `null`. Its `test` does so too. */
  readonly allowsAbsent?: boolean;
  /** Whether it lets `null` pass although it checks `undefined`. Its `test` does so too. */
  readonly allowsNull?: boolean;
  readonly isAsync: boolean;
  /** Present if the whole verdict needs none of the user's code. */
  readonly test: Test | undefined;
  readonly check: CheckFunction | undefined;
  /** The rules whose verdicts make this one's, by the constraint's `quorum`. */
  readonly parts: readonly Rule[];
}

function combine(quorum: ConstraintKind['quorum'], parts: readonly Rule[]): Test {
  return (value, clock) => {
    // A rule that ignores null says nothing about it, so it cannot make NoneOf fail.
    const holds = (part: Rule): boolean =>
      isNullish(value) && !part.checksNull ? quorum !== 'none' : part.test!(value, clock);
    return quorum === 'all' ? parts.every(holds) : parts.some(holds) === (quorum === 'any');
  };
}

function refuseMisfit({ name, fits }: ConstraintKind, { where, typeName }: Place): void {
  if (!fits || typeName === undefined || fits.includes(typeName)) return;
  const isContainer = ['List', 'Set', 'Map', 'Record'].includes(typeName);
  const fix = isContainer
    ? `To check each element, write ${typeName}Of(type, ${name}(…)).`
    : 'Change the rule or the type.';
  throw new DeclarationError(
    `${where}: ${name} cannot check a value of type ${typeName}, only ${fits.join(', ')}. ${fix}`,
  );
}

function partsOf({ constraint, attributes }: ConstraintDeclaration, where: string): ConstraintDeclaration[] {
  const parts = withLocation(where, () =>
    declarationsOf(`${where}: ${constraint.name}`, constraint.parts?.(attributes) ?? []),
  );
  if (parts.some((part) => part.kind !== 'constraint')) {
    throw new DeclarationError(`${where}: ${constraint.name} can only be made of constraints.`);
  }
  if (parts.some((part) => 'condition' in part)) {
    throw new DeclarationError(`${where}: ${constraint.name} cannot have When inside it. Put When around it.`);
  }
  return parts as ConstraintDeclaration[];
}

/** Gives one rule, or several for a composed constraint whose parts report for themselves. */
function placeOne(declaration: ConstraintDeclaration, place: Place, level: number): Rule[] {
  const { constraint, attributes, payload, message, condition } = declaration;
  const { name, quorum, defaults } = constraint;
  const where = `${place.where}: ${name}`;
  if (defaults) refuseUnknownOptions(where, attributes, [...Object.keys(defaults), 'message', 'groups', 'payload']);
  if (message !== undefined && typeof message !== 'string')
    throw new DeclarationError(`${where}: message must be text.`);
  const [notAFlag] =
    Object.entries(defaults ?? {}).find(
      ([key, usual]) => typeof usual === 'boolean' && typeof attributes[key] !== 'boolean',
    ) ?? [];
  if (notAFlag) throw new DeclarationError(`${where}: ${notAFlag} must be true or false.`);
  refuseMisfit(constraint, place);
  const named = groupList(`${where}: groups`, declaration.groups ?? []);
  const sequence = named.find((member) => member.steps);
  if (sequence)
    throw new DeclarationError(`${where} cannot belong to the sequence ${sequence}. Name one of its groups.`);
  const groups = named.length > 0 ? named : [Default];
  const parts = partsOf(declaration, place.where).flatMap((part) => {
    const placed = placeOne({ ...part, groups, payload, condition }, place, level);
    return quorum && placed.length > 1 ? [allOf(placed)] : placed;
  });
  const check = withLocation(where, () => constraint.check?.(attributes, place));
  const own: Rule = {
    constraint,
    code: name,
    attributes,
    template: message ?? withLocation(where, () => constraint.message?.(attributes)) ?? `{${name}}`,
    groups,
    payload,
    path: constraint.reportsAt?.(attributes),
    place,
    level,
    condition,
    isInEveryGroup: false,
    allowsAbsent: false,
    allowsNull: false,
    checksNull: constraint.checksNull === true,
    isAsync: constraint.isAsync?.(attributes) === true,
    test: withLocation(where, () => constraint.test?.(attributes, place)),
    check,
    parts: [],
  };
  if (quorum) return [withParts(own, parts)];
  return own.test || check ? [...parts, own] : parts;
}

function withParts(own: Rule, parts: readonly Rule[]): Rule {
  const isPure = !own.check && parts.every((part) => part.test);
  return {
    ...own,
    parts,
    checksNull: own.checksNull || parts.some((part) => part.checksNull),
    isAsync: own.isAsync || parts.some((part) => part.isAsync),
    test: isPure ? combine(own.constraint.quorum, parts) : undefined,
  };
}

/** Inside `AnyOf`, the parts of a composed constraint count as one alternative. */
const allOf = (parts: readonly Rule[]): Rule =>
  withParts(
    { ...parts[0]!, constraint: { name: 'AllOf', quorum: 'all' }, checksNull: false, isAsync: false, check: undefined },
    parts,
  );

function sameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  return Object.is(a, b) || (a instanceof RegExp && b instanceof RegExp && String(a) === String(b));
}

const sameRule = (a: Rule, b: Rule): boolean =>
  a.constraint === b.constraint &&
  a.template === b.template &&
  a.condition === b.condition &&
  sameValue([a.groups, a.payload, Object.entries(a.attributes)], [b.groups, b.payload, Object.entries(b.attributes)]);

/** Leaves out a rule that repeats an earlier one exactly, as when a subclass restates its parent's. */
export const distinctRules = (rules: readonly Rule[]): Rule[] =>
  rules.filter((rule, index) => rules.findIndex((earlier) => sameRule(earlier, rule)) === index);

/** The rules that the constraints among some declarations make in a place. */
export const placeRules = (declarations: readonly Declaration[], place: Place, level: number): Rule[] =>
  ofKind<ConstraintDeclaration>(declarations, 'constraint').flatMap((one) => placeOne(one, place, level));

/** Whether a rule that always applies, and needs none of the user's code, refuses a value. */
export function refuses({ test, checksNull, condition }: Rule, value: unknown): boolean {
  if (condition || ((value === undefined || value === null) && !checksNull)) return false;
  return test !== undefined && !test(value, { now: new Date(), timeZone: 'UTC' });
}

/** Throws for a rule that does not suit its place. It runs once the class is planned. */
export function verifyRules(rules: readonly Rule[]): void {
  for (const { constraint, attributes, place, parts } of rules) {
    verifyRules(parts);
    withLocation(`${place.where}: ${constraint.name}`, () => constraint.verify?.(attributes, place));
  }
}

/** The type that a rule, or one of its parts, can only be meant for. */
export function impliedType(declarations: readonly Declaration[], where: string): unknown {
  for (const declaration of ofKind<ConstraintDeclaration>(declarations, 'constraint')) {
    const type = declaration.constraint.implies ?? impliedType(partsOf(declaration, where), where);
    if (type) return type;
  }
  return undefined;
}
