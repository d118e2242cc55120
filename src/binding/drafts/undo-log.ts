import { isPlainObject } from '../../core/values.js';
import { warnOfHiddenError } from '../../core/warnings.js';
import type { Members } from '../sent-values.js';
import type { Draft } from './draft.js';
import { isManagedCollection } from './stored-objects.js';

/** An object's own properties. `Object.getOwnPropertyDescriptors` takes several times as long. */
const ownProperties = (holder: object) =>
  Reflect.ownKeys(holder).map((key) => ({ key, descriptor: Object.getOwnPropertyDescriptor(holder, key) }));

/** Notes an object's own properties and those of the plain objects in them, where a setter may keep a value under any name. */
function restorerOfState(stored: object): () => void {
  const states = [{ holder: stored, own: ownProperties(stored) }];
  for (const { key, descriptor } of states[0]!.own) {
    const holder: unknown = descriptor?.value;
    if (typeof key === 'string' && isPlainObject(holder)) states.push({ holder, own: ownProperties(holder) });
  }
  return () => {
    for (const { holder, own } of states) {
      const kept = new Set(own.map(({ key }) => key));
      for (const key of Reflect.ownKeys(holder)) if (!kept.has(key)) Reflect.deleteProperty(holder, key);
      for (const { key, descriptor } of own) if (descriptor) Object.defineProperty(holder, key, descriptor);
    }
  };
}

/** The elements of an ORM's own collection. One that is not loaded throws, and has none to put back. */
function managedElements(held: unknown): unknown[] | undefined {
  try {
    return isManagedCollection(held) ? [...(held as Iterable<unknown>)] : undefined;
  } catch {
    return undefined;
  }
}

/** Puts stored objects back as they were, for a request that is refused after its changes were assigned. */
export class UndoLog {
  private readonly undos: (() => void)[] = [];

  /** To be called just before `value` is assigned to a property that has no setter. */
  noteValue(stored: Members, key: string, value: unknown, existed: boolean): void {
    const before = stored[key];
    this.undos.push(() => {
      // Another request may have set a value of its own since.
      if (!Object.is(stored[key], value)) return;
      if (existed) stored[key] = before;
      else delete stored[key];
    });
  }

  /** To be called before code that is not ours assigns the changes of a draft: its setters, or `assign`. */
  noteState({ stored, changes }: Draft): void {
    const restoreState = restorerOfState(stored);
    const before = changes.map(({ key }) => [key, stored[key]] as const);
    this.undos.push(() => {
      restoreState();
      // A setter may not give back what it gets, so it runs only for a value that is out of reach, as in a private field.
      for (const [key, value] of before) {
        try {
          if (!Object.is(stored[key], value)) stored[key] = value;
        } catch (error) {
          warnOfHiddenError(Object.getPrototypeOf(stored) ?? stored, `Putting the old value of ${key} back`, error);
        }
      }
      restoreState();
    });
  }

  /** Calls `noteState` for a draft and for every draft inside it. */
  noteAllState(draft: Draft): void {
    this.noteState(draft);
    for (const { inner } of draft.changes) if (inner) this.noteAllState(inner);
  }

  /** To be called before `assign`. Only that can put the elements of an ORM's own collection back. */
  noteCollections({ stored, changes }: Draft, assign: (changes: Members) => unknown): void {
    for (const { key, field } of changes) {
      const before = field?.type?.kind === 'container' ? managedElements(stored[key]) : undefined;
      if (!before) continue;
      const warn = (error: unknown): void =>
        warnOfHiddenError(field!, `Putting the old ${key} back with assign`, error);
      this.undos.push(() => {
        const now = managedElements(stored[key]);
        if (now?.length === before.length && now.every((element, index) => element === before[index])) return;
        new Promise((resolve) => resolve(assign({ [key]: before }))).catch(warn);
      });
    }
  }

  undo(): void {
    for (const undo of this.undos.splice(0).toReversed()) undo();
  }
}
