import { lacksData } from '../compat/row-getters.js';
import { getOrSet, lazy, memoize } from '../core/cache.js';
import { classOf, isMap } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import { descriptorOf } from '../declarations/reflection.js';
import { isStandardSchema } from '../interop/schemas/standard-schema.js';
import {
  type OneOfType,
  type ResolvedType,
  type ValueType,
  isBuiltInType,
  isKeyedType,
} from '../model/resolved-type.js';
import { resolveType } from '../model/slot.js';
import { underlyingType } from '../model/standard-schemas.js';
import { storedReader } from '../model/stored-value.js';
import { configured, printedBy } from '../types/definition.js';
import type { Class } from '../types/type.js';
import {
  ANY,
  type Encode,
  type FieldOutput,
  type ObjectOutput,
  type OutputPlan,
  type Tag,
  entriesPlan,
} from './plan.js';
import { choiceFor } from './privacy.js';
import { schemaPlan } from './schema-plan.js';
import { type TypeHint, type WrittenField, writtenClass, writtenFields } from './written-class.js';

/**
 * Names the place of a value in errors. It is `undefined` for a value that is written with no type: there a declared
 * type only says how things are named and printed, and nothing is cut or refused.
 */
type Where = string | undefined;

/** A row has none of the class's getters and methods, so they are run on it. One that lacks its data gives nothing. */
function computeOf(type: Class, property: string): FieldOutput['compute'] {
  const descriptor = descriptorOf(type, property);
  const member = descriptor?.get ?? descriptor?.value;
  if (typeof member !== 'function' || descriptor?.set) return undefined;
  return (row) => {
    try {
      return member.call(row);
    } catch (error) {
      if ((error as Error | undefined)?.name === 'TypeError' && lacksData(member, row)) return undefined;
      throw error;
    }
  };
}

/** Whether what was made of a field's value is still a value of the field's type. Otherwise it is its JSON already. */
export function keepsType(held: unknown, made: unknown): boolean {
  return held === made || (Object(held) === held && Object(made) === made && classOf(held!) === classOf(made!));
}

/** What a transform makes of a plain value is not of the field's type. Objects are still held to their classes. */
function transformedPlan(plan: OutputPlan): OutputPlan {
  if (plan.kind === 'value') return ANY;
  if (plan.kind === 'list') return { ...plan, element: transformedPlan(plan.element) };
  if (plan.kind === 'any') return plan.element ? { ...plan, element: transformedPlan(plan.element) } : plan;
  return plan.kind === 'object' && plan.rest ? { ...plan, rest: transformedPlan(plan.rest) } : plan;
}

const hintedPlan = ({ type, coerce }: TypeHint, where: Where): OutputPlan | undefined =>
  coerce ? { kind: 'value', encode: coerce, scalar: where } : type && planOf(type, {}, where);

function planField(owner: Class, field: WrittenField, where: Where): FieldOutput {
  const { property, name, type, hint, hintFor, transform } = field;
  const coerced = hint.coerce && !isKeyedType(type) ? hintedPlan(hint, where) : undefined;
  const plan = coerced ?? planOf(type, field.options, where);
  const transformed = coerced ?? transformedPlan(plan);
  const refine: FieldOutput['refine'] = (held, object) => {
    // A row may lack a column, and a transform expects a value.
    if (where !== undefined && held === undefined && !(property in object)) return [held, plan];
    const value = transform ? transform(held, object) : held;
    const chosen = hintFor && hintedPlan(hintFor(object), where);
    const isSame = plan.kind === 'value' || plan.kind === 'any' ? keepsType(held, value) : held === value;
    return [value, chosen ?? (isSame ? plan : transformed)];
  };
  const computed = where !== undefined || field.isExposed ? computeOf(owner, property) : undefined;
  // An exposed function is called even if it is no method of the class.
  const compute = computed ?? (where === undefined && field.isExposed ? () => undefined : undefined);
  return { property, name, plan, compute, refine: transform || hintFor ? refine : undefined };
}

const classPlans = new WeakMap<Class, Map<string | undefined, ObjectOutput>>();

/** Plans are kept by class, so that a type that is made anew for each call still finds its generated code. */
function classPlan(type: Class, tag?: Tag): ObjectOutput {
  const fields = (): FieldOutput[] =>
    writtenFields(type).map((one) => planField(type, one, `${type.name}.${one.property}`));
  const plans = getOrSet(classPlans, type, () => new Map());
  return getOrSet(plans, JSON.stringify(tag), () => ({ kind: 'object' as const, type, fields: lazy(fields), tag }));
}

const declaredPlan = (type: unknown): OutputPlan | undefined =>
  typeof type === 'function' && writtenFields(type as Class).length > 0 ? classPlan(type as Class) : undefined;

/** The plans of a class's fields, by property, for an instance that is written with no type. */
export const untypedFields = /* @__PURE__ */ memoize((type: Class): ReadonlyMap<string, FieldOutput> => {
  const shown = [...writtenClass(type).fields.values()].filter(({ isHidden }) => !isHidden);
  return new Map(shown.map((field) => [field.property, planField(type, field, undefined)]));
});

/** Of a value that is none of the choices, only the discriminator is declared. */
function oneOfPlan(type: OneOfType, where: string): OutputPlan {
  const { property } = type;
  const plans = new Map([...type.variants].map(([choice, one]) => [choice, classPlan(one, [property, choice])]));
  const discriminator: FieldOutput = { property, name: property, plan: { kind: 'value', scalar: where } };
  const unknown: OutputPlan = { kind: 'object', fields: () => [discriminator] };
  const one: OutputPlan = {
    kind: 'choice',
    choose(value) {
      if (Symbol.iterator in value) return isMap(value) ? entries : list;
      return plans.get(choiceFor(value, type)!) ?? unknown;
    },
  };
  const list: OutputPlan = { kind: 'list', element: one };
  const entries = entriesPlan(one);
  return one;
}

/** How a type is written in JSON. A field's `format` and `locale` are for forms, so they play no part. */
function encoderOf({ definition }: ValueType, options: FieldOptions): Encode | undefined {
  // An upload is known by its class, and a stored object may well hold a path in its place.
  if (definition.isUpload) return undefined;
  const { write } = configured(definition, options);
  return write
    ? (value) => write(value)
    : definition.print && ((value, context) => printedBy(definition, value, context));
}

function valuePlan(type: ValueType, options: FieldOptions, where: Where): OutputPlan {
  const { identity, print } = type.definition;
  if (isStandardSchema(identity)) return where === undefined ? ANY : schemaPlan(identity, where, declaredPlan);
  // With no type, a value that shows by itself what it is, as a number or a Date does, is written as it is.
  const encode = where !== undefined || print || options.epoch ? encoderOf(type, options) : undefined;
  const fromStored = storedReader({ type, options });
  if (isBuiltInType(type)) return { kind: 'value', fromStored, encode, scalar: where };
  return encode || fromStored ? { kind: 'value', fromStored, encode, takesCollections: true } : ANY;
}

function planOf(type: ResolvedType | undefined, options: FieldOptions, where: Where): OutputPlan {
  if (!type) return ANY;
  if (type.kind === 'value') return valuePlan(type, options, where);
  if (type.kind === 'container') {
    const element = planOf(type.element.type, options, where);
    if (where === undefined) return { kind: 'any', element };
    return type.container.isKeyed ? entriesPlan(element) : { kind: 'list', element };
  }
  if (where === undefined) return { kind: 'any', type };
  return type.kind === 'model' ? classPlan(type.type) : oneOfPlan(type, where);
}

const rootPlans = new WeakMap<object, OutputPlan>();

/** The plan of a type as the user wrote it. `where` names its place in errors. */
export const outputPlan = (type: object, where: string): OutputPlan =>
  rootPlans.get(type) ??
  rootPlans.set(type, planOf(underlyingType(resolveType(type, where)), {}, 'The value')).get(type)!;
