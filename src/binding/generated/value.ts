import { Source } from '../../core/code-generation.js';
import type { Rule } from '../../model/rule.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import { type EarlyChecks, type ValuePlan, checksInside, convertMember } from '../converters/plans.js';

/** Generated code runs this for a value that fails its early checks, or that they cannot judge. */
const NEEDS_VALIDATION = 'context.needsValidation = true;';

function testsCode(source: Source, rules: readonly Rule[], value: string): string {
  const failures = rules.map((rule) => `!${source.ref(rule.test)}(${value}, context)`);
  return failures.length > 0 ? `if (!context.needsValidation && (${failures.join(' || ')})) ${NEEDS_VALIDATION}` : '';
}

/** Tries rules on a value that is not null. */
export const presentTestsCode = (source: Source, rules: readonly Rule[], value: string): string =>
  testsCode(
    source,
    rules.filter(({ constraint }) => !constraint.passesAnyValue),
    value,
  );

/** `isConverted` is a condition: that the value came from the converter, which has checked its inside, and is no default. */
export function checksCode(
  source: Source,
  checks: EarlyChecks | undefined,
  value: string,
  isConverted = 'true',
): string {
  if (!checks) return '';
  const whenNull = testsCode(
    source,
    checks.rules.filter((rule) => rule.checksNull),
    value,
  );
  const isEmptyList = checks.element ? `${value}.length === 0 && ${value}.constructor === Array` : 'false';
  return `if (${value} !== undefined && ${value} !== null) {
    ${presentTestsCode(source, checks.rules, value)}
    ${checksInside(checks) ? `if (!(${isConverted} || ${isEmptyList})) ${NEEDS_VALIDATION}` : ''}
  } ${whenNull && `else if (${value} === null || !context.settings.partial) { ${whenNull} }`}`;
}

/** A condition and the code that runs under it. With no condition, the branch cannot be taken. */
export type CodeBranch = readonly [condition: string | undefined, code: string];

/** An `if` and its `else if`s, without the branches that cannot be taken. Each would have to be compiled. */
export const branchesCode = (branches: readonly CodeBranch[]): string =>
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
  if (!plan.checks || plan.checks.rules.length === 0) return plan.converter();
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
