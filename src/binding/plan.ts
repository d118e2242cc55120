import { generatesCode } from '../core/code-generation.js';
import { DeclarationError, at } from '../core/declaration-error.js';
import { withDefaultLimits } from '../core/limits.js';
import { decapitalize } from '../core/values.js';
import { Default } from '../model/groups.js';
import { groupsAmong } from '../model/markers.js';
import { type Slot, cascades } from '../model/slot.js';
import { zoneOffset } from '../types/calendar.js';
import { type Order, type Pass, orderOf, passFor } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import { type Caller, type Failure, Run, type RunSettings, isPending, settle } from '../validation/run.js';
import { engineOf } from '../validation/validator.js';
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
import { bindOnto, converterOf } from './converters.js';
import { worded } from './field-error.js';
import { finishSchemas, isAwaited, outcomeWithout } from './foreign-schema.js';
import type { BinderOptions } from './options.js';
import { report } from './report.js';
import { type Restrictions, restrict } from './restrictions.js';
import { screenedConverter } from './screening.js';

export interface PlanOptions extends BinderOptions {
  readonly objectName?: string | undefined;
  readonly prefix?: string | undefined;
  /** Whether no value is an error; true by default. */
  readonly required?: boolean;
  /** Stands in when there is no value. */
  readonly fallback?: unknown;
  readonly hidesValues?: boolean;
}

interface Checks {
  readonly slot: Slot;
  readonly pass: Pass;
  readonly settings: RunSettings;
  walk?: Walk;
}

type Soon<T> = T | Promise<T>;

/** Everything about binding and validating one argument that can be worked out ahead. */
export class BindingPlan {
  readonly subject: ResultSubject;
  readonly settings: ConversionSettings;
  /** The hints of the argument's marker, or `undefined` if it is not to be validated. */
  readonly hints: readonly unknown[] | undefined;
  private readonly converter: LazyConvert;
  private readonly slotsByOrder = new WeakMap<Order, Slot>();
  private readonly marked: Checks;
  private readonly screens = generatesCode();
  private screened: Convert | undefined;
  /** The state of the last binding, if that left no trace in it. */
  private idle: Conversion | undefined;
  private unmarked: BindingPlan | undefined;

  constructor(
    readonly slot: Slot,
    readonly options: PlanOptions,
  ) {
    const { unknownFields = 'ignore', timeZone, validator, partial = false, prefix } = options;
    if (unknownFields !== 'ignore' && unknownFields !== 'reject') {
      throw new DeclarationError(`${slot.where}: unknownFields must be 'ignore' or 'reject'.`);
    }
    at(slot.where, () => zoneOffset(0, timeZone ?? 'UTC'));
    at(slot.where, () => engineOf(validator));
    const limits = withDefaultLimits(options.limits);
    this.settings = { limits, partial, timeZone, validator, rejectsUnknown: unknownFields === 'reject' };
    const named =
      slot.type?.kind === 'container' ? `${slot.type.element.type!.name}${slot.type.name}` : slot.type!.name;
    this.subject = {
      objectName: options.objectName ?? decapitalize(named),
      type: slot.type,
      prefix,
      validator,
      hidesValues: options.hidesValues,
      maxErrors: limits.errors,
    };
    this.converter = converterOf(slot);
    this.hints = cascades(slot) ? slot.marker!.hints : undefined;
    this.marked = this.checksFor(this.hints);
  }

  withoutMarker(): BindingPlan {
    return (this.unmarked ??= new BindingPlan({ ...this.slot, marker: undefined }, this.options));
  }

  /** Binds, and validates as the marker says. Gives a promise only if `isAsync` and there is something to wait for. */
  run(sent: unknown, caller: Caller, isAsync: boolean): Soon<BindingResult> {
    const run = this.idle ?? new Conversion(this.settings);
    this.idle = undefined;
    const value = sent === undefined || sent === null ? undefined : (this.screened ?? this.screen())(sent, run, 0);
    if (!this.screens || run.isSuspect || run.found.length > 0 || value === undefined)
      return this.finish(run, sent, value, caller, isAsync);
    this.idle = run;
    return new BindingResult(value, this.subject, caller);
  }

  private finish(
    run: Conversion,
    sent: unknown,
    value: unknown,
    caller: Caller,
    isAsync: boolean,
  ): Soon<BindingResult> {
    const result = this.emptyResult(value, caller);
    const bound = this.conclude(result, run, sent, value, isAsync);
    return bound instanceof Promise
      ? bound.then(() => this.validate(result, caller, true))
      : this.validate(result, caller, isAsync);
  }

  private screen(): Convert {
    const { slot, pass } = this.marked;
    return (this.screened = this.screens ? screenedConverter(slot, this.converter, pass) : this.converter());
  }

  /** Binds without validating, onto the target of `result` if it has one. */
  bind(given: unknown, result = this.emptyResult(), isAsync = false, restrictions?: Restrictions): Soon<BindingResult> {
    const run = new Conversion(this.settings);
    let sent = given;
    if (restrictions) {
      const [kept, suppressed] = restrict(
        { sent, type: this.slot.type, options: this.slot.options },
        this.options.prefix,
        restrictions,
        run,
      );
      result.suppress(suppressed);
      sent = kept;
    }
    const { type } = this.slot;
    const value =
      sent === undefined || sent === null
        ? undefined
        : type?.kind === 'model' && result.target
          ? bindOnto(type.type, result.target, sent, run, 0)
          : this.converter()(sent, run, 0);
    return this.conclude(result, run, sent, value, isAsync);
  }

  emptyResult(target?: unknown, caller: Caller = {}): BindingResult {
    return new BindingResult(target, this.subject, caller);
  }

  private conclude(
    result: BindingResult,
    run: Conversion,
    sent: unknown,
    value: unknown,
    isAsync: boolean,
  ): Soon<BindingResult> {
    if (!run.found.some(isAwaited)) return this.record(result, run, sent, value);
    if (!isAsync)
      throw new DeclarationError(`${this.slot.where} has an async schema. Use the binder's async, or bindAsync.`);
    return finishSchemas(run, value).then((settled) => this.record(result, run, sent, settled));
  }

  private record(result: BindingResult, run: Conversion, sent: unknown, bound: unknown): BindingResult {
    let value = bound;
    if (value === undefined && run.found.length === 0) {
      const { fallback, required = true, prefix } = this.options;
      const { type } = this.slot;
      const lenient = type?.kind === 'schema' && fallback === undefined ? outcomeWithout(type.schema, sent) : undefined;
      if (fallback !== undefined) value = fallback === null ? null : this.converter()(fallback, run, 0);
      else if (lenient) value = lenient.value;
      else if (required)
        run.refuse(sent, prefix === undefined && this.slot.type!.kind === 'model' ? NOT_AN_OBJECT : REQUIRED);
    }
    if (value !== undefined) result.target = value;
    const wording = run.found.length > 0 ? result.wording : undefined;
    for (const { steps, reason, value: rejected } of run.found as Refusal[]) {
      result.add(worded(this.subject, wording!, steps.toReversed(), reason, rejected));
    }
    return result;
  }

  /** The argument's own rules always run. Those inside it run only if there are hints, even none, to validate with. */
  private checksFor(hints: readonly unknown[] | undefined): Checks {
    const groups = groupsAmong(hints ?? []);
    const order = orderOf(groups);
    if (hints && !this.slotsByOrder.has(order)) {
      this.slotsByOrder.set(order, { ...this.slot, marker: { kind: 'marker', name: 'Validated', hints: groups } });
    }
    const { partial, timeZone } = this.settings;
    return {
      slot: hints ? this.slotsByOrder.get(order)! : this.slot,
      pass: passFor([Default, ...groups]),
      // A field that was not bound may break its rules too, and those failures are dropped.
      settings: {
        hints: hints ?? [],
        partial,
        timeZone,
        maxFailures: Math.min(this.subject.maxErrors * 4 + 1, 0x3fff_ffff),
      },
    };
  }

  /** Validates with the marker's hints, or with others. */
  validate(result: BindingResult, caller: Caller, isAsync: boolean, hints = this.hints): Soon<BindingResult> {
    if (result.hasErrors() && (result.truncated || result.target === undefined)) return result;
    const checks = hints === this.hints ? this.marked : this.checksFor(hints);
    const run = new Run(result.engine, checks.settings, caller, isAsync);
    (checks.walk ??= slotWalker(checks.slot, checks.pass))(result.target, run);
    if (run.found.length === 0) return result;
    if (run.stopped && !run.engine.failFast) result.markTruncated();
    if (!isAsync || !run.found.some(isPending)) return report(result, run.found as Failure[]);
    return settle(run.found.splice(0)).then((failures) => report(result, failures));
  }
}
