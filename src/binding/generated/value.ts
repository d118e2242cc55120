import { Source, generatesCode } from '../../core/code-generation.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import { type ValuePlan, convertMember } from '../converters/plans.js';
import { checksCode } from './checks.js';

/** A condition and the code that runs under it. With no condition, the branch cannot be taken. */
export type Branch = readonly [condition: string | undefined, code: string];

/** An `if` and its `else if`s, without the branches that cannot be taken. Each would have to be compiled. */
export const branchesCode = (branches: readonly Branch[]): string =>
  branches.flatMap(([condition, code]) => (condition ? `if (${condition}) { ${code} }` : [])).join(' else ');

/** Sets `value` from `sent`, which is not null, and which `holder` has under `key`. It does what `convertMember` does. */
export function convertCode(source: Source, plan: ValuePlan, holder: string, key: string): string {
  const { direct, convertLiteral, wrongType } = plan;
  const usual = direct
    ? `value = ${source.ref(direct.convert)}(sent, context);
      if (typeof value === 'object' && value instanceof ${source.ref(BindingFailure)}) value = context.mismatch(sent, value);`
    : `value = ${source.lazy(plan.converter)}(sent, context, inside);`;
  const needsMore = [wrongType && '!context.coerces', convertLiteral && "typeof sent === 'number'"].filter(Boolean);
  if (needsMore.length === 0) return usual;
  const general = `value = ${source.ref(convertMember)}(${source.ref(plan)}, sent, ${holder}, ${key}, context, inside);`;
  return `if (${needsMore.join(' || ')}) ${general} else { ${usual} }`;
}

/** A condition under which `sent` is the value already, if the type has one. */
export const isValueCode = (source: Source, { direct }: ValuePlan): string | undefined =>
  direct?.isValue && `${source.ref(direct.isValue)}(sent)`;

/** Sets `inside`, the depth within an object or a list. */
export const ENTER = 'const inside = depth < context.settings.limits.depth ? depth + 1 : context.enter(depth);';

/** Converts and checks a whole argument. */
export function generateRootConverter(plan: ValuePlan): Convert {
  if (!generatesCode() || !plan.checks || plan.checks.rules.length === 0) return plan.converter();
  const source = new Source();
  return source.build(
    'sent, context, inside, existing',
    `let value;
    ${branchesCode([
      [isValueCode(source, plan), 'value = sent;'],
      ['existing !== undefined', `value = ${source.lazy(plan.converter)}(sent, context, inside, existing);`],
      ['true', convertCode(source, plan, 'undefined', '0')],
    ])}
    ${checksCode(source, plan.checks, 'value')}
    return value;`,
  );
}
