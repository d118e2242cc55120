import type { FieldPlan, BridgedField } from '../../binding/converters/plans.js';
import { lazy } from '../../core/cache.js';
import { andThen } from '../../core/promises.js';
import { declarationsOf } from '../../declarations/annotation.js';
import { type CheckFunction, constraintOf } from '../../declarations/constraint.js';
import { isConcreteType } from '../../model/field-type.js';
import { readTransformer } from '../class-transformer/transformer.js';
import type { DescribedField } from '../../json-schema/class-schema.js';
import { type ForeignModel, modelsIn } from '../../model/model.js';
import { emittedMetadata, sampleOf } from '../../declarations/reflection.js';
import { resolveType } from '../../model/slot.js';
import { modelType } from '../../model/resolved-type.js';
import { Json } from '../../types/json.js';
import type { Class } from '../../types/type.js';
import type { RuleContext } from '../../validation/check.js';
import { runRules } from './execution.js';
import { planBridgedField } from './field-plan.js';
import { openType } from './lenient-types.js';
import { NO_HINTS, type PropertyRules, isDecorated, rulesOf } from './metadata.js';
import { isPartial, ruleTypes } from './rule-types.js';
import { withSchemaRules } from './schema-rules.js';
import { applyWhitelist } from './whitelist.js';

/** Whether a type is a class with no decorators at all. */
function isPlainClass(type: unknown): type is Class {
  if (!isConcreteType(type) || !('prototype' in type) || resolveType(type, '').kind !== 'model') return false;
  const { properties, excludesOthers } = readTransformer(type as Class, 'toClass');
  return !isDecorated(type as Class) && properties.size === 0 && !excludesOthers;
}

function foreignField(owner: Class, rules: PropertyRules): BridgedField & DescribedField {
  const { property } = rules;
  const { type, shape } = ruleTypes(rules);
  const isNested = rules.nested !== undefined;
  const emitted = emittedMetadata('design:type', owner.prototype, property);
  // With no rules to go by, binding such a class field by field would lose all of it.
  let openClass = !isNested && isPlainClass(emitted) ? emitted : undefined;
  const isDeclaredList = lazy(() => emitted === Array || emitted === Set || Array.isArray(sampleOf(owner)[property]));
  return {
    type: type ?? (openClass && Json),
    isList: shape === 'array' || (shape === 'each' && !isConcreteType(emitted)),
    isNested,
    mayLackValue: rules.conditions.some((one) => !isPartial(one)),
    typeFor(stated) {
      if (isNested || !isPlainClass(stated)) return stated;
      openClass = stated;
      return openType(stated);
    },
    withForeignRules(field, hints) {
      const counted = rulesOf(owner, hints).get(property);
      return counted || field.isDeclared ? withSchemaRules(field, counted) : undefined;
    },
    plan(usual: FieldPlan): FieldPlan {
      const { field } = usual;
      const plan = field.isDeclared ? usual : planBridgedField(usual, { owner, isDeclaredList, openClass });
      return { ...plan, applyWhitelist: (made, context) => applyWhitelist(owner, field, made, context) };
    },
  };
}

const hasAsyncRules = (type: Class): boolean =>
  modelsIn(modelType(type))
    .flatMap((model) => [...rulesOf(model.type, NO_HINTS).values()])
    .some(({ checks }) => checks.some(({ validator }) => validator.async));

/** Declares each decorated property as a field, and one class-level rule that runs class-validator's. */
export function readClassValidator(type: Class): ForeignModel | undefined {
  const all = [...rulesOf(type, NO_HINTS).values()];
  if (all.length === 0) return undefined;
  const check: CheckFunction = (bean, context) =>
    andThen(runRules(bean as object, type, context as RuleContext), () => true);
  const foreign = { canRunAtOnce: lazy(() => !hasAsyncRules(type)) };
  const rule = constraintOf({ name: 'ClassValidator', isAsync: () => true, foreign, check: () => check }, {});
  const onProperties = all.filter(({ property }) => property !== undefined);
  return {
    fields: new Map(onProperties.map((rules) => [rules.property, foreignField(type, rules)])),
    declarations: declarationsOf(type.name, rule),
  };
}
