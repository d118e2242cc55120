import { zoneOffset } from '../model/calendar.js';
import { Default, flatten, withAncestors } from '../model/groups.js';
import { groupsAmong } from '../model/markers.js';
import { DeclarationError, at } from '../model/mistakes.js';
import { type Slot, cascades } from '../model/slot.js';
import { decapitalize } from '../model/values.js';
import { type Order, orderOf, passOf } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import { type Caller, type Engine, type Failure, Run, type RunSettings, isPending, settle } from '../validation/run.js';
import { type Validator, engineOf } from '../validation/validator.js';
import { slotWalker } from '../validation/walkers.js';
import type { LazyConvert } from './beans.js';
import { BindingResult, type ResultSubject } from './binding-result.js';
import {
  Conversion,
  type ConversionSettings,
  type Convert,
  NOT_AN_OBJECT,
  REQUIRED,
  type Refusal,
} from './conversion.js';
import { converterOf } from './converters.js';
import { worded } from './field-error.js';
import { finishSchemas, isAwaited } from './foreign-schema.js';
import { type Limits, withDefaultLimits } from './limits.js';
import { report } from './report.js';
import { type Restrictions, restrict } from './restrictions.js';

/** How values are bound. A route, an argument and a binder all take these. */
export interface BinderOptions {
  /** By default, the default validator as it is at the time of each binding. */
  readonly validator?: Validator;
  /** What happens to a key that no field declares. By default it is dropped. */
  readonly unknownFields?: 'ignore' | 'reject';
  /** For PATCH: the target holds only the keys that were sent, and the rules of absent fields are skipped. */
  readonly partial?: boolean;
  /** The zone of a date that is sent without an offset; the validator's by default, which is UTC. */
  readonly timeZone?: string;
  readonly limits?: Partial<Limits>;
}

export const binderOptionNames = ['validator', 'unknownFields', 'partial', 'timeZone', 'limits'] as const;

export interface PlanOptions extends BinderOptions {
  readonly objectName?: string | undefined;
  readonly prefix?: string | undefined;
  /** Whether no value is an error; true by default. */
  readonly required?: boolean;
  /** Stands in when there is no value. */
  readonly fallback?: unknown;
}

/** What one binding may have beside the plan. */
export interface Extras {
  readonly result?: BindingResult;
  readonly restrictions?: Restrictions | undefined;
  readonly engine?: Engine | undefined;
}

const NO_EXTRAS: Extras = {};

interface Checks {
  readonly walk: Walk;
  readonly settings: RunSettings;
}

/** Everything about binding and validating one argument that can be worked out ahead. */
export class BindingPlan {
  readonly subject: ResultSubject;
  readonly settings: ConversionSettings;
  private readonly converter: LazyConvert;
  private convert: Convert | undefined;
  private unmarked: BindingPlan | undefined;
  private markerChecks: Checks | undefined;
  private readonly slotsByOrder = new WeakMap<Order, Slot>();

  constructor(
    readonly slot: Slot,
    readonly options: PlanOptions,
  ) {
    const { unknownFields = 'ignore', timeZone, validator, partial = false, prefix } = options;
    if (unknownFields !== 'ignore' && unknownFields !== 'reject') {
      throw new DeclarationError(`${slot.where}: unknownFields must be 'ignore' or 'reject'.`);
    }
    at(slot.where, () => [zoneOffset(0, timeZone ?? 'UTC'), validator && engineOf(validator)]);
    orderOf(groupsAmong(slot.marker?.hints ?? []));
    const limits = withDefaultLimits(options.limits);
    this.settings = { limits, partial, rejectsUnknown: unknownFields === 'reject' };
    const named =
      slot.type?.kind === 'container' ? `${slot.type.element.type!.name}${slot.type.name}` : slot.type!.name;
    this.subject = {
      objectName: options.objectName ?? decapitalize(named),
      type: slot.type,
      prefix,
      maxErrors: limits.errors,
    };
    this.converter = converterOf(slot);
  }

  get engine(): Engine {
    return engineOf(this.options.validator);
  }

  /** Binds and validates. Gives a promise only if there is something to wait for. */
  run(sent: unknown, caller: Caller): BindingResult | Promise<BindingResult> {
    const validate = (result: BindingResult): BindingResult | Promise<BindingResult> =>
      this.validate(result, caller, true)?.then(() => result) ?? result;
    const bound = this.bind(sent, caller, true);
    return bound instanceof Promise ? bound.then(validate) : validate(bound);
  }

  /** What the argument is when nothing was sent. */
  fallbackValue(): unknown {
    return (this.bind(undefined, {}, false) as BindingResult).target;
  }

  withoutMarker(): BindingPlan {
    return (this.unmarked ??= new BindingPlan({ ...this.slot, marker: undefined }, this.options));
  }

  /** Converts. Gives a promise only if `isAsync` and a Standard Schema has to be waited for. */
  bind(given: unknown, caller: Caller, isAsync: boolean, extras = NO_EXTRAS): BindingResult | Promise<BindingResult> {
    const engine = extras.engine ?? this.engine;
    const result = extras.result ?? new BindingResult(undefined, this.subject, engine, caller);
    const run = new Conversion(this.settings, this.options.timeZone ?? engine.timeZone);
    let sent = given;
    if (extras.restrictions) {
      const [kept, suppressed] = restrict(
        { sent, type: this.slot.type, options: this.slot.options },
        extras.restrictions,
        run,
      );
      result.suppress(suppressed);
      sent = kept;
    }
    const convert = (this.convert ??= this.converter());
    const into = this.slot.type!.kind === 'model' ? (result.target as object | undefined) : undefined;
    const value = sent === undefined || sent === null ? undefined : convert(sent, run, 0, into);
    if (run.found.length === 0 && value !== undefined) {
      result.target = value;
      return result;
    }
    if (!run.found.some(isAwaited)) return this.finish(result, run, sent, value);
    if (!isAsync)
      throw new DeclarationError(`${this.slot.where} has an async schema. Use the binder's async, or bindAsync.`);
    return finishSchemas(run, value).then((settled) => this.finish(result, run, sent, settled));
  }

  private finish(result: BindingResult, run: Conversion, sent: unknown, bound: unknown): BindingResult {
    const { fallback, required = true, prefix } = this.options;
    let value = bound;
    if (value === undefined && run.found.length === 0) {
      if (fallback !== undefined) value = fallback === null ? null : this.convert!(fallback, run, 0);
      else if (required)
        run.refuse(sent, prefix === undefined && this.slot.type!.kind === 'model' ? NOT_AN_OBJECT : REQUIRED);
    }
    if (value !== undefined) result.target = value;
    const { wording } = result;
    for (const { steps, reason, value: rejected } of run.found as Refusal[]) {
      result.add(worded(this.subject, wording, steps.toReversed(), reason, rejected));
    }
    return result;
  }

  /** The argument's own rules always run. Those inside it run only if there are hints, even none, to validate with. */
  private checksFor(hints: readonly unknown[] | undefined): Checks {
    const groups = groupsAmong(hints ?? []);
    let slot = hints ? this.slotsByOrder.get(orderOf(groups)) : this.slot;
    if (!slot) {
      slot = { ...this.slot, marker: { kind: 'marker', name: 'Validated', hints: groups } };
      this.slotsByOrder.set(orderOf(groups), slot);
    }
    const { partial, timeZone } = this.options;
    return {
      walk: slotWalker(slot, passOf([Default, ...withAncestors(flatten(groups))])),
      // A field that was not bound may break its rules too, and those failures are dropped.
      settings: {
        hints: hints ?? [],
        partial,
        timeZone,
        maxFailures: Math.min(this.subject.maxErrors * 4 + 1, 0x3fff_ffff),
      },
    };
  }

  /** The hints of the argument's marker, or `undefined` if it is not to be validated. */
  get hints(): readonly unknown[] | undefined {
    return cascades(this.slot) ? this.slot.marker!.hints : undefined;
  }

  /** Validates with the marker's hints, or with others. Gives a promise only if `isAsync` and a rule has to be waited for. */
  validate(
    result: BindingResult,
    caller: Caller,
    isAsync: boolean,
    hints?: readonly unknown[],
    engine = this.engine,
  ): Promise<void> | undefined {
    if (result.hasErrors() && (result.truncated || result.target === undefined)) return undefined;
    const { walk, settings } =
      hints && hints !== this.hints ? this.checksFor(hints) : (this.markerChecks ??= this.checksFor(this.hints));
    const run = new Run(engine, settings, caller, isAsync);
    walk(result.target, run);
    if (run.found.length === 0) return undefined;
    if (run.stopped && !engine.failFast) result.markTruncated();
    if (!run.found.some(isPending)) return report(result, run.found as Failure[], engine);
    return settle(run.found.splice(0)).then((failures) => report(result, failures, engine));
  }
}
