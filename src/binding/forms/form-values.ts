import { codeAt, isJsonText, splitText } from '../../core/text.js';
import { isBlank } from '../../core/values.js';
import type { FieldOptions } from '../../declarations/field.js';
import { type MaybeType, definitionOf, isTextType, takesJsonText } from '../../model/resolved-type.js';
import { separatorOf } from '../list-text.js';
import type { FormEntry } from './form-entry.js';
import { rootNames } from './form-fields.js';

/** What a `_field` marker stands for, as when no box was ticked. */
export function emptyValue(type: MaybeType): unknown {
  if (type?.kind === 'container') return type.container.isKeyed ? {} : [];
  return definitionOf(type)?.markerValue ?? null;
}

/**
 * The value of a field that takes one. Repeats count once, and a blank beside a value does not count unless the field
 * is text. Several different values make an array, which the binder refuses.
 */
export function singleValue(entries: readonly FormEntry[], type: MaybeType): unknown {
  if (entries.length === 1) return entries[0]!.value;
  const values = [...new Set(entries.map(({ value }) => value))];
  const counted = isTextType(type) ? values : values.filter((value) => !isBlank(value));
  return counted.length > 1 ? counted : (counted[0] ?? values[0]);
}

/** The elements that were sent with no index. Text under a key that ends in `[]` is never split. */
export function listedValues(entries: readonly FormEntry[], element: MaybeType, options: FieldOptions): unknown[] {
  if (definitionOf(element)?.isUpload) return entries.map(({ value }) => value).filter((value) => !isBlank(value));
  const separator = separatorOf(element, options);
  const only = entries.length === 1 ? entries[0]! : undefined;
  if (only && (only.value === '' || (separator !== undefined && isBlank(only.value)))) return [];
  if (separator !== undefined) {
    const values: unknown[] = [];
    const trims = !isBlank(separator);
    for (const { value, isListed } of entries) {
      const trimmed = typeof value === 'string' ? value.trim() : '';
      if (typeof value !== 'string' || isListed || trimmed === '') values.push(value);
      else if (!value.includes(separator)) values.push(trims ? trimmed : value);
      else for (const piece of splitText(value, separator)) values.push(piece);
    }
    return values;
  }
  // Otherwise only a comma that was sent unencoded separates, and only where it cannot be part of the value.
  const mayHaveCommas = options.separator === false || options.locale !== undefined || options.format !== undefined;
  const isObjectText = isJsonText(only?.value) && element !== undefined && takesJsonText(element);
  if (!only?.pieces || only.isListed || mayHaveCommas || isObjectText) return entries.map(({ value }) => value);
  return only.pieces.map((piece) => piece.trim());
}

const [UNDERSCORE, EXCLAMATION_MARK] = [0x5f, 0x21];

function hasSign({ path }: FormEntry): boolean {
  const first = codeAt(path[0]!, 0);
  return first === UNDERSCORE || first === EXCLAMATION_MARK;
}

/** Reads `_field` and `!field`, unless a field has that very name. A marker for no field, such as `_csrf`, is dropped. */
export function withRoles(entries: readonly FormEntry[], type: MaybeType): readonly FormEntry[] {
  const names = entries.some(hasSign) ? rootNames(type) : undefined;
  if (!names) return entries;
  return entries.flatMap((entry) => {
    const first = entry.path[0]!;
    if (!hasSign(entry) || names.has(first)) return entry;
    if (!names.has(first.slice(1))) return [];
    return { ...entry, path: entry.path.with(0, first.slice(1)), role: first[0] === '_' ? 'marker' : 'default' };
  });
}
