import { classOf, isPlainObject, readProperty } from '../core/values.js';
import { type OneOfType, type ResolvedType, classesIn, elementType, isSameType } from '../model/resolved-type.js';
import { underlyingType } from '../model/standard-schemas.js';
import type { Class } from '../types/type.js';
import { Originals } from './originals.js';
import { type WrittenClass, writtenClass } from './written-class.js';

/** What the owners of a value know of its place, beside the plan that it is written by. */
export interface OutputPlace {
  /** The types that are declared for it. An entity and its response class may each declare one. */
  readonly types: readonly ResolvedType[];
  /** Present inside what a `toJSON()` gave: what the value may be a copy of. */
  readonly originals?: readonly Originals[] | undefined;
}

/** A place that nothing is known of. */
export const NOWHERE: OutputPlace = { types: [] };

/** Adds a type to a place, if it has classes in it, since nothing else hides anything. */
export function withType(place: OutputPlace, given: ResolvedType | undefined): OutputPlace {
  const type = given && underlyingType(given);
  if (!type || classesIn(type).length === 0 || place.types.some((known) => isSameType(known, type))) return place;
  return { types: [...place.types, type], originals: place.originals };
}

/** The place of the elements of a list. */
export const elementPlace = (place: OutputPlace): OutputPlace =>
  place === NOWHERE
    ? place
    : { types: place.types.map(elementType), originals: place.originals?.map((one) => one.elements()) };

/** The place of the value under one key of a `Map`. */
export const entryPlace = (place: OutputPlace, key: string): OutputPlace =>
  place === NOWHERE
    ? place
    : { types: place.types.map(elementType), originals: place.originals?.map((one) => one.at(key)) };

/** The place of what an object's `toJSON()` gives. */
export const jsonPlace = (value: object, { types, originals = [] }: OutputPlace): OutputPlace => ({
  types,
  originals: [...originals.filter((one) => !one.has(value)), new Originals([value])],
});

/** What a value gives as the discriminator of a `OneOf`, whose classes may have it under another property. */
function discriminatorOf(value: object, { property, variants }: OneOfType): unknown {
  const own = readProperty(value, property);
  if (own !== undefined) return own;
  const renamed = [...variants.values()].map((variant) => writtenClass(variant).fieldAt(property)).find(Boolean);
  return renamed && readProperty(value, renamed.property);
}

/** The choice of a `OneOf` that a value is: by its class if it is an instance of one, and else by its discriminator. */
export function choiceFor(value: object, type: OneOfType): string | undefined {
  const named = type.choiceOf(discriminatorOf(value, type));
  let nearest: [string, Class] | undefined;
  for (const [choice, variant] of type.variants) {
    if (!(value instanceof variant)) continue;
    const isNearer = !nearest || variant.prototype instanceof nearest[1];
    if (isNearer || (variant === nearest![1] && choice === named)) nearest = [choice, variant];
  }
  return nearest ? nearest[0] : named;
}

function classesFor(value: object, type: ResolvedType): Class[] {
  if (type.kind === 'container') return type.container.isKeyed ? [] : classesFor(value, type.element.type!);
  const choice = type.kind === 'oneOf' ? choiceFor(value, type) : undefined;
  return choice === undefined ? classesIn(type) : [(type as OneOfType).variants.get(choice)!];
}

/**
 * The one rule for what is hidden. A member of an object is hidden if any of these hides it: the object's own class, a
 * class that an owner declares for its place, or the class of an object that a `toJSON()` copied it from.
 */
export class Privacy {
  private readonly classes: WrittenClass[] = [];
  private readonly originals: readonly Originals[] | undefined;
  /** What holds for every member, because the object is declared as a record. */
  private readonly entries: OutputPlace;

  /** `isCopied` says that members are taken from the object's `toJSON()`, and `data` is where a discriminator is. */
  constructor(
    private readonly value: object,
    place: OutputPlace,
    isCopied = false,
    data = value,
  ) {
    if (!isPlainObject(value)) this.classes.push(writtenClass(classOf(value)));
    let entries = NOWHERE;
    for (const type of place.types) {
      for (const one of classesFor(data, type).map(writtenClass)) {
        if (!this.classes.includes(one)) this.classes.push(one);
      }
      if (type.kind === 'container') entries = withType(entries, type.element.type);
    }
    this.entries = entries;
    this.originals = isCopied ? jsonPlace(value, place).originals : place.originals?.filter((one) => !one.has(value));
  }

  /** Whether the member under a key must not be written. */
  hides(key: string): boolean {
    return this.classesAt(key).some((one) => one.hides(key));
  }

  /** The place of the member under a key. */
  placeAt(key: string): OutputPlace {
    const { originals, value } = this;
    let place = originals
      ? { types: this.entries.types, originals: originals.map((one) => one.at(key)) }
      : this.entries;
    for (const one of this.classesAt(key)) {
      const field = one.fieldAt(key);
      if (field) place = withType(withType(place, field.type), (field.hintFor?.(value) ?? field.hint).type);
    }
    return place;
  }

  private classesAt(key: string): readonly WrittenClass[] {
    const { classes, originals } = this;
    return originals ? classes.concat(...originals.map((one) => one.classesAt(key))) : classes;
  }
}
