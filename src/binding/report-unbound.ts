import type { BindingResult } from '../results/binding-result.js';
import { bindingError, violationError } from '../results/field-error.js';
import type { UnboundValue } from './binding-context.js';
import { RuleFailure } from './converters/size-gate.js';
import type { Input } from './input.js';
import { REQUIRED } from './restrictions/required.js';
import { suppressedPaths } from './restrictions/suppression.js';

/** Adds the errors of a binding to its result. Required fields come first, as in Spring. */
export function reportUnbound(result: BindingResult, unbound: readonly UnboundValue[], input: Input): void {
  const rejected = unbound.filter(({ failure }) => failure);
  if (rejected.length < unbound.length)
    result.addSuppressed(() => suppressedPaths(unbound.filter(({ failure }) => !failure)));
  if (rejected.length === 0) return;
  if (input.isForm) result.markForm();
  const { errorSubject: subject, messageSource } = result;
  const required = rejected.filter(({ failure }) => failure === REQUIRED);
  const ordered =
    required.length === 0 ? rejected : [...required, ...rejected.filter(({ failure }) => failure !== REQUIRED)];
  for (const { steps: reversed, failure, value } of ordered) {
    const steps = reversed.toReversed();
    result.add(
      failure instanceof RuleFailure
        ? violationError(
            subject,
            messageSource,
            { steps, rule: failure.rule, value, bean: undefined, added: undefined },
            true,
          )
        : bindingError(subject, messageSource, steps, failure!, value),
    );
  }
}
