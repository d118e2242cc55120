import { readProperty } from '../../core/values.js';
import { isEmptyUpload } from '../../types/file.js';
import { Deferred, defer } from '../lookups.js';
import { type Assignment, NOT_TRANSFORMED, UNSET, UNTOUCHED, isClearedByBlank, keepsAbsent } from './assignment.js';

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
function clearedValue(assignment: Assignment, value: null | undefined, sent: unknown): unknown {
  const {
    plan: { field },
    bean,
    context,
  } = assignment;
  const cleared = field.clearsToUndefined ? undefined : null;
  // A form has no null: it stands for a marker, which says that the field was left empty.
  if (value === null) return context.input.isForm && sent === null ? cleared : null;
  if (sent === undefined || isEmptyUpload(sent)) return UNTOUCHED;
  if (field.clearsToUndefined || isClearedByBlank(field) || keepsAbsent(assignment)) return cleared;
  const isNullable = field.mayBeNull && !field.mayBeAbsent;
  return isNullable && readProperty(bean, field.property) === undefined ? null : UNTOUCHED;
}

function assignUnlessRefused(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const { context } = assignment;
  if (value === UNTOUCHED || (value === undefined && context.hasRejected(start))) return value;
  const stored = value === UNSET ? undefined : (value ?? clearedValue(assignment, value as null | undefined, sent));
  if (stored !== UNTOUCHED && !(stored === undefined && context.isFull)) assign(assignment, stored, sent);
  return stored;
}

function storeLater(assignment: Assignment, sent: unknown, deferred: Deferred): Deferred {
  const { context } = assignment;
  return defer(() => {
    const start = context.unbound.length;
    return store(assignment, sent, deferred.finish(context), start);
  });
}

/** Assigns a converted value, now or after its lookups, and puts what was not bound since `start` under the field. */
export function store(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const stored =
    value instanceof Deferred
      ? storeLater(assignment, sent, value)
      : assignUnlessRefused(assignment, sent, value, start);
  assignment.context.prependStep(start, assignment.plan.field);
  return stored;
}
