import { type Members, findDescriptor, isPlainObject } from '../../core/values.js';
import { warnOfHiddenError, warnOnce } from '../../core/warnings.js';
import type { Change, Draft } from './draft.js';
import { replacesCollection } from './stored-objects.js';

/** The value of a property that an object does not have. */
export const ABSENT = Symbol('absent');

/** A property of a stored object that has got another value. */
interface Overwrite {
  readonly holder: object;
  readonly key: PropertyKey;
  readonly before: unknown;
  readonly after: unknown;
}

/** A chain of the overwrites that could not be undone, because an overlapping request had set the property since. */
interface Retractions {
  next?: Overwrite & Retractions;
}

/** The end of the chain. A log keeps the link that was last when it began, so older links are freed. */
let lastRetraction: Retractions = {};

function retract(link: Overwrite & Retractions): void {
  lastRetraction.next = link;
  lastRetraction = link;
}

function ownValue(holder: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  return descriptor ? descriptor.value : ABSENT;
}

function setOwnValue(holder: object, key: PropertyKey, value: unknown): void {
  const flags = Object.hasOwn(holder, key) ? {} : { writable: true, enumerable: true, configurable: true };
  if (value === ABSENT) Reflect.deleteProperty(holder, key);
  else Reflect.defineProperty(holder, key, { ...flags, value });
}

const draftsIn = (draft: Draft): Draft[] => [
  draft,
  ...draft.changes.flatMap(({ inner }) => (inner ? draftsIn(inner) : [])),
];

const depthOf = ({ changes }: Draft): number =>
  changes.reduce((depth, { inner }) => (inner ? Math.max(depth, depthOf(inner) + 1) : depth), 1);

/**
 * Notes the own properties of stored objects, and those of the plain objects in them, where a setter may keep a value
 * under any name. The function that it gives lists those that have changed since.
 */
function watchState(drafts: readonly Draft[]): () => Overwrite[] {
  const states = new Map<object, Map<PropertyKey, unknown>>();
  function note(holder: object, levels: number): void {
    const state = new Map<PropertyKey, unknown>();
    states.set(holder, state);
    for (const key of Reflect.ownKeys(holder)) {
      const value = ownValue(holder, key);
      state.set(key, value);
      if (levels > 0 && isPlainObject(value)) note(value, levels - 1);
    }
  }
  for (const draft of drafts) note(draft.stored, depthOf(draft));
  return () => {
    const overwrites: Overwrite[] = [];
    for (const [holder, state] of states) {
      for (const key of Reflect.ownKeys(holder)) if (!state.has(key)) state.set(key, ABSENT);
      for (const [key, before] of state) {
        const after = ownValue(holder, key);
        if (!Object.is(before, after)) overwrites.push({ holder, key, before, after });
      }
    }
    return overwrites;
  };
}

/** Gives a setter its old value. That is the last resort, for state that is out of reach, as in a private field. */
function setBack(draft: Draft, { key, field }: Change, value: unknown): void {
  const { stored } = draft;
  const subject = field ?? stored;
  const where = `Putting the old value of ${field?.where ?? key} back`;
  const sideEffects = watchState([draft]);
  try {
    stored[key] = value;
  } catch (error) {
    return warnOfHiddenError(subject, where, error);
  } finally {
    for (const { holder, key: name, before } of sideEffects()) setOwnValue(holder, name, before);
  }
  if (Object(value) === value || Object.is(stored[key], value)) return;
  warnOnce(
    subject,
    `${where} after a refusal failed, since its setter changes what it gets. Give target a fresh object for each request.`,
  );
}

/** The elements of an ORM's own collection. One that is not loaded throws, and has none to put back. */
function managedElements(held: unknown): unknown[] | undefined {
  try {
    return [...(held as Iterable<unknown>)];
  } catch {
    return undefined;
  }
}

/** Puts back what a request has assigned, if it is refused afterwards. What other requests have assigned stays. */
export class UndoLog {
  private readonly undos: (() => void)[] = [];
  private readonly retractions = lastRetraction;

  /** Notes an own property that gets another value. */
  note(overwrite: Overwrite): void {
    const { holder, key } = overwrite;
    this.undos.push(() => this.revert(overwrite, ownValue(holder, key), (before) => setOwnValue(holder, key, before)));
  }

  /** To be called before code that is not ours assigns a draft: its setters, or `assign`. Call the result afterwards. */
  watch(root: Draft): () => void {
    const drafts = draftsIn(root);
    const overwrites = watchState(drafts);
    const setters = drafts.flatMap((draft) =>
      draft.changes
        .filter(({ key }) => findDescriptor(draft.stored, key)?.set)
        .map((change) => ({ draft, change, before: draft.stored[change.key] })),
    );
    return () => {
      for (const { draft, change, before } of setters) this.noteSetter(draft, change, before);
      for (const overwrite of overwrites()) this.note(overwrite);
    };
  }

  /** To be called before `assign`. Only that can put the elements of an ORM's own collection back. */
  noteCollections({ stored, changes }: Draft, assign: (changes: Members) => unknown): void {
    for (const change of changes) {
      const { key, field } = change;
      const before = replacesCollection(stored, change) ? managedElements(stored[key]) : undefined;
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

  private noteSetter(draft: Draft, change: Change, before: unknown): void {
    const { stored } = draft;
    const { key } = change;
    const after = stored[key];
    const givesCopies = !Object.is(stored[key], after);
    this.undos.push(() => {
      if (Object.is(stored[key], before)) return;
      const now = givesCopies ? after : stored[key];
      this.revert({ holder: stored, key, before, after }, now, (old) => setBack(draft, change, old));
    });
  }

  private revert(overwrite: Overwrite, now: unknown, set: (before: unknown) => void): void {
    const { holder, key, after } = overwrite;
    let { before } = overwrite;
    // The old value may itself be that of a request that has been refused since.
    for (let link = this.retractions.next; link; link = link.next)
      if (link.holder === holder && link.key === key && Object.is(link.after, before)) ({ before } = link);
    if (Object.is(now, after)) set(before);
    else retract({ holder, key, before, after });
  }
}
