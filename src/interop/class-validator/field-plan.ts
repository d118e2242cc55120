import { planValue } from '../../binding/converters/planner.js';
import type { FieldPlan, ValuePlan } from '../../binding/converters/plans.js';
import { withRegisteredConverter } from '../../binding/converters/registered.js';
import type { BindingContext } from '../../binding/binding-context.js';
import { checksInside } from '../../binding/early-checks.js';
import { hasMembers, hasNoObjects, isJsonText } from '../../binding/sent-values.js';
import { lazy } from '../../core/lazy.js';
import { isBlank } from '../../core/values.js';
import type { ModelField } from '../../model/model.js';
import { listOfType, resolveType } from '../../model/resolve-type.js';
import {
  type ResolvedType,
  isKeyedType,
  isObjectType,
  isSameType,
  isTextType,
  modelType,
} from '../../model/resolved-type.js';
import { Json } from '../../types/json.js';
import type { Class } from '../../types/type.js';
import { coercedText, lenientType } from './lenient-types.js';
import { NO_HINTS, type PropertyRules, rulesOf } from './metadata.js';
import { type Nesting, nestingOf, withNesting } from './nesting.js';
import { type RuleTypes, ruleTypes } from './rule-types.js';

/** What the bridge knows of a property beside its rules. */
export interface BridgedProperty {
  readonly owner: Class;
  /** Whether its emitted type or its default says that it holds a list. */
  readonly isDeclaredList: () => boolean;
  /** A class with no decorators that was named as its type. */
  readonly openClass: Class | undefined;
}

/** One field under the rules that count for one binding. */
interface Situation extends RuleTypes {
  readonly field: ModelField;
  readonly isNested: boolean;
  readonly isForm: boolean;
}

type Chooser = (sent: unknown) => ValuePlan;

const elementOf = ({ type }: ModelField): ResolvedType => (type?.kind === 'container' ? type.element.type! : type!);

/** The type that converts one value. Only `@Type`, or a rule that is sure to run, lets it refuse one. */
function elementType({ field, type, isEnforced, isConditional, isForm }: Situation): ResolvedType {
  const declared = elementOf(field);
  if (isObjectType(declared)) return declared;
  if (field.transformer?.type) {
    const stated = declared.kind === 'value' && isTextType(declared) ? coercedText(declared) : declared;
    return isConditional ? lenientType(stated) : stated;
  }
  const likely = type ? resolveType(type, field.where) : declared;
  if (isEnforced && !isConditional) return likely;
  const isInDoubt = isConditional || (!type && field.foreign!.type !== undefined && field.foreign!.type !== Json);
  // A form has only text, and JSON has no dates, so there the rules could never pass without a conversion.
  const needsConversion = isForm || isSameType(likely, resolveType(Date, field.where));
  return isInDoubt && !needsConversion ? resolveType(Json, field.where) : lenientType(likely);
}

function manyType({ field: { type, where }, shape }: Situation, element: ResolvedType): ResolvedType {
  if (type?.kind !== 'container' || (shape === 'array' && !isKeyedType(type))) return listOfType(element, where);
  return { ...type, element: { ...type.element, type: element } };
}

const asListOfOne = (list: ValuePlan): ValuePlan => ({
  ...list,
  converter: () => (sent, context, depth) => list.converter()([sent], context, depth),
});

/** Whether text, a number or a boolean is left as it is in a field that names a class, as class-transformer leaves it. */
function keepsPlainValues({ field, type, isConditional, isNested }: Situation): boolean {
  if (!isObjectType(elementOf(field)) && !isKeyedType(field.type) && !field.chooseType) return false;
  return isConditional || (!isKeyedType(field.type) && (type !== undefined || (!field.transformer?.type && !isNested)));
}

/** Chooses between one value, a list and the value as it was sent. */
function chooserFor(plan: FieldPlan, property: BridgedProperty, situation: Situation, inner: Nesting): Chooser {
  const { field, shape, isConditional, isForm } = situation;
  const { scope } = plan.value;
  const element = elementType(situation);
  const planned = (type: ResolvedType, within = scope): ValuePlan => {
    const value = planValue(type, {}, within);
    return isObjectType(element) ? withNesting(value, inner) : value;
  };
  const isTyped = field.transformer?.type !== undefined || isObjectType(element);
  const isListed = field.type!.kind === 'container' && (isForm || property.isDeclaredList());
  // A transform after @Type gets the shape that was sent, and may well make the list itself.
  const isShapeOpen = isConditional || (isTyped && field.transformer?.transform !== undefined);
  const takesList = shape !== 'one' || isShapeOpen || field.mayBeList || (isTyped && field.type!.kind === 'container');
  const wantsList = !isShapeOpen && (shape === 'array' || (isListed && takesList));
  const one = lazy(() => planned(element, takesList ? scope.orFirstElement : scope));
  const many = lazy(() => planned(manyType(situation, element)));
  const wrapped = lazy(() => asListOfOne(many()));
  const asSent = lazy(() => planValue(resolveType(Json, field.where), {}, scope));
  const keepsPlain = keepsPlainValues(situation) && scope.converterFor(element) === undefined;
  return (sent) => {
    if (
      keepsPlain &&
      hasNoObjects(sent) &&
      !(isForm && [sent].flat().some((text) => isJsonText(text) || isBlank(text)))
    )
      return asSent();
    if (isKeyedType(field.type)) return many();
    if (Array.isArray(sent) || sent instanceof Set) return takesList ? many() : one();
    if (isForm && isObjectType(element) && takesList && typeof sent === 'string' && /^\s*\[/.test(sent)) return many();
    if (!wantsList) return one();
    return shape !== 'array' && hasMembers(sent) ? wrapped() : many();
  };
}

/** Binds a field that only class-validator declares, by the rules that count for the groups of each binding. */
export function planBridgedField(plan: FieldPlan, property: BridgedProperty): FieldPlan {
  const { field, value } = plan;
  const rulesIn = ({ hints }: Nesting): PropertyRules | undefined => rulesOf(property.owner, hints).get(field.property);
  const cases = new WeakMap<
    PropertyRules,
    { readonly inner: Nesting; readonly choose: Chooser; readonly keepsPlain: boolean }[]
  >();

  function caseFor(context: BindingContext) {
    const outer = nestingOf(context);
    const rules = rulesIn(outer)!;
    const known = cases.get(rules) ?? cases.set(rules, []).get(rules)!;
    const { isForm } = context.input;
    const index = Number(outer.isConditional) * 2 + Number(isForm);
    if (known[index]) return known[index];
    const types = ruleTypes(rules);
    const isConditional = types.isConditional || outer.isConditional;
    const situation = { ...types, field, isConditional, isForm, isNested: rules.nested !== undefined };
    const inner = { hints: situation.isNested ? outer.hints : NO_HINTS, isConditional };
    const choose = chooserFor(plan, property, situation, inner);
    return (known[index] = { inner, choose, keepsPlain: keepsPlainValues(situation) });
  }

  const openType = property.openClass && modelType(property.openClass);
  const registered = openType && value.scope.converterFor(openType);
  const converted =
    registered === undefined ? undefined : withRegisteredConverter({ ...value, type: openType! }, registered);
  return {
    ...plan,
    isWhitelisted: (context) => rulesIn(nestingOf(context)) !== undefined,
    choose(sent, source, bean, context) {
      // None of the plans here tries the early checks.
      if (checksInside(value.checks)) context.needsValidation = true;
      if (converted && typeof sent !== 'object') return converted;
      const { inner, choose, keepsPlain } = caseFor(context);
      if (!plan.choose || (keepsPlain && hasNoObjects(sent) && !context.input.isForm)) return choose(sent);
      return withNesting(plan.choose(sent, source, bean, context), inner);
    },
  };
}
