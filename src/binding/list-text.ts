import type { FieldOptions } from '../declarations/field.js';
import {
  type ContainerType,
  type ResolvedType,
  definitionOf,
  isListType,
  takesJsonText,
} from '../model/resolved-type.js';
import { configured } from '../types/definition.js';

/** The character that always separates the elements of a list in text. A comma may be part of text, or of a number in a locale. */
export function separatorOf(element: ResolvedType | undefined, options: FieldOptions): string | undefined {
  if (options.separator !== undefined) return options.separator || undefined;
  const definition = definitionOf(element);
  if (!definition?.withOptions) return definition?.hasNoCommas ? ',' : undefined;
  return configured(definition, options).hasNoCommas ? ',' : undefined;
}

/** Throws for a `separator` that cannot work. */
export function verifySeparator(type: ResolvedType, { separator }: FieldOptions): void {
  if (separator === undefined) return;
  if (separator !== false && (typeof separator !== 'string' || [...separator].length !== 1)) {
    throw new TypeError('separator must be one character, or false.');
  }
  const holdsList = (one: ResolvedType): boolean =>
    one.kind === 'container' && (isListType(one) || holdsList((one as ContainerType).element.type!));
  if (!holdsList(type))
    throw new TypeError(`the option separator does nothing for ${type.name}. It is for lists and sets.`);
}

/** Whether text in a form is a JSON array for a list of objects or of lists. */
export const isJsonArrayFor = (type: ResolvedType, text: string): boolean => /^\s*\[/.test(text) && takesJsonText(type);
