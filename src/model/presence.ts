import type { ConstraintKind, Place } from '../declarations/constraint.js';
import { Default } from '../declarations/groups.js';
import { lastLevelOf } from '../declarations/layers.js';
import type { ResolvedType } from './resolved-type.js';
import { type Rule, placeRules } from './rule.js';
import type { Layer, Slot } from './slot.js';
import { ofKind } from '../declarations/store.js';

/** What the declarations of a slot say about having no value. A level is -1 for what is not declared. */
export interface Presence {
  readonly optionalLevel: number;
  readonly nullableLevel: number;
  /** From `PartialType`: no rule up to this level sees an absent value. */
  readonly partialLevel: number;
  /** From `IntersectionType`: the field is of a class that is not `RequiredByDefault`, as of this level. */
  readonly lenientLevel: number;
}

/** On a mapped class: what it says about the presence of its fields, by kinds of declaration. It declares no field. */
export interface MappedPresence {
  readonly kind: 'mappedPresence';
  readonly byProperty: ReadonlyMap<string, readonly string[]>;
}

/** The layers of a field, with those that the mapped classes among a class's own layers add. */
export function withMappedLayers(property: string, layers: readonly Layer[], classLayers: readonly Layer[]): Layer[] {
  const mapped = classLayers.flatMap(({ level, declarations }) =>
    ofKind<MappedPresence>(declarations, 'mappedPresence').map(({ byProperty }) => ({
      level,
      declarations: (byProperty.get(property) ?? []).map((kind) => ({ kind })),
    })),
  );
  return [...layers, ...mapped].toSorted((a, b) => a.level - b.level);
}

/** A subclass that restates a field's type or presence starts afresh, as its TypeScript type does. */
export function presenceOf(layers: readonly Layer[]): Presence {
  const restated = lastLevelOf(layers, 'field', 'optional', 'nullable', 'restated');
  const levelOf = (kind: string): number =>
    lastLevelOf(
      layers.filter(({ level }) => level >= restated),
      kind,
    );
  return {
    optionalLevel: levelOf('optional'),
    nullableLevel: levelOf('nullable'),
    partialLevel: levelOf('partial'),
    lenientLevel: levelOf('lenient'),
  };
}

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

/** For a `@Type` that does not tell whether its field is a list, and so has no slot for the elements. */
export function withoutNullElements(slot: Slot): Slot {
  const place = { where: slot.where, typeName: undefined, type: undefined };
  const rule: Rule = {
    ...presenceRule([], place),
    constraint: { ...notNull, passesAnyValue: false, readsElements: true },
    checksNull: false,
    test: (value) => !Array.isArray(value) || !value.includes(null),
  };
  return { ...slot, rules: [...slot.rules, rule] };
}
