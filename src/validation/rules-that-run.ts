import { Default, withAncestors } from '../declarations/groups.js';
import { type ModelField, modelOf } from '../model/model.js';
import type { Condition, Rule } from '../model/rule.js';
import type { Slot } from '../model/slot.js';
import { type Pass, passOf } from './order.js';
import { type Branch, branchesOf, inPass } from './plan.js';

/** A field on the way to a value, and the object that has it. */
export interface FieldInBean {
  readonly field: ModelField;
  readonly bean: object;
}

/** The branches that reach the objects in a slot, through any containers. */
function innermostBranches(slot: Slot, pass: Pass, inherited: readonly Branch[]): readonly Branch[] {
  const branches = branchesOf(slot, pass, inherited);
  return slot.type?.kind === 'container' ? innermostBranches(slot.type.element, pass, branches) : branches;
}

/**
 * Those of `rules` that validating `root` for `pass` would run. They stand on the last field of `path` or on its elements,
 * or with an empty path on `root`. Every step of a sequence counts. What a condition throws is thrown.
 */
export function rulesThatRun(root: Slot, pass: Pass, path: readonly FieldInBean[], rules: readonly Rule[]): Rule[] {
  let passes = [pass];
  let slot = root;
  let owner: object | undefined;
  const holds = ({ condition }: { readonly condition?: Condition | undefined }): unknown =>
    !condition || condition(owner as never);
  for (const { field, bean } of path) {
    const outer = slot;
    const branches = passes.flatMap((one) => innermostBranches(outer, one, [])).filter(holds);
    passes = branches.flatMap(({ order }) => order.flat());
    slot = field;
    owner = bean;
  }
  const last = path.at(-1);
  const sequence =
    last && passes.some((one) => one.has(Default)) ? modelOf(last.field.owner).defaultSequence : undefined;
  const isSequenced = (rule: Rule): boolean =>
    sequence !== undefined && rule.level <= sequence.level && inPass(passOf(withAncestors(sequence.groups)))(rule);
  return rules.filter((rule) => (passes.some((one) => inPass(one)(rule)) || isSequenced(rule)) && holds(rule));
}
