import { refuseUnknownOptions } from '../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { classOf } from '../core/values.js';
import { resolveType, rootSlot } from '../model/slot.js';
import { isStandardSchema } from '../types/standard-schema.js';
import { type Class, type Type, type TypeLike, TypeToken } from '../types/type.js';
import type { Caller } from '../validation/run.js';
import { type Validator, engineOf, isValidator } from '../validation/validator.js';
import { dropDefaults } from './beans.js';
import type { BindingResult } from './binding-result.js';
import { sentData } from './create-binder.js';
import { type StandaloneOptions, standaloneOptionNames } from './options.js';
import { BindingPlan } from './plan.js';
import type { Restrictions } from './restrictions.js';

/** A validator in Spring's style: code that looks at a whole target and rejects what is wrong. */
export interface TargetValidator<T = unknown> {
  /** The validator is skipped for a class that it does not support. */
  supports(type: Class): boolean;
  /** May be async, in a route or under `validateAsync`. */
  validate(target: T, errors: BindingResult<T>, ...hints: unknown[]): unknown;
}

/** Takes the text that was sent and gives the value. It throws to refuse. */
export type Converter = (sent: string) => unknown;

/** Binds values to one target and validates it, collecting every error in one `BindingResult`. */
export class DataBinder<T = unknown> {
  readonly #plan: BindingPlan;
  readonly #caller: Caller;
  readonly #result: BindingResult;
  #restrictions: Restrictions | undefined;
  #validators: TargetValidator<unknown>[] = [];
  #checksConstraints = true;
  #isBound = false;

  /** Takes a class or another type, or an existing instance to bind onto. */
  constructor(type: Class<T> | Type<T>, options?: StandaloneOptions);
  constructor(target: T & object, options?: StandaloneOptions);
  /** @internal */
  constructor(plan: BindingPlan, caller: Caller);
  constructor(given: object, options: StandaloneOptions = {}) {
    const isInstance =
      typeof given === 'object' &&
      ![TypeToken, BindingPlan].some((type) => given instanceof type) &&
      !isStandardSchema(given);
    if (given instanceof BindingPlan) {
      this.#plan = given;
      this.#caller = options;
    } else {
      refuseUnknownOptions('DataBinder', options, standaloneOptionNames);
      this.#plan = new BindingPlan(rootSlot('DataBinder', isInstance ? classOf(given) : given, []), options);
      this.#caller = { locale: options.locale };
    }
    this.#result = this.#plan.emptyResult(isInstance ? given : undefined, this.#caller);
  }

  get objectName(): string {
    return this.#result.objectName;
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
    const { targetType } = this;
    if (!this.#isBound && this.#result.target === undefined && targetType) {
      const bean = Reflect.construct(targetType, []) as Record<string, unknown>;
      this.#result.target = this.#plan.settings.partial ? dropDefaults(bean) : bean;
    }
    return this.#result as BindingResult<T>;
  }

  /** Adds validators, which run after the constraints and share the `BindingResult`. */
  addValidators(...validators: TargetValidator<T>[]): void {
    if (!validators.every((one) => typeof one?.validate === 'function' && typeof one.supports === 'function')) {
      throw new TypeError('A validator for a binder needs supports(type) and validate(target, errors).');
    }
    this.#validators.push(...(validators as TargetValidator<unknown>[]));
  }

  /** Replaces all validators, the constraints included. One from `createValidator` checks the constraints its own way. */
  setValidator(validator: TargetValidator<T> | Validator): void {
    this.#validators = [];
    this.#checksConstraints = isValidator(validator);
    if (isValidator(validator)) this.#result.engine = engineOf(validator);
    else this.addValidators(validator);
  }

  /** Binds only these fields and what is under them. `*` stands for any text. */
  setAllowedFields(...patterns: (string | readonly string[])[]): void {
    this.#restrict().allowed = patterns.flat();
  }

  /** Never binds these fields or what is under them. `*` stands for any text. */
  setDisallowedFields(...patterns: (string | readonly string[])[]): void {
    this.#restrict().disallowed = patterns.flat();
  }

  /** Each of these fields that is absent or blank is a `required` error. `lines[*].sku` is that of every element. */
  setRequiredFields(...paths: (string | readonly string[])[]): void {
    this.#restrict().required = paths.flat();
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
      convert: convert as (sent: unknown) => unknown,
    });
  }

  /** Binds parsed JSON, a record of strings, `URLSearchParams` or `FormData`. A second call binds onto the same target. */
  bind(values: unknown): BindingResult<T> {
    return this.#bind(values, false) as BindingResult<T>;
  }

  /** Like `bind`, for a type with an async Standard Schema in it. */
  async bindAsync(values: unknown): Promise<BindingResult<T>> {
    return this.#bind(values, true) as Promise<BindingResult<T>>;
  }

  /** Runs the constraints for the groups among the hints, then each added validator with all the hints. */
  validate(...hints: unknown[]): BindingResult<T> {
    for (const waiting of this.#validations(hints.flat(), false)) {
      if (!isThenable(waiting)) continue;
      ignoreRejection(waiting);
      throw new TypeError('A validator returned a promise. Use await binder.validateAsync().');
    }
    return this.bindingResult;
  }

  async validateAsync(...hints: unknown[]): Promise<BindingResult<T>> {
    for (const waiting of this.#validations(hints.flat(), true)) await waiting;
    return this.bindingResult;
  }

  /** @internal Validates as the argument's marker says. */
  async validateAsMarked(): Promise<void> {
    for (const waiting of this.#validations(this.#plan.hints, true)) await waiting;
  }

  #restrict(): Restrictions {
    return (this.#restrictions ??= { allowed: [], disallowed: [], required: [], converters: [] });
  }

  #bind(values: unknown, isAsync: boolean): unknown {
    this.#isBound = true;
    return this.#plan.bind(sentData(values, this.#plan), this.#result, isAsync, this.#restrictions);
  }

  /** Yields what each validator returns, so that the caller can wait for it or refuse to. */
  *#validations(hints: readonly unknown[] | undefined, isAsync: boolean): Generator<unknown> {
    const result = this.bindingResult as BindingResult;
    const { target } = result;
    // The rules given directly on an argument run whatever validator is set.
    if (this.#checksConstraints) yield this.#plan.validate(result, this.#caller, isAsync, hints);
    else yield this.#plan.withoutMarker().validate(result, this.#caller, isAsync);
    if (!hints || target === undefined || target === null) return;
    for (const validator of this.#validators) {
      if (validator.supports(classOf(target))) yield validator.validate(target, result, ...hints);
      else if (Array.isArray(target)) {
        for (const [index, element] of target.entries()) {
          if (element === null || !validator.supports(classOf(element))) continue;
          result.pushNestedPath(`[${index}]`);
          yield validator.validate(element, result, ...hints);
          result.popNestedPath();
        }
      }
    }
  }
}
