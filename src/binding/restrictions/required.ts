import { isJsonText } from '../../core/text.js';
import { hasMembers, isBlank, readProperty } from '../../core/values.js';
import { type MaybeType, classFor, isListType, isObjectType, leafType, modelType } from '../../model/resolved-type.js';
import {
  type Segment,
  type Step,
  isIndex,
  isModelField,
  resolvePath,
  typeAt,
  wireKey,
} from '../../paths/property-path.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { NOT_AN_OBJECT, convertJsonText } from '../converters/json.js';
import type { ValuePlan } from '../converters/plans.js';
import { sentName } from '../sent-values.js';
import type { Scope } from './scope.js';

/** A required field, or argument, that has no value. */
export const REQUIRED = new BindingFailure('required', '{required}');

/** Whether what was sent counts as absent for a required field. */
export const isMissing = (sent: unknown): boolean =>
  sent === undefined ||
  sent === null ||
  isBlank(sent) ||
  (Array.isArray(sent) && sent.every((item) => item === null || isBlank(item)));

/** Whether a name in a required path stands for every element or key. */
export const isWildcard = ({ name }: Segment): boolean => name === '*';

function stepsFor(first: Segment, type: MaybeType, sent: unknown): Iterable<Step> {
  if (Array.isArray(sent) && !isIndex(first.name)) return sent.keys();
  if (isWildcard(first)) return hasMembers(sent) ? Object.keys(sent).map((key) => ({ key })) : [];
  if (isListType(type) && !isIndex(first.name)) return [];
  const chosen = hasMembers(sent) && classFor(type, sent);
  return resolvePath([first], undefined, chosen ? modelType(chosen) : type);
}

/** The first step of each required path, once. This runs for every element of a list. */
function requiredSteps({ required }: Scope, type: MaybeType, sent: unknown): Iterable<Step> {
  const firsts: Segment[] = [];
  for (const [first] of required) if (first && !firsts.some(({ name }) => name === first.name)) firsts.push(first);
  if (firsts.length === 1) return stepsFor(firsts[0]!, type, sent);
  const steps = new Map<string | number, Step>();
  for (const first of firsts) for (const step of stepsFor(first, type, sent)) steps.set(wireKey(step), step);
  return steps.values();
}

function sentAt(owner: unknown, step: Step): unknown {
  if (typeof owner !== 'object' || owner === null) return undefined;
  return readProperty(owner, isModelField(step) ? sentName(owner, step) : String(wireKey(step)));
}

/**
 * Reports the required values that are missing inside `sent`. One that is there and has a plan of its own is left to
 * that plan, which sees it after any transform.
 */
export function requireInside(scope: Scope, type: MaybeType, sent: unknown, context: BindingContext): void {
  for (const step of requiredSteps(scope, type, sent)) {
    if (context.isFull) return;
    const inside = scope.after(step);
    const value = inside.isSuppressed ? undefined : sentAt(sent, step);
    const innerType = typeAt([step], type);
    const start = context.unbound.length;
    if (isMissing(value) && isRequired(inside)) context.reject(value, REQUIRED);
    if (isMissing(value) ? !Array.isArray(value) : !innerType) requireInside(inside, innerType, value, context);
    context.prependStep(start, step);
  }
}

/** Whether a required path ends here. */
export const isRequired = (scope: Scope): boolean => scope.required.some((path) => path.length === 0);

/** Puts `requireInside` in front of a plan. */
export function withRequiredFields(plan: ValuePlan): ValuePlan {
  const { type, scope } = plan;
  const convert: Convert = (sent, context, depth, existing) => {
    const isParsedFirst = context.input.isForm && isJsonText(sent) && isObjectType(leafType(type));
    if (isParsedFirst) return convertJsonText(convert, sent, NOT_AN_OBJECT, context, depth, existing);
    if (!isBlank(sent)) requireInside(scope, type, sent, context);
    return plan.converter()(sent, context, depth, existing);
  };
  return { ...plan, converter: () => convert, direct: undefined, bean: undefined };
}
