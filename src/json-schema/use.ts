import type { BindingPlan } from '../binding/binding-plan.js';
import { Default, withAncestors } from '../declarations/groups.js';
import { groupsAmong } from '../declarations/markers.js';
import type { Model } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import type { Slot } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import type { SchemaPlace } from '../types/definition.js';
import { type GroupSet, groupSetFor, groupSetOf } from '../validation/order.js';
import { inGroupSet, nestedOrder } from '../validation/plan.js';

/** One way of using a class. Each gets a schema of its own. */
export interface Use extends Partial<SchemaPlace> {
  /** The groups that are validated, or none if nothing is. */
  readonly groupSet: GroupSet;
  /** The hints that choose class-validator's rules, if not `groupSet`. Its rules may run where that is empty. */
  readonly hints?: readonly unknown[] | undefined;
  readonly partial?: boolean | undefined;
  /** Bound onto a stored object, which keeps what is not sent. */
  readonly isPatch?: boolean | undefined;
  readonly rejectsUnknown?: boolean | undefined;
  /** In a response with `nulls: 'omit'`. */
  readonly omitsNulls?: boolean | undefined;
  /** In a hidden field, where a default may be a secret. */
  readonly isHidden?: boolean | undefined;
}

/** The use of a class in what a binder takes. */
export const requestUse = ({ validation, settings }: BindingPlan): Use => ({
  groupSet: groupSetFor(validation.hints ? groupsAmong(validation.hints) : []),
  hints: validation.hints,
  partial: settings.partial,
  rejectsUnknown: settings.rejectsUnknown,
});

/** The use of a class in a response. */
export const responseUse = (omitsNulls = false): Use => ({
  groupSet: groupSetFor([Default]),
  isOutput: true,
  omitsNulls,
});

/** The hints that choose another library's rules in a use, or `undefined` if those are not checked. */
export function foreignHints({ hints, groupSet }: Use): readonly unknown[] | undefined {
  if (hints || groupSet.size === 0) return hints;
  return groupSet.size === 1 && groupSet.has(Default) ? [] : [...groupSet];
}

/** Where the values of a use are. */
export const placeOf = ({ isOutput = false, isText = false }: Use): SchemaPlace => ({ isOutput, isText });

/** The rules that are checked in a use. Those of `RequiredByDefault` count even where no marker reaches. */
export const rulesFor = (rules: readonly Rule[], { groupSet }: Use): Rule[] => rules.filter(inGroupSet(groupSet));

/** A redefined default brings in the groups of its sequence, for the class's own rules. */
export function ownUse({ defaultSequence }: Model, use: Use): Use {
  const isRedefined = defaultSequence && use.groupSet.has(Default);
  return isRedefined
    ? { ...use, groupSet: groupSetOf([...use.groupSet, ...withAncestors(defaultSequence.groups)]) }
    : use;
}

/** The use of the classes in a slot, given that of the slot's owner, and for an element that of its container. */
export function useInside(slot: Slot & Partial<Pick<ModelField, 'foreign'>>, owner: Use, container?: Use): Use {
  // No marker is needed for a response: its rules say what it holds, and nothing checks them.
  if (owner.isOutput) return owner;
  const inherited = container?.groupSet.size ? [[container.groupSet]] : undefined;
  const isChecked = owner.groupSet.size > 0 && !slot.marker?.condition;
  const order = isChecked ? nestedOrder(slot, owner.groupSet, inherited) : undefined;
  return {
    ...owner,
    groupSet: groupSetOf(order?.flat().flatMap((groupSet) => [...groupSet]) ?? []),
    hints: order || slot.foreign?.isNested ? foreignHints(owner) : container?.hints,
    // A list or a map that is sent takes the place of the stored one.
    isPatch: owner.isPatch && !container,
  };
}
