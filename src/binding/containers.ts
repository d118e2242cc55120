import { LimitExceededError } from '../core/limits.js';
import { isBlank, setOwn } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';
import type { ResolvedType } from '../model/slot.js';
import { NumberLiteral } from '../types/number-text.js';
import { type Conversion, type Convert, Converted, NOT_AN_OBJECT, NOT_A_LIST } from './conversion.js';

/** Whether a value can be read as named members. */
export const hasMembers = (sent: unknown): sent is Record<string, unknown> =>
  typeof sent === 'object' &&
  sent !== null &&
  (sent.constructor === Object ||
    ![Date, Blob, Set, Map, Converted, NumberLiteral].some((type) => sent instanceof type)) &&
  !Array.isArray(sent);

export function enter(depth: number, { settings: { limits } }: Conversion): number {
  if (depth >= limits.depth) throw new LimitExceededError('depth', limits);
  return depth + 1;
}

/** Whether a comma always separates values of a type. It may be part of text, or of a number in a locale. */
export function splitsOnCommas(type: ResolvedType | undefined, { locale, format }: FieldOptions): boolean {
  if (type?.kind === 'enum') return type.members.every(([, value]) => !String(value).includes(','));
  if (type?.kind !== 'scalar' || ['String', 'Json', 'File'].includes(type.name)) return false;
  return format === undefined ? locale === undefined : !format.includes(',');
}

/** The elements that a value stands for where a list is wanted. One value makes a list of one, but an object does not. */
export function elementsOf(sent: unknown, splits: boolean): readonly unknown[] | undefined {
  if (Array.isArray(sent)) return sent;
  if (sent instanceof Set) return [...sent];
  if (typeof sent === 'string')
    return sent === '' || (splits && isBlank(sent)) ? [] : splits ? sent.split(',') : [sent];
  return hasMembers(sent) || sent instanceof Converted || sent instanceof Map ? undefined : [sent];
}

/** An element with no value, or a refused one, is `null`, so that the others keep their indexes. */
export const interpretList =
  (convert: Convert, splits: boolean): Convert =>
  (sent, run, depth) => {
    const elements = elementsOf(sent, splits);
    if (!elements) return run.mismatch(sent, NOT_A_LIST);
    const inside = enter(depth, run);
    return Array.from(elements, (element, index) => {
      const start = run.found.length;
      const isSkipped = element === undefined || element === null || (index > 0 && run.isFull);
      const value = isSkipped ? null : convert(element, run, inside);
      run.under(start, index);
      return value ?? null;
    });
  };

export const setConverter =
  (toList: Convert): Convert =>
  (sent, run, depth) => {
    const start = run.found.length;
    const list = toList(sent, run, depth);
    if (!Array.isArray(list)) return list;
    const refused = new Set(run.found.slice(start).map(({ steps }) => steps.at(-1)));
    const times = new Set<number>();
    const isRepeatedDate = (element: unknown): boolean =>
      element instanceof Date && times.size === times.add(element.getTime()).size;
    return new Set(
      list.filter((element, index) => !(element === null && refused.has(index)) && !isRepeatedDate(element)),
    );
  };

export const keyedConverter =
  (name: 'Map' | 'Record', convert: Convert): Convert =>
  (sent, run, depth) => {
    const entries = sent instanceof Map ? sent : hasMembers(sent) ? Object.entries(sent) : undefined;
    if (!entries) return run.mismatch(sent, NOT_AN_OBJECT);
    const inside = enter(depth, run);
    const bound = name === 'Map' ? new Map<string, unknown>() : {};
    for (const [key, element] of entries) {
      if (run.isFull) break;
      const start = run.found.length;
      const value = element === undefined || element === null ? null : convert(element, run, inside);
      if (run.found.length !== start) run.under(start, { key });
      if (value === undefined && run.found.length !== start) continue;
      if (bound instanceof Map) bound.set(key, value ?? null);
      else setOwn(bound, key, value ?? null);
    }
    return bound;
  };
