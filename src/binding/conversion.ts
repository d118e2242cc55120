import { LimitExceededError, type Limits } from '../core/limits.js';
import { isBlank } from '../core/values.js';
import type { Attributes } from '../model/constraint.js';
import type { Step } from '../model/property-path.js';
import type { StandardResult } from '../types/standard-schema.js';
import { type Validator, engineOf } from '../validation/validator.js';

/** Why a value could not be bound. */
export interface Reason {
  readonly code: string;
  readonly template: string;
  readonly parameters: Attributes;
}

export const mismatchOf = (key: string, parameters: Attributes = {}): Reason => ({
  code: 'typeMismatch',
  template: `{typeMismatch${key && `.${key}`}}`,
  parameters,
});

export const REQUIRED: Reason = { code: 'required', template: '{required}', parameters: {} };
export const UNKNOWN_FIELD: Reason = { code: 'unknownField', template: '{unknownField}', parameters: {} };
export const NOT_AN_OBJECT = mismatchOf('Object');
export const NOT_A_LIST = mismatchOf('List');
const SEVERAL_VALUES = mismatchOf('single');

/** A value that was not bound. It learns its path on the way back out, so `steps` has the innermost first. */
export interface Refusal {
  readonly steps: Step[];
  readonly reason: Reason;
  readonly value: unknown;
}

/** A value that an async Standard Schema is still looking at. */
export interface Awaited {
  readonly steps: Step[];
  readonly result: PromiseLike<StandardResult<unknown>>;
  readonly value: unknown;
}

/** What a converter from `registerConverter` made of a value. It stands in the data in place of that value. */
export class Converted {
  constructor(
    readonly value: unknown,
    readonly reason?: Reason,
  ) {}
}

/** Arrays that stand for the different values that a form gave one field. */
export const conflicts = new WeakSet<object>();

export interface ConversionSettings {
  readonly limits: Limits;
  readonly partial: boolean;
  readonly rejectsUnknown: boolean;
  readonly timeZone: string | undefined;
  readonly validator: Validator | undefined;
}

/** The state of one binding. */
export class Conversion {
  readonly found: (Refusal | Awaited)[] = [];
  /** Set by a converter that screens, when the value has to be validated. */
  isSuspect = false;
  private refusals = 0;
  private expanded = 0;

  constructor(readonly settings: ConversionSettings) {}

  get timeZone(): string {
    return this.settings.timeZone ?? engineOf(this.settings.validator).timeZone;
  }

  /** Whether the report is truncated, so that the rest of a long list is not worth converting. */
  get isFull(): boolean {
    return this.refusals > this.settings.limits.errors;
  }

  /** Counts the digits that exponents add, which could otherwise make hundreds of megabytes of one body. */
  expand(digits: number): void {
    const { limits } = this.settings;
    // This state must not be used again as if it were fresh.
    this.isSuspect = true;
    if ((this.expanded += digits) > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
  }

  /** Keeps one error more than is reported, which shows that the report is truncated. */
  refuse(value: unknown, reason: Reason, steps: Step[] = []): undefined {
    if (this.refusals++ <= this.settings.limits.errors) this.found.push({ steps, reason, value });
    return undefined;
  }

  /** The outcome for whatever a converter does not recognise. A blank is no value, and no error. */
  mismatch(sent: unknown, reason: Reason): unknown {
    if (sent instanceof Converted) return sent.reason ? this.refuse(sent.value, sent.reason) : sent.value;
    return isBlank(sent) ? undefined : this.refuse(sent, conflicts.has(sent as object) ? SEVERAL_VALUES : reason);
  }

  under(start: number, step: Step): void {
    for (let index = start; index < this.found.length; index++) this.found[index]!.steps.push(step);
  }
}

/**
 * Turns what was sent, which is never `null` or `undefined`, into a value. It gives `undefined` for no value, and
 * for one that it has refused. `depth` counts the objects and lists around the value.
 */
export interface Convert {
  (sent: unknown, run: Conversion, depth: number): unknown;
  /** A test for the values that need no conversion, small enough for the engine to inline. */
  readonly keeps?: (sent: unknown) => boolean;
}

/** A converter that leaves what passes `keeps` as it is, and hands the rest to `convert`. */
export const keeping = (keeps: (sent: unknown) => boolean, convert: Convert): Convert =>
  Object.assign<Convert, object>((sent, run, depth) => (keeps(sent) ? sent : convert(sent, run, depth)), { keeps });
