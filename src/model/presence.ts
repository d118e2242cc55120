import type { ConstraintKind, Place } from '../declarations/constraint.js';
import { Default } from '../declarations/groups.js';
import type { ResolvedType, Slot } from './resolved-type.js';
import { type Rule, placeRules } from './rule.js';

/** The kind of constraint behind `NotNull`. */
export const notNull: ConstraintKind = {
  name: 'NotNull',
  defaults: {},
  checksNull: true,
  passesAnyValue: true,
  test: () => (value) => value !== undefined && value !== null,
  jsonSchema: () => ({}),
};

function allowing(rule: Rule, allowed: { readonly absent: boolean; readonly null: boolean }): Rule[] {
  const allowsAbsent = rule.allowsAbsent || allowed.absent;
  const allowsNull = rule.allowsNull || allowed.null;
  if (!rule.checksNull || (!allowsAbsent && !allowsNull)) return [rule];
  if (allowsAbsent && allowsNull) return rule.constraint.passesAnyValue ? [] : [{ ...rule, checksNull: false }];
  const { test } = rule;
  const nothing = allowsAbsent ? undefined : null;
  return [
    { ...rule, allowsAbsent, allowsNull, test: test && ((value, clock) => value === nothing || test(value, clock)) },
  ];
}

/** The field's own `NotNull`, if it has one, lends its message and its payload. */
function presenceRule(rules: readonly Rule[], place: Place, usualMessage?: string): Rule {
  const own = rules.find(({ constraint, condition }) => constraint === notNull && !condition);
  const declaration = {
    kind: 'constraint',
    constraint: notNull,
    attributes: {},
    message: own && own.template !== '{NotNull}' ? own.template : usualMessage,
    payload: own?.payload,
  };
  return { ...placeRules([declaration], place, 0)[0]!, isInEveryGroup: true };
}

/** `Optional` and `Nullable` overrule a plain `NotBlank`, but not one that asks for a value in a group or under `When`. */
const isOverruledAt = (level: number, rule: Rule): boolean =>
  rule.level <= level && rule.test !== undefined && !rule.condition && rule.groups.includes(Default);

/** Gives a slot the one rule that refuses what it may not lack, and keeps its other rules from saying the same. */
export function withPresence(slot: Slot, usual: 'required' | 'lenient'): Slot {
  const { optionalLevel, nullableLevel, partialLevel } = slot.presence;
  const clearsToUndefined = optionalLevel >= 0 && nullableLevel < 0;
  const mayBeAbsent = usual === 'lenient' || optionalLevel >= 0 || partialLevel >= 0;
  const mayBeNull = nullableLevel >= 0 || (usual === 'lenient' && !clearsToUndefined);
  const own = slot.rules
    .filter((rule) => !rule.isInEveryGroup)
    .flatMap((rule) =>
      allowing(rule, {
        absent: !mayBeAbsent || rule.level <= partialLevel || isOverruledAt(optionalLevel, rule),
        null: !mayBeNull || isOverruledAt(nullableLevel, rule),
      }),
    );
  const place = { where: slot.where, typeName: undefined, type: undefined };
  const message = clearsToUndefined ? '{NotNull.mayBeAbsent}' : undefined;
  const required =
    mayBeAbsent && mayBeNull
      ? []
      : allowing(presenceRule(slot.rules, place, message), { absent: mayBeAbsent, null: mayBeNull });
  const type = usual === 'required' ? withRequiredElements(slot.type) : slot.type;
  return { ...slot, type, mayBeAbsent, mayBeNull, clearsToUndefined, rules: [...required, ...own] };
}

/** A container whose elements, at any depth, may be `null` only if they are `Nullable`. */
export const withRequiredElements = (type: ResolvedType | undefined): ResolvedType | undefined =>
  type?.kind === 'container' ? { ...type, element: withPresence(type.element, 'required') } : type;

/** A slot's rules, and one against `null` elements. It is for a field that may be a list, but has no slot for elements. */
export function withoutNullElements(slot: Slot): Rule[] {
  const place = { where: slot.where, typeName: undefined, type: undefined };
  const rule: Rule = {
    ...presenceRule([], place),
    constraint: { ...notNull, passesAnyValue: false, readsElements: true },
    checksNull: false,
    test: (value) => !Array.isArray(value) || !value.includes(null),
  };
  return [...slot.rules, rule];
}
