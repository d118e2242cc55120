import type { Limits } from '../core/limits.js';
import { isPlainObject } from '../core/values.js';
import type { Validator } from '../validation/validator.js';

/** How values are bound. A route, an argument and a binder all take these. */
export interface BinderOptions {
  /** By default, the default validator as it is at the time of each binding. */
  readonly validator?: Validator;
  /** What happens to a key that no field declares. By default it is dropped. */
  readonly unknownFields?: 'ignore' | 'reject';
  /** For PATCH: the target holds only the keys that were sent, and the rules of absent fields are skipped. */
  readonly partial?: boolean;
  /** With `false`, JSON of the wrong type is refused, such as `"5"` for an `Int` or one value for a list. Forms are not affected. */
  readonly coerce?: boolean;
  /** The zone of a date that is sent without an offset; the validator's by default, which is UTC. */
  readonly timeZone?: string;
  readonly limits?: Partial<Limits>;
}

/** The keys of `BinderOptions`. */
export const binderOptionNames = ['validator', 'unknownFields', 'partial', 'coerce', 'timeZone', 'limits'] as const;

/** The options of a binder that is used outside a route. */
export interface StandaloneOptions extends BinderOptions {
  /** Stands in message codes; by default the class's name with a small first letter. */
  readonly objectName?: string;
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string;
}

/** The keys of `StandaloneOptions`. */
export const standaloneOptionNames = [...binderOptionNames, 'objectName', 'locale'];

/** Excludes functions, so that the compiler does not take a rule of the wrong type for an object of options. */
export type NotAFunction = { readonly call?: never };

/** Sorts what follows a type into annotations and options. */
export function splitArguments<O>(rest: readonly unknown[]): [annotations: unknown[], options: O] {
  const given = rest.filter((item) => item !== undefined);
  return [given.filter((item) => !isPlainObject(item)), Object.assign({}, ...given.filter(isPlainObject)) as O];
}
