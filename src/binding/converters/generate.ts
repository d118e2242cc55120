import { Source, generatesCode, quote, readExpression } from '../../core/code-generation.js';
import { isBlank, setOwn } from '../../core/values.js';
import { isListType, isObjectType } from '../../model/resolved-type.js';
import type { Rule } from '../../model/rule.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import { type EarlyChecks, checksInside } from '../early-checks.js';
import { Deferred } from '../lookups.js';
import { isRequired } from '../restrictions/required.js';
import { hasMembers } from '../sent-values.js';
import { beanInterpreter, deferBean, dropDefaults, reportUnknownKeys } from './bean.js';
import { type ListPlan, convertNonArray, deferCollection } from './collections.js';
import { bindField, isClearedByBlank, storeField } from './field.js';
import type { BeanBinding, FieldPlan, ValuePlan } from './plans.js';

// The code here does what interpretBean and interpretList do, with the fields and converters written out. It also tries
// the early checks of early-checks.ts, and sets `needsValidation` for whatever fails them or cannot be judged here.

const NEEDS_VALIDATION = 'context.needsValidation = true;';

function testsCode(source: Source, rules: readonly Rule[], value: string): string {
  const failures = rules.map((rule) => `!${source.ref(rule.test)}(${value}, context)`);
  return failures.length > 0 ? `if (${failures.join(' || ')}) ${NEEDS_VALIDATION}` : '';
}

const presentTestsCode = (source: Source, rules: readonly Rule[], value: string): string =>
  testsCode(
    source,
    rules.filter(({ constraint }) => !constraint.passesAnyValue),
    value,
  );

/** `isConverted` is a condition: that the value came from the converter, which has checked its inside, and is no default. */
function checksCode(source: Source, checks: EarlyChecks | undefined, value: string, isConverted = 'true'): string {
  if (!checks) return '';
  const whenNull = testsCode(
    source,
    checks.rules.filter((rule) => rule.checksNull),
    value,
  );
  const isEmptyList = checks.element ? `${value}.length === 0` : 'false';
  return `if (${value} !== undefined && ${value} !== null) {
    ${presentTestsCode(source, checks.rules, value)}
    ${checksInside(checks) ? `if (!(${isConverted} || ${isEmptyList})) ${NEEDS_VALIDATION}` : ''}
  } ${whenNull && `else if (${value} === null || !context.settings.partial) { ${whenNull} }`}`;
}

/** Sets `value` from `sent`, which is not null, and which `holder` has under `key`. */
function convertCode(source: Source, plan: ValuePlan, holder: string, key: string): string {
  const { direct, convertLiteral } = plan;
  const usual = direct
    ? `value = ${source.ref(direct.convert)}(sent, context);
      if (typeof value === 'object' && value instanceof ${source.ref(BindingFailure)}) value = context.mismatch(sent, value);`
    : `value = ${source.lazy(plan.converter)}(sent, context, inside);`;
  if (!convertLiteral) return usual;
  return `const literal = typeof sent === 'number' ? context.input.literalOf(sent, ${holder}, ${key}) : undefined;
    if (literal !== undefined) value = ${source.ref(convertLiteral)}(literal, context); else { ${usual} }`;
}

/** A condition under which what was sent is the value already. */
const isValueCode = (source: Source, { direct }: ValuePlan, sent: string): string =>
  direct?.isValue ? `${source.ref(direct.isValue)}(${sent})` : 'false';

/** A condition under which what was sent for a text field clears it. */
const clearsCode = (source: Source, { field }: FieldPlan, sent: string): string =>
  isClearedByBlank(field) ? `(context.input.isForm && ${source.ref(isBlank)}(${sent}))` : 'false';

/** Whether binding a field can do something even when its key is absent. */
const actsWhenAbsent = ({ field, value }: FieldPlan): boolean =>
  Boolean(field.transformer?.transform || field.options.aliases || value.whenAbsent);

/** Whether a field only converts and assigns, unless all of its value is held back. Any other is left to `bindField`. */
function isPlain(plan: FieldPlan): boolean {
  const { scope, direct } = plan.value;
  const isRestricted = scope.isSuppressed || isRequired(scope) || (scope.allowsOnlyParts && direct !== undefined);
  return !actsWhenAbsent(plan) && !plan.field.isAccessor && !plan.choose && !isRestricted;
}

const isScalar = (sent: unknown): boolean => sent !== undefined && typeof sent !== 'object';

/** A condition under which some of `sent` may surely be set, so that `isHeldBack` need not be asked. */
function isLetThroughCode(source: Source, { type, scope, direct, bean }: ValuePlan): string {
  if (!scope.restrictsFields || direct) return 'true';
  if (isListType(type)) {
    const element = scope.everyElement();
    const staysWhole =
      element && !element.isSuppressed && (!element.allowsOnlyParts || isObjectType(type.element.type));
    return staysWhole ? 'Array.isArray(sent) && sent.length > 0' : 'false';
  }
  const open = bean?.().fields.filter((plan) => plan.value.direct && isPlain(plan)) ?? [];
  const present = open.map(({ field }) => `${source.ref(isScalar)}(${readExpression('sent', field.wireName)})`);
  return `sent?.constructor === Object && (${present.join(' || ') || 'false'})`;
}

/** Checks a value that was stored as it was sent. A constructor may have put a setter in its way, so it is read back. */
function storedChecksCode(source: Source, { field, value: { checks } }: FieldPlan): string {
  if (!checks) return '';
  return `{
    const held = bean[${quote(field.property)}];
    if (held === undefined || held === null) ${NEEDS_VALIDATION} else { ${presentTestsCode(source, checks.rules, 'held')} }
  }`;
}

function fieldCode(source: Source, plan: FieldPlan): string {
  const { field, value } = plan;
  const property = `bean[${quote(field.property)}]`;
  const keepDeferred = `if (value instanceof ${source.ref(Deferred)}) (waiting ??= []).push(value);`;
  const heldChecks = value.checks
    ? `const held = ${readExpression('bean', field.property)}; ${checksCode(source, value.checks, 'held', 'held === value')}`
    : '';
  const named = readExpression('source', field.wireName);
  const sent = plan.choice === undefined ? named : `typeof ${named} === 'number' ? ${named} : ${quote(plan.choice)}`;
  const read = `const sent = ${sent}; let value;`;
  const general = `value = ${source.ref(bindField)}(${source.ref(plan)}, source, bean, context, inside); ${keepDeferred}`;
  if (!isPlain(plan))
    return `{ ${read} if (${actsWhenAbsent(plan)} || sent !== undefined) { ${general} } ${heldChecks} }`;
  const isReady = value.direct ? '' : `&& !(value instanceof ${source.ref(Deferred)})`;
  return `{ ${read}
    if (${isValueCode(source, value, 'sent')} && !${clearsCode(source, plan, 'sent')}) {
      ${property} = sent;
      ${storedChecksCode(source, plan)}
    } else {
      if (sent !== undefined && !(${isLetThroughCode(source, value)})) { ${general} }
      else if (sent !== undefined) {
        const start = unbound.length;
        if (sent === null) value = null; else if (!${clearsCode(source, plan, 'sent')}) { ${convertCode(source, value, 'source', quote(field.wireName))} }
        if (value !== undefined && value !== null && unbound.length === start ${isReady}) ${property} = value;
        else {
          value = ${source.ref(storeField)}(${source.ref(plan)}, source, bean, context, sent, value, start);
          ${keepDeferred}
        }
      }
      ${heldChecks}
    }
  }`;
}

/** Runs `action` if `object` has a key that is not among `keys`. */
const otherKeysCode = (object: string, keys: Iterable<string>, action: string): string =>
  `for (const key in ${object}) if (${[...keys].map((key) => `key !== ${quote(key)}`).join(' && ') || 'true'}) { ${action} break; }`;

function tagCode(source: Source, { tag }: BeanBinding): string {
  if (!tag) return '';
  const set =
    tag.property in Object.prototype
      ? `${source.ref(setOwn)}(bean, ${quote(tag.property)}, ${quote(tag.choice)})`
      : `bean[${quote(tag.property)}] = ${quote(tag.choice)}`;
  return `if (${readExpression('bean', tag.property)} === undefined) ${set};`;
}

const ENTER = 'const inside = depth < context.settings.limits.depth ? depth + 1 : context.enter(depth);';

/** The converter of a class. An existing object goes through its fields one by one, since each change is logged. */
export function generateBeanConverter(binding: BeanBinding): Convert {
  const source = new Source();
  const reportUnknown = `${source.ref(reportUnknownKeys)}(${source.ref(binding)}, source, context);`;
  return source.build(
    'source, context, depth, existing',
    `if (existing !== undefined || (source.constructor !== Object && !${source.ref(hasMembers)}(source))) {
      return ${source.ref(beanInterpreter(binding))}(source, context, depth, existing);
    }
    ${ENTER}
    const unbound = context.unbound;
    const bean = new ${source.ref(binding.model.type)}();
    let waiting;
    if (context.settings.partial) ${source.ref(dropDefaults)}(bean);
    ${binding.fields.map((field) => fieldCode(source, field)).join('\n')}
    ${tagCode(source, binding)}
    ${presentTestsCode(source, binding.checks, 'bean')}
    if (${binding.scope.restrictsFields} || context.settings.rejectsUnknown) ${otherKeysCode('source', binding.knownKeys, reportUnknown)}
    return waiting === undefined ? bean : ${source.ref(deferBean)}(bean, waiting, context);`,
  );
}

/**
 * Part of a list's loop: it copies an element all of whose fields were sent and need no conversion. With no call in
 * it, the engine compiles it as tightly as hand-written code, however many other elements take the usual way.
 */
function copyElementCode(source: Source, { bean, checks }: ValuePlan): string {
  const binding = bean?.();
  const fields = binding?.fields.filter((plan) => !plan.value.scope.isSuppressed || actsWhenAbsent(plan)) ?? [];
  if (!binding || fields.length === 0 || !fields.every((plan) => isPlain(plan) && plan.value.direct?.isValue))
    return '';
  const suppressed = binding.fields.filter((plan) => !fields.includes(plan));
  const names = fields.map(({ field }) => field.wireName);
  return `if (mayCopy && sent !== undefined && sent !== null && sent.constructor === Object) {
    ${names.map((name, index) => `const sent${index} = ${readExpression('sent', name)};`).join('\n')}
    let isPlain = ${fields.map((plan, index) => `${isValueCode(source, plan.value, `sent${index}`)} && !${clearsCode(source, plan, `sent${index}`)}`).join(' && ')};
    ${binding.scope.restrictsFields ? otherKeysCode('sent', names, 'isPlain = false;') : ''}
    if (isPlain) {
      const bean = new ${source.ref(binding.model.type)}();
      ${fields.map(({ field }, index) => `bean[${quote(field.property)}] = sent${index};`).join('\n')}
      list[index] = bean;
      ${fields.map((plan) => storedChecksCode(source, plan)).join('\n')}
      ${suppressed.map(({ field, value }) => `{ const held = ${readExpression('bean', field.property)}; ${checksCode(source, value.checks, 'held', 'false')} }`).join('\n')}
      ${presentTestsCode(source, [...binding.checks, ...(checks?.rules ?? [])], 'bean')}
      continue;
    }
  }`;
}

/** The converter of a list whose elements all have the same plan. */
export function generateListConverter(plan: ListPlan): Convert {
  const source = new Source();
  const { element } = plan;
  return source.build(
    'elements, context, depth',
    `if (!Array.isArray(elements)) return ${source.ref(convertNonArray)}(${source.ref(plan)}, elements, context, depth);
    ${ENTER}
    const { unbound, settings, lookupCount } = context;
    const mayCopy = !context.isFull && !settings.partial && !settings.rejectsUnknown && inside < settings.limits.depth;
    const list = new Array(elements.length);
    for (let index = 0; index < list.length; index++) {
      const sent = elements[index];
      ${copyElementCode(source, element)}
      const start = unbound.length;
      let value;
      if (${isValueCode(source, element, 'sent')}) value = sent;
      else if (sent !== undefined && sent !== null) { ${convertCode(source, element, 'elements', 'index')} }
      list[index] = value ??= null;
      ${checksCode(source, element.checks, 'value')}
      if (unbound.length !== start) context.prependStep(start, index);
      if (context.isFull) { list.fill(null, index + 1); break; }
    }
    return context.lookupCount === lookupCount ? list : ${source.ref(deferCollection)}(${source.ref(plan.type)}, list, [], context);`,
  );
}

/** Converts and checks a whole argument. */
export function generateRootConverter(plan: ValuePlan): Convert {
  if (!generatesCode() || !plan.checks || plan.checks.rules.length === 0) return plan.converter();
  const source = new Source();
  return source.build(
    'sent, context, inside, existing',
    `let value;
    if (${isValueCode(source, plan, 'sent')}) value = sent;
    else if (existing !== undefined) value = ${source.lazy(plan.converter)}(sent, context, inside, existing);
    else { ${convertCode(source, { ...plan, convertLiteral: undefined }, '', '')} }
    ${checksCode(source, plan.checks, 'value')}
    return value;`,
  );
}
