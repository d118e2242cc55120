import { DeclarationError } from '../core/declaration-error.js';
import { type MaybePromise, type Mode, ignoreRejection, isThenable } from '../core/promises.js';
import { classOf } from '../core/values.js';
import { warnOfHiddenError } from '../core/warnings.js';
import type { Class } from '../types/type.js';
import type { BindingResult } from '../results/binding-result.js';

/** A validator in Spring's style: code that looks at a whole target and rejects what is wrong. */
export interface TargetValidator<T = unknown> {
  /** The validator is skipped for a class that it does not support. */
  supports(type: Class): boolean;
  /** May be async, in a route or under `validateAsync`. */
  validate(target: T, errors: BindingResult<T>, ...hints: unknown[]): unknown;
}

type Call = readonly [validator: TargetValidator, target: unknown];

/** Each call to make, with the result's nested path set for it. */
function* callsOf(validators: readonly TargetValidator[], result: BindingResult): Generator<Call> {
  const { target } = result;
  if (target === undefined || target === null) return;
  // A stored object may be a plain row, or an entity of another class.
  const { type } = result.subject;
  const targetClass =
    result.isStored && type?.kind === 'model' && !(target instanceof type.type) ? type.type : classOf(target);
  for (const validator of validators) {
    if (validator.supports(targetClass)) yield [validator, target];
    else if (Array.isArray(target)) {
      for (const [index, element] of target.entries()) {
        if (element === null || !validator.supports(classOf(element))) continue;
        result.pushNestedPath(`[${index}]`);
        yield [validator, element];
        result.popNestedPath();
      }
    }
  }
}

/** Runs the validators one after another. One that throws on a target that has errors already is logged, and those errors stand. */
export function runTargetValidators(
  validators: readonly TargetValidator[],
  result: BindingResult,
  hints: readonly unknown[],
  mode: Mode,
): MaybePromise<BindingResult> {
  const calls = callsOf(validators, result);
  const hadErrors = result.hasErrors();
  function attempt([validator, target]: Call): unknown {
    function onError(error: unknown): void {
      if (!hadErrors || error instanceof DeclarationError) throw error;
      warnOfHiddenError(validator, `A validator of ${result.objectName}`, error);
    }
    try {
      const answer = validator.validate(target, result, ...hints);
      return isThenable(answer) ? answer.then(undefined, onError) : answer;
    } catch (error) {
      return onError(error);
    }
  }
  async function awaitRest(first: PromiseLike<unknown>): Promise<BindingResult> {
    await first;
    for (const call of calls) await attempt(call);
    return result;
  }
  for (let next = calls.next(); !next.done; next = calls.next()) {
    const answer = attempt(next.value);
    if (!isThenable(answer)) continue;
    if (mode === 'async') return awaitRest(answer);
    ignoreRejection(answer);
    throw new TypeError('A validator returned a promise. Use await binder.validateAsync().');
  }
  return result;
}
