import { isBlank } from '../../core/values.js';
import { type ResolvedType, definitionOf, isBuiltInType, isTextType } from '../../model/resolved-type.js';
import type { Convert } from '../binding-context.js';
import { withExactNumbers } from './json.js';
import { type ValuePlan, checksInside } from './plans.js';
import { callConverter } from './value.js';

/** Whether a type is a class or a type of the user's own. */
const isUsersType = (type: ResolvedType): boolean =>
  type.kind === 'model' || (type.kind === 'value' && !isBuiltInType(type) && !type.definition.takesAnyShape);

/** A converter gets text, and a number where JSON has no other way to send the type, such as the id of an object. */
function inputFor(sent: unknown, type: ResolvedType): string | number | undefined {
  const single = type.kind === 'container' && Array.isArray(sent) && sent.length === 1 ? sent[0] : sent;
  if (typeof single === 'string') return isBlank(single) && !isTextType(type) ? undefined : single;
  return typeof sent === 'number' && (isUsersType(type) || definitionOf(type)?.isSentAsNumber) ? sent : undefined;
}

/** Puts the converter that `registerConverter` was given at `index` in front of a plan. */
export function withRegisteredConverter(plan: ValuePlan, index: number): ValuePlan {
  const { type, checks } = plan;
  const convert: Convert = (sent, context, depth, existing) => {
    const input = inputFor(sent, type);
    if (input === undefined) return plan.converter()(sent, context, depth, existing);
    if (checksInside(checks)) context.needsValidation = true;
    const registered = context.setup!.restrictions!.converters[index]!.convert;
    const value = callConverter(() => registered(input as never), input, type.name, context);
    context.setup!.draft?.noteFound(value);
    return value;
  };
  const wrongType: ValuePlan['wrongType'] = (sent) =>
    inputFor(sent, type) === undefined ? plan.wrongType?.(sent) : undefined;
  const converters = isUsersType(type) ? withExactNumbers(convert) : { converter: () => convert };
  return { ...plan, ...converters, wrongType, direct: undefined, bean: undefined };
}
