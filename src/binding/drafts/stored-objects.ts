import { type Members, isIterable, isMap, isSet, setOwn } from '../../core/values.js';
import { takesAnyShape } from '../../model/resolved-type.js';
import { dataOf, hasClassToJson } from '../../model/stored-value.js';
import type { Change, Draft } from './draft.js';

/** The key under which a view gives its draft. */
export const DRAFT = Symbol('draft');

/** The draft that a value is the view of, if it is one. */
export const draftOf = (value: unknown): Draft | undefined =>
  typeof value === 'object' && value !== null && DRAFT in value ? (value[DRAFT] as Draft) : undefined;

/** Whether a value is one of `wanted`, or has one in it at any depth. */
export function holdsAnyOf(value: unknown, wanted: ReadonlySet<unknown>): boolean {
  const seen = new Set([value]);
  for (const one of seen) {
    if (wanted.has(one)) return true;
    if (typeof one !== 'object' || one === null || ArrayBuffer.isView(one)) continue;
    for (const inner of isMap(one) || isSet(one) ? one.values() : Object.values(one)) seen.add(inner);
  }
  return false;
}

/** A copy of a stored object with the changes of its draft, at every depth. The stored object is not touched. */
export function wholeValue(value: unknown): unknown {
  const draft = draftOf(value);
  if (!draft || draft.isReleased) return draft ? draft.stored : value;
  const { stored, model, earlier } = draft;
  const data = earlier ? { ...(wholeValue(earlier.view) as Members) } : dataOf(stored, model);
  for (const change of draft.changes) if (!change.isIncomplete) setOwn(data, change.key, wholeValue(change.value));
  const keepsClass = model !== undefined && stored instanceof model.type && !hasClassToJson(stored);
  return keepsClass ? Object.create(Object.getPrototypeOf(stored), Object.getOwnPropertyDescriptors(data)) : data;
}

/** Whether a change is to a collection of a library's own, which an array cannot stand in for. */
export function replacesCollection(stored: Members, { key, value, field }: Change): boolean {
  if (field?.type?.kind !== 'container' && !(field && Array.isArray(value) && takesAnyShape(field.type))) return false;
  const held = stored[key];
  return isIterable(held) && !Array.isArray(held) && !isSet(held) && !isMap(held);
}

/** What `assign` gets: the fields that the request set, each with its whole new value. */
export function changesOf({ stored, changes }: Draft): Members {
  const set: Members = {};
  for (const change of changes) {
    const { key, value, field, isIncomplete } = change;
    if (!field || isIncomplete) continue;
    // An ORM replaces the elements of its collection only with an array. Anything else it may add to them.
    setOwn(set, key, isSet(value) && replacesCollection(stored, change) ? [...value] : wholeValue(value));
  }
  return set;
}
