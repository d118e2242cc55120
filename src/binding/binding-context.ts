import { LimitExceededError, type Limits } from '../core/limits.js';
import type { Mode } from '../core/promises.js';
import { isBlank } from '../core/values.js';
import type { Clock } from '../declarations/constraint.js';
import { type Step, namedStep, valueAt } from '../paths/property-path.js';
import type { ResolvedType } from '../model/resolved-type.js';
import { type BindingFailure, typeMismatch } from '../types/binding-failure.js';
import type { ConversionContext } from '../types/definition.js';
import type { Caller } from '../validation/validation-context.js';
import { type Validator, engineOf } from '../validation/validator.js';
import type { ChangeLog } from './change-log.js';
import type { Input } from './input.js';
import type { Lookups } from './lookups.js';
import type { Restrictions } from './restrictions/restrictions.js';
import { MAX_SUPPRESSED } from './restrictions/suppression.js';

/** A value that was not bound. It learns its path on the way back out, so `steps` has the innermost first. */
export interface UnboundValue {
  readonly steps: Step[];
  readonly value: unknown;
  /** Absent if the value was suppressed, which is no error. */
  readonly failure: BindingFailure | undefined;
  readonly type: ResolvedType | undefined;
  /** Its place among the lookups. */
  readonly position: number;
}

/** What stays the same from one binding of an argument to the next. */
export interface BindingSettings {
  readonly limits: Limits;
  /** Those of the argument's marker. */
  readonly hints: readonly unknown[];
  readonly partial: boolean;
  readonly rejectsUnknown: boolean;
  readonly timeZone: string | undefined;
  readonly validator: Validator | undefined;
}

/** What one binding is asked for beyond its plan. */
export interface BindingSetup {
  readonly restrictions?: Restrictions | undefined;
  /** The object to bind onto. */
  readonly target?: object | undefined;
  /** Whether the target's values are stored ones, which a blank clears, and not defaults, which it leaves. */
  readonly isStored?: boolean | undefined;
  readonly changes?: ChangeLog | undefined;
}

/**
 * Turns what was sent, which is never `null` or `undefined`, into a value. It gives `undefined` for no value and for one
 * that it has rejected, and a `Deferred` for one that waits for a lookup. `depth` counts the objects and lists around
 * the value. `existing` is an object to bind onto.
 */
export type Convert = (sent: unknown, context: BindingContext, depth: number, existing?: object) => unknown;

const SEVERAL_VALUES = typeMismatch('single');

const issueStep = (key: PropertyKey): Step => (typeof key === 'number' ? key : namedStep(String(key)));

/** The state of one binding. */
export class BindingContext implements ConversionContext, Clock {
  readonly unbound: UnboundValue[] = [];
  /** Set where the built-in tests that run while binding have failed, or could not judge a value. */
  needsValidation = false;
  lookups: Lookups | undefined = undefined;
  private failures = 0;
  private expansion = 0;
  /** The validator's clock, once it has been read. */
  time: Date | undefined = undefined;

  constructor(
    readonly settings: BindingSettings,
    /** It changes inside JSON text that a form has sent. */
    public input: Input,
    readonly caller: Caller,
    readonly mode: Mode,
    readonly setup: BindingSetup | undefined,
  ) {}

  get request(): unknown {
    return this.caller.request;
  }

  get controller(): unknown {
    return (this.caller as { readonly controller?: object }).controller;
  }

  get locale(): string {
    return engineOf(this.settings.validator).catalog.messagesFor(this.caller.locale).locale;
  }

  get limits(): Limits {
    return this.settings.limits;
  }

  get timeZone(): string {
    return this.settings.timeZone ?? engineOf(this.settings.validator).timeZone;
  }

  get now(): Date {
    return (this.time ??= engineOf(this.settings.validator).clock());
  }

  /** Whether the report is truncated, so that the rest of a long list is not worth converting. */
  get isFull(): boolean {
    return this.failures > this.settings.limits.errors;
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

  /** Keeps one error more than is reported, which shows that the report is truncated. */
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

  /** Puts all that was not bound since `start` under `step`. */
  prependStep(start: number, step: Step): void {
    for (let index = start; index < this.unbound.length; index++) this.unbound[index]!.steps.push(step);
  }
}
