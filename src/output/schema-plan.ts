import { getOrSet, lazy } from '../core/cache.js';
import { readProperty } from '../core/values.js';
import {
  type Outline,
  type Shape,
  type UnknownShape,
  hasKind,
  shapesAt,
  shapesFor,
} from '../interop/schemas/outline.js';
import { outlineOf } from '../interop/schemas/read-outline.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import { ANY, type OutputPlan, entriesPlan, unknownShape } from './plan.js';
import { branchFor, heldAt, resultOf, shapeKindOf } from './union-branch.js';

const NOTHING: OutputPlan = { kind: 'value', encode: () => undefined, takesCollections: true };

const NAME_THE_SHAPE =
  'bindwell cannot see the members that its schema gives there. Use a schema with no transform, or a class.';

/** Gives the plan of a class that declares fields to write. */
type PlanClass = (type: unknown) => OutputPlan | undefined;

/** Whether a member can have no value, as with `z.never().optional()`, which is a way to keep it out. */
const isForbidden = (outline: Outline): boolean => outline().every(({ kind }) => kind === 'absent');

/** Makes the plans of the outlines of one schema. `where` names its place in errors. */
class SchemaPlanner {
  private readonly plans = new WeakMap<Outline | Shape, OutputPlan>();
  private readonly unknown: OutputPlan;

  constructor(
    private readonly where: string,
    private readonly planClass: PlanClass,
  ) {
    this.unknown = unknownShape(where, NAME_THE_SHAPE);
  }

  /** Nothing is read until a value comes, so a schema may contain itself. */
  later(outline: Outline): OutputPlan {
    return { kind: 'choice', choose: () => this.outline(outline) };
  }

  outline(outline: Outline): OutputPlan {
    return getOrSet(this.plans, outline, (): OutputPlan => {
      const shapes = outline();
      const structures = shapes.filter((shape) => hasKind([shape], 'list', 'object', 'any', 'unknown'));
      if (structures.length === 0) return { kind: 'value', scalar: this.where };
      if (structures.length === 1 && !hasKind(shapes, 'file')) return this.shape(structures[0]!);
      const noBranch = unknownShape(this.where, 'it fits no one branch of the union. Correct the value or the schema.');
      const choose = (value: object): OutputPlan => {
        const branch = branchFor(shapesFor(outline, value), value);
        return branch ? this.shape(branch) : noBranch;
      };
      return { kind: 'choice', choose, isPlannedByValue: shapes.some(({ resolve }) => resolve) };
    });
  }

  private shape(shape: Shape): OutputPlan {
    return getOrSet(this.plans, shape, (): OutputPlan => {
      const { resolve } = shape;
      if (resolve) return { kind: 'choice', choose: (value) => this.outline(resolve(value)), isPlannedByValue: true };
      if (shape.kind === 'list') {
        const element = shape.rest ? this.later(shape.rest) : this.unknown;
        if (shape.rest && shape.leading.length === 0) return { kind: 'list', element };
        return { kind: 'list', element, leading: shape.leading.map((one) => this.later(one)), isClosed: !shape.rest };
      }
      if (shape.kind === 'object') {
        const fields = lazy(() =>
          [...shape.members].map(([name, one]) => ({
            property: name,
            name,
            plan: isForbidden(one) ? NOTHING : this.outline(one),
          })),
        );
        return { kind: 'object', fields, rest: shape.rest && this.later(shape.rest), restKeys: shape.restKeys };
      }
      if (shape.kind !== 'unknown') return shape.kind === 'any' ? ANY : this.unknown;
      if (!shape.schema) return this.planClass(shape.type) ?? this.unknown;
      return { kind: 'choice', choose: (value) => this.kept(shape, value), isPlannedByValue: true };
    });
  }

  /** The members of a value that a schema keeps. If it keeps none, or refuses the value, the shape stays unknown. */
  private kept({ schema, from = [] }: UnknownShape, value: object): OutputPlan {
    const sample = resultOf(schema!, value)?.value;
    const names = shapeKindOf(sample) === 'object' ? Object.keys(sample as object) : [];
    const isLost = names.length > 0 && names.every((name) => heldAt(value, name) === undefined);
    return isLost ? this.unknown : this.sample(sample, value, from);
  }

  /** An object that the schema has only passed on is not one that it has cut, so it must be declared as anything. */
  private sample(sample: unknown, value: unknown, from: readonly Shape[]): OutputPlan {
    if (sample === value && hasKind(from, 'any')) return ANY;
    const kind = shapeKindOf(sample);
    if (kind !== shapeKindOf(value) || sample === value || (kind !== 'list' && kind !== 'object')) return this.unknown;
    if (kind === 'list') {
      const [samples, elements] = [sample, value].map((list) => [...(list as Iterable<unknown>)]) as [
        unknown[],
        unknown[],
      ];
      const leading = samples.map((one, index) => this.sample(one, elements[index], shapesAt(from, index, one)));
      return { kind: 'list', element: this.unknown, leading };
    }
    if (sample instanceof Map || value instanceof Map) return entriesPlan(this.unknown);
    const fields = Object.keys(sample as object).map((name) => ({
      property: name,
      name,
      plan: this.sample(
        readProperty(sample as object, name),
        heldAt(value as object, name),
        shapesAt(from, name, undefined),
      ),
    }));
    return { kind: 'object', fields: () => fields };
  }
}

const schemaPlans = new WeakMap<StandardSchema, Map<string, OutputPlan>>();

/** Writes the members that a Standard Schema declares. An object at a place whose shape cannot be seen is an error. */
export function schemaPlan(schema: StandardSchema, where: string, planClass: PlanClass): OutputPlan {
  const plans = getOrSet(schemaPlans, schema, () => new Map());
  return getOrSet(plans, where, () => new SchemaPlanner(where, planClass).later(outlineOf(schema, 'output')));
}
