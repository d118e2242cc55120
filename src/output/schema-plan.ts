import { lazy } from '../core/lazy.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { isPlainObject, readProperty } from '../core/values.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import { ANY, type OutputPlan } from './plan.js';
import { isList } from './spelling.js';

/** The keywords of JSON Schema that tell a shape. */
interface Shape {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Shape | boolean;
  readonly items?: Shape;
  readonly prefixItems?: readonly Shape[];
  readonly anyOf?: readonly Shape[];
  readonly oneOf?: readonly Shape[];
  readonly allOf?: readonly Shape[];
}

const NO_SHAPE: Shape = { type: 'null' };

function objectPlan<T>(members: Record<string, T>, planOf: (member: T) => OutputPlan, rest?: OutputPlan): OutputPlan {
  const fields = lazy(() =>
    Object.entries(members).map(([name, one]) => ({ property: name, name, plan: planOf(one) })),
  );
  return { kind: 'object', fields, rest };
}

const allows = ({ type }: Shape, name: string): boolean => type === undefined || [type].flat().includes(name);

const hasConstants = ({ properties = {} }: Shape, value: object): boolean =>
  Object.entries(properties).every(([key, property]) => {
    const held = readProperty(value, key);
    const constants = property.const === undefined ? property.enum : [property.const];
    return held === undefined || !constants || constants.includes(held);
  });

function bestBranch(branches: readonly Shape[], value: object): Shape | undefined {
  const ofKind = branches.filter((branch) => allows(branch, isList(value) ? 'array' : 'object'));
  const tagged = ofKind.filter((branch) => hasConstants(branch, value));
  const isComplete = ({ required = [] }: Shape): boolean =>
    required.every((key) => readProperty(value, key) !== undefined);
  return tagged.find(isComplete) ?? tagged[0] ?? ofKind[0];
}

function jsonSchemaPlan(root: Shape, where: string): OutputPlan {
  const plans = new Map<Shape, OutputPlan>();
  const planOf = (shape: Shape): OutputPlan => plans.get(shape) ?? plans.set(shape, plan(resolved(shape))).get(shape)!;
  const later = (shape: Shape): OutputPlan => ({ kind: 'choice', choose: () => planOf(shape) });

  function resolved(shape: Shape): Shape {
    if (shape.$ref !== undefined) {
      const keys = shape.$ref.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
      return resolved(keys.slice(1).reduce((at, key) => readProperty(at, key) as Shape, root));
    }
    const { allOf, ...own } = shape;
    if (!allOf) return shape;
    const parts = [own, ...allOf.map(resolved)];
    const properties = parts.flatMap((part) => part.properties ?? []);
    return Object.assign({}, ...parts, properties.length > 0 && { properties: Object.assign({}, ...properties) });
  }

  function branchesOf(shape: Shape): Shape[] {
    return (shape.anyOf ?? shape.oneOf)?.map(resolved).flatMap(branchesOf) ?? [shape];
  }

  function plan(shape: Shape): OutputPlan {
    const { properties, additionalProperties: others, items = {}, prefixItems } = shape;
    if (shape.anyOf ?? shape.oneOf) {
      const branches = branchesOf(shape);
      return { kind: 'choice', choose: (value) => planOf(bestBranch(branches, value) ?? NO_SHAPE) };
    }
    if (properties || others) return objectPlan(properties ?? {}, planOf, others ? later(Object(others)) : undefined);
    if (allows(shape, 'object')) return ANY;
    if (!allows(shape, 'array')) return { kind: 'value', scalar: where };
    return { kind: 'list', element: later(items), leading: prefixItems?.map(later) };
  }
  return planOf(root);
}

/** What JSON Schema cannot express, such as a date, is left open. Zod and ArkType each have their own word for that. */
const libraryOptions = { unrepresentable: 'any', fallback: ({ base }: { base: unknown }) => base };

function jsonSchemaOf(schema: StandardSchema): Shape | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { output(options: object): Shape } };
  try {
    return jsonSchema?.output({ target: 'draft-2020-12', libraryOptions });
  } catch {
    return undefined;
  }
}

function samplePlan(sample: unknown): OutputPlan {
  if (Array.isArray(sample)) return { kind: 'list', element: ANY, leading: sample.map(samplePlan) };
  return isPlainObject(sample) ? objectPlan(sample, samplePlan) : ANY;
}

/** The part of a value that a schema keeps. Yup validates only by a promise, but can cast at once. */
function keptBy(schema: StandardSchema, value: object, where: string): unknown {
  const { cast } = schema as { cast?(value: unknown, options: object): unknown };
  if (typeof cast === 'function') return cast.call(schema, value, { stripUnknown: true, assert: false });
  const result = schema['~standard'].validate(value);
  if (isThenable(result)) ignoreRejection(result);
  else if (!result.issues) return result.value;
  // An issue's message may quote the value, so it is left out.
  const reason = isThenable(result) ? 'is async' : 'refuses the value';
  throw new TypeError(`${where} cannot be written: its schema has no JSON Schema, and ${reason}. Use a class.`);
}

const schemaPlans = new WeakMap<StandardSchema, OutputPlan>();

/** A Standard Schema tells its fields by its JSON Schema. One that has none tells them by what it keeps of a value. */
export function schemaPlan(schema: StandardSchema, where: string): OutputPlan {
  if (!schemaPlans.has(schema)) {
    const shape = jsonSchemaOf(schema);
    const choose = (value: object): OutputPlan => samplePlan(keptBy(schema, value, where));
    schemaPlans.set(schema, shape ? jsonSchemaPlan(shape, where) : { kind: 'choice', choose, isPlannedByValue: true });
  }
  return schemaPlans.get(schema)!;
}
