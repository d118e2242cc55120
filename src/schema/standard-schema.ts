import type { BindingResult } from '../binding/binding-result.js';
import {
  type NotAFunction,
  type StandaloneOptions,
  rootSlot,
  sentData,
  splitArguments,
  standaloneOptionNames,
} from '../binding/create-binder.js';
import { LimitExceededError } from '../binding/limits.js';
import { BindingPlan } from '../binding/plan.js';
import { warnOfUnreachedRules } from '../binding/unreached-rules.js';
import type { ElementAnnotation } from '../model/annotation.js';
import { Valid } from '../model/markers.js';
import { refuseUnknownOptions } from '../model/mistakes.js';
import type { StandardResult, StandardSchema } from '../model/standard-schema.js';
import type { Infer, TypeLike } from '../model/types.js';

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
  ...markersAndOptions: (ElementAnnotation<NonNullable<Infer<T>>> | (StandaloneOptions & NotAFunction))[]
): StandardSchema<Infer<T>> {
  const [annotations, options] = splitArguments<StandaloneOptions>(markersAndOptions);
  refuseUnknownOptions('standardSchema', options, standaloneOptionNames);
  const plan = new BindingPlan(rootSlot('standardSchema', type, [...annotations, Valid()]), options);
  warnOfUnreachedRules(plan.slot);
  const caller = { locale: options.locale };
  function validate(value: unknown): StandardResult<unknown> | Promise<StandardResult<unknown>> {
    try {
      const result = plan.run(sentData(value, plan), caller);
      return result instanceof Promise ? result.then(toStandard) : toStandard(result);
    } catch (error) {
      return limitAsIssue(error);
    }
  }
  return { '~standard': { version: 1, vendor: 'bindwell', validate } } as StandardSchema<Infer<T>>;
}
