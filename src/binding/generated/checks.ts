import type { Source } from '../../core/code-generation.js';
import type { Rule } from '../../model/rule.js';
import { type EarlyChecks, checksInside } from '../early-checks.js';

// Code that tries the early checks, and sets `needsValidation` for whatever fails them or cannot be judged here.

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
