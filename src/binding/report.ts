import { type Step, isFieldStep, valueAt, wireKey } from '../model/property-path.js';
import type { Failure } from '../validation/run.js';
import { failureCode, wordFailure } from '../validation/violation.js';
import type { BindingResult } from './binding-result.js';
import { ObjectError } from './field-error.js';

interface PathNode {
  readonly next: Map<string | number, PathNode>;
  isRefused?: boolean;
}

const keyOf = (step: Step): string | number => (isFieldStep(step) ? step.property : wireKey(step));

/** Tells whether a path is at or under a value that could not be bound. */
function unboundTest(result: BindingResult): (steps: readonly Step[]) => boolean {
  const root: PathNode = { next: new Map() };
  for (const { bindingFailure, code, steps } of result.allErrors) {
    if (!bindingFailure || code === 'unknownField') continue;
    let node = root;
    for (const key of steps.map(keyOf)) node = node.next.get(key) ?? node.next.set(key, { next: new Map() }).get(key)!;
    node.isRefused = true;
  }
  return (steps) => {
    let node: PathNode | undefined = root;
    for (const step of steps) {
      // A refused element is not in its set, so another has its position.
      node = typeof step === 'object' && 'position' in step ? undefined : node.next.get(keyOf(step));
      if (!node || node.isRefused) return node !== undefined;
    }
    // A refused discriminator, or an issue inside a schema's value, leaves the whole field without a value.
    return node.next.size > 0 && (steps.reduce(valueAt, result.target) ?? null) === null;
  };
}

/** Adds what validation found to a result, except on fields that could not be bound. */
export function report(result: BindingResult, failures: readonly Failure[]): BindingResult {
  const { subject, wording, engine } = result;
  const isUnbound = result.hasErrors() ? unboundTest(result) : undefined;
  for (const failure of engine.failFast ? failures.slice(0, 1) : failures) {
    const steps = failure.steps.reverse();
    if (isUnbound?.(steps)) continue;
    const message = wordFailure(failure, steps, subject, wording);
    result.add(
      new ObjectError(subject, steps, failureCode(failure), message, failure.value, false, failure.rule.attributes),
    );
  }
  return result;
}
