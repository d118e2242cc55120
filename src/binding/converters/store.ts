import { isEmptyUpload } from '../../types/file.js';
import { Deferred, defer } from '../lookups.js';
import {
  type Assignment,
  NOT_TRANSFORMED,
  UNSET,
  UNTOUCHED,
  heldValue,
  isClearedByBlank,
  keepsAbsent,
} from './assignment.js';

/** Sets a property of a bean. As in Spring, a setter that throws refuses the value. */
function assign({ plan, bean, context, draft }: Assignment, value: unknown, sent: unknown): void {
  const { field } = plan;
  if (draft) return draft.change(field, value, sent, plan.value.scope, context);
  try {
    bean[field.property] = value;
  } catch (error) {
    if (!field.isAccessor) throw error;
    context.reject(sent, NOT_TRANSFORMED);
  }
}

/** The value to assign where there is none, or `UNTOUCHED`. A blank leaves a default, but clears a stored value. */
function clearedValue(assignment: Assignment, value: null | undefined, sent: unknown): unknown {
  const { context } = assignment;
  const { field } = assignment.plan;
  const cleared = field.clearsToUndefined ? undefined : null;
  // A form has no null: it stands for a marker, which says that the field was left empty.
  if (value === null) return context.input.isForm && sent === null ? cleared : null;
  if (sent === undefined || isEmptyUpload(sent)) return UNTOUCHED;
  if (field.clearsToUndefined || isClearedByBlank(field) || keepsAbsent(assignment)) return cleared;
  const isNullable = field.mayBeNull && !field.mayBeAbsent;
  return isNullable && heldValue(assignment) === undefined ? null : UNTOUCHED;
}

function assignUnlessRefused(assignment: Assignment, sent: unknown, value: unknown, start: number): unknown {
  const { context } = assignment;
  if (value === UNTOUCHED || (value === undefined && context.hasRejected(start))) return value;
  const stored = value === UNSET ? undefined : (value ?? clearedValue(assignment, value as null | undefined, sent));
  if (stored !== UNTOUCHED && !(stored === undefined && context.isFull)) assign(assignment, stored, sent);
  return stored;
}

function storeLater(assignment: Assignment, sent: unknown, deferred: Deferred): Deferred {
  const { plan, bean, context } = assignment;
  return defer(() => {
    const start = context.unbound.length;
    const { path } = context.lookups!;
    path.push({ field: plan.field, bean });
    const value = deferred.finish(context);
    path.pop();
    return store(assignment, sent, value, start);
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
