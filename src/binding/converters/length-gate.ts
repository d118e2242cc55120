import { modelsIn } from '../../model/model.js';
import { type ContainerType, type ResolvedType, definitionOf } from '../../model/resolved-type.js';
import type { Rule } from '../../model/rule.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import type { EarlyChecks } from '../early-checks.js';

/** A value was refused by one of its rules before it was converted. */
export class RuleFailure extends BindingFailure {
  constructor(readonly rule: Rule) {
    super(rule.code, '');
  }
}

const isLookup = (type: ResolvedType | undefined): boolean =>
  type?.kind === 'container' ? isLookup(type.element.type) : definitionOf(type)?.async === true;

const hasLookups = (type: ResolvedType): boolean =>
  isLookup(type) || modelsIn(type).some(({ fields }) => fields.some((field) => isLookup(field.type)));

/** Refuses a list of the wrong length before any of its elements is looked up. */
export function withLengthGate(convert: Convert, type: ContainerType, checks: EarlyChecks | undefined): Convert {
  const rules = checks?.rules.filter(({ constraint }) => constraint.readsOnlySize) ?? [];
  if (rules.length === 0 || !type.container.keepsIndexes || !hasLookups(type)) return convert;
  return (sent, context, depth) => {
    const broken = Array.isArray(sent) && sent.length > 0 && rules.find((rule) => !rule.test!(sent, context));
    return broken ? context.reject(sent, new RuleFailure(broken)) : convert(sent, context, depth);
  };
}
