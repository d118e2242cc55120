import assert from 'node:assert/strict';
import type { Check, Found } from './workloads.js';

/** What a contender made of an input, in a form that can be compared: the value as JSON, or the paths with errors. */
export type Outcome = { readonly value: unknown } | { readonly errors: readonly string[] };

export const accepted = (value: unknown): Outcome => ({ value: JSON.parse(JSON.stringify(value)) });

export function refused(errors: readonly Found[]): Outcome {
  assert(errors.every(({ message }) => message.length > 0));
  return { errors: [...new Set(errors.map(({ path }) => path.match(/\w+/g)?.join('.') ?? ''))].toSorted() };
}

export function outcomeOf(check: Check, input: object): Outcome {
  const result = check(structuredClone(input));
  return Array.isArray(result) ? refused(result) : accepted(result);
}
