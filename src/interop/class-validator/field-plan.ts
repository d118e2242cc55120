import type { BindingContext } from '../../binding/binding-context.js';
import { type FieldPlan, type ValuePlan, checksInside } from '../../binding/converters/plans.js';
import { withRegisteredConverter } from '../../binding/converters/registered.js';
import { getOrSet } from '../../core/cache.js';
import { modelType } from '../../model/resolved-type.js';
import type { Class } from '../../types/type.js';
import { NO_HINTS, type PropertyRules, rulesOf } from './metadata.js';
import { type Nesting, nestingOf } from './nesting.js';
import { ruleTypes } from './rule-types.js';
import { type Chooser, chooserFor } from './value-plans.js';

/** What the bridge knows of a property beside its rules. */
export interface BridgedProperty {
  readonly owner: Class;
  /** Whether its emitted type or its default says that it holds a list. */
  readonly isDeclaredList: () => boolean;
  /** A class with no decorators that was named as its type. */
  readonly openClass: Class | undefined;
}

/** The plan for a field whose class has no decorators, if `registerConverter` has a converter for that class. */
function registeredPlan(plan: ValuePlan, openClass: Class | undefined): ValuePlan | undefined {
  if (!openClass) return undefined;
  const type = modelType(openClass);
  const index = plan.scope.converterFor(type);
  return index === undefined ? undefined : withRegisteredConverter({ ...plan, type }, index);
}

/** Binds a field that only class-validator declares, by the rules that count for the groups of each binding. */
export function planBridgedField(plan: FieldPlan, { owner, isDeclaredList, openClass }: BridgedProperty): FieldPlan {
  const { field, value, choose } = plan;
  const rulesIn = ({ hints }: Nesting): PropertyRules | undefined => rulesOf(owner, hints).get(field.property);
  const registered = registeredPlan(value, openClass);
  const choosers = new WeakMap<PropertyRules, Chooser[]>();

  function makeChooser(rules: PropertyRules, outer: Nesting, { input: { isForm } }: BindingContext): Chooser {
    const types = ruleTypes(rules);
    const isConditional = types.isConditional || outer.isConditional;
    const isNested = rules.nested !== undefined;
    const inner = { hints: isNested ? outer.hints : NO_HINTS, isConditional };
    return chooserFor({ ...types, field, scope: value.scope, isConditional, isForm, isNested, isDeclaredList, inner });
  }

  function chooserIn(context: BindingContext): Chooser {
    const outer = nestingOf(context);
    const rules = rulesIn(outer)!;
    const known = getOrSet(choosers, rules, () => []);
    return (known[Number(outer.isConditional) * 2 + Number(context.input.isForm)] ??= makeChooser(
      rules,
      outer,
      context,
    ));
  }

  return {
    ...plan,
    isWhitelisted: (context) => rulesIn(nestingOf(context)) !== undefined,
    choose(sent, source, bean, context) {
      // None of the plans here tries the early checks.
      if (checksInside(value.checks)) context.needsValidation = true;
      if (registered && typeof sent !== 'object') return registered;
      return chooserIn(context)(sent, choose && (() => choose(sent, source, bean, context)));
    },
  };
}
