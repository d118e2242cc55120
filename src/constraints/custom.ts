import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { classOf, isPlainObject } from '../core/values.js';
import {
  type Check as CheckFunction,
  type Constraint,
  type ConstraintContext,
  type ConstraintFactory,
  type ConstraintOptions,
  type ConstraintValidator,
  type JsonSchema,
  type Place,
  constraintFactory,
  constraintOf,
} from '../declarations/constraint.js';
import { resolveType } from '../model/resolve-type.js';
import { ruleTypeName } from '../model/resolved-type.js';
import type { ElementAnnotation } from '../types/element-annotation.js';
import type { Class, TypeLike } from '../types/type.js';

type ValidatorClass<T, A> = Class<ConstraintValidator<T, A>>;

/** What `defineConstraint` takes. It needs `validate`, `validatedBy` or `composedOf`. */
export interface ConstraintDefinition<T, A, Main = never> {
  /** The code of its violations. */
  readonly name: string;
  /** The default template. Without one, the bundles are asked for `name`. */
  readonly message?: string;
  /** The attribute that may be given first, on its own. */
  readonly main?: Main;
  /** Values for the attributes that a use leaves out. */
  readonly defaults?: Partial<A>;
  /** Must be set if the check returns a promise. */
  readonly async?: boolean;
  /** Whether the check also gets `null` and `undefined`, which otherwise pass. */
  readonly checksNull?: boolean;
  /** The value is valid if this returns true and adds no violation. */
  validate?(value: T, attributes: A, context: ConstraintContext): boolean | Promise<boolean>;
  /** One class, or one for each type of value: `[[String, ForText], [Date, ForDates]]` or `{ String: ForText }`. */
  readonly validatedBy?:
    | ValidatorClass<T, A>
    | Iterable<readonly [TypeLike | ArrayConstructor, ValidatorClass<never, A>]>
    | Readonly<Record<string, ValidatorClass<never, A>>>;
  /** Other rules that must hold too. They take this one's groups and payload. */
  composedOf?(attributes: A): readonly ElementAnnotation<T>[];
  /** Reports this constraint once, in place of the violations of its parts. */
  readonly reportAsSingleViolation?: boolean;
  /** The keywords that say the same in JSON Schema. Without them, the message goes into the description. */
  jsonSchema?(attributes: A): JsonSchema;
}

const definitionKeys = [
  'name',
  'message',
  'main',
  'defaults',
  'async',
  'checksNull',
  'validate',
  'validatedBy',
  'composedOf',
  'reportAsSingleViolation',
  'jsonSchema',
];

function ownTypeNames(value: unknown): string[] {
  if (Number.isInteger(value)) return ['Int'];
  if (Array.isArray(value)) return ['List'];
  return isPlainObject(value) ? ['Record'] : [];
}

function namesOfValue(value: unknown): string[] {
  const names = ownTypeNames(value);
  for (let at = Object.getPrototypeOf(Object(value)); at; at = Object.getPrototypeOf(at))
    names.push(at.constructor.name);
  return names;
}

function nameOf(type: unknown): string {
  if (typeof type === 'string') return type;
  return typeof type === 'function' ? type.name : ruleTypeName(resolveType(type, 'validatedBy'))!;
}

function validatorsByType(validatedBy: object): Map<string, Class> {
  const pairs =
    Symbol.iterator in validatedBy ? [...(validatedBy as Iterable<[unknown, Class]>)] : Object.entries(validatedBy);
  if (!pairs.every(Array.isArray))
    throw new TypeError('validatedBy takes one class, or pairs: [[String, ForText], [Date, ForDates]].');
  return new Map(pairs.map(([type, validator]) => [nameOf(type).toLowerCase(), validator]));
}

function checkByClass(name: string, validatedBy: object, attributes: object, place: Place): CheckFunction {
  const byType =
    typeof validatedBy === 'function' ? new Map([['object', validatedBy as Class]]) : validatorsByType(validatedBy);
  const find = (names: readonly string[]): Class | undefined =>
    names.map((one) => byType.get(one.toLowerCase())).find(Boolean);
  const noValidator = (typeName: string): Error =>
    new DeclarationError(
      `${place.where}: ${name} has no validator for a value of type ${typeName}. Add one to validatedBy.`,
    );
  const { typeName, widerTypes = [] } = place;
  const isSettled = typeName !== undefined && typeName !== 'Object' && typeName !== 'OneOf';
  const settled = isSettled ? find([typeName, ...widerTypes, 'Object']) : undefined;
  if (isSettled && !settled) throw noValidator(typeName);
  const use = {};
  return (value, context, instances) => {
    const type = (settled ?? find(namesOfValue(value))) as ValidatorClass<unknown, object> | undefined;
    if (!type) throw noValidator(classOf(Object(value)).name);
    return instances.get(use, type, (validator) => validator.initialize?.(attributes)).isValid(value, context);
  };
}

/** Makes a constraint of your own, for values of type `T` and with attributes `A`. */
export function defineConstraint<T = unknown, A extends object = object, Main extends keyof A & string = never>(
  definition: ConstraintDefinition<T, A, Main>,
): ConstraintFactory<T, A, Main | ('value' extends keyof A ? ([Main] extends [never] ? 'value' : never) : never)> {
  const { name, message, validate, validatedBy, composedOf, jsonSchema } = definition;
  if (typeof name !== 'string' || name === '') throw new DeclarationError('defineConstraint needs a name.');
  refuseUnknownOptions(`The constraint ${name}`, definition, definitionKeys);
  if ((validate && validatedBy) || !(validate || validatedBy || composedOf)) {
    throw new DeclarationError(`The constraint ${name} needs either validate or validatedBy, or else composedOf.`);
  }
  return constraintFactory<T, A, Main>({
    name,
    main: definition.main ?? ('value' as Main),
    presets: definition.defaults,
    checksNull: definition.checksNull,
    isAsync: () => definition.async === true,
    message: () => message ?? `{${name}}`,
    check: validate
      ? (attributes) => (value, context) => validate(value as T, attributes, context)
      : validatedBy && ((attributes, place) => checkByClass(name, validatedBy, attributes, place)),
    parts: composedOf,
    quorum: composedOf && definition.reportAsSingleViolation ? 'all' : undefined,
    jsonSchema,
  }) as never;
}

/** The options of `Check`. */
export interface CheckOptions extends ConstraintOptions {
  /** Must be set if the function returns a promise. */
  readonly async?: boolean;
  /** The code of its violations, in place of `Check`. */
  readonly code?: string;
  /** On a class: the field to report on. */
  readonly path?: string;
}

/** A rule for one place: the value is valid if `isValid` returns true. `null` and `undefined` pass. */
export function Check<T>(
  isValid: (value: T, context: ConstraintContext) => boolean | Promise<boolean>,
  options: CheckOptions = {},
): Constraint<T> {
  const { async = false, code = 'Check', path, ...rest } = options;
  const check = (): CheckFunction => {
    if (typeof isValid !== 'function') throw new TypeError('the first argument must be a function.');
    return (value, context) => isValid(value as T, context);
  };
  const message = (): string => '{Check}';
  return constraintOf({ name: code, defaults: {}, isAsync: () => async, message, check, reportsAt: () => path }, rest);
}
