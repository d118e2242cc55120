import { DeclarationError } from '../../core/declaration-error.js';
import { type Members, findDescriptor, hasToJson, isAssignable, isPlainObject, setOwn } from '../../core/values.js';
import { warnOnce } from '../../core/warnings.js';
import type { Step } from '../../paths/property-path.js';
import type { UnboundValue } from '../binding-context.js';
import { NOT_TRANSFORMED } from '../converters/assignment.js';
import type { Change, Draft } from './draft.js';
import { replacesCollection, wholeValue } from './stored-objects.js';
import { ABSENT, type UndoLog } from './undo-log.js';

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

/**
 * Whether an entity only shows a relation in an own property, and keeps it elsewhere: the same value is in a plain
 * object inside it, which is where its `toJSON` reads it.
 */
function onlyShows(stored: Members, key: string): boolean {
  const held = stored[key];
  if (!hasToJson(stored) || !Object.hasOwn(stored, key)) return false;
  const keepsToo = ({ value }: PropertyDescriptor): boolean => isPlainObject(value) && value[key] === held;
  if (!Object.values(Object.getOwnPropertyDescriptors(stored)).some(keepsToo)) return false;
  let isRead = false;
  const watched = new Proxy(stored, { get: (_, name) => ((isRead ||= name === key), Reflect.get(stored, name)) });
  try {
    return key in Object(stored.toJSON.call(watched)) && !isRead;
  } catch {
    return false;
  }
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
    } else if (!descriptor?.set && replacesCollection(stored, change)) {
      throw lostWrite(change, 'it holds a collection of its own kind, which an array would replace');
    } else if (change.field && typeof descriptor?.value === 'object' && onlyShows(stored, key)) {
      // The handler may well read the value and save it, as it has always been able to.
      warnOnce(change.field, lostWrite(change, 'it only shows that value, and does not save it').message);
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
  for (const { draft, value, change, descriptor, steps } of writes) {
    const { stored } = draft;
    const { key } = change;
    if (!descriptor?.set || key === '__proto__') {
      log?.note({
        holder: stored,
        key,
        before: descriptor && Object.hasOwn(stored, key) ? stored[key] : ABSENT,
        after: value,
      });
      setOwn(stored, key, value);
      continue;
    }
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
