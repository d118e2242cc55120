import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import type { Mode } from '../core/promises.js';
import { classOf } from '../core/values.js';
import { Default, type Group, groupList } from '../declarations/groups.js';
import { silenceUnchecked } from '../declarations/unchecked-methods.js';
import { Catalog, type Messages } from '../messages/catalog.js';
import { zoneOffset } from '../types/time/time-zones.js';
import type { Class } from '../types/type.js';
import { parametersWalker, returnValueWalker } from './call-walkers.js';
import { type BeanDescriptor, describeClass } from './describe.js';
import { instancesFrom } from './instances.js';
import { orderOf } from './order.js';
import type { Walk } from './plan.js';
import { type Signature, signatureGroups, signatureOf } from './signature.js';
import { validateField } from './single-field.js';
import { type Engine, ValidationContext, type Violation, whenSettled } from './validation-context.js';
import { type ConstraintViolation, violationsOf } from './violation.js';
import { cascade } from './walkers.js';

/** What `createValidator` takes. */
export interface ValidatorOptions {
  /** Stops at the first violation. */
  readonly failFast?: boolean;
  /** What `Past`, `Future` and `context.now` take as the present. */
  readonly clock?: () => Date;
  /** The zone whose today a `LocalDate` is compared with; UTC by default. */
  readonly timeZone?: string;
  /** Your own templates, by locale and key. */
  readonly messages?: Messages;
  /** The locale for a caller who asks for none that there are messages for; `en` by default. */
  readonly defaultLocale?: string;
  /** Builds a `validatedBy` class, for example from a container. By default it is `new`, with no arguments. */
  resolve?(type: new (...args: never[]) => object): unknown;
}

/** What one validation takes. */
export interface ValidateOptions {
  /** `Default` if there are none. */
  readonly groups?: readonly Group[];
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string;
  /** Handed to your own rules as `context.request`. */
  readonly request?: unknown;
}

/** What `validator.message` takes. */
export interface MessageOptions {
  readonly args?: readonly unknown[] | Readonly<Record<string, unknown>>;
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string | undefined;
}

/** Checks objects against the rules that their classes declare. */
export interface Validator {
  /** Throws if it reaches an async rule. */
  validate(bean: object, options?: ValidateOptions): ConstraintViolation[];
  validateAsync(bean: object, options?: ValidateOptions): Promise<ConstraintViolation[]>;
  /** Checks one field, such as `address.city`, without cascading. */
  validateProperty(bean: object, path: string, options?: ValidateOptions): ConstraintViolation[];
  /** Checks a value as if it were in a field. */
  validateValue(type: Class, path: string, value: unknown, options?: ValidateOptions): ConstraintViolation[];
  /** Checks the arguments for a method of `target`. For a static method or `'constructor'`, `target` is the class. */
  validateParameters(
    target: object,
    method: string,
    args: readonly unknown[],
    options?: ValidateOptions,
  ): ConstraintViolation[];
  validateReturnValue(target: object, method: string, value: unknown, options?: ValidateOptions): ConstraintViolation[];
  /** The text for any key of the bundles, or the key itself if none has it. `args` fill `{0}`, `{1}`, or by name. */
  message(code: string, options?: MessageOptions): string;
  /** What a class declares, as plain data. */
  describe(type: Class): BeanDescriptor;
}

function requestedGroups(options: ValidateOptions, otherwise: readonly Group[] = [Default]): readonly Group[] {
  if (Array.isArray(options) || 'parents' in options) throw new TypeError('Give the groups as { groups: [Create] }.');
  refuseUnknownOptions('A validation', options, ['groups', 'locale', 'request']);
  const groups = groupList('groups', options.groups ?? []);
  return groups.length > 0 ? groups : otherwise;
}

function requireObject(bean: unknown): void {
  if (typeof bean === 'object' && bean !== null && !(bean instanceof Promise)) return;
  if (bean instanceof Promise) throw new TypeError('Only an object can be validated, not a promise.');
  throw new TypeError(
    `Only an object can be validated, not ${bean === null ? 'null' : `a value of type ${typeof bean}`}.`,
  );
}

function methodOf(target: object, method: string): [Signature, Class] {
  const isStatic = typeof target === 'function';
  const type = isStatic ? (target as Class) : classOf(target);
  if (typeof (target as Record<string, unknown>)[method] !== 'function') {
    throw new DeclarationError(`${type.name} has no method ${method}.`);
  }
  return [signatureOf(type, method, isStatic ? 'static' : 'instance'), type];
}

function walkBean(engine: Engine, bean: object, call: ValidateOptions, mode: Mode): ValidationContext {
  requireObject(bean);
  const hints = requestedGroups(call);
  const context = new ValidationContext(engine, { hints }, call, mode);
  cascade(undefined, orderOf(hints)).walk(bean, context);
  return context;
}

/** Validates at once, unless there are async rules to wait for. */
export function validateAllowingAsync(
  validator: Validator | undefined,
  bean: object,
  call: ValidateOptions,
): ConstraintViolation[] | Promise<ConstraintViolation[]> {
  const context = walkBean(engineOf(validator), bean, call, 'async');
  const finish = (violations: readonly Violation[]): ConstraintViolation[] =>
    violationsOf(violations, context, bean, classOf(bean));
  return whenSettled(context, finish);
}

function createEngine(options: ValidatorOptions): Engine {
  const { failFast = false, clock = () => new Date(), timeZone = 'UTC', resolve = (type) => new type() } = options;
  zoneOffset(0, timeZone);
  const catalog = new Catalog(options.messages, options.defaultLocale);
  return { catalog, clock, timeZone, failFast, instances: instancesFrom(resolve) };
}

const engines = new WeakMap<Validator, Engine>();

/** Makes a validator. Plans are shared between validators, so making one is cheap. */
export function createValidator(options: ValidatorOptions = {}): Validator {
  refuseUnknownOptions('createValidator', options, [
    'failFast',
    'clock',
    'timeZone',
    'messages',
    'defaultLocale',
    'resolve',
  ]);
  return validatorOn(createEngine(options));
}

function validatorOn(engine: Engine): Validator {
  const contextFor = (call: ValidateOptions): ValidationContext =>
    new ValidationContext(engine, { hints: requestedGroups(call) }, call, 'sync');

  function walkCall(
    target: object,
    method: string,
    value: unknown,
    call: ValidateOptions,
    walker: typeof returnValueWalker,
  ): ConstraintViolation[] {
    const [signature, type] = methodOf(target, method);
    const hints = requestedGroups(call, signatureGroups(signature, type));
    const context = new ValidationContext(engine, { hints }, call, 'sync');
    const walk: Walk | undefined = walker(signature, orderOf(hints));
    silenceUnchecked(type, method);
    walk?.(value, context, undefined, target);
    return violationsOf(context.violations as Violation[], context, target, type, true);
  }

  const validator: Validator = {
    validate(bean, call = {}) {
      const context = walkBean(engine, bean, call, 'sync');
      return violationsOf(context.violations as Violation[], context, bean, classOf(bean));
    },
    validateAsync: async (bean, call = {}) => validateAllowingAsync(validator, bean, call),
    validateProperty(bean, path, call = {}) {
      requireObject(bean);
      return validateField(contextFor(call), classOf(bean), bean, path);
    },
    validateValue: (type, path, value, call = {}) => validateField(contextFor(call), type, undefined, path, value),
    validateParameters: (target, method, args, call = {}) => walkCall(target, method, args, call, parametersWalker),
    validateReturnValue: (target, method, value, call = {}) => walkCall(target, method, value, call, returnValueWalker),
    message(code, call = {}) {
      refuseUnknownOptions('message', call, ['args', 'locale']);
      return engine.catalog.messagesFor(call.locale).format(code, call.args ?? []);
    },
    describe: describeClass,
  };
  engines.set(validator, engine);
  return validator;
}

let shared: Validator | undefined;
let defaultEngine: Engine | undefined;

/** Replaces the validator for everything that was not given its own, routes that are already mounted included. */
export function setDefaultValidator(validator: Validator): void {
  if (!validator) throw new TypeError('setDefaultValidator takes a validator from createValidator().');
  defaultEngine = engineOf(validator);
  shared = validator;
}

/** The validator of routes, methods and post-processors that were not given their own. */
export function defaultValidator(): Validator {
  return (shared ??= validatorOn(engineOf(undefined)));
}

/** Whether a value came from `createValidator`. */
export const isValidator = (value: unknown): value is Validator => engines.has(value as Validator);

/** The engine of a validator, or of the default one as it is now. A bundle that only binds needs no `Validator`. */
export function engineOf(validator: Validator | undefined): Engine {
  const engine = validator === undefined ? (defaultEngine ??= createEngine({})) : engines.get(validator);
  if (!engine) throw new TypeError('The validator must be one from createValidator().');
  return engine;
}
