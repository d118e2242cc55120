import { DeclarationError } from '../../core/declaration-error.js';
import { findDescriptor, isAssignable, isPlainObject, setOwn } from '../../core/values.js';
import type { Step } from '../../paths/property-path.js';
import type { UnboundValue } from '../binding-context.js';
import { NOT_TRANSFORMED } from '../converters/assignment.js';
import type { Change, Draft } from './draft.js';
import { isManagedCollection, wholeValue } from './stored-objects.js';
import type { UndoLog } from './undo-log.js';

/** One property to set. */
interface Write {
  readonly draft: Draft;
  readonly value: unknown;
  readonly change: Change;
  readonly descriptor: PropertyDescriptor | undefined;
  /** The path of the object that has the property, innermost step first. */
  readonly steps: readonly Step[];
}

function lostWrite({ field, key }: Change, reason: string): DeclarationError {
  return new DeclarationError(
    `${field?.where ?? key} cannot be assigned to the stored object, since ${reason}. ` +
      'Give the argument an assign option beside target, such as assign: (stored, changes) => orm.assign(stored, changes).',
  );
}

/** Lists what assigning a draft has to set. It throws for a write that would be lost, before any is made. */
export function plannedWrites(draft: Draft, steps: readonly Step[] = [], writes: Write[] = []): Write[] {
  const { stored } = draft;
  for (const change of draft.changes) {
    if (change.isIncomplete) continue;
    const { key, inner } = change;
    const descriptor = findDescriptor(stored, key);
    let { value } = change;
    if (inner?.isBehindReference) throw lostWrite(change, 'it holds a reference, and not the object itself');
    // An ORM sees a change in a JSON column only if its setter gets another object.
    if (inner && isPlainObject(inner.stored) && (descriptor?.get || Object.isFrozen(inner.stored))) {
      value = wholeValue(value);
    } else if (inner) {
      plannedWrites(inner, change.field ? [change.field, ...steps] : steps, writes);
      value = inner.stored;
      // The object has been changed in place, unless the getter gave only a copy of it.
      if (stored[key] === value) continue;
    } else if (change.field?.type?.kind === 'container' && !descriptor?.set && isManagedCollection(stored[key])) {
      throw lostWrite(change, 'it holds a collection of its own kind, which an array would replace');
    }
    if (!isAssignable(stored, descriptor)) throw lostWrite(change, 'the property is read-only there');
    writes.push({ draft, value, change, descriptor, steps });
  }
  return writes;
}

/** Whether making the writes runs any of the stored objects' own code. */
export const runsSetters = (writes: readonly Write[]): boolean => writes.some(({ descriptor }) => descriptor?.set);

/** Makes the writes, and gives the values that were refused. As in Spring, a setter refuses a value by throwing. */
export function makeWrites(writes: readonly Write[], log?: UndoLog): UnboundValue[] {
  const refused: UnboundValue[] = [];
  let noted: Draft | undefined;
  for (const { draft, value, change, descriptor, steps } of writes) {
    const { stored } = draft;
    const { key } = change;
    if (!descriptor?.set || key === '__proto__') {
      log?.noteValue(stored, key, value, descriptor !== undefined && Object.hasOwn(stored, key));
      setOwn(stored, key, value);
      continue;
    }
    if (noted !== draft) log?.noteState((noted = draft));
    try {
      stored[key] = value;
    } catch (error) {
      const { field, sent } = change;
      if (!field) throw error;
      refused.push({ steps: [field, ...steps], value: sent, failure: NOT_TRANSFORMED, type: undefined, position: 0 });
    }
  }
  return refused;
}
