import { ignoreRejection, isThenable } from '../core/promises.js';
import { isDate, isIterable, isMap } from '../core/values.js';
import { type Outline, type Shape, contradicts, outlineAt, shapesFor } from '../interop/schemas/outline.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import { readMember } from './own-json.js';

/** How well a value fits a shape. The lower, the better. */
const [EXACT, LOOSE, INCOMPLETE, CONTRADICTED] = [0, 1, 2, 3];

/** The branches of a union are told apart by this many levels of a value, which may have cycles. */
const LEVELS = 6;

/** The kind of shape that a value has. */
export const shapeKindOf = (value: unknown): string => {
  if (value === undefined || value === null) return value === null ? 'null' : 'absent';
  if (typeof value !== 'object') return typeof value;
  if (isDate(value) || value instanceof Blob) return isDate(value) ? 'date' : 'file';
  return isIterable(value) && !isMap(value) && !ArrayBuffer.isView(value) ? 'list' : 'object';
};

/** What an object or a `Map` has under a key. */
export const heldAt = (value: object, key: string): unknown => (isMap(value) ? value.get(key) : readMember(value, key));

function misfitOf(shape: Shape, value: unknown, levels: number): number {
  const kind = shapeKindOf(value);
  if (shape.kind === 'any' || shape.kind === 'unknown') return levels === LEVELS ? LOOSE : EXACT;
  if (!('rest' in shape)) {
    if (shape.kind === kind) return (shape.values?.includes(value) ?? true) ? EXACT : INCOMPLETE;
    if (/^(?:absent|default)$/.test(shape.kind))
      return kind === 'absent' ? EXACT : kind === 'null' ? LOOSE : INCOMPLETE;
    // A row may hold a decimal as a string, or an id as an object.
    const isScalar = kind === 'object' ? 'toJSON' in (value as object) : !/^(?:absent|null|list)$/.test(kind);
    return isScalar && shape.kind !== 'null' && !shape.values ? LOOSE : INCOMPLETE;
  }
  if (shape.kind !== kind) return INCOMPLETE;
  if (levels === 0) return EXACT;
  const object = value as object;
  const misfitAt = (outline: Outline | undefined, held: unknown): number =>
    outline
      ? Math.min(INCOMPLETE, ...shapesFor(outline, held).map((one) => misfitOf(one, held, levels - 1)))
      : INCOMPLETE;
  let entries: [string | number, unknown][];
  if (shape.kind === 'list') {
    entries = [...[...(object as Iterable<unknown>)].entries()];
    for (let index = entries.length; index < shape.leading.length; index++) entries.push([index, undefined]);
  } else if (shape.members.size > 0 || !shape.rest) {
    entries = [...shape.members.keys()].map((name) => [name, heldAt(object, name)]);
    if (entries.some(([name, held]) => contradicts(outlineAt(shape, name)!, held))) return CONTRADICTED;
  } else {
    entries = isMap(object) ? [...object].map(([key, held]) => [String(key), held]) : Object.entries(object);
  }
  let worst = EXACT;
  for (const [key, held] of entries)
    if (worst < INCOMPLETE) worst = Math.max(worst, misfitAt(outlineAt(shape, key), held));
  return worst;
}

/** What a schema gives for a value, if it accepts it at once. */
export function resultOf(schema: StandardSchema, value: object): { readonly value: unknown } | undefined {
  const result = schema['~standard'].validate(value);
  if (!isThenable(result)) return result.issues ? undefined : result;
  ignoreRejection(result);
  return undefined;
}

/**
 * Of branches that a value fits equally badly, the one that it must be meant for: no other has its discriminator or, short
 * of a contradiction, any of its members.
 */
function onlyBranch(shapes: readonly Shape[], value: object, misfit: number): Shape | undefined {
  if (!shapes.every((shape) => shape.kind === 'object')) return undefined;
  const isShared = (name: string): boolean => shapes.every(({ members }) => members.has(name));
  const possible = shapes.filter(({ members, rest }) =>
    misfit === CONTRADICTED
      ? [...members].every(([name, member]) => !isShared(name) || !contradicts(member, heldAt(value, name)))
      : rest || [...members.keys()].some((name) => heldAt(value, name) !== undefined),
  );
  return possible.length === 1 ? possible[0] : undefined;
}

/** The branch of a union that a value fits best. Between equals, the rules of the branches decide, and then their order. */
export function branchFor(shapes: readonly Shape[], value: object): Shape | undefined {
  const kind = shapeKindOf(value);
  const candidates = shapes.filter((shape) => shape.kind === kind || shape.kind === 'any' || shape.kind === 'unknown');
  if (candidates.length < 2) return candidates[0];
  const misfits = candidates.map((shape) => misfitOf(shape, value, LEVELS));
  const least = Math.min(...misfits);
  const best = candidates.filter((_, index) => misfits[index] === least);
  if (best.length === 1 && least < CONTRADICTED) return best[0];
  if (least > LOOSE) return onlyBranch(best, value, least);
  return best.find(({ branch }) => branch && resultOf(branch, value)) ?? best[0];
}
