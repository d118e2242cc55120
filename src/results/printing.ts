import { splitText } from '../core/text.js';
import { isDate, isPlainObject, readProperty } from '../core/values.js';
import { modelOf } from '../model/model.js';
import { underlyingType } from '../model/standard-schemas.js';
import { type PrintPlace, printed, prints, withElements } from '../model/printed-value.js';
import { type ResolvedType, classesIn, elementType, isListType, isTextType } from '../model/resolved-type.js';
import { NOWHERE, Privacy, choiceFor, withType } from '../output/privacy.js';
import { writtenClass } from '../output/written-class.js';

/** Whether a class in a type hides a field, at any depth and behind any `standardSchema`. */
export function hasHiddenFields(type: ResolvedType | undefined): boolean {
  const classes = new Set(classesIn(underlyingType(type)));
  for (const one of classes) {
    for (const field of writtenClass(one).fields.values()) {
      if (field.isHidden) return true;
      for (const nested of classesIn(field.type)) classes.add(nested);
    }
  }
  return false;
}

/** A copy of the visible fields of each object that may have hidden ones, since a page may print an object whole. */
function withoutHidden(held: unknown, place: PrintPlace, copies: Map<object, object>): unknown {
  const type = underlyingType(place.type);
  const value = printed(held, place);
  if (typeof value !== 'object' || value === null || !type || !hasHiddenFields(type)) return value;
  if (type.kind === 'container' || Array.isArray(value)) {
    return withElements(value, (one) => withoutHidden(one, { ...place, type: elementType(type) }, copies));
  }
  if (copies.has(value)) return copies.get(value);
  const copy: Record<string, unknown> = {};
  copies.set(value, copy);
  const privacy = new Privacy(value, withType(NOWHERE, type));
  const [owner] = type.kind === 'oneOf' ? [type.variants.get(choiceFor(value, type)!)] : classesIn(type);
  for (const field of owner ? modelOf(owner).fields : []) {
    const member = privacy.hides(field.property) ? undefined : readProperty(value, field.property);
    if (member === undefined) continue;
    copy[field.property] = withoutHidden(member, { ...place, type: field.type, options: field.options }, copies);
  }
  return copy;
}

/** The text that binds as an element, if there is one. */
function elementText(element: unknown, type: ResolvedType | undefined): string | undefined {
  if (element === undefined || element === null) return isTextType(type) ? undefined : '';
  if (isDate(element)) return element.toJSON() ?? undefined;
  return typeof element === 'object' ? undefined : String(element);
}

/** One text for all the elements, unless splitting it would give others. */
function joined(elements: Iterable<unknown>, type: ResolvedType | undefined, separator: string): string | undefined {
  const texts = Array.from(elements, (element) => elementText(element, type));
  const text = texts.join(separator);
  const pieces = splitText(text, separator);
  return pieces.length === texts.length && pieces.every((piece, index) => piece === texts[index]) ? text : undefined;
}

/** The elements, with each refused one back at the index where it was sent. A list has a gap there, and a set has none. */
function withRefused(elements: unknown[] | Set<unknown>, refused: ReadonlyMap<unknown, unknown>): unknown[] {
  if (Array.isArray(elements))
    return elements.map((element, index) => (refused.has(index) ? refused.get(index) : element));
  const all = [...elements];
  for (const [index, sent] of refused) all.splice(Number(index), 0, sent);
  return all;
}

/** What a form shows for a bound value, so that it binds again. `refused` has what was sent for elements, by index. */
export function shownValue(value: unknown, place: PrintPlace, refused: () => ReadonlyMap<unknown, unknown>): unknown {
  const { type, options } = place;
  const shown = withoutHidden(value, place, new Map());
  if (!Array.isArray(shown) && !(shown instanceof Set)) return shown;
  const sent = refused();
  const elements = sent.size > 0 ? withRefused(shown, sent) : shown;
  const text =
    options.separator && isListType(type) ? joined(elements, type.element.type, options.separator) : undefined;
  if (text !== undefined) return text;
  if (Array.isArray(shown) || elements === shown) return elements;
  return prints(type, options) ? new Set(elements) : shown;
}

/** The text in a form's rejected value. It leaves out an object that keys such as `name.x=1` made, since no input can show one. */
export function typedText(rejected: unknown): unknown {
  if (Array.isArray(rejected)) return rejected.filter((item) => !isPlainObject(item)).map(typedText);
  return isPlainObject(rejected) ? undefined : rejected;
}
