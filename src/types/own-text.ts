import { hasToJson, isIterable } from '../core/values.js';

/** What an object's `toString` gives, unless that is the `[object Object]` of one that has no text, or it is a collection. */
export function stringOf(held: unknown): string | undefined {
  if (typeof held !== 'object' || held === null || isIterable(held) || typeof held.toString !== 'function') {
    return undefined;
  }
  const text: unknown = held.toString();
  return typeof text === 'string' && text !== Object.prototype.toString.call(held) ? text : undefined;
}

/**
 * The text that an object stands for, as an id or a Temporal object does. Its `toJSON` decides, if it has one: an
 * entity gives its fields there, and may well print them all in `toString`.
 */
export function ownText(held: unknown): string | undefined {
  if (typeof held !== 'object' || held === null) return undefined;
  if (!hasToJson(held)) return stringOf(held);
  const json: unknown = held.toJSON('');
  return typeof json === 'string' ? json : undefined;
}

/** `fromStored` for a type whose values are text. */
export const storedText = (held: unknown): unknown => (typeof held === 'object' ? (ownText(held) ?? held) : held);
