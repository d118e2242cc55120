import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { classOf, isDate, isIterable, isPlainObject } from '../core/values.js';
import {
  type CheckFunction,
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
import { definitionOf, ruleTypeName } from '../model/resolved-type.js';
import { resolveType } from '../model/slot.js';
import type { TypeDefinition } from '../types/definition.js';
import { nativeTypes } from '../types/natives.js';
import type { Class, ElementAnnotation, TypeLike } from '../types/type.js';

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

/** What a validator is chosen by: the name of a built-in type, a class, or the definition of a type of your own. */
type TypeKey = string | Class | TypeDefinition;

const containerNames = /* @__PURE__ */ new Map<unknown, string>([
  [Array, 'Array'],
  [Set, 'Set'],
  [Map, 'Map'],
  [Object, 'Object'],
]);

function keyOfType(given: unknown): TypeKey {
  const name = containerNames.get(given);
  if (name) return name;
  // Any class will do here, even one that is a schema too, or has no name.
  if (typeof given === 'function' && given.prototype && !nativeTypes.has(given)) return given as Class;
  const type = resolveType(given, 'validatedBy');
  return type.kind === 'model' ? type.type : (ruleTypeName(type) ?? definitionOf(type)!);
}

/** The types that a value has, the closest first. */
function keysOfValue(value: unknown): TypeKey[] {
  const classes: TypeKey[] = [];
  for (let at = Object.getPrototypeOf(Object(value)); at; at = Object.getPrototypeOf(at)) {
    if (at.constructor?.prototype === at) classes.push(keyOfType(at.constructor));
  }
  // What another realm has made inherits from none of this one's classes.
  if (Array.isArray(value)) return ['List', ...classes, 'Array', 'Object'];
  if (isDate(value)) return [...classes, 'Date', 'Object'];
  if (isPlainObject(value)) return ['Record', 'Object'];
  return Number.isInteger(value) ? ['Int', ...classes] : [...classes, 'Object'];
}

/** A type is found by what it is. Only a key that was written as text is matched against names, in any letter case. */
function validatorFinder(validatedBy: object): (keys: readonly TypeKey[]) => Class | undefined {
  const pairs = isIterable(validatedBy) ? [...validatedBy] : Object.entries(validatedBy);
  if (!pairs.every(Array.isArray))
    throw new TypeError('validatedBy takes one class, or pairs: [[String, ForText], [Date, ForDates]].');
  const byType = new Map<TypeKey, Class>();
  const byName = new Map<string, Class>();
  for (const [type, validator] of pairs) {
    if (typeof type === 'string') byName.set(type.toLowerCase(), validator);
    else byType.set(keyOfType(type), validator);
  }
  const find = (key: TypeKey): Class | undefined =>
    byType.get(key) ?? byName.get((typeof key === 'string' ? key : key.name).toLowerCase());
  return (keys) => keys.map(find).find(Boolean);
}

function checkByClass(name: string, validatedBy: object, attributes: object, place: Place): CheckFunction {
  const find = typeof validatedBy === 'function' ? () => validatedBy as Class : validatorFinder(validatedBy);
  const noValidator = (typeName: string): Error =>
    new DeclarationError(
      `${place.where}: ${name} has no validator for a value of type ${typeName}. Add one to validatedBy.`,
    );
  const { typeName, widerTypes = [], definition } = place;
  const isSettled = typeName !== undefined && typeName !== 'Object' && typeName !== 'OneOf';
  const ownType = typeName === undefined && definition ? [definition] : [];
  const settled = find(isSettled ? [typeName, ...widerTypes, 'Object'] : ownType);
  if (isSettled && !settled) throw noValidator(typeName);
  const use = {};
  return (value, context, instances) => {
    const type = (settled ?? find(keysOfValue(value))) as ValidatorClass<unknown, object> | undefined;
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
