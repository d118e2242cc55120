import type { BindingResult } from '../results/binding-result.js';
import { type BinderArguments, inputOf, planStandalone } from '../binders/create-binder.js';
import { LimitExceededError } from '../core/limits.js';
import { Valid } from '../declarations/markers.js';
import type { StandardResult, StandardSchema } from './schemas/standard-schema.js';
import type { Infer, TypeLike } from '../types/type.js';

const toStandard = (result: BindingResult): StandardResult<unknown> =>
  result.hasErrors()
    ? { issues: result.allErrors.map(({ message, keys, code }) => ({ message, path: keys, code })) }
    : { value: result.target };

function limitAsIssue(error: unknown): StandardResult<unknown> {
  if (error instanceof LimitExceededError) return { issues: [{ message: error.message, path: [] }] };
  throw error;
}

/**
 * Presents a type as a Standard Schema, for Hono, tRPC, form libraries and others. With no marker it is `Valid()`.
 * It answers at once unless an async rule is reached.
 */
export function standardSchema<T extends TypeLike>(
  type: T,
  ...markersAndOptions: BinderArguments<T>
): StandardSchema<Infer<T>> {
  const [plan, caller] = planStandalone('standardSchema', type, [...markersAndOptions, Valid()]);
  function validate(value: unknown): StandardResult<unknown> | Promise<StandardResult<unknown>> {
    try {
      const result = plan.bindAndValidate(inputOf(value, plan), caller, 'async');
      return result instanceof Promise ? result.then(toStandard) : toStandard(result);
    } catch (error) {
      return limitAsIssue(error);
    }
  }
  return { '~standard': { version: 1, vendor: 'bindwell', validate } } as StandardSchema<Infer<T>>;
}
