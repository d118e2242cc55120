import { backend } from '#binding-backend';
import { RecentlyUsed, lazy } from '../core/cache.js';
import { DeclarationError, withLocation } from '../core/declaration-error.js';
import { withDefaultLimits } from '../core/limits.js';
import type { MaybePromise, Mode } from '../core/promises.js';
import { decapitalize } from '../core/text.js';
import { type Slot, takesAnyShape } from '../model/resolved-type.js';
import { BindingResult, type ResultSubject } from '../results/binding-result.js';
import { zoneOffset } from '../types/time/time-zones.js';
import { engineOf } from '../validation/validator.js';
import {
  type BindingCaller,
  BindingContext,
  type BindingSettings,
  type BindingSetup,
  type Convert,
} from './binding-context.js';
import { refusePartialCreator } from './constructible.js';
import { NOT_AN_OBJECT, convertJson } from './converters/json.js';
import { planValue, verifyBindable } from './converters/planner.js';
import { type EarlyChecks, type ValuePlan, convertMember } from './converters/plans.js';
import { Input } from './input.js';
import { Deferred } from './lookups.js';
import type { BinderOptions } from './options.js';
import { reportUnbound } from './report-unbound.js';
import { REQUIRED } from './restrictions/required.js';
import type { Restrictions } from './restrictions/restrictions.js';
import { type Scope, UNRESTRICTED } from './restrictions/scope.js';
import { copyOfData } from './sent-values.js';
import { ValidationPlan, noteUncreated } from './validation-plan.js';

/** What a plan takes beside the options of a binder. */
export interface PlanOptions extends BinderOptions {
  readonly objectName?: string | undefined;
  /** For an argument that is one named value, the name that its paths start with. */
  readonly prefix?: string | undefined;
  /** Whether no value is an error; true by default. */
  readonly required?: boolean;
  /** Stands in when there is no value. */
  readonly fallback?: unknown;
  readonly hidesValues?: boolean;
}

/** The plan of a whole argument under one set of restrictions. */
interface RootPlan {
  readonly value: ValuePlan;
  readonly convert: Convert;
}

/** A root plan that only binds, and one that also tries the early checks. */
interface RootPlans {
  readonly plain: () => RootPlan;
  readonly checking: () => RootPlan;
}

/** How many different sets of restrictions one argument keeps plans for. */
const MAX_RESTRICTED_PLANS = 64;

const isSameRestrictions = (a: Restrictions, b: Restrictions): boolean => a.isSameAs(b);

function settingsOf({ where, marker }: Slot, options: PlanOptions): BindingSettings {
  const { unknownFields = 'ignore', timeZone, validator, partial = false, coerce = true } = options;
  if (unknownFields !== 'ignore' && unknownFields !== 'reject') {
    throw new DeclarationError(`${where}: unknownFields must be 'ignore' or 'reject'.`);
  }
  if (typeof coerce !== 'boolean') throw new DeclarationError(`${where}: coerce must be true or false.`);
  if (typeof timeZone === 'function')
    throw new DeclarationError(`${where}: timeZone may be a function only in the options of a route.`);
  withLocation(where, () => zoneOffset(0, timeZone ?? 'UTC'));
  withLocation(where, () => engineOf(validator));
  const limits = withDefaultLimits(options.limits);
  return {
    limits,
    hints: marker?.hints ?? [],
    partial,
    timeZone,
    validator,
    rejectsUnknown: unknownFields === 'reject',
    coerces: coerce,
  };
}

/** Everything about binding and validating one argument that can be worked out ahead. */
export class BindingPlan {
  readonly subject: ResultSubject;
  readonly settings: BindingSettings;
  readonly validation: ValidationPlan;
  private readonly unrestricted: RootPlans;
  private restricted: RecentlyUsed<Restrictions, RootPlans> | undefined;
  private usual: RootPlan | undefined;

  constructor(
    readonly slot: Slot,
    readonly options: PlanOptions,
  ) {
    const type = slot.type!;
    this.settings = settingsOf(slot, options);
    const typeName = type.kind === 'container' ? `${type.element.type!.name}${type.name}` : type.name;
    this.subject = {
      objectName: options.objectName ?? decapitalize(typeName),
      type,
      options: slot.options,
      prefix: options.prefix,
      validator: options.validator,
      timeZone: options.timeZone,
      hidesValues: options.hidesValues,
      maxErrors: this.settings.limits.errors,
    };
    verifyBindable(slot);
    if (options.partial) refusePartialCreator(slot);
    this.validation = new ValidationPlan(slot, this.settings);
    this.unrestricted = this.plansIn(UNRESTRICTED);
  }

  private plansIn(scope: Scope): RootPlans {
    const planWith = (checks: EarlyChecks | undefined): RootPlan => {
      const value = planValue(this.slot.type!, this.slot.options, scope, checks, this.slot.rules);
      return { value, convert: backend().root(value) };
    };
    return { plain: lazy(() => planWith(undefined)), checking: lazy(() => planWith(this.validation.split().early)) };
  }

  /** The plans for the restrictions that `initBinder` has set. */
  private plansFor(restrictions: Restrictions | undefined): RootPlans {
    if (!restrictions) return this.unrestricted;
    const known = (this.restricted ??= new RecentlyUsed(MAX_RESTRICTED_PLANS, isSameRestrictions)).get(restrictions);
    if (known) return known;
    const kept = restrictions.withoutFunctions();
    return this.restricted.set(kept, this.plansIn(kept.scopeFor(this.slot.type!, this.options.prefix)));
  }

  emptyResult(target?: unknown, caller: BindingCaller = {}): BindingResult {
    const { subject } = this;
    const timeZone = subject.timeZone ?? caller.requestTimeZone;
    return new BindingResult(target, timeZone === subject.timeZone ? subject : { ...subject, timeZone }, caller);
  }

  /** Binds, and validates as the marker says. Gives a promise only in the mode `async`, and if something has to wait. */
  bindAndValidate(input: Input, caller: BindingCaller, mode: Mode, setup?: BindingSetup): MaybePromise<BindingResult> {
    const root = setup?.restrictions
      ? this.plansFor(setup.restrictions).checking()
      : (this.usual ??= this.unrestricted.checking());
    const context = new BindingContext(this.settings, input, caller, mode, setup, this.validation.marked);
    const value = convertRoot(root, context);
    const result = this.emptyResult(value, caller);
    const hasValue = value !== undefined && value !== null;
    if (hasValue && !context.lookups && !context.hasRejected(0)) {
      if (context.unbound.length > 0) reportUnbound(result, context.unbound, input);
      if (setup?.draft) result.markStored();
      return context.needsValidation
        ? this.validation.validate(result, caller, mode)
        : this.validation.validateRemaining(result, context);
    }
    result.target = undefined;
    const bound = this.conclude(result, root, context, value);
    return bound instanceof Promise
      ? this.validateAfter(bound, context)
      : this.validation.validate(result, caller, mode);
  }

  private async validateAfter(bound: Promise<BindingResult>, { caller, mode }: BindingContext): Promise<BindingResult> {
    return this.validation.validate(await bound, caller, mode);
  }

  /** Binds without validating, and adds the errors to `result`. `isValidated` says that the marker's rules will run next. */
  bind(
    input: Input,
    result: BindingResult,
    mode: Mode,
    setup?: BindingSetup,
    isValidated = false,
  ): MaybePromise<BindingResult> {
    const root = this.plansFor(setup?.restrictions).plain();
    const validated = isValidated ? this.validation.marked : this.validation.unmarked();
    const context = new BindingContext(this.settings, input, result.caller, mode, setup, validated);
    return this.conclude(result, root, context, convertRoot(root, context));
  }

  /** Binds data that the program itself has given, such as a default. */
  bindData(data: unknown, caller?: BindingCaller): BindingResult {
    return this.bind(Input.of(data), this.emptyResult(undefined, caller), 'sync') as BindingResult;
  }

  /** Waits for the lookups and records the value. With a `root`, its default stands in for no value. */
  private conclude(
    result: BindingResult,
    root: RootPlan | undefined,
    context: BindingContext,
    value: unknown,
  ): MaybePromise<BindingResult> {
    if (value instanceof Deferred)
      return context.lookups!.run(context).then(() => this.conclude(result, root, context, value.finish(context)));
    const isAbsent = value === undefined || (value === null && !takesAnyShape(this.slot.type));
    if (!root || !isAbsent || context.hasRejected(0)) return record(result, context, value);
    return this.conclude(result, undefined, context, this.valueWhenAbsent(root, context, value));
  }

  private valueWhenAbsent({ value: plan }: RootPlan, context: BindingContext, nothing: unknown): unknown {
    const { fallback, required = true, prefix } = this.options;
    const { data } = context.input;
    if (data === undefined || data === null) plan.scope.requireInside(plan.type, undefined, context);
    if (context.hasRejected(0)) return undefined;
    if (fallback === null) return null;
    if (fallback !== undefined) {
      context.coerces = true;
      return convertJson(this.unrestricted.plain().convert, copyOfData(fallback), undefined, context, 0);
    }
    const failure = prefix === undefined && plan.type.kind === 'model' ? NOT_AN_OBJECT : REQUIRED;
    const missing = (): unknown => (required ? context.reject(data, failure) : nothing);
    return plan.whenAbsent ? plan.whenAbsent(context, data, missing) : missing();
  }
}

function convertRoot({ value: plan, convert }: RootPlan, context: BindingContext): unknown {
  const { data } = context.input;
  if (data === undefined || data === null) return undefined;
  const target = context.setup?.target;
  const isPlain = (typeof data !== 'number' || !plan.convertLiteral) && (context.coerces || !plan.wrongType);
  if (isPlain) return convert(data, context, 0, target);
  context.needsValidation = true;
  return convertMember(plan, data, undefined, 0, context, 0, target);
}

function record(result: BindingResult, context: BindingContext, value: unknown): BindingResult {
  const { unbound, input, setup } = context;
  if (value !== undefined) result.target = value;
  else if (setup?.draft) result.target = setup.target;
  if (setup?.draft) result.markStored();
  if (context.uncreated) {
    noteUncreated(result, context.uncreated);
    setup?.draft?.markIncomplete(context.uncreated);
  }
  if (context.lookups) unbound.sort((a, b) => a.position - b.position);
  if (unbound.length > 0) reportUnbound(result, unbound, input);
  return result;
}
