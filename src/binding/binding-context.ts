import { LimitExceededError, type Limits } from '../core/limits.js';
import type { Mode } from '../core/promises.js';
import { isBlank } from '../core/values.js';
import type { Clock } from '../declarations/constraint.js';
import type { ResolvedType, Slot } from '../model/resolved-type.js';
import { type Step, namedStep, valueAt } from '../paths/property-path.js';
import { type BindingFailure, SEVERAL_VALUES } from '../types/binding-failure.js';
import type { ConversionContext } from '../types/definition.js';
import type { GroupSet } from '../validation/order.js';
import type { Caller } from '../validation/validation-context.js';
import { type Validator, engineOf } from '../validation/validator.js';
import type { Draft } from './drafts/draft.js';
import type { Input } from './input.js';
import type { LookupMemory, Lookups } from './lookups.js';
import type { Restrictions } from './restrictions/restrictions.js';
import { MAX_SUPPRESSED } from './restrictions/scope.js';

/** A value that was not bound. It learns its path on the way back out, so `steps` has the innermost first. */
export interface UnboundValue {
  readonly steps: Step[];
  readonly value: unknown;
  /** Absent if the value was suppressed, which is no error. */
  readonly failure: BindingFailure | undefined;
  readonly type: ResolvedType | undefined;
  /** Its place among the lookups, by which errors are put back in the order of the fields. */
  readonly position: number;
}

/** What stays the same from one binding of an argument to the next. */
export interface BindingSettings {
  readonly limits: Limits;
  /** The hints of the argument's marker. */
  readonly hints: readonly unknown[];
  readonly partial: boolean;
  readonly rejectsUnknown: boolean;
  readonly coerces: boolean;
  readonly timeZone: string | undefined;
  readonly validator: Validator | undefined;
}

/** What one binding is asked for beyond its plan. */
export interface BindingSetup {
  readonly restrictions?: Restrictions | undefined;
  /** The object to bind onto: a new instance, or a stored object if there is a `draft`. */
  readonly target?: object | undefined;
  /** Takes the changes to a stored target. A blank clears a stored value, where it would leave a default. */
  readonly draft?: Draft | undefined;
  /** Whether an object in a new target keeps what was not sent. By default it is replaced. */
  readonly keeps?: ((held: object) => boolean) | undefined;
}

/** Who asks for a binding. A route knows more of its request than the caller of a binder does. */
export interface BindingCaller extends Caller {
  readonly controller?: object | undefined;
  /** What the function in a route's `timeZone` has given. */
  readonly requestTimeZone?: string | undefined;
  readonly hasClientLeft?: boolean;
  readonly lookupMemory?: LookupMemory;
}

/** What will be validated after a binding, and for which groups. */
export interface ValidatedSlot {
  readonly slot: Slot;
  readonly groupSet: GroupSet;
}

/**
 * Turns what was sent, which is never `null` or `undefined`, into a value. It gives `undefined` for no value and for one
 * that it has rejected, and a `Deferred` for one that waits for a lookup. `depth` counts the objects and lists around
 * the value. `existing` is an object whose members stay unless they are sent.
 */
export type Convert = (sent: unknown, context: BindingContext, depth: number, existing?: object) => unknown;

const issueStep = (key: PropertyKey): Step => (typeof key === 'number' ? key : namedStep(String(key)));

/** The state of one binding. */
export class BindingContext implements ConversionContext, Clock {
  readonly unbound: UnboundValue[] = [];
  /** Set where the built-in tests that run while binding have failed, or could not judge a value. */
  needsValidation = false;
  lookups: Lookups | undefined = undefined;
  /** `closed` inside a collection that breaks a size rule, where the first lookup makes it `halted`. */
  gate: 'open' | 'closed' | 'halted' = 'open';
  /** The plain objects of fields that stand in for instances which their `Creator` has not made. */
  uncreated: Set<unknown> | undefined = undefined;
  /** False for `coerce: false`, except while the program's own default is converted. */
  coerces: boolean;
  private failures = 0;
  private expansion = 0;
  /** The validator's clock, once it has been read. */
  time: Date | undefined = undefined;

  constructor(
    readonly settings: BindingSettings,
    /** The input that is being converted. JSON text inside a form is an input of its own. */
    public input: Input,
    readonly caller: BindingCaller,
    readonly mode: Mode,
    readonly setup: BindingSetup | undefined,
    readonly validated: ValidatedSlot,
  ) {
    this.coerces = settings.coerces;
  }

  get request(): unknown {
    return this.caller.request;
  }

  get controller(): unknown {
    return this.caller.controller;
  }

  get locale(): string {
    return engineOf(this.settings.validator).catalog.messagesFor(this.caller.locale).locale;
  }

  get limits(): Limits {
    return this.settings.limits;
  }

  get timeZone(): string {
    return this.settings.timeZone ?? this.caller.requestTimeZone ?? engineOf(this.settings.validator).timeZone;
  }

  get now(): Date {
    return (this.time ??= engineOf(this.settings.validator).clock());
  }

  /** Whether the rest of a long list is not worth converting, since the report is truncated or the gate has halted. */
  get isFull(): boolean {
    return this.failures > this.settings.limits.errors || this.gate === 'halted';
  }

  get lookupCount(): number {
    return this.lookups === undefined ? 0 : this.lookups.count;
  }

  countExpansion(digits: number): void {
    if ((this.expansion += digits) > this.limits.bodyBytes) throw new LimitExceededError('bodyBytes', this.limits);
  }

  /** The depth inside an object or a list. */
  enter(depth: number): number {
    if (depth >= this.limits.depth) throw new LimitExceededError('depth', this.limits);
    return depth + 1;
  }

  /** Notes a refused value. One more than `limits.errors` is kept, to show that the report is truncated. */
  reject(value: unknown, failure: BindingFailure, steps: Step[] = []): undefined {
    for (const { path, failure: part } of failure.parts ?? []) {
      const inner = path.map(issueStep);
      this.reject(inner.reduce(valueAt, value), part, [...inner.toReversed(), ...steps]);
    }
    if (failure.parts || this.failures++ > this.settings.limits.errors) return undefined;
    this.unbound.push({ steps, value, failure, type: undefined, position: this.lookups?.position ?? 0 });
    return undefined;
  }

  /** The outcome for whatever a converter does not recognise. A blank is no value, and no error. */
  mismatch(sent: unknown, failure: BindingFailure): undefined {
    if (isBlank(sent)) return undefined;
    return this.reject(sent, this.isRepeatedKey(sent) ? SEVERAL_VALUES : failure);
  }

  isRepeatedKey(sent: unknown): boolean {
    return this.input.isForm && Array.isArray(sent) && sent.length > 1;
  }

  /** Notes a value that was sent but may not be set. */
  suppress(value: unknown, type: ResolvedType | undefined): void {
    const suppressed = this.unbound.length - Math.min(this.failures, this.settings.limits.errors + 1);
    if (suppressed < MAX_SUPPRESSED) this.unbound.push({ steps: [], value, failure: undefined, type, position: 0 });
  }

  /** Whether a value was rejected since `unbound` had the length `start`. */
  hasRejected(start: number): boolean {
    for (let index = start; index < this.unbound.length; index++) if (this.unbound[index]!.failure) return true;
    return false;
  }

  /** Converts data that is part of another input. */
  within(input: Input, convert: () => unknown): unknown {
    const outer = this.input;
    this.input = input;
    const value = convert();
    this.input = outer;
    return value;
  }

  /** Converts a value with the gate closed. If that reaches a lookup, it forgets what it found and gives `undefined`. */
  withoutLookups(convert: () => unknown): { readonly value: unknown } | undefined {
    const { failures, unbound } = this;
    const { length } = unbound;
    this.gate = 'closed';
    const value = convert();
    const hasFinished = this.gate === 'closed';
    this.gate = 'open';
    if (hasFinished) return { value };
    this.failures = failures;
    unbound.length = length;
    return undefined;
  }

  /** Puts all that was not bound since `start` under `step`. */
  prependStep(start: number, step: Step): void {
    for (let index = start; index < this.unbound.length; index++) this.unbound[index]!.steps.push(step);
  }
}
