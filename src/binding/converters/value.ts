import { DeclarationError } from '../../core/declaration-error.js';
import { checkDepth } from '../../core/limits.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { isBlank } from '../../core/values.js';
import type { FieldOptions } from '../../declarations/field.js';
import { type ValueType, isBuiltInType } from '../../model/resolved-type.js';
import { BindingFailure, ROUNDED, notA } from '../../types/binding-failure.js';
import { type TypeDefinition, configured } from '../../types/definition.js';
import type { BindingContext, Convert } from '../binding-context.js';
import type { Input } from '../input.js';
import { type AsyncConverter, lookUp, whenFinished } from '../lookups.js';
import type { Scope } from '../restrictions/scope.js';
import { hasOverflowed, withExactNumbers, wrongTypeFor } from './json.js';
import type { EarlyChecks, ValuePlan } from './plans.js';
import { convertBySchema, storedAsInput } from './schema-value.js';

const accepted = (outcome: unknown, sent: unknown, context: BindingContext): unknown =>
  outcome instanceof BindingFailure ? context.reject(sent, outcome) : outcome;

/** Calls the user's own synchronous conversion, which throws to refuse a value. */
export function callConverter(
  convert: () => unknown,
  sent: unknown,
  expected: string,
  context: BindingContext,
): unknown {
  let value: unknown;
  try {
    value = convert();
  } catch {
    return context.reject(sent, notA(expected));
  }
  if (!isThenable(value)) return accepted(value, sent, context);
  ignoreRejection(value);
  throw new TypeError(
    `The converter for ${expected} returned a promise. For a lookup, use defineType with async: true.`,
  );
}

function refuseToWait(what: string, context: BindingContext): void {
  if (context.mode === 'sync')
    throw new DeclarationError(`The type has ${what}. Use the binder's async, or bindAsync.`);
}

/** The converter of a lookup. It gets only text, since it may hand its key to a database query. */
function lookupConverter(definition: TypeDefinition): Convert {
  const failure = notA(definition.name);
  const converter: AsyncConverter = {
    keyedBy: definition,
    start: (sent, context) => definition.convert(String(sent), context),
    finish: (outcome, sent, context) => (outcome === undefined ? context.reject(sent, failure) : outcome),
    refuses: (outcome) => outcome === undefined,
  };
  return (sent, context) => {
    refuseToWait(`an async converter, ${definition.name}`, context);
    const isKey = typeof sent === 'string' || typeof sent === 'bigint' || Number.isSafeInteger(sent);
    return isKey ? lookUp(converter, sent, context) : context.mismatch(sent, failure);
  };
}

/** What a schema that waits its turn needs to know of its place. */
interface SchemaCall {
  readonly sent: unknown;
  readonly stored: object | undefined;
  readonly input: Input;
}

/** The converter of a schema. Only a call shows that a schema is async, and its later calls are then queued. */
function schemaConverter(definition: TypeDefinition): Convert {
  const converter: AsyncConverter = {
    start: ({ sent, stored, input }: SchemaCall, context) =>
      context.within(input, () => convertBySchema(definition, sent, context, stored)),
    finish: (outcome, { sent }: SchemaCall, context) => accepted(outcome, sent, context),
    refuses: (outcome) => outcome instanceof BindingFailure,
  };
  return (sent, context, _depth, stored) => {
    const { input } = context;
    if (context.lookups?.converters.has(converter)) return lookUp(converter, { sent, stored, input }, context);
    const outcome = convertBySchema(definition, sent, context, stored);
    if (!(outcome instanceof Promise)) return accepted(outcome, sent, context);
    ignoreRejection(outcome);
    refuseToWait('an async schema', context);
    return lookUp(converter, { sent, stored, input }, context, outcome);
  };
}

/** The converter of a built-in type, whose `convert` returns a failure and does not throw. */
const directConverter =
  ({ isValue, convert }: TypeDefinition): Convert =>
  (sent, context) => {
    if (isValue?.(sent)) return sent;
    const value = convert(sent, context);
    return value instanceof BindingFailure ? context.mismatch(sent, value) : value;
  };

function ownConverter(definition: TypeDefinition): Convert {
  if (definition.reportsItself) return schemaConverter(definition);
  if (definition.async) return lookupConverter(definition);
  if (definition.takesAnyShape) return directConverter(definition);
  return (sent, context) => callConverter(() => definition.convert(sent, context), sent, definition.name, context);
}

/** A converter that is also told what was sent, where a form's text has been shaped since. */
type ShapedConvert = (...args: [...Parameters<Convert>, unshaped?: unknown]) => unknown;

/**
 * A type that may take an object gets it without what is suppressed, and a schema gets the stored values there instead.
 * A schema may also make an object of text.
 */
function restricted(convert: Convert, type: ValueType, scope: Scope): ShapedConvert {
  const { reportsItself } = type.definition;
  const wrappable = reportsItself ? scope.orFirstElement : scope;
  return (sent, context, depth, existing, unshaped = sent) => {
    const allowed = (Array.isArray(sent) ? scope : wrappable).withoutSuppressed(sent, type, context);
    const draft = reportsItself ? context.setup?.draft : undefined;
    const input = draft ? draft.withKept(allowed, unshaped, (held) => storedAsInput(type.definition, held)) : allowed;
    const value = convert(input, context, depth, existing);
    if (!reportsItself || typeof sent === 'object') return value;
    return whenFinished(value, context, (made) => scope.withoutSuppressed(made, type, context));
  };
}

function openConverter(definition: TypeDefinition, type: ValueType, scope: Scope): Convert {
  const convert: ShapedConvert = scope.restrictsFields
    ? restricted(ownConverter(definition), type, scope)
    : ownConverter(definition);
  const failure = notA(definition.name);
  return (sent, context, depth, existing) => {
    const isNoValue = !definition.takesAnyShape && (isBlank(sent) || context.isRepeatedKey(sent));
    if (isNoValue) return context.mismatch(sent, failure);
    checkDepth(sent, depth, context.limits);
    if (!definition.takesAnyShape) return convert(context.input.withExactDigits(sent), context, depth);
    if (hasOverflowed(sent, definition, context)) return context.reject(sent, ROUNDED);
    if (!definition.textShape || !context.input.isForm) return convert(sent, context, depth, existing);
    const shaped = definition.textShape().read(sent);
    checkDepth(shaped, depth, context.limits);
    return convert(shaped, context, depth, existing, sent);
  };
}

type Absent = { readonly value: unknown } | undefined;

function absenceConverter({ whenAbsent }: TypeDefinition): ValuePlan['whenAbsent'] {
  if (!whenAbsent) return undefined;
  const converter: AsyncConverter = {
    start: whenAbsent,
    finish: (outcome) => (outcome as Absent)?.value,
    refuses: () => false,
  };
  return (context, nothing, otherwise) => {
    const outcome = context.lookups?.converters.has(converter) ? undefined : whenAbsent(nothing);
    if (outcome instanceof Promise) ignoreRejection(outcome);
    else if (!context.lookups?.converters.has(converter)) return outcome ? outcome.value : otherwise();
    if (context.mode === 'sync') return otherwise();
    // Yup's schemas are all async, and accept `undefined` unless they are told not to. Only a value counts as a default.
    return whenFinished(lookUp(converter, nothing, context, outcome as Promise<Absent>), context, (value) =>
      value === undefined ? otherwise() : value,
    );
  };
}

/** Plans a value that its type's definition converts as a whole. */
export function planDefinedValue(
  type: ValueType,
  options: FieldOptions,
  scope: Scope,
  checks: EarlyChecks | undefined,
): ValuePlan {
  const definition = configured(type.definition, options);
  const isDirect = isBuiltInType(type);
  const convert = isDirect ? directConverter(definition) : openConverter(definition, type, scope);
  const { convertLiteral } = definition;
  return {
    type,
    scope,
    checks,
    converter: () => convert,
    direct: isDirect ? definition : undefined,
    wrongType: wrongTypeFor(definition),
    convertLiteral:
      convertLiteral && ((literal, context) => accepted(convertLiteral(literal, context), literal, context)),
    whenAbsent: absenceConverter(definition),
    ...(!isDirect && !definition.takesAnyShape && withExactNumbers(convert)),
  };
}
