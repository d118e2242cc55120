import type { Condition } from '../declarations/constraint.js';
import { Default, withAncestors } from '../declarations/groups.js';
import { modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import type { Slot } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { type GroupSet, groupSetOf } from './order.js';
import { type Branch, branchesOf, inGroupSet } from './plan.js';
import { answerOf } from './validation-context.js';

/** A field on the way to a value, and the object that has it. */
export interface FieldInBean {
  readonly field: ModelField;
  readonly bean: object;
}

/** The branches that reach the objects in a slot, through any containers. */
function innermostBranches(slot: Slot, groupSet: GroupSet, inherited: readonly Branch[]): readonly Branch[] {
  const branches = branchesOf(slot, groupSet, inherited);
  return slot.type?.kind === 'container' ? innermostBranches(slot.type.element, groupSet, branches) : branches;
}

/**
 * Those of `rules` that validating `root` for `groupSet` would run. They stand on the last field of `path` or on its elements,
 * or with an empty path on `root`. Every step of a sequence counts. What a condition throws is thrown.
 */
export function rulesThatRun(
  root: Slot,
  groupSet: GroupSet,
  path: readonly FieldInBean[],
  rules: readonly Rule[],
): Rule[] {
  let groupSets = [groupSet];
  let slot = root;
  let owner: object | undefined;
  const holds = ({ condition }: { readonly condition?: Condition | undefined }): boolean =>
    !condition || answerOf(condition(owner as never));
  for (const { field, bean } of path) {
    const outer = slot;
    const branches = groupSets.flatMap((one) => innermostBranches(outer, one, [])).filter(holds);
    groupSets = branches.flatMap(({ order }) => order.flat());
    slot = field;
    owner = bean;
  }
  const last = path.at(-1);
  const sequence =
    last && groupSets.some((one) => one.has(Default)) ? modelOf(last.field.owner).defaultSequence : undefined;
  const isSequenced = (rule: Rule): boolean =>
    sequence !== undefined &&
    rule.level <= sequence.level &&
    inGroupSet(groupSetOf(withAncestors(sequence.groups)))(rule);
  return rules.filter((rule) => (groupSets.some((one) => inGroupSet(one)(rule)) || isSequenced(rule)) && holds(rule));
}
