import { backend } from '#binding-backend';
import { getOrSet, lazy } from '../../core/cache.js';
import { DeclarationError, withLocation } from '../../core/declaration-error.js';
import type { FieldOptions } from '../../declarations/field.js';
import { planOneOrMany, typeChooser } from '../../interop/class-transformer/type-plans.js';
import { creatorOf } from '../../model/creator.js';
import { boundFields, modelOf, modelsIn } from '../../model/model.js';
import { type ModelField, sentNames } from '../../model/model-fields.js';
import {
  type ContainerType,
  type OneOfType,
  type ResolvedType,
  type Slot,
  isObjectType,
  modelType,
} from '../../model/resolved-type.js';
import type { Rule } from '../../model/rule.js';
import type { Step } from '../../paths/property-path.js';
import { refuseConversionOptions } from '../../types/definition.js';
import type { Class } from '../../types/type.js';
import type { GroupSet } from '../../validation/order.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { separatorOf, verifySeparator } from '../list-text.js';
import { type Scope, UNRESTRICTED } from '../restrictions/scope.js';
import { beanInterpreter, emptyInstanceMaker } from './bean.js';
import { type ListPlan, keyedConverter, listInterpreter } from './collections.js';
import { convertJson, unlessList } from './json.js';
import { oneOfConverter } from './one-of.js';
import type { BeanBinding, BridgedField, EarlyChecks, FieldPlan, ValuePlan } from './plans.js';
import { withSchemaSizeGate, withSizeGate } from './size-gate.js';
import { planDefinedValue } from './value.js';

/** Stands for the group set of a plan that tries no early checks. */
const UNCHECKED = {};

function cached<T>(scope: Scope, owner: object, groupSet: GroupSet | undefined, make: () => T): T {
  const byGroupSet = getOrSet(scope.plans, owner, () => new WeakMap());
  return getOrSet(byGroupSet, groupSet ?? UNCHECKED, make) as T;
}

/** What a value is planned with, beside its type. */
interface PlanSettings {
  readonly options: FieldOptions;
  readonly scope: Scope;
  readonly checks: EarlyChecks | undefined;
  readonly rules: readonly Rule[];
}

/** Plans an element once for each scope that the restrictions give its index or key. */
function elementPlanner(
  type: ContainerType,
  options: FieldOptions,
  scope: Scope,
  checks: EarlyChecks | undefined,
): (step: Step) => ValuePlan {
  const plans = new Map<Scope, ValuePlan>();
  return (step) => {
    const inside = scope.after(step);
    if (!plans.has(inside))
      plans.set(inside, planValue(type.element.type!, options, inside, checks, type.element.rules));
    return plans.get(inside)!;
  };
}

function planKeyed(type: ContainerType, { options, scope, checks, rules }: PlanSettings): ValuePlan {
  const planAt = elementPlanner(type, options, scope, undefined);
  const first = planAt({ key: '' });
  const valueAt = scope === UNRESTRICTED ? () => first : (key: string) => planAt({ key });
  const converter: () => Convert = lazy(() =>
    withSizeGate(keyedConverter(type, valueAt, converter), type, rules, scope),
  );
  return { type, scope, checks, converter };
}

function planList(type: ContainerType, { options, scope, checks, rules }: PlanSettings): ValuePlan {
  const planAt = elementPlanner(type, options, scope, checks?.element);
  const element = planAt(0);
  const isUniform = scope.everyElement() !== undefined;
  const maySuppress = element.scope.isSuppressed || (element.scope.allowsOnlyParts && !isObjectType(element.type));
  const isGenerated = isUniform && !maySuppress && type.container.keepsIndexes;
  const list: ListPlan = {
    type,
    element,
    elementAt: isUniform ? () => element : planAt,
    separator: separatorOf(element.type, options),
    converter: lazy(() => {
      const convert = isGenerated ? backend().list(list) : listInterpreter(list);
      return withSizeGate(convert, type, rules, scope);
    }),
  };
  // One JSON number makes a list of one, and keeps its digits too.
  const convertLiteral = (literal: string, context: BindingContext): unknown =>
    convertJson(list.converter(), [Number(literal)], `[${literal}]`, context, 0);
  return {
    type,
    scope,
    checks,
    converter: list.converter,
    wrongType: unlessList,
    convertLiteral: element.convertLiteral && convertLiteral,
  };
}

function planOneOf(type: OneOfType, scope: Scope, checks: EarlyChecks | undefined): ValuePlan {
  const convert = cached(scope, type, checks?.groupSet, () => {
    const variants = [...type.variants].map(
      ([choice, variant]) =>
        [choice, lazy(() => planBinding(variant, scope, checks?.groupSet, { type, choice }).converter())] as const,
    );
    return oneOfConverter(type, scope, new Map(variants));
  });
  return { type, scope, checks, converter: () => convert };
}

function planByKind(type: ResolvedType, settings: PlanSettings): ValuePlan {
  const { options, scope, checks, rules } = settings;
  if (type.kind === 'value') return withSchemaSizeGate(planDefinedValue(type, options, scope, checks), rules);
  if (type.kind === 'container') return (type.container.isKeyed ? planKeyed : planList)(type, settings);
  refuseConversionOptions(type.name, options);
  if (type.kind === 'oneOf') return planOneOf(type, scope, checks);
  const bean = lazy(() => beanBindingOf(type.type, scope, checks?.groupSet));
  return { type, scope, checks, bean, converter: lazy(() => bean().converter()) };
}

/** Plans a value of any type. The options of a container are those of its elements, and `rules` are its own. */
export function planValue(
  type: ResolvedType,
  options: FieldOptions,
  scope: Scope,
  checks?: EarlyChecks,
  rules: readonly Rule[] = [],
): ValuePlan {
  return scope.restrict(planByKind(type, { options, scope, checks, rules }));
}

function planFieldValue(field: ModelField, scope: Scope, checks: EarlyChecks | undefined): ValuePlan {
  const { type, where, options } = field;
  if (!type) {
    throw new DeclarationError(
      `${where} has no type that bindwell can see. Add @Field(type), such as @Field(Int) or @Field(ListOf(Line)).`,
    );
  }
  return withLocation(where, () => {
    if (field.mayBeList) return planOneOrMany(planValue, type, field, scope, checks);
    verifySeparator(type, options);
    // The checks are for what a later transform makes, and not for what is converted.
    if (field.transform && !field.transformsFirst) return { ...planValue(type, options, scope), checks };
    return planValue(type, options, scope, checks, field.rules);
  });
}

function planBinding(
  type: Class,
  scope: Scope,
  groupSet: GroupSet | undefined,
  variant?: { type: OneOfType; choice: string },
): BeanBinding {
  const model = modelOf(type);
  const checks = groupSet && backend().beanChecks(type, groupSet);
  const discriminator = variant?.type.property;
  const keepsTag = variant?.type.keepsProperty === true;
  const bound = boundFields(model).filter(({ wireName }) => keepsTag || wireName !== discriminator);
  const fields = bound.map((field): FieldPlan => {
    const isTag = field.wireName === discriminator;
    const inside = isTag ? scope.after(field).allowingAll : scope.after(field);
    const plan = {
      field,
      value: planFieldValue(field, inside, checks?.fields.get(field)),
      unrestricted: lazy(() => planFieldValue(field, UNRESTRICTED, undefined)),
      choose: typeChooser(planValue, field, inside),
      choice: isTag ? variant!.choice : undefined,
      owner: scope,
      ownerType: modelType(type),
    };
    return (field.foreign as BridgedField | undefined)?.plan(plan) ?? plan;
  });
  // A client may send back what it has read.
  const readOnly = model.fields.filter(({ isReadOnly }) => isReadOnly);
  const declaresTag = fields.some(({ choice }) => choice !== undefined);
  // A discriminator that is dropped has no place in the plan to be checked at.
  const skipsChecks = bound.length < boundFields(model).length;
  const binding: BeanBinding = {
    model,
    scope,
    fields,
    knownKeys: new Set([...[...bound, ...readOnly].flatMap(sentNames), ...(variant ? [variant.type.property] : [])]),
    create: creatorOf(type),
    emptyInstance: lazy(() => emptyInstanceMaker(type)),
    tag: keepsTag && !declaresTag ? { property: discriminator!, choice: variant.choice } : undefined,
    checks: checks?.own ?? [],
    converter: lazy(() => (skipsChecks ? beanInterpreter(binding) : backend().bean(binding))),
  };
  return binding;
}

const beanBindingOf = (type: Class, scope: Scope, groupSet: GroupSet | undefined): BeanBinding =>
  cached(scope, type, groupSet, () => planBinding(type, scope, groupSet));

/** Plans the conversion of a slot's type and of every class in it, so that mistakes throw now. Code is generated on first use. */
export function verifyBindable({ type, options, where }: Slot): void {
  for (const model of modelsIn(type, (field) => field.isBound)) beanBindingOf(model.type, UNRESTRICTED, undefined);
  withLocation(where, () => {
    verifySeparator(type!, options);
    planValue(type!, options, UNRESTRICTED);
  });
}
