import { Source, generatesCode } from '../../core/code-generation.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import type { ValuePlan } from '../converters/plans.js';
import { checksCode } from './checks.js';

/** Sets `value` from `sent`, which is not null, and which `holder` has under `key`. */
export function convertCode(source: Source, plan: ValuePlan, holder: string, key: string): string {
  const { direct, convertLiteral } = plan;
  const usual = direct
    ? `value = ${source.ref(direct.convert)}(sent, context);
      if (typeof value === 'object' && value instanceof ${source.ref(BindingFailure)}) value = context.mismatch(sent, value);`
    : `value = ${source.lazy(plan.converter)}(sent, context, inside);`;
  if (!convertLiteral) return usual;
  return `const literal = typeof sent === 'number' ? context.input.literalOf(sent, ${holder}, ${key}) : undefined;
    if (literal !== undefined) value = ${source.ref(convertLiteral)}(literal, context); else { ${usual} }`;
}

/** A condition under which what was sent is the value already. */
export const isValueCode = (source: Source, { direct }: ValuePlan, sent: string): string =>
  direct?.isValue ? `${source.ref(direct.isValue)}(${sent})` : 'false';

/** Sets `inside`, the depth within an object or a list. */
export const ENTER = 'const inside = depth < context.settings.limits.depth ? depth + 1 : context.enter(depth);';

/** Converts and checks a whole argument. */
export function generateRootConverter(plan: ValuePlan): Convert {
  if (!generatesCode() || !plan.checks || plan.checks.rules.length === 0) return plan.converter();
  const source = new Source();
  return source.build(
    'sent, context, inside, existing',
    `let value;
    if (${isValueCode(source, plan, 'sent')}) value = sent;
    else if (existing !== undefined) value = ${source.lazy(plan.converter)}(sent, context, inside, existing);
    else { ${convertCode(source, { ...plan, convertLiteral: undefined }, '', '')} }
    ${checksCode(source, plan.checks, 'value')}
    return value;`,
  );
}
