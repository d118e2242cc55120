import { readProperty } from '../../core/values.js';
import type { StandardSchema } from './standard-schema.js';

/** `input` is what a schema takes, and `output` is what it gives. */
export type Side = 'input' | 'output';

/** The shapes that a value may have at one place of a schema. It is a function, since a schema may contain itself. */
export type Outline = () => readonly Shape[];

interface AnyShape {
  /** The user's code gets the value first, as with `z.preprocess`, so the schema may take other shapes too. */
  readonly isPreprocessed?: boolean;
  /** The library makes a value of this kind out of anything, as with `z.coerce`. */
  readonly coerces?: boolean | undefined;
  /** The branch of a union that the shape comes from. */
  readonly branch?: StandardSchema;
  /** Gives the true outline where that depends on the value, as with Valibot's `lazy` and Yup's `when`. */
  readonly resolve?: (value: unknown) => Outline;
}

/**
 * A value with no members. `absent` says that the value may be left out, and `default` that the schema then fills it in.
 * `any` is only for a schema that declares that it takes anything.
 */
export interface PlainShape extends AnyShape {
  readonly kind: 'string' | 'number' | 'boolean' | 'bigint' | 'date' | 'file' | 'null' | 'absent' | 'default' | 'any';
  /** The only values that it takes, for a literal or an enum. */
  readonly values?: readonly unknown[];
  /** For a string in a format that is never empty, such as an e-mail address. */
  readonly hasFormat?: boolean;
}

/** An array, a tuple or a `Set`. */
export interface ListShape extends AnyShape {
  readonly kind: 'list';
  /** The first elements of a tuple. */
  readonly leading: readonly Outline[];
  /** All other elements, if there may be any. */
  readonly rest: Outline | undefined;
  readonly isSet?: boolean;
}

/** An object, a record or a `Map`. */
export interface ObjectShape extends AnyShape {
  readonly kind: 'object';
  readonly members: ReadonlyMap<string, Outline>;
  /** The values under all other keys, if the schema keeps them. */
  readonly rest: Outline | undefined;
  /** If present, `rest` is only for the keys that match one of these. */
  readonly restKeys?: readonly RegExp[];
  readonly isMap?: boolean;
}

/** A shape that cannot be seen, such as the result of a transform. It never means "anything". */
export interface UnknownShape extends AnyShape {
  readonly kind: 'unknown';
  /** Present if objects are to be expected here. */
  readonly hidesMembers?: boolean;
  /** A schema that can be run on an object, to see which of its members it keeps. */
  readonly schema?: StandardSchema | undefined;
  /** What the transform of that schema gets. */
  readonly from?: readonly Shape[];
  /** The class that the value is an instance of. */
  readonly type?: unknown;
}

/** One alternative of an outline. */
export type Shape = PlainShape | ListShape | ObjectShape | UnknownShape;

/** Whether one of some shapes is of one of some kinds. */
export const hasKind = (shapes: readonly Shape[], ...kinds: Shape['kind'][]): boolean =>
  shapes.some(({ kind }) => kinds.includes(kind));

/** The shapes of an outline, with each schema that is chosen by the value resolved for this one. */
export function shapesFor(outline: Outline | undefined, value: unknown): readonly Shape[] {
  const shapes = outline?.() ?? [];
  if (!shapes.some((shape) => 'resolve' in shape)) return shapes;
  return shapes.flatMap((shape) =>
    shape.resolve && value !== undefined ? shapesFor(shape.resolve(value), value) : shape,
  );
}

/** The outline of a member of an object or, for a number, of an element of a list. */
export function outlineAt(shape: Shape, key: string | number): Outline | undefined {
  if (shape.kind === 'list' && typeof key === 'number') return shape.leading[key] ?? shape.rest;
  return shape.kind === 'object' && typeof key === 'string' ? (shape.members.get(key) ?? shape.rest) : undefined;
}

/** The shapes that `value` may have under a key of any of some shapes. */
export const shapesAt = (shapes: readonly Shape[], key: string | number, value: unknown): readonly Shape[] =>
  shapes.length === 1
    ? shapesFor(outlineAt(shapes[0]!, key), value)
    : [...new Set(shapes.flatMap((shape) => shapesFor(outlineAt(shape, key), value)))];

/** Whether a value is ruled out by an outline of constants, such as a discriminator's. Text counts as what it spells. */
export function contradicts(outline: Outline, value: unknown): boolean {
  if (value === undefined || value === null || value === '') return false;
  const shapes = outline().filter(({ kind }) => kind !== 'absent' && kind !== 'default' && kind !== 'null');
  const differs = (constant: unknown): boolean => constant !== value && String(constant) !== value;
  return shapes.length > 0 && shapes.every((shape) => (shape as PlainShape).values?.every(differs));
}

/** The shapes of objects among some shapes, less the branches of a union that an object's discriminator rules out. */
export function objectShapesFor(shapes: readonly Shape[], value: object): ObjectShape[] {
  const objects = shapes.filter((shape) => shape.kind === 'object');
  if (objects.length < 2) return objects;
  const tagged = objects.filter(({ members }) =>
    [...members].every(([name, member]) => !contradicts(member, readProperty(value, name))),
  );
  return tagged.length > 0 ? tagged : objects;
}

/** A schema that is made anew at each level has no end. */
const MAX_SEARCHED = 2000;

/** The first place in an outline that has a wanted shape. It is a path such as `lines[].price`, or `''` for the whole value. */
export function placeOfShape(root: Outline, isWanted: (shape: Shape) => boolean | undefined): string | undefined {
  const places = new Map([[root, '']]);
  const add = (outline: Outline | undefined, path: string): unknown =>
    outline && !places.has(outline) && places.size < MAX_SEARCHED && places.set(outline, path);
  for (const [outline, path] of places) {
    for (const shape of outline()) {
      if (isWanted(shape)) return path;
      if (shape.kind === 'object') for (const [name, one] of shape.members) add(one, path ? `${path}.${name}` : name);
      if (shape.kind === 'list') for (const [index, one] of shape.leading.entries()) add(one, `${path}[${index}]`);
      if ('rest' in shape) add(shape.rest, `${path}[]`);
    }
  }
  return undefined;
}
