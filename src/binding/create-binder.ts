import { type ElementAnnotation, declarationsOf } from '../model/annotation.js';
import { refuseUnknownOptions } from '../model/mistakes.js';
import { type Slot, makeSlot, resolveType } from '../model/slot.js';
import type { Infer, TypeLike } from '../model/types.js';
import { isPlainObject } from '../model/values.js';
import type { Caller } from '../validation/run.js';
import type { BindingResult } from './binding-result.js';
import { formEntry, isEmptyUpload, shapeForm } from './form.js';
import { type BinderOptions, BindingPlan, binderOptionNames } from './plan.js';
import { warnOfUnreachedRules } from './unreached-rules.js';

/** The options of a binder that is used outside a route. */
export interface StandaloneOptions extends BinderOptions {
  /** Stands in message codes; by default the class's name with a small first letter. */
  readonly objectName?: string;
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string;
}

export const standaloneOptionNames = [...binderOptionNames, 'objectName', 'locale'];

/** Keeps a rule that does not fit from passing as options, which a function otherwise would. */
export type NotAFunction = { readonly call?: never };

/** Binds and validates. `values` is parsed JSON, a record of strings, `URLSearchParams` or `FormData`. */
export interface Binder<T> {
  /** Throws if it reaches an async rule. */
  (values: unknown, caller?: Caller): BindingResult<T>;
  async(values: unknown, caller?: Caller): Promise<BindingResult<T>>;
}

/** Turns `URLSearchParams` and `FormData`, whose keys are paths, into nested data. */
export function sentData(values: unknown, { slot, settings }: BindingPlan): unknown {
  const tag = (values as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
  if (tag !== 'URLSearchParams' && tag !== 'FormData') return values;
  const pairs = [...(values as Iterable<[string, string | File]>)].filter(([, value]) => !isEmptyUpload(value));
  return shapeForm(
    pairs.map(([key, value]) => formEntry(key, value)),
    slot.type,
    settings.limits,
  );
}

/** Sorts what follows a type into annotations and options. */
export function splitArguments<O>(rest: readonly unknown[]): [annotations: unknown[], options: O] {
  const given = rest.filter((item) => item !== undefined);
  return [given.filter((item) => !isPlainObject(item)), Object.assign({}, ...given.filter(isPlainObject)) as O];
}

export function rootSlot(caller: string, type: unknown, annotations: readonly unknown[]): Slot {
  const resolved = resolveType(type, caller);
  const where = `${caller}(${resolved.name})`;
  return makeSlot(where, resolved, [{ level: 0, declarations: declarationsOf(where, annotations) }]);
}

/** Plans the binding of a type once, as a route does. With no marker, nothing is validated. */
export function createBinder<T extends TypeLike>(
  type: T,
  ...markersAndOptions: (ElementAnnotation<NonNullable<Infer<T>>> | (StandaloneOptions & NotAFunction) | undefined)[]
): Binder<Infer<T>> {
  const [annotations, options] = splitArguments<StandaloneOptions>(markersAndOptions);
  refuseUnknownOptions('createBinder', options, standaloneOptionNames);
  const plan = new BindingPlan(rootSlot('createBinder', type, annotations), options);
  warnOfUnreachedRules(plan.slot);
  const anyone: Caller = { locale: options.locale };
  // `Array.prototype.map` hands over an index, which is no caller.
  const callerOf = (given: unknown): Caller => (typeof given === 'object' ? { ...anyone, ...given } : anyone);
  const binder = (values: unknown, given?: Caller): BindingResult => {
    const caller = callerOf(given);
    const result = plan.bind(sentData(values, plan), caller, false) as BindingResult;
    void plan.validate(result, caller, false);
    return result;
  };
  binder.async = async (values: unknown, given?: Caller) => plan.run(sentData(values, plan), callerOf(given));
  return binder as Binder<Infer<T>>;
}
