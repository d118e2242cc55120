import { checkDepth } from '../../core/limits.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { isBlank, isPlainObject, readProperty } from '../../core/values.js';
import { type ModelField, sentNames } from '../../model/model.js';
import { classesIn, isTextType } from '../../model/resolved-type.js';
import { typeMismatch } from '../../types/binding-failure.js';
import { isEmptyUpload } from '../../types/file.js';
import type { BindingContext } from '../binding-context.js';
import { Deferred, defer, whenFinished } from '../lookups.js';
import { isMissing, isRequired } from '../restrictions/required.js';
import { isHeldBack } from '../restrictions/suppression.js';
import { withoutSuppressed } from '../restrictions/untyped.js';
import { type Members, hasMembers, isEqualData, sentName, stepsInto } from '../sent-values.js';
import { type FieldPlan, convertMember } from './plans.js';

const NOT_TRANSFORMED = typeMismatch('transform');
const SEVERAL_VALUES = typeMismatch('single');

/** Leaves a field as it is, even where a blank would clear it. */
const UNTOUCHED = Symbol('untouched');

/** The place of one field in one binding. */
interface Assignment {
  readonly plan: FieldPlan;
  readonly source: Members;
  readonly bean: Members;
  readonly context: BindingContext;
  readonly depth: number;
  readonly isExisting: boolean;
}

/** An instance, a `Set` or a `Map` that a transform made is its finished work. A file may be the client's. */
function isFinished(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0 && value.every(isFinished);
  return Object(value) === value && !isPlainObject(value) && !(value instanceof Date || value instanceof Blob);
}

/** The object in the field of an existing bean, which keeps what was not sent. */
function heldObject({ plan: { field }, bean, context, isExisting }: Assignment): object | undefined {
  if (!isExisting || field.mayBeList || field.type?.kind === 'container') return undefined;
  const held = readProperty(bean, field.property);
  const classes = classesIn(field.type);
  const fits =
    classes.some((type) => held instanceof type) || (classes.length > 0 && context.setup?.isStored && hasMembers(held));
  return fits ? (held as object) : undefined;
}

/** A form cannot leave out a text box, so there a blank is no value for `Optional` text either. */
export const isClearedByBlank = (field: ModelField): boolean =>
  field.clearsToUndefined === true && isTextType(field.type);

function convert(assignment: Assignment, value: unknown): unknown {
  const { plan, source, bean, context, depth } = assignment;
  if (value === undefined || value === null) return value;
  if (isClearedByBlank(plan.field) && context.input.isForm && isBlank(value)) return undefined;
  const valuePlan = plan.choose?.(source, bean) ?? plan.value;
  return convertMember(valuePlan, value, source, sentName(source, plan.field), context, depth, heldObject(assignment));
}

function suppress({ plan, context }: Assignment, sent: unknown): typeof UNTOUCHED {
  if (sent !== undefined) context.suppress(sent, plan.field.type);
  return UNTOUCHED;
}

/** What a transform gets as `obj`: the object as it was sent, but for the keys that may not be set. */
function sourceForTransform({ plan: { owner, ownerType, value }, source }: Assignment): object {
  if (value.scope.isSuppressed) return {};
  if (!owner.restrictsFields) return source;
  const stepInto = stepsInto(ownerType, source);
  const kept = Object.entries(source).filter(([key]) => !owner.after(stepInto(key)).isSuppressed);
  return kept.length === Object.keys(source).length ? source : Object.fromEntries(kept);
}

/** Runs the field's `@Transform` on `input`, and restricts whatever it makes. */
function transform(assignment: Assignment, input: unknown, sent: unknown): unknown {
  const { plan, context } = assignment;
  const { field } = plan;
  const { scope } = plan.value;
  let output: unknown;
  try {
    output = field.transformer!.transform!(input, sourceForTransform(assignment));
  } catch {
    return input === undefined ? undefined : context.reject(sent, NOT_TRANSFORMED);
  }
  if (isThenable(output)) {
    ignoreRejection(output);
    throw new TypeError(
      `${field.where}: @Transform returned a promise. For a lookup, use defineType with async: true.`,
    );
  }
  // With nothing of the request in it, this is the field's default.
  if (scope.isSuppressed) return output === undefined ? UNTOUCHED : output;
  const isRaw = field.transformsFirst && !isFinished(output);
  const isJudgedWhole = isRaw || !hasMembers(output) || isPlainObject(output);
  if (isJudgedWhole && output !== undefined && isHeldBack(scope, field.type, output, context.input))
    return suppress(assignment, sent);
  if (isRaw) return convert(assignment, output);
  return withoutSuppressed(output, field.type, scope, context, heldObject(assignment));
}

function transformedValue(assignment: Assignment, sent: unknown): unknown {
  const { plan, context, depth, isExisting } = assignment;
  const { field } = plan;
  // As in class-transformer, an exposed field's transform also runs when its key is absent.
  const runsWhenAbsent =
    field.transformer!.isExposed && !context.settings.partial && !(isExisting && context.setup?.isStored);
  if (sent === undefined || plan.value.scope.isSuppressed) {
    suppress(assignment, sent);
    return runsWhenAbsent ? transform(assignment, undefined, undefined) : UNTOUCHED;
  }
  checkDepth(sent, depth, context.limits);
  if (field.transformsFirst) return transform(assignment, sent, sent);
  const start = context.unbound.length;
  const converted = convert(assignment, sent);
  if (converted === undefined) return context.hasRejected(start) ? undefined : transform(assignment, undefined, sent);
  return whenFinished(converted, context, (value) =>
    value === undefined ? undefined : transform(assignment, value, sent),
  );
}

/** The different values that were sent under a field's name and its aliases, if there are several. */
function conflictIn(source: Members, field: ModelField): unknown[] | undefined {
  if (!field.options.aliases) return undefined;
  const values = sentNames(field)
    .map((name) => readProperty(source, name))
    .filter((value) => value !== undefined);
  return values.some((value) => !isEqualData(value, values[0], Infinity)) ? values : undefined;
}

function fieldValue(assignment: Assignment, sent: unknown): unknown {
  const { plan, source, bean, context, isExisting } = assignment;
  const { field, value } = plan;
  if (isRequired(value.scope) && isMissing(sent)) return UNTOUCHED;
  const conflict = conflictIn(source, field);
  if (conflict && !value.scope.isSuppressed) return context.reject(conflict, SEVERAL_VALUES);
  if (sent === undefined && value.whenAbsent && !field.isAccessor && readProperty(bean, field.property) === undefined) {
    if (!context.settings.partial && !(isExisting && context.setup?.isStored))
      return value.whenAbsent(context, undefined, () => undefined);
  }
  if (field.transformer?.transform) return transformedValue(assignment, sent);
  if (sent === undefined || isHeldBack(value.scope, field.type, sent, context.input)) return suppress(assignment, sent);
  return convert(assignment, sent);
}

/** Sets a property of a bean. As in Spring, a setter that throws refuses the value. */
function assign({ plan: { field }, bean, context, isExisting }: Assignment, value: unknown, sent: unknown): void {
  if (isExisting) context.setup?.changes?.record(bean, field.property, value);
  try {
    bean[field.property] = value;
  } catch (error) {
    if (!field.isAccessor) throw error;
    context.reject(sent, NOT_TRANSFORMED);
  }
}

/** The value to assign where there is none, or `UNTOUCHED`. A blank leaves a default, but clears a stored value. */
function clearedValue(
  { plan: { field }, bean, context, isExisting }: Assignment,
  value: null | undefined,
  sent: unknown,
): unknown {
  const cleared = field.clearsToUndefined ? undefined : null;
  // A form has no null: it stands for a marker, which says that the field was left empty.
  if (value === null) return context.input.isForm && sent === null ? cleared : null;
  if (sent === undefined || isEmptyUpload(sent)) return UNTOUCHED;
  if (field.clearsToUndefined || context.settings.partial || (isExisting && context.setup?.isStored)) return cleared;
  const isNullable = field.mayBeNull && !field.mayBeAbsent;
  return isNullable && readProperty(bean, field.property) === undefined ? null : UNTOUCHED;
}

function store(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const { plan, context } = assignment;
  let stored = value;
  if (value instanceof Deferred) {
    stored = defer(() => store(assignment, sent, ...finishing(value, context)));
  } else if (value !== UNTOUCHED && !(value === undefined && context.hasRejected(start))) {
    stored = value ?? clearedValue(assignment, value as null | undefined, sent);
    if (stored !== UNTOUCHED && !(stored === undefined && context.isFull)) assign(assignment, stored, sent);
  }
  context.prependStep(start, plan.field);
  return stored;
}

function finishing(deferred: Deferred, context: BindingContext): [value: unknown, start: number] {
  const start = context.unbound.length;
  return [deferred.finish(context), start];
}

/** Binds one field of any kind. Gives what it stored, or a `Deferred` that will store it. */
export function bindField(
  plan: FieldPlan,
  source: Members,
  bean: Members,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  const assignment = { plan, source, bean, context, depth, isExisting: existing !== undefined };
  const named = readProperty(source, sentName(source, plan.field));
  const sent = plan.choice !== undefined && typeof named !== 'number' ? plan.choice : named;
  const start = context.unbound.length;
  return store(assignment, sent, fieldValue(assignment, sent), start);
}

/** For generated code, which has converted a value and cannot simply assign it. `start` is from before that. */
export const storeField = (
  plan: FieldPlan,
  source: Members,
  bean: Members,
  context: BindingContext,
  sent: unknown,
  value: unknown,
  start: number,
): unknown => store({ plan, source, bean, context, depth: 0, isExisting: false }, sent, value, start);
