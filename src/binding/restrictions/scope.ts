import type { MaybeType, ResolvedType } from '../../model/resolved-type.js';
import type { Segment, Step } from '../../paths/property-path.js';
import type { BindingContext } from '../binding-context.js';
import type { ValuePlan } from '../converters/plans.js';

/**
 * What the restrictions say of one place in the target. Places of which they say the same share a scope, and with it
 * their plans, so the number of plans depends on the patterns and never on the request.
 *
 * The converters reach the restrictions only through here, so a bundle with no `DataBinder` leaves them out.
 */
export interface Scope {
  /** The plans that were made for this scope, by class or `OneOf`. */
  readonly plans: WeakMap<object, WeakMap<object, unknown>>;
  /** Whether nothing here may be set. */
  readonly isSuppressed: boolean;
  /** Whether only some of what is inside may be set, and not the value as a whole. */
  readonly allowsOnlyParts: boolean;
  /** Whether anything here or inside may be suppressed. */
  readonly restrictsFields: boolean;
  /** What is left of each required path that leads through here. */
  readonly required: readonly (readonly Segment[])[];
  /** This scope without the allowed patterns, for a discriminator, which need not be listed among them. */
  readonly allowingAll: Scope;
  /** This scope with what is disallowed in a first element too, for a value that other code may wrap in a list. */
  readonly orFirstElement: Scope;
  /** The scope of a field, an element or a key. */
  after(step: Step): Scope;
  /** The scope of every element of a list, unless a pattern names an index. */
  everyElement(): Scope | undefined;
  /** The position of the registered converter for a type here. One for a field wins, and converts each element of a list. */
  converterFor(type: ResolvedType): number | undefined;
  /** Puts the registered converter, and the check for required fields, in front of a plan. */
  restrict(plan: ValuePlan): ValuePlan;
  /** Whether nothing of a value may be set, so that its field is left alone. */
  suppressesAll(type: MaybeType, sent: unknown, input: { isForm: boolean }): boolean;
  /** Whether an element of a list is left out. */
  suppressesElement(type: MaybeType, sent: unknown): boolean;
  /** Whether a key of a map is left out. */
  suppressesEntry(type: MaybeType, sent: unknown, input: { isForm: boolean }): boolean;
  /** Notes a value that was suppressed. */
  suppress(type: MaybeType, sent: unknown, context: BindingContext): void;
  /** A value without what is suppressed in it. `stored` is the object that the target held before. */
  withoutSuppressed(value: unknown, type: MaybeType, context: BindingContext, stored?: unknown): unknown;
  /** Reports the required values that are missing inside `sent`. */
  requireInside(type: MaybeType, sent: unknown, context: BindingContext): void;
}

/** How many paths `suppressedFields` lists. */
export const MAX_SUPPRESSED = 1000;

/** The scope of every place that no restriction reaches. */
export const UNRESTRICTED: Scope = {
  plans: new WeakMap(),
  isSuppressed: false,
  allowsOnlyParts: false,
  restrictsFields: false,
  required: [],
  get allowingAll() {
    return this;
  },
  get orFirstElement() {
    return this;
  },
  after: () => UNRESTRICTED,
  everyElement: () => UNRESTRICTED,
  converterFor: () => undefined,
  restrict: (plan) => plan,
  suppressesAll: () => false,
  suppressesElement: () => false,
  suppressesEntry: () => false,
  suppress() {},
  withoutSuppressed: (value) => value,
  requireInside() {},
};
