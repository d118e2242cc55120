import { lazy } from '../core/lazy.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { readProperty } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { type Outline, type Shape, contradicts, hasKind, outlineAt, shapesFor } from '../interop/schemas/outline.js';
import { outlineOf } from '../interop/schemas/read-outline.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import { memberOf } from './own-json.js';
import { ANY, type OutputPlan, entriesPlan, unknownShape } from './plan.js';

const NAME_THE_SHAPE =
  'bindwell cannot see the members that its schema gives there. Use a schema with no transform, or a class.';

/** How well a value fits a shape. The lower, the better. */
const [EXACT, LOOSE, INCOMPLETE, CONTRADICTED] = [0, 1, 2, 3];

/** The branches of a union are told apart by this many levels of a value, which may have cycles. */
const LEVELS = 6;

const isIterable = (value: object): value is Iterable<unknown> =>
  Symbol.iterator in value && !(value instanceof Map) && !ArrayBuffer.isView(value);

const kindOf = (value: unknown): string => {
  if (value === undefined || value === null) return value === null ? 'null' : 'absent';
  if (typeof value !== 'object') return typeof value;
  if (value instanceof Date || value instanceof Blob) return value instanceof Date ? 'date' : 'file';
  return isIterable(value) ? 'list' : 'object';
};

const heldAt = (value: object, key: string): unknown => (value instanceof Map ? value.get(key) : memberOf(value, key));

function misfitOf(shape: Shape, value: unknown, levels: number): number {
  const kind = kindOf(value);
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
    entries = object instanceof Map ? [...object].map(([key, held]) => [String(key), held]) : Object.entries(object);
  }
  let worst = EXACT;
  for (const [key, held] of entries)
    if (worst < INCOMPLETE) worst = Math.max(worst, misfitAt(outlineAt(shape, key), held));
  return worst;
}

/** What a schema gives for a value, if it accepts it at once. Yup validates only by a promise, but can cast at once. */
function resultOf(schema: StandardSchema, value: object): { readonly value: unknown } | undefined {
  const { cast } = schema as { cast?(value: unknown, options: object): unknown };
  if (typeof cast === 'function') return { value: cast.call(schema, value, { stripUnknown: true, assert: false }) };
  const result = schema['~standard'].validate(value);
  if (!isThenable(result)) return result.issues ? undefined : result;
  ignoreRejection(result);
  return undefined;
}

/** The branch of a union that a value fits best. Between equals, the rules of the branches decide, and then their order. */
function branchFor(shapes: readonly Shape[], value: object): Shape | undefined {
  const kind = kindOf(value);
  const candidates = shapes.filter((shape) => shape.kind === kind || shape.kind === 'any' || shape.kind === 'unknown');
  if (candidates.length < 2) return candidates[0];
  const misfits = candidates.map((shape) => misfitOf(shape, value, LEVELS));
  const least = Math.min(...misfits);
  const best = candidates.filter((_, index) => misfits[index] === least);
  if (best.length === 1 || least > LOOSE) return best.length === 1 && least < CONTRADICTED ? best[0] : undefined;
  return best.find(({ branch }) => branch && resultOf(branch, value)) ?? best[0];
}

/** Makes the plans of the outlines of one schema. `where` names its place in errors. */
class SchemaPlanner {
  private readonly plans = new WeakMap<Outline | Shape, OutputPlan>();
  private readonly unknown: OutputPlan;

  constructor(private readonly where: string) {
    this.unknown = unknownShape(where, NAME_THE_SHAPE);
  }

  /** Nothing is read until a value comes, so a schema may contain itself. */
  later(outline: Outline): OutputPlan {
    return { kind: 'choice', choose: () => this.outline(outline) };
  }

  outline(outline: Outline): OutputPlan {
    return this.cached(outline, () => {
      const shapes = outline();
      const structures = shapes.filter((shape) => hasKind([shape], 'list', 'object', 'any', 'unknown'));
      if (structures.length === 0) return { kind: 'value', scalar: this.where };
      if (structures.length === 1 && !hasKind(shapes, 'file')) return this.shape(structures[0]!);
      const noBranch = unknownShape(this.where, 'it fits no one branch of the union. Correct the value or the schema.');
      const choose = (value: object): OutputPlan => {
        const branch = branchFor(shapesFor(outline, value), value);
        return branch ? this.shape(branch) : noBranch;
      };
      return { kind: 'choice', choose, isPlannedByValue: hasKind(shapes, 'unknown') };
    });
  }

  private cached(key: Outline | Shape, make: () => OutputPlan): OutputPlan {
    return this.plans.get(key) ?? this.plans.set(key, make()).get(key)!;
  }

  private shape(shape: Shape): OutputPlan {
    return this.cached(shape, () => {
      if (shape.kind === 'list') {
        const element = shape.rest ? this.later(shape.rest) : this.unknown;
        if (shape.rest && shape.leading.length === 0) return { kind: 'list', element };
        return { kind: 'list', element, leading: shape.leading.map((one) => this.later(one)), isClosed: !shape.rest };
      }
      if (shape.kind === 'object') {
        const fields = lazy(() =>
          [...shape.members].map(([name, one]) => ({ property: name, name, plan: this.outline(one) })),
        );
        return { kind: 'object', fields, rest: shape.rest && this.later(shape.rest) };
      }
      if (shape.kind !== 'unknown') return shape.kind === 'any' ? ANY : this.unknown;
      const { resolve, schema } = shape;
      if (!resolve && !schema) return this.unknown;
      const choose = (value: object): OutputPlan =>
        resolve ? this.outline(resolve(value)) : this.kept(schema!, value);
      return { kind: 'choice', choose, isPlannedByValue: true };
    });
  }

  /** The members of a value that a schema keeps. If it keeps none, or refuses the value, the shape stays unknown. */
  private kept(schema: StandardSchema, value: object): OutputPlan {
    const sample = resultOf(schema, value)?.value;
    const names = kindOf(sample) === 'object' ? Object.keys(sample as object) : [];
    const isLost = names.length > 0 && names.every((name) => heldAt(value, name) === undefined);
    return isLost ? this.unknown : this.sample(sample, value);
  }

  /** An object that the schema has only passed on is not one that it has cut. */
  private sample(sample: unknown, value: unknown): OutputPlan {
    const kind = kindOf(sample);
    if (kind !== kindOf(value) || sample === value || (kind !== 'list' && kind !== 'object')) return this.unknown;
    if (kind === 'list') {
      const [samples, elements] = [sample, value].map((list) => [...(list as Iterable<unknown>)]) as [
        unknown[],
        unknown[],
      ];
      const leading = samples.map((one, index) => this.sample(one, elements[index]));
      return { kind: 'list', element: this.unknown, leading };
    }
    if (sample instanceof Map || value instanceof Map) return entriesPlan(this.unknown);
    const fields = Object.keys(sample as object).map((name) => ({
      property: name,
      name,
      plan: this.sample(readProperty(sample as object, name), heldAt(value as object, name)),
    }));
    return { kind: 'object', fields: () => fields };
  }
}

const schemaPlans = new WeakMap<StandardSchema, Map<string, OutputPlan>>();

/** Writes the members that a Standard Schema declares. An object at a place whose shape cannot be seen is an error. */
export function schemaPlan(schema: StandardSchema, where: string): OutputPlan {
  const plans = schemaPlans.get(schema) ?? schemaPlans.set(schema, new Map()).get(schema)!;
  if (!plans.has(where)) plans.set(where, new SchemaPlanner(where).later(outlineOf(schema, 'output')));
  return plans.get(where)!;
}

/** A schema that is made anew at each level has no end. */
const MAX_SEARCHED = 2000;

/**
 * The first place in what a schema gives where objects are to be expected, but their members cannot be seen. It is a path
 * such as `lines[].price`, or `''` for the whole value.
 */
function unseenPlace(schema: StandardSchema): string | undefined {
  const places = new Map([[outlineOf(schema, 'output'), '']]);
  const add = (outline: Outline | undefined, path: string): unknown =>
    outline && !places.has(outline) && places.size < MAX_SEARCHED && places.set(outline, path);
  for (const [outline, path] of places) {
    for (const shape of outline()) {
      if (shape.kind === 'unknown' && shape.hidesMembers) return path;
      if (shape.kind === 'object') for (const [name, one] of shape.members) add(one, path ? `${path}.${name}` : name);
      if (shape.kind === 'list') for (const [index, one] of shape.leading.entries()) add(one, `${path}[${index}]`);
      if ('rest' in shape) add(shape.rest, `${path}[]`);
    }
  }
  return undefined;
}

/** Warns, when a mapping is mounted, of a schema that does not show which members a response may have. */
export function warnOfUnseenShape(schema: StandardSchema, where: string): void {
  let path: string | undefined;
  try {
    path = unseenPlace(schema);
  } catch (error) {
    // A lazy schema may refer to one that is declared after the mapping. It is read at the first response.
    if (error instanceof ReferenceError) return;
    throw error;
  }
  if (path === undefined) return;
  warn(
    `${where}: bindwell cannot see the members that the schema gives${path && ` at ${path}`}, as after a transform. ` +
      'A response there may be cut or refused. Use a schema with no transform, or a class.',
  );
}
