import { BindingPlan } from '../binding/binding-plan.js';
import { verifyConstructible } from '../binding/constructible.js';
import { formEntry } from '../binding/forms/form-entry.js';
import { formInput } from '../binding/forms/form-shaper.js';
import { Input } from '../binding/input.js';
import {
  type NotAFunction,
  type StandaloneOptions,
  splitArguments,
  standaloneOptionNames,
} from '../binding/options.js';
import { warnOfUnreachedRules } from '../binding/unreached-rules.js';
import { refuseUnknownOptions } from '../core/declaration-error.js';
import { rootSlot } from '../model/slot.js';
import type { BindingResult } from '../results/binding-result.js';
import { isEmptyUpload } from '../types/file.js';
import type { ElementAnnotation, Infer, TypeLike } from '../types/type.js';
import type { Caller } from '../validation/validation-context.js';

/** Binds and validates. `values` is parsed JSON, a record of strings, `URLSearchParams` or `FormData`. */
export interface Binder<T> {
  /** Throws if it reaches an async rule. */
  (values: unknown, caller?: Caller): BindingResult<T>;
  async(values: unknown, caller?: Caller): Promise<BindingResult<T>>;
}

/** Markers, constraints and options, in any order. */
export type BinderArguments<T> = (
  | ElementAnnotation<NonNullable<Infer<T>>>
  | (StandaloneOptions & NotAFunction)
  | undefined
)[];

/** The input that a binder's argument stands for. The keys of `URLSearchParams` and `FormData` are paths. */
export function inputOf(values: unknown, plan: BindingPlan): Input {
  // Looking up a symbol that is not there costs as much as binding two fields, so a plain object skips it.
  if ((values as object | undefined)?.constructor === Object) return Input.of(values);
  const tag = (values as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
  if (tag !== 'URLSearchParams' && tag !== 'FormData') return Input.of(values);
  const pairs = [...(values as FormData)].filter(([, value]) => !isEmptyUpload(value));
  return formInput(
    pairs.map(([key, value]) => formEntry(key, value)),
    plan,
  );
}

/** Plans a binder that is used outside a route. `name` is the function that was called. */
export function planStandalone(name: string, type: unknown, rest: readonly unknown[]): [BindingPlan, Caller] {
  const [annotations, options] = splitArguments<StandaloneOptions>(rest);
  refuseUnknownOptions(name, options, standaloneOptionNames);
  const plan = new BindingPlan(rootSlot(name, type, annotations), options);
  verifyConstructible(plan.slot.type!, 'all');
  warnOfUnreachedRules(plan.slot);
  return [plan, { locale: options.locale }];
}

/** Plans the binding of a type once, as a route does. With no marker, nothing is validated. */
export function createBinder<T extends TypeLike>(type: T, ...markersAndOptions: BinderArguments<T>): Binder<Infer<T>> {
  const [plan, anyone] = planStandalone('createBinder', type, markersAndOptions);
  // `Array.prototype.map` hands over an index, which is no caller.
  const callerOf = (given: unknown): Caller => (typeof given === 'object' ? { ...anyone, ...given } : anyone);
  const binder = (values: unknown, given?: Caller) =>
    plan.bindAndValidate(inputOf(values, plan), callerOf(given), 'sync');
  binder.async = async (values: unknown, given?: Caller) =>
    plan.bindAndValidate(inputOf(values, plan), callerOf(given), 'async');
  return binder as Binder<Infer<T>>;
}
