import { Source, generatesCode, readExpression } from '../core/code-generation.js';
import type { Condition } from '../declarations/constraint.js';
import { unkeptValue } from '../declarations/creator.js';
import type { Rule } from '../model/rule.js';
import { queueCheck, runCheck } from './check.js';
import { countsAsCollection } from './elements.js';
import { type Backend, interpretElements, backend as interpreter } from './interpret.js';
import { type BeanPlan, type Cascade, type SlotPlan, type Walk, goesInside, hasOnlyTests, isInside } from './plan.js';

// Each function here gives the code that does what its namesake in interpret.ts does.

const conditional = (source: Source, condition: Condition | undefined, code: string): string =>
  condition ? `if (context.holds(${source.ref(condition)}, bean)) { ${code} }` : code;

/** The variable for what an object holds, given the one for what the slot's type has read of it. */
const heldIn = (value: string): string => `${value}Held`;

const readCode = (source: Source, { read }: SlotPlan, held: string): string =>
  read ? `${source.ref(read)}(${held}, context.timeZone)` : held;

function ruleCode(source: Source, rule: Rule, value: string): string {
  const held = heldIn(value);
  if (rule.test)
    return `if (!${source.ref(rule.test)}(${value}, context)) context.fail(${source.ref(rule)}, ${held}, bean);`;
  const run = source.ref(rule.isAsync ? queueCheck : runCheck);
  return `${run}(${source.ref(rule)}, context.isStored ? ${value} : ${held}, bean, context);`;
}

const rulesCode = (source: Source, rules: readonly Rule[], value: string): string =>
  rules.map((rule) => conditional(source, rule.condition, ruleCode(source, rule, value))).join('\n');

/** Leaves in `hasFailed` whether a synchronous rule did not hold. */
function ownRulesCode(source: Source, plan: SlotPlan, value: string, applies: (rule: Rule) => boolean): string {
  const now = rulesCode(source, plan.rules.filter(applies), value);
  const later = rulesCode(source, plan.asyncRules.filter(applies), value);
  if (!later && !goesInside(plan)) return now;
  return `const before = violations.length; ${now} const hasFailed = violations.length !== before; if (!hasFailed) { ${later} }`;
}

function cascadeCode(source: Source, { walk, expected, condition, otherwise }: Cascade, value: string): string {
  const anyClass = `${source.ref(walk)}(${value}, context, frame, bean);`;
  const ownClass =
    expected &&
    `if (${value}.constructor === ${source.ref(expected.type)}) ${source.lazy(expected.walker)}(${value}, context, frame); else`;
  const code = conditional(source, condition, `${ownClass ?? ''} ${anyClass}`);
  return condition && otherwise ? `${code} else { ${cascadeCode(source, otherwise, value)} }` : code;
}

function passesCode(source: Source, { rules }: SlotPlan, value: string): string {
  const tests = (some: readonly Rule[]): string =>
    some.map((rule) => `${source.ref(rule.test)}(${value}, context)`).join(' && ') || 'true';
  const present = tests(rules.filter((rule) => !rule.constraint.passesAnyValue));
  return `(${value} === undefined || ${value} === null ? ${tests(rules.filter((rule) => rule.checksNull))} : ${present})`;
}

/** Part of a list's loop: it passes over a valid element without a call, if built-in tests are all that its class has. */
function skipValidCode(source: Source, plan: SlotPlan, element: string): string {
  const expected = plan.cascade?.expected;
  const bean = expected?.plan();
  const isFlat = bean?.fields.every(
    ({ field, plan: slot }) => !field.isAccessor && !slot.isForCreator && hasOnlyTests(slot) && !goesInside(slot),
  );
  if (!expected || !bean || !isFlat || !hasOnlyTests(plan) || !hasOnlyTests(bean.own)) return '';
  const fields = bean.fields.map(({ field, plan: slot }) => {
    const read = readCode(source, slot, readExpression(element, field.property));
    return `(member = ${read}, ${passesCode(source, slot, 'member')})`;
  });
  const conditions = [passesCode(source, plan, element), ...fields, passesCode(source, bean.own, element)];
  return `let member; if (${element}?.constructor === ${source.ref(expected.type)} && ${conditions.join(' && ')}) continue;`;
}

function elementsCode(source: Source, plan: SlotPlan, value: string): string {
  const interpreted = (from: string): string =>
    `${source.ref(interpretElements)}(${source.ref(plan)}, ${value}, context, frame, bean, ${from});`;
  if (!plan.element) return interpreted('0');
  const element = `${value}Item`;
  return `if (Array.isArray(${value})) {
    for (let index = 0; index < ${value}.length; index++) {
      const ${heldIn(element)} = ${value}[index];
      ${skipValidCode(source, plan.element, heldIn(element))}
      const start = violations.length;
      ${slotCode(source, plan.element, element)}
      if (violations.length === start) continue;
      if (context.prependStep(start, index)) break;
      if (context.mustPause) { ${interpreted('index + 1')} break; }
    }
  } else ${interpreted('0')}`;
}

function insideCode(source: Source, plan: SlotPlan, value: string): string {
  if (!goesInside(plan)) return '';
  return `const failed = (hasFailed || context.failedEarlier(${heldIn(value)})) && ${source.ref(countsAsCollection)}(${value}, ${source.ref(plan)}) ? 1 : 0;
    context.failedContainers += failed;
    ${plan.cascade ? cascadeCode(source, plan.cascade, value) : ''}
    ${(plan.element ?? plan.key) ? elementsCode(source, plan, value) : ''}
    context.failedContainers -= failed;
    ${plan.subclass ? cascadeCode(source, plan.subclass, heldIn(value)) : ''}`;
}

/** Declares the variable `value`, and expects the one that `heldIn` names. */
function slotCode(source: Source, plan: SlotPlan, value: string): string {
  const whenNull = ownRulesCode(source, plan, value, (rule) => rule.checksNull);
  return `const ${value} = ${readCode(source, plan, heldIn(value))};
  if (${value} !== undefined && ${value} !== null) {
    ${ownRulesCode(source, plan, value, (rule) => !rule.constraint.passesAnyValue)}
    ${insideCode(source, plan, value)}
  } ${whenNull && `else ${plan.isForCreator ? '' : `if (${value} === null || !context.settings.partial)`} { ${whenNull} }`}`;
}

/** Checks a value that is not in a field. */
export function generateValue(plan: SlotPlan): Walk {
  const source = new Source();
  return source.build(
    `${heldIn('value')}, context, frame, bean`,
    `const violations = context.violations; ${slotCode(source, plan, 'value')}`,
  );
}

/** Checks the fields of an object, then the object itself. */
export function generateBean(plan: BeanPlan): Walk {
  const source = new Source();
  const enter = plan.mayCycle
    ? `if (${source.ref(isInside)}(parent, bean, ${source.ref(plan)})) return;
       const frame = { bean, walk: ${source.ref(plan)}, parent };`
    : 'const frame = parent;';
  const held = heldIn('value');
  const fields = plan.fields.map(
    ({ field, plan: slot }) => `{
      const start = violations.length;
      let ${held} = ${field.isAccessor ? `context.readGetter(bean, ${source.ref(field)})` : readExpression('bean', field.property)};
      ${slot.isForCreator ? `if (${held} === undefined) ${held} = ${source.ref(unkeptValue)}(bean, ${source.ref(field.property)});` : ''}
      ${field.isReadOnly ? `if (!context.skipsReadOnly(${source.ref(field)}, ${held}))` : ''}
      { ${slotCode(source, slot, 'value')} }
      if (violations.length !== start && context.prependStep(start, ${source.ref(field)})) return;
    }`,
  );
  const own = `const ${heldIn('bean')} = bean; ${ownRulesCode(source, plan.own, 'bean', () => true)}`;
  return source.build(
    'bean, context, parent',
    `const violations = context.violations; ${enter} ${fields.join('\n')} ${own}`,
  );
}

/** The generator wherever code may be generated, and else the interpreter. */
export const backend = (): Backend => (generatesCode() ? { bean: generateBean, value: generateValue } : interpreter());
