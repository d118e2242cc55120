/** Why a value could not be bound. A type's `convert` may return one, which is cheaper than throwing. */
export class BindingFailure {
  constructor(
    readonly code: string,
    readonly template: string,
    readonly parameters: Readonly<Record<string, unknown>> = {},
    /** Failures inside the value, which are reported in place of this one. */
    readonly parts?: readonly { readonly path: readonly PropertyKey[]; readonly failure: BindingFailure }[],
    /** What a schema judged, if its message may show that. It can be a stored value, or one that the schema has made. */
    readonly judged?: unknown,
  ) {}
}

/** A `typeMismatch` whose message has the key `typeMismatch.<key>`. */
export const typeMismatch = (key: string, parameters?: BindingFailure['parameters']): BindingFailure =>
  new BindingFailure('typeMismatch', `{typeMismatch.${key}}`, parameters);

/** A `typeMismatch` that says only which type was expected. */
export const notA = (expected: string): BindingFailure =>
  new BindingFailure('typeMismatch', '{typeMismatch}', { expected });

/** The failure for what is no number. */
export const NOT_A_NUMBER = typeMismatch('Number');

/** The failure for what is no whole number. */
export const NOT_WHOLE = typeMismatch('Int');

/** The failure for a number that JSON's parser has changed. */
export const ROUNDED = typeMismatch('rounded');

/** The failure for one value where a list is wanted. */
export const NOT_A_LIST = typeMismatch('List');

/** The failure for several values where one is wanted. */
export const SEVERAL_VALUES = typeMismatch('single');
