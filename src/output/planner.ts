import { lazy } from '../core/lazy.js';
import type { FieldOptions } from '../declarations/field.js';
import { resolveType } from '../model/resolve-type.js';
import type { OneOfType, ResolvedType, ValueType } from '../model/resolved-type.js';
import { lineage } from '../declarations/store.js';
import { isStandardSchema } from '../interop/schemas/standard-schema.js';
import type { Class } from '../types/type.js';
import { ANY, type FieldPlan, type ObjectPlan, type OutputPlan, entriesPlan } from './plan.js';
import { choiceFor } from './privacy.js';
import { schemaPlan } from './schema-plan.js';
import { coercionFor, keepsType, spellingOf } from './spelling.js';
import { type WrittenField, storedClass, storedModel, writtenFields } from './written-class.js';

/** A row has none of the class's getters and methods, so they are run on it. One that finds too little gives nothing. */
function computeOf(type: Class, property: string): FieldPlan['compute'] {
  const descriptor = lineage(type)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, property))
    .findLast(Boolean);
  const member: unknown = descriptor?.get ?? descriptor?.value;
  if (typeof member !== 'function' || descriptor?.set || property === 'constructor') return undefined;
  return (owner) => {
    try {
      return member.call(owner);
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
}

/** The plan that the result of a `@Type` asks for, if any. */
function storedPlan(stored: unknown, where: string): OutputPlan | undefined {
  const spell = coercionFor(stored);
  if (spell) return { kind: 'value', spell, scalar: where };
  const type = storedModel(stored);
  return type && planOf(type, {}, where);
}

/** What a transform makes of a plain value is not of the field's type. Objects are still held to their classes. */
function transformedPlan(plan: OutputPlan): OutputPlan {
  if (plan.kind === 'value') return ANY;
  if (plan.kind === 'list') return { ...plan, element: transformedPlan(plan.element) };
  return plan.kind === 'object' && plan.rest ? { ...plan, rest: transformedPlan(plan.rest) } : plan;
}

function planField(type: Class, field: WrittenField): FieldPlan {
  const { property, name, transformer } = field;
  const where = `${type.name}.${property}`;
  const choosesType = Boolean(transformer?.type?.typeFunction?.length);
  const stored = choosesType ? undefined : storedClass(field, {});
  const isCoerced = coercionFor(stored) && (field.type?.kind !== 'container' || !field.type.container.isKeyed);
  const plan = isCoerced ? storedPlan(stored, where)! : planOf(field.type, field.options, where);
  const transform = transformer?.transform;
  const transformed = isCoerced ? plan : transformedPlan(plan);
  const refine: FieldPlan['refine'] = (held, owner) => {
    const value = transform ? transform(held, owner) : held;
    const chosen = choosesType ? storedPlan(storedClass(field, owner), where) : undefined;
    const isSame = plan.kind === 'value' ? keepsType(held, value) : held === value;
    return [value, chosen ?? (isSame ? plan : transformed)];
  };
  return {
    property,
    name,
    plan,
    compute: computeOf(type, property),
    refine: transform || choosesType ? refine : undefined,
  };
}

const classPlans = new WeakMap<Class, Map<string | undefined, ObjectPlan>>();

/** Plans are kept by class, so that a type that is made anew for each call still finds its generated code. */
function classPlan(type: Class, tag?: ObjectPlan['tag']): ObjectPlan {
  const plans = classPlans.get(type) ?? classPlans.set(type, new Map()).get(type)!;
  const key = JSON.stringify(tag);
  if (!plans.has(key)) {
    const fields = lazy(() => writtenFields(type).map((field) => planField(type, field)));
    plans.set(key, { kind: 'object', type, fields, tag });
  }
  return plans.get(key)!;
}

/** Of a value that is none of the choices, only the discriminator is declared. */
function oneOfPlan(type: OneOfType, where: string): OutputPlan {
  const { property } = type;
  const plans = new Map([...type.variants].map(([choice, one]) => [choice, classPlan(one, [property, choice])]));
  const discriminator: FieldPlan = { property, name: property, plan: { kind: 'value', scalar: where } };
  const unknown: OutputPlan = { kind: 'object', fields: () => [discriminator] };
  const one: OutputPlan = {
    kind: 'choice',
    choose(value) {
      if (Symbol.iterator in value) return value instanceof Map ? entries : list;
      return plans.get(choiceFor(value, type)!) ?? unknown;
    },
  };
  const list: OutputPlan = { kind: 'list', element: one };
  const entries = entriesPlan(one);
  return one;
}

function valuePlan(type: ValueType, options: FieldOptions, where: string): OutputPlan {
  const { identity, checkedAs } = type.definition;
  if (isStandardSchema(identity)) return schemaPlan(identity, where);
  return { kind: 'value', spell: spellingOf(type, options), scalar: checkedAs === undefined ? undefined : where };
}

function planOf(type: ResolvedType | undefined, options: FieldOptions, where: string): OutputPlan {
  if (!type) return ANY;
  if (type.kind === 'value') return valuePlan(type, options, where);
  if (type.kind === 'model') return classPlan(type.type);
  if (type.kind === 'oneOf') return oneOfPlan(type, where);
  const element = planOf(type.element.type, options, where);
  return type.container.isKeyed ? entriesPlan(element) : { kind: 'list', element };
}

const rootPlans = new WeakMap<object, OutputPlan>();

/** The plan of a type as the user wrote it. `where` names its place in errors. */
export function outputPlan(type: unknown, where: string): OutputPlan {
  const known = rootPlans.get(type as object);
  if (known) return known;
  const plan = planOf(resolveType(type, where), {}, 'The value');
  rootPlans.set(type as object, plan);
  return plan;
}
