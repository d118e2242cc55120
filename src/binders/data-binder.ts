import type { BindingCaller, BindingSetup } from '../binding/binding-context.js';
import { BindingPlan } from '../binding/binding-plan.js';
import { verifyConstructible } from '../binding/constructible.js';
import { emptyInstanceMaker } from '../binding/converters/bean.js';
import { makeWrites, plannedWrites } from '../binding/drafts/assign-draft.js';
import { Draft } from '../binding/drafts/draft.js';
import type { Input } from '../binding/input.js';
import { type StandaloneOptions, standaloneOptionNames } from '../binding/options.js';
import { reportUnbound } from '../binding/report-unbound.js';
import { Restrictions } from '../binding/restrictions/restrictions.js';
import { isEqualData } from '../binding/sent-values.js';
import { type TargetValidator, runTargetValidators } from '../binding/target-validators.js';
import { RecentlyUsed, getOrSet } from '../core/cache.js';
import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { type MaybePromise, type Mode, andThen } from '../core/promises.js';
import { type Members, classOf, hasMembers } from '../core/values.js';
import { isStandardSchema } from '../interop/schemas/standard-schema.js';
import { modelOf } from '../model/model.js';
import { resolveType, rootSlot } from '../model/slot.js';
import type { BindingResult } from '../results/binding-result.js';
import { type Class, type Type, type TypeLike, TypeToken } from '../types/type.js';
import { type Validator, engineOf, isValidator } from '../validation/validator.js';
import { inputOf } from './create-binder.js';

/** Takes the text that was sent and gives the value. It throws to refuse. */
export type Converter = (sent: string) => unknown;

/** Whether `a` has no option that would give it another plan than `b`. */
function hasNoOtherOptions(a: StandaloneOptions, b: StandaloneOptions): boolean {
  for (const name in a) if (name !== 'locale' && Reflect.get(a, name) !== Reflect.get(b, name)) return false;
  return true;
}

const isSameOptions = (a: StandaloneOptions, b: StandaloneOptions): boolean =>
  hasNoOtherOptions(a, b) && hasNoOtherOptions(b, a);

const standalonePlans = new WeakMap<object, RecentlyUsed<StandaloneOptions, BindingPlan>>();

/** A binder is made for each binding, so its plan is kept for the next. */
function standalonePlan(type: object, options: StandaloneOptions): BindingPlan {
  refuseUnknownOptions('DataBinder', options, standaloneOptionNames);
  const known = standalonePlans.get(type)?.get(options);
  if (known) return known;
  const plan = new BindingPlan(rootSlot('DataBinder', type, []), { ...options });
  const plans = getOrSet(standalonePlans, type, () => new RecentlyUsed(8, isSameOptions));
  // Limits that can still change must be read again.
  return options.limits ? plan : plans.set({ ...options }, plan);
}

const isInstance = (given: object): boolean =>
  typeof given === 'object' && !(given instanceof TypeToken) && !isStandardSchema(given);

function refuseImmutable(given: object): object {
  const { name, hasCreator } = modelOf(classOf(given));
  if (!hasCreator) return given;
  throw new DeclarationError(
    `${name} has a Creator, so an instance cannot be bound onto. Write new DataBinder(${name}).`,
  );
}

const flattened = <T>(items: (T | readonly T[])[]): readonly T[] =>
  (items.some(Array.isArray) ? items.flat() : items) as T[];

/** A copy of an object and of those in it, to compare with later. */
function snapshot(value: unknown, levels = 8): unknown {
  if (levels === 0 || !(hasMembers(value) || Array.isArray(value))) return value;
  const copy: object = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const [key, inner] of Object.entries(value))
    Object.defineProperty(copy, key, { value: snapshot(inner, levels - 1), enumerable: true });
  return copy;
}

/** Binds values to one target and validates it, collecting every error in one `BindingResult`. */
export class DataBinder<T = unknown> {
  readonly #plan: BindingPlan;
  readonly #caller: BindingCaller;
  /** The draft of a route's `target`, which the route assigns. */
  readonly #draft: Draft | undefined;
  /** The defaults of a new target that was handed out before binding, each with its snapshot. */
  #defaults: Map<unknown, unknown> | undefined;
  /** Made when it is first needed. */
  #result: BindingResult | undefined;
  #restrictions: Restrictions | undefined;
  #validators: readonly TargetValidator<unknown>[] | undefined;
  #checksConstraints = true;
  /** Whether the target's values count as stored: it was given, or has been bound before. */
  #isStored = false;

  /** Takes a class or another type, or an existing instance to bind onto. */
  constructor(type: Class<T> | Type<T>, options?: StandaloneOptions);
  constructor(target: T & object, options?: StandaloneOptions);
  /** @internal */
  constructor(plan: BindingPlan, caller: BindingCaller, draft: Draft | undefined);
  constructor(given: object, options: StandaloneOptions = {}, draft?: Draft) {
    if (given instanceof BindingPlan) {
      this.#plan = given;
      this.#caller = options;
      this.#draft = draft;
    } else {
      this.#plan = standalonePlan(isInstance(given) ? classOf(given) : given, options);
      this.#caller = { locale: options.locale };
      this.#isStored = isInstance(given);
      if (this.#isStored) this.#ownResult().target = refuseImmutable(given);
      else if (this.targetType) verifyConstructible(this.#plan.slot.type!, 'root');
    }
  }

  get objectName(): string {
    return this.#plan.subject.objectName;
  }

  /** The class that is bound, if the type is a class. */
  get targetType(): Class | undefined {
    const { type } = this.#plan.slot;
    return type?.kind === 'model' ? type.type : undefined;
  }

  get target(): T {
    return this.bindingResult.target;
  }

  get bindingResult(): BindingResult<T> {
    const result = this.#ownResult();
    const { targetType } = this;
    if (!this.#isStored && result.target === undefined && targetType && !modelOf(targetType).hasCreator) {
      const bean = this.#plan.settings.partial
        ? emptyInstanceMaker(targetType)()
        : (Reflect.construct(targetType, []) as Members);
      this.#defaults = new Map(
        Object.values(bean)
          .filter(hasMembers)
          .map((held) => [held, snapshot(held)]),
      );
      result.target = bean;
    }
    return result as BindingResult<T>;
  }

  /** Adds validators, which run after the constraints and share the `BindingResult`. */
  addValidators(...validators: TargetValidator<T>[]): void {
    if (!validators.every((one) => typeof one?.validate === 'function' && typeof one.supports === 'function')) {
      throw new TypeError('A validator for a binder needs supports(type) and validate(target, errors).');
    }
    this.#validators = [...(this.#validators ?? []), ...(validators as TargetValidator<unknown>[])];
  }

  /** Replaces all validators, the constraints included. One from `createValidator` checks the constraints its own way. */
  setValidator(validator: TargetValidator<T> | Validator): void {
    this.#validators = undefined;
    this.#checksConstraints = isValidator(validator);
    if (isValidator(validator)) this.#ownResult().engine = engineOf(validator);
    else this.addValidators(validator);
  }

  /** Binds only these fields and what is under them. `*` stands for any text. */
  setAllowedFields(...patterns: (string | readonly string[])[]): void {
    this.#restrict().allowed = flattened(patterns);
  }

  /** Never binds these fields or what is under them. `*` stands for any text. */
  setDisallowedFields(...patterns: (string | readonly string[])[]): void {
    this.#restrict().disallowed = flattened(patterns);
  }

  /** Each of these fields that is absent or blank is a `required` error. `lines[*].sku` is that of every element. */
  setRequiredFields(...paths: (string | readonly string[])[]): void {
    this.#restrict().required = flattened(paths);
  }

  /** Converts every value of a type, or of a field, or of a type in a field, in place of the built-in conversion. */
  registerConverter(typeOrField: TypeLike | string, convert: Converter): void;
  registerConverter(type: TypeLike, field: string, convert: Converter): void;
  registerConverter(first: TypeLike | string, second: string | Converter, third?: Converter): void {
    const convert = third ?? second;
    if (typeof convert !== 'function')
      throw new TypeError('registerConverter takes a type or a field, then a function.');
    this.#restrict().converters.push({
      type: typeof first === 'string' ? undefined : resolveType(first, 'registerConverter'),
      field: [first, second].find((item) => typeof item === 'string'),
      convert,
    });
  }

  /** Binds parsed JSON, a record of strings, `URLSearchParams` or `FormData`. A second call binds onto the same target. */
  bind(values: unknown): BindingResult<T> {
    return this.#bind(inputOf(values, this.#plan), 'sync') as BindingResult<T>;
  }

  /** Like `bind`, for a type with an async converter or Standard Schema in it. */
  async bindAsync(values: unknown): Promise<BindingResult<T>> {
    return this.#bind(inputOf(values, this.#plan), 'async') as Promise<BindingResult<T>>;
  }

  /** Runs the constraints for the groups among the hints, then each added validator with all the hints. */
  validate(...hints: unknown[]): BindingResult<T> {
    void this.#validate(flattened(hints), 'sync');
    return this.bindingResult;
  }

  /** Like `validate`, and waits for async rules and validators. */
  async validateAsync(...hints: unknown[]): Promise<BindingResult<T>> {
    await this.#validate(flattened(hints), 'async');
    return this.bindingResult;
  }

  /** @internal What a route does with the binder that `initBinder` has set up. */
  bindAndValidate(input: Input): MaybePromise<BindingResult> {
    const { hints } = this.#plan.validation;
    if (this.#result || !this.#checksConstraints)
      return andThen(this.#bind(input, 'async', this.#checksConstraints), () => this.validateAsMarked());
    // With no result yet, the same outcome can be had in one walk.
    const validated = this.#plan.bindAndValidate(input, this.#caller, 'async', this.#setup());
    this.#isStored = true;
    return andThen(validated, (result) => this.#runValidators((this.#result = result), hints, 'async'));
  }

  /** @internal Validates as the marker of the route's argument says. */
  validateAsMarked(): MaybePromise<BindingResult> {
    return this.#validate(this.#plan.validation.hints, 'async');
  }

  #ownResult(): BindingResult {
    return (this.#result ??= this.#plan.emptyResult(this.#draft?.stored, this.#caller));
  }

  #restrict(): Restrictions {
    return (this.#restrictions ??= new Restrictions());
  }

  #setup(): BindingSetup {
    const restrictions = this.#restrictions;
    if (this.#draft) return { restrictions, target: this.#draft.view, draft: this.#draft };
    const { targetType } = this;
    const target = targetType && (this.#result?.target as object | null | undefined);
    if (!target) return { restrictions };
    if (this.#isStored) {
      const draft = new Draft(target);
      return { restrictions, target: modelOf(targetType).hasCreator ? target : draft.view, draft };
    }
    // A default is replaced, as if nobody had read the target. An object that the program has set up is bound onto.
    return { restrictions, target, keeps: (held) => !isEqualData(held, this.#defaults?.get(held)) };
  }

  #bind(input: Input, mode: Mode, isValidated = false): MaybePromise<BindingResult> {
    const setup = this.#setup();
    const { draft } = setup;
    // An instance that was made only because someone read the target is no value.
    if (!draft && !this.#isStored) this.#ownResult().target = undefined;
    this.#isStored = true;
    const bound = this.#plan.bind(input, this.#ownResult(), mode, setup, isValidated);
    if (!draft || draft === this.#draft) return bound;
    return andThen(bound, (result) => {
      if (result.target === draft.view) result.target = draft.stored;
      reportUnbound(result, makeWrites(plannedWrites(draft)), input);
      draft.release();
      return result;
    });
  }

  #validate(hints: readonly unknown[] | undefined, mode: Mode): MaybePromise<BindingResult> {
    const result = this.bindingResult as BindingResult;
    // The rules given directly on an argument run whatever validator is set.
    const validated = this.#plan.validation.validateWith(
      this.#checksConstraints ? hints : undefined,
      result,
      this.#caller,
      mode,
    );
    return andThen(validated, () => this.#runValidators(result, hints, mode));
  }

  #runValidators(
    result: BindingResult,
    hints: readonly unknown[] | undefined,
    mode: Mode,
  ): MaybePromise<BindingResult> {
    return this.#validators && hints ? runTargetValidators(this.#validators, result, hints, mode) : result;
  }
}
