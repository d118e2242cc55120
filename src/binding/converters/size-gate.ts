import { hasMembers, isMap } from '../../core/values.js';
import { isLarge } from '../../interop/schemas/own-calls.js';
import { outlineOf } from '../../interop/schemas/read-outline.js';
import { schemaOf } from '../../interop/schemas/schema-type.js';
import type { StandardSchema } from '../../interop/schemas/standard-schema.js';
import { modelOf, modelsIn } from '../../model/model.js';
import { type ContainerType, type ResolvedType, definitionOf } from '../../model/resolved-type.js';
import type { Rule } from '../../model/rule.js';
import { BindingFailure } from '../../types/binding-failure.js';
import { type FieldInBean, rulesThatRun } from '../../validation/rules-that-run.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { type Deferred, defer, lookupsOf } from '../lookups.js';
import type { Scope } from '../restrictions/scope.js';
import type { ValuePlan } from './plans.js';

/** A value was refused by one of its rules before it was converted. */
export class RuleFailure extends BindingFailure {
  constructor(readonly rule: Rule) {
    super(rule.code, '');
  }
}

function isAsyncType(type: ResolvedType | undefined): boolean {
  if (type?.kind === 'container') return isAsyncType(type.element.type);
  return Boolean(definitionOf(type)?.async || definitionOf(type)?.reportsItself);
}

/** Whether converting a type may have to wait, for a lookup or for a schema. */
export const mayWait = (type: ResolvedType | undefined): boolean =>
  isAsyncType(type) || modelsIn(type).some(({ fields }) => fields.some((field) => isAsyncType(field.type)));

/** What was sent for a collection, with the size that it will have. In a set, each distinct text counts once. */
function sized(sent: unknown, { container }: ContainerType, scope: Scope): readonly unknown[] | undefined {
  if (container.isKeyed) {
    const keys = isMap(sent) ? [...sent.keys()] : hasMembers(sent) ? Object.keys(sent) : undefined;
    return keys?.filter((key) => !scope.after({ key: String(key) }).isSuppressed);
  }
  if (!Array.isArray(sent)) return undefined;
  if (container.keepsIndexes) return sent;
  return [...new Set(sent.map((item) => (typeof item === 'object' ? item : String(item))))];
}

/** An object as the condition of `When` may see it during binding: reading what has no value yet throws. */
const soFar = ({ field, bean }: FieldInBean): FieldInBean => ({
  field,
  bean: new Proxy(bean, {
    get(_, key) {
      if (key === field.property || (modelOf(field.owner).hasCreator && !(key in bean)))
        throw new Error('Not bound yet.');
      return Reflect.get(bean, key);
    },
  }),
});

/** The first of the broken rules that validation is sure to run. */
function decidingRule(broken: readonly Rule[], { validated, lookups }: BindingContext): Rule | undefined {
  const path = lookups!.path.map(soFar);
  return broken.find((rule) => {
    try {
      return rulesThatRun(validated.slot, validated.groupSet, path, [rule]).length > 0;
    } catch {
      // The elements are looked up, and validation asks the condition again, of the whole object.
      return false;
    }
  });
}

/** Refuses a collection, or converts it after all. It waits one round, so that conditions see the other lookups' values. */
function decideLater(
  convert: () => unknown,
  sent: unknown,
  broken: readonly Rule[],
  context: BindingContext,
): Deferred {
  const { input } = context;
  const lookups = lookupsOf(context);
  const place = lookups.reserve() + 0.5;
  function decide(): unknown {
    lookups.position = place;
    const rule = decidingRule(broken, context);
    return rule ? context.reject(sent, new RuleFailure(rule)) : context.within(input, convert);
  }
  return defer(() => defer(decide));
}

/** Refuses a collection that breaks one of the size rules among `rules` before any async work on its elements. */
export function withSizeGate(convert: Convert, type: ContainerType, rules: readonly Rule[], scope: Scope): Convert {
  const sizeRules = rules.filter(({ constraint }) => constraint.readsOnlySize);
  if (sizeRules.length === 0 || !mayWait(type)) return convert;
  return (sent, context, depth) => {
    const elements = context.gate === 'open' ? sized(sent, type, scope) : undefined;
    const broken = elements ? sizeRules.filter((rule) => !rule.test!(elements, context)) : [];
    if (broken.length === 0) return convert(sent, context, depth);
    const convertAll = (): unknown => convert(sent, context, depth);
    const converted = context.withoutLookups(convertAll);
    return converted ? converted.value : decideLater(convertAll, sent, broken, context);
  };
}

/** Whether a schema takes only an array, and gives one of the same length. */
function keepsLength(schema: StandardSchema): boolean {
  const shapes = [...outlineOf(schema, 'input')(), ...outlineOf(schema, 'output')()];
  return shapes.every((shape) =>
    shape.kind === 'list' ? !shape.isSet && !shape.isPreprocessed : shape.kind === 'absent' || shape.kind === 'null',
  );
}

/**
 * Refuses a large array that breaks one of the size rules among `rules` before its schema gets it. A library starts the
 * async work for all elements at once, and only a call would show whether there is any.
 */
export function withSchemaSizeGate(plan: ValuePlan, rules: readonly Rule[]): ValuePlan {
  const schema = schemaOf(definitionOf(plan.type));
  const sizeRules = rules.filter(({ constraint }) => constraint.readsOnlySize);
  if (!schema || sizeRules.length === 0) return plan;
  const convert: Convert = (sent, context, depth, existing) => {
    const convertAll = (): unknown => plan.converter()(sent, context, depth, existing);
    const isGated = context.mode !== 'sync' && Array.isArray(sent) && keepsLength(schema) && isLarge(sent);
    const broken = isGated ? sizeRules.filter((rule) => !rule.test!(sent, context)) : [];
    if (broken.length === 0) return convertAll();
    if (context.gate === 'open') return decideLater(convertAll, sent, broken, context);
    lookupsOf(context);
    context.gate = 'halted';
    return undefined;
  };
  return { ...plan, converter: () => convert };
}
