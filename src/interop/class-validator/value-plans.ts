import { NOT_AN_OBJECT } from '../../binding/converters/json.js';
import { planValue } from '../../binding/converters/planner.js';
import type { ValuePlan } from '../../binding/converters/plans.js';
import type { Scope } from '../../binding/restrictions/scope.js';
import { hasNoObjects } from '../../binding/sent-values.js';
import { accepts } from '../../compat/built-in-rules.js';
import { lazy } from '../../core/cache.js';
import { isJsonText } from '../../core/text.js';
import { hasMembers, isBlank } from '../../core/values.js';
import type { ModelField } from '../../model/model-fields.js';
import {
  type ResolvedType,
  definitionOf,
  isKeyedType,
  isObjectType,
  isSameType,
  isTextType,
} from '../../model/resolved-type.js';
import { listOfType, resolveType } from '../../model/slot.js';
import { notA } from '../../types/binding-failure.js';
import { Json } from '../../types/json.js';
import { coercedText, lenientType, unlessAccepted } from './lenient-types.js';
import { type Nesting, withNesting } from './nesting.js';
import type { RuleTypes } from './rule-types.js';

/** One field under the rules that count for one binding. */
export interface FieldUse extends RuleTypes {
  readonly field: ModelField;
  readonly scope: Scope;
  readonly isNested: boolean;
  readonly isForm: boolean;
  /** Whether its emitted type or its default says that it holds a list. */
  readonly isDeclaredList: () => boolean;
  /** What holds inside its value. */
  readonly inner: Nesting;
}

/** Gives the plan for what was sent. `chosen` asks a `@Type` that chooses by the data. */
export type Chooser = (sent: unknown, chosen: (() => ValuePlan) | undefined) => ValuePlan;

const elementOf = ({ type }: ModelField): ResolvedType => (type?.kind === 'container' ? type.element.type! : type!);

/** The type that converts one value. Only `@Type`, or a rule that is sure to run, lets it refuse one. */
function convertingType({ field, type, enforcedBy, isConditional, isForm }: FieldUse): ResolvedType {
  const declared = elementOf(field);
  if (isObjectType(declared)) return declared;
  if (field.hasStatedType) {
    const stated = declared.kind === 'value' && isTextType(declared) ? coercedText(declared) : declared;
    return isConditional ? lenientType(stated) : stated;
  }
  const likely = type ? resolveType(type, field.where) : declared;
  if (enforcedBy && !isConditional) return unlessAccepted(likely, (sent) => accepts(enforcedBy, sent));
  const isOfOtherGroups = !type && field.foreign!.type !== undefined;
  const isInDoubt = isConditional || isOfOtherGroups;
  // A form has only text, and JSON has no dates, so there the rules could never pass without a conversion.
  const needsConversion = isForm || isSameType(likely, resolveType(Date, field.where));
  return isInDoubt && !needsConversion ? resolveType(Json, field.where) : lenientType(likely);
}

function manyType({ field: { type, where }, shape }: FieldUse, element: ResolvedType): ResolvedType {
  if (type?.kind !== 'container' || (shape === 'array' && !isKeyedType(type))) return listOfType(element, where);
  return { ...type, element: { ...type.element, type: element } };
}

const asListOfOne = (list: ValuePlan): ValuePlan => ({
  ...list,
  converter: () => (sent, context, depth) => list.converter()([sent], context, depth),
});

/** Refuses the element of a list at an index. */
const refusing = (list: ValuePlan, element: ResolvedType, index: number): ValuePlan => ({
  ...list,
  converter: () => (sent, context) => {
    const start = context.unbound.length;
    const definition = definitionOf(element);
    context.reject((sent as unknown[])[index], definition ? notA(definition.name) : NOT_AN_OBJECT);
    context.prependStep(start, index);
    return undefined;
  },
});

const asEmptyList = (list: ValuePlan): ValuePlan => ({
  ...list,
  converter: () => (_sent, context, depth) => list.converter()([], context, depth),
});

/** Whether text, a number or a boolean is left as it is in a field that names a class, as class-transformer leaves it. */
function keepsPlainValues({ field, type, isConditional, isNested }: FieldUse): boolean {
  if (!isObjectType(elementOf(field)) && !isKeyedType(field.type) && !field.typeFor) return false;
  return isConditional || (!isKeyedType(field.type) && (type !== undefined || (!field.hasStatedType && !isNested)));
}

/** `allowed`: a list stays a list, and one value stays one. `required`: one value becomes a list of one. */
function listUse({
  field,
  shape,
  isConditional,
  isForm,
  isDeclaredList,
}: FieldUse): 'refused' | 'allowed' | 'required' {
  const isTyped = field.hasStatedType || isObjectType(elementOf(field));
  // A transform after @Type gets the shape that was sent, and may well make the list itself.
  if (isConditional || (isTyped && field.transform)) return 'allowed';
  if (shape === 'array') return 'required';
  const isContainer = field.type!.kind === 'container';
  if (shape === 'one' && !field.mayBeList && !(isTyped && isContainer)) return 'refused';
  return isContainer && (isForm || isDeclaredList()) ? 'required' : 'allowed';
}

/** Whether a form's text is JSON for an object, or is blank, and so must not be kept as text. */
const standsForObject = (sent: unknown): boolean => [sent].flat().some((text) => isJsonText(text) || isBlank(text));

/** Chooses between one value, a list, and the value as it was sent. */
export function chooserFor(use: FieldUse): Chooser {
  const { field, scope, shape, isForm, isNested, inner } = use;
  const element = convertingType(use);
  const lists = listUse(use);
  function planned(type: ResolvedType, within: Scope): ValuePlan {
    const plan = planValue(type, {}, within);
    return isObjectType(element) ? withNesting(plan, inner) : plan;
  }
  const one = lazy(() => planned(element, lists === 'refused' ? scope : scope.orFirstElement));
  const many = lazy(() => planned(manyType(use, element), scope));
  const wrapped = lazy(() => asListOfOne(many()));
  const asSent = lazy(() => planValue(resolveType(Json, field.where), {}, scope));
  const keepsPlain = keepsPlainValues(use) && scope.converterFor(element) === undefined;
  const isList = (sent: unknown): boolean =>
    Array.isArray(sent) ||
    sent instanceof Set ||
    (isForm && isObjectType(element) && isJsonText(sent) && /^\s*\[/.test(sent));
  // Blank text becomes an element that is `null`, so it is refused here unless a rule is there to judge it.
  const refusesBlanks = !isNested && !use.enforcedBy && !definitionOf(element)?.takesBlank;
  return (sent, chosen) => {
    if (keepsPlain && hasNoObjects(sent) && !(isForm && standsForObject(sent))) return asSent();
    if (chosen) return withNesting(chosen(), inner);
    if (isKeyedType(field.type)) return many();
    if (isList(sent) && lists === 'refused') return one();
    const blank = refusesBlanks && Array.isArray(sent) ? sent.findIndex(isBlank) : -1;
    if (isList(sent)) return blank === -1 ? many() : refusing(many(), element, blank);
    if (lists !== 'required') return one();
    if (isBlank(sent) && !definitionOf(element)?.takesBlank) return asEmptyList(many());
    return shape !== 'array' && hasMembers(sent) ? wrapped() : many();
  };
}
