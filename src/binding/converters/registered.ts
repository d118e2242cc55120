import { isBlank } from '../../core/values.js';
import { type ResolvedType, definitionOf, isTextType } from '../../model/resolved-type.js';
import type { Convert } from '../binding-context.js';
import { checksInside } from '../early-checks.js';
import type { ValuePlan } from './plans.js';
import { callConverter } from './value.js';

/** A converter gets text, and a number where JSON has no other way to send the type, such as the id of an object. */
function inputFor(sent: unknown, type: ResolvedType): string | number | undefined {
  const definition = definitionOf(type);
  const single = type.kind === 'container' && Array.isArray(sent) && sent.length === 1 ? sent[0] : sent;
  if (typeof single === 'string') return isBlank(single) && !isTextType(type) ? undefined : single;
  const isOwnType = definition && definition.checkedAs === undefined && !definition.takesAnyShape;
  const takesNumbers = type.kind === 'model' || isOwnType || definition?.isSentAsNumber;
  return typeof sent === 'number' && takesNumbers ? sent : undefined;
}

/** Puts the converter that `registerConverter` was given at `index` in front of a plan. */
export function withRegisteredConverter(plan: ValuePlan, index: number): ValuePlan {
  const { type, checks } = plan;
  const convert: Convert = (sent, context, depth, existing) => {
    const input = inputFor(sent, type);
    if (input === undefined) return plan.converter()(sent, context, depth, existing);
    if (checksInside(checks)) context.needsValidation = true;
    const registered = context.setup!.restrictions!.converters[index]!.convert;
    return callConverter(() => registered(input as never), input, type.name, context);
  };
  return { ...plan, converter: () => convert, direct: undefined, bean: undefined };
}
