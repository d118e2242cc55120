import {
  type Assignment,
  NOT_TRANSFORMED,
  UNSET,
  UNTOUCHED,
  convertField,
  heldObject,
  keepsAbsent,
  suppressField,
} from '../../binding/converters/assignment.js';
import { whenFinished } from '../../binding/lookups.js';
import { hasNoObjects, stepsInto } from '../../binding/sent-values.js';
import { checkDepth } from '../../core/limits.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { hasMembers, isBlank, isPlainObject } from '../../core/values.js';
import { classesIn, leafType } from '../../model/resolved-type.js';

/** What a transform is given: the value as it was sent, or one that has the field's type already. */
type Stage = 'sent' | 'converted';

/** An instance, a `Set` or a `Map` that a transform made is its finished work. A file may be the client's. */
function isFinished(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0 && value.every(isFinished);
  return Object(value) === value && !isPlainObject(value) && !(value instanceof Date || value instanceof Blob);
}

/** What a transform gets as `obj`: the object as it was sent, but for the keys that may not be set. */
function sourceForTransform({ plan: { owner, ownerType, value }, source }: Assignment): object {
  if (value.scope.isSuppressed) return {};
  if (!owner.restrictsFields) return source;
  const stepInto = stepsInto(ownerType, source);
  const kept = Object.entries(source).filter(([key]) => !owner.after(stepInto(key)).isSuppressed);
  return kept.length === Object.keys(source).length ? source : Object.fromEntries(kept);
}

/** Under the bridge, an object that a transform makes after `@Type` is left for class-validator's rules to judge. */
function needsConversion({ plan: { field } }: Assignment, output: unknown, stage: Stage): boolean {
  if (stage === 'converted' || isFinished(output)) return false;
  return field.transformsFirst || !field.foreign || field.isDeclared || hasNoObjects(output);
}

/** Restricts whatever a transform has made, and converts it if that is still to be done. */
function acceptOutput(assignment: Assignment, output: unknown, sent: unknown, stage: Stage): unknown {
  const { plan, context, depth } = assignment;
  const { type } = plan.field;
  const { scope } = plan.value;
  const isRaw = needsConversion(assignment, output, stage);
  const isJudgedWhole = isRaw || !hasMembers(output) || isPlainObject(output);
  if (isJudgedWhole && scope.suppressesAll(type, output, context.input)) return suppressField(assignment, sent);
  // A transform that parses text can make data of any depth.
  if (stage === 'sent' && !isRaw && !isFinished(output)) checkDepth(output, depth, context.limits);
  const stored = heldObject(assignment);
  const value = isRaw ? convertField(assignment, output) : scope.withoutSuppressed(output, type, context, stored);
  plan.applyWhitelist?.({ value, depth, stored }, context);
  return value;
}

/** What a transform makes for a field that may not be set has nothing of the request in it, and is its default. */
function acceptDefault(assignment: Assignment, output: unknown, stage: Stage): unknown {
  const { plan, context, depth } = assignment;
  if (output === undefined) return UNTOUCHED;
  if (output === null || plan.choose || !needsConversion(assignment, output, stage)) return output;
  // The tests that run while binding do not see this value.
  context.needsValidation = true;
  return plan.unrestricted().converter()(output, context, depth);
}

function transform(assignment: Assignment, input: unknown, sent: unknown, stage: Stage): unknown {
  const { plan, context } = assignment;
  const { field } = plan;
  let output: unknown;
  try {
    output = field.transform!(context.setup?.draft?.detached(input) ?? input, sourceForTransform(assignment));
  } catch {
    return input === undefined ? undefined : context.reject(sent, NOT_TRANSFORMED);
  }
  if (isThenable(output)) {
    ignoreRejection(output);
    throw new TypeError(
      `${field.where}: @Transform returned a promise. For a lookup, use defineType with async: true.`,
    );
  }
  if (plan.value.scope.isSuppressed) return acceptDefault(assignment, output, stage);
  if (output !== undefined) return acceptOutput(assignment, output, sent, stage);
  // class-validator's rules expect to see that there is no value, and not the default.
  return field.foreign && input !== undefined ? UNSET : undefined;
}

/** As in class-transformer, a `@Type` that names a class leaves text and numbers to the transform, which may parse them. */
function skipsType({ plan: { field, value } }: Assignment, sent: unknown): boolean {
  if (sent === null || classesIn(field.type).length === 0 || !hasNoObjects(sent) || isBlank(sent)) return false;
  return value.scope.converterFor(leafType(field.type!)) === undefined;
}

/** The value of a field that has a `@Transform`, which comes after `@Type` and before any other conversion. */
export function transformedValue(assignment: Assignment, sent: unknown): unknown {
  const { plan, context, depth } = assignment;
  const { field } = plan;
  if (sent === undefined || plan.value.scope.isSuppressed) {
    suppressField(assignment, sent);
    // As in class-transformer, an exposed field's transform also runs when its key is absent.
    if (!field.transformsAbsent || keepsAbsent(assignment)) return UNTOUCHED;
    return transform(assignment, undefined, undefined, field.transformsFirst ? 'sent' : 'converted');
  }
  if (field.transformsFirst || skipsType(assignment, sent)) {
    checkDepth(sent, depth, context.limits);
    return transform(assignment, sent, sent, 'sent');
  }
  const start = context.unbound.length;
  const converted = convertField(assignment, sent);
  if (converted === undefined)
    return context.hasRejected(start) ? undefined : transform(assignment, undefined, sent, 'converted');
  return whenFinished(converted, context, (value) =>
    value === undefined ? undefined : transform(assignment, value, sent, 'converted'),
  );
}
