import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { ElementAnnotation } from '../model/annotation.js';
import { rootSlot } from '../model/slot.js';
import type { Infer, TypeLike } from '../types/type.js';
import type { Caller } from '../validation/run.js';
import type { BindingResult } from './binding-result.js';
import { formEntry } from './forms/form-entry.js';
import { shapeForm } from './forms/form-tree.js';
import { type NotAFunction, type StandaloneOptions, splitArguments, standaloneOptionNames } from './options.js';
import { BindingPlan } from './plan.js';
import { isEmptyUpload } from './scalars.js';
import { warnOfUnreachedRules } from './unreached-rules.js';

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

function shapePairs(values: Iterable<[string, string | File]>, { slot, settings }: BindingPlan): unknown {
  const entries = [...values].filter(([, value]) => !isEmptyUpload(value)).map(([key, value]) => formEntry(key, value));
  return shapeForm(entries, slot.type, settings.limits);
}

/** Turns `URLSearchParams` and `FormData`, whose keys are paths, into nested data. */
export function sentData(values: unknown, plan: BindingPlan): unknown {
  // Looking up a symbol that is not there costs as much as binding two fields, so a plain object skips it.
  if ((values as object | undefined)?.constructor === Object) return values;
  const tag = (values as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
  return tag === 'URLSearchParams' || tag === 'FormData' ? shapePairs(values as FormData, plan) : values;
}

export function planStandalone(name: string, type: unknown, rest: readonly unknown[]): [BindingPlan, Caller] {
  const [annotations, options] = splitArguments<StandaloneOptions>(rest);
  refuseUnknownOptions(name, options, standaloneOptionNames);
  const plan = new BindingPlan(rootSlot(name, type, annotations), options);
  warnOfUnreachedRules(plan.slot);
  return [plan, { locale: options.locale }];
}

/** Plans the binding of a type once, as a route does. With no marker, nothing is validated. */
export function createBinder<T extends TypeLike>(type: T, ...markersAndOptions: BinderArguments<T>): Binder<Infer<T>> {
  const [plan, anyone] = planStandalone('createBinder', type, markersAndOptions);
  // `Array.prototype.map` hands over an index, which is no caller.
  const callerOf = (given: unknown): Caller => (typeof given === 'object' ? { ...anyone, ...given } : anyone);
  const binder = (values: unknown, given?: Caller) => plan.run(sentData(values, plan), callerOf(given), false);
  binder.async = async (values: unknown, given?: Caller) => plan.run(sentData(values, plan), callerOf(given), true);
  return binder as Binder<Infer<T>>;
}
