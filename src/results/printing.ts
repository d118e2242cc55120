import { isPlainObject } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import { type ResolvedType, isListType, isTextType } from '../model/resolved-type.js';
import { type PrintContext, configured, printedBy } from '../types/definition.js';
import { splitText } from '../binding/list-text.js';

/** What decides how one field's values are spelled. */
export interface Spelling {
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  readonly context: PrintContext;
}

/** Whether a type, or the one inside its containers, has a spelling of its own. */
function prints(type: ResolvedType | undefined, options: FieldOptions): boolean {
  if (type?.kind === 'container') return prints(type.element.type, options);
  return type?.kind === 'value' && configured(type.definition, options).print !== undefined;
}

function printedElements(value: unknown, spelling: Spelling): unknown {
  const inside = (item: unknown): unknown => printed(item, spelling);
  if (Array.isArray(value)) return value.map(inside);
  if (value instanceof Set) return new Set([...value].map(inside));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inside(item)]));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inside(item)]));
}

/** A bound value in its type's own spelling where that has one, and otherwise as it is. */
function printed(value: unknown, spelling: Spelling): unknown {
  const { type, options, context } = spelling;
  if (value === undefined || value === null || !type || !prints(type, options)) return value;
  if (type.kind === 'container') return printedElements(value, { ...spelling, type: type.element.type });
  if (type.kind !== 'value') return value;
  // class-transformer's @Type names the element alone, even where the field holds a list.
  if (Array.isArray(value) && type.definition.checkedAs) return printedElements(value, spelling);
  return printedBy(configured(type.definition, options), value, context);
}

/** The text that binds as an element, if there is one. */
function elementText(element: unknown, type: ResolvedType | undefined): string | undefined {
  if (element === undefined || element === null) return isTextType(type) ? undefined : '';
  if (element instanceof Date) return element.toJSON() ?? undefined;
  return typeof element === 'object' ? undefined : String(element);
}

/** One text for all the elements, unless splitting it would give others. */
function joined(elements: Iterable<unknown>, type: ResolvedType | undefined, separator: string): string | undefined {
  const texts = Array.from(elements, (element) => elementText(element, type));
  const text = texts.join(separator);
  const pieces = splitText(text, separator);
  return pieces.length === texts.length && pieces.every((piece, index) => piece === texts[index]) ? text : undefined;
}

/** A set has no gaps, so what it refused goes back in where it was sent. */
function withRefused(elements: unknown[] | Set<unknown>, refused: ReadonlyMap<unknown, unknown>): unknown[] {
  if (Array.isArray(elements))
    return elements.map((element, index) => (refused.has(index) ? refused.get(index) : element));
  const all = [...elements];
  for (const [index, sent] of refused) all.splice(Number(index), 0, sent);
  return all;
}

/** What a form shows for a bound value, so that it binds again. `refused` has what was sent for elements, by index. */
export function shownValue(value: unknown, spelling: Spelling, refused: () => ReadonlyMap<unknown, unknown>): unknown {
  const shown = printed(value, spelling);
  if (!Array.isArray(shown) && !(shown instanceof Set)) return shown;
  const { type, options } = spelling;
  const sent = refused();
  const elements = sent.size > 0 ? withRefused(shown, sent) : shown;
  const text =
    options.separator && isListType(type) ? joined(elements, type.element.type, options.separator) : undefined;
  if (text !== undefined) return text;
  if (Array.isArray(shown) || elements === shown) return elements;
  return prints(type, options) ? new Set(elements) : shown;
}

/** What was typed into a form's field. Keys below the field, as in `name.x=1`, make an object that no page can show. */
export function typedText(rejected: unknown): unknown {
  if (Array.isArray(rejected)) return rejected.filter((item) => !isPlainObject(item)).map(typedText);
  return isPlainObject(rejected) ? undefined : rejected;
}
