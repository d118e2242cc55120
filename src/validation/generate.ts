import { Source, quote, readExpression } from '../core/code-generation.js';
import type { Rule } from '../model/rule.js';
import { queueCheck, runCheck } from './check.js';
import { interpretElements } from './interpret.js';
import { type BeanPlan, type Cascade, type SlotPlan, type Walk, isInside } from './plan.js';

// Each function here gives the code that does what its namesake in interpret.ts does.

function rulesCode(source: Source, rules: readonly Rule[], value: string): string {
  const statements = rules.map((rule) => {
    const args = `${source.ref(rule)}, ${value}, bean`;
    if (rule.test) return `if (!${source.ref(rule.test)}(${value}, run)) run.fail(${args});`;
    return `${source.ref(rule.isAsync ? queueCheck : runCheck)}(${args}, run);`;
  });
  return statements.join('\n');
}

function ownRulesCode(source: Source, plan: SlotPlan, value: string, applies: (rule: Rule) => boolean): string {
  const now = rulesCode(source, plan.rules.filter(applies), value);
  const later = rulesCode(source, plan.asyncRules.filter(applies), value);
  return later ? `const before = found.length; ${now} if (found.length === before) { ${later} }` : now;
}

function cascadeCode(source: Source, { walk, expected }: Cascade, value: string): string {
  const anyClass = `${source.ref(walk)}(${value}, run, frame);`;
  if (!expected) return anyClass;
  return `if (${value}.constructor === ${source.ref(expected.type)}) ${source.lazy(expected.walker)}(${value}, run, frame);
    else ${anyClass}`;
}

const isPure = ({ rules, asyncRules }: SlotPlan): boolean =>
  asyncRules.length === 0 && rules.every((rule) => rule.test);

function passesCode(source: Source, { rules }: SlotPlan, value: string): string {
  const tests = (some: readonly Rule[]): string =>
    some.map((rule) => `${source.ref(rule.test)}(${value}, run)`).join(' && ') || 'true';
  const present = tests(rules.filter((rule) => !rule.constraint.passesAnyValue));
  return `(${value} === undefined || ${value} === null ? ${tests(rules.filter((rule) => rule.checksNull))} : ${present})`;
}

/** Part of a list's loop: it passes over a valid element without a call, if built-in tests are all that its class has. */
function skipValidCode(source: Source, plan: SlotPlan, element: string): string {
  const expected = plan.cascade?.expected;
  const bean = expected?.plan();
  const isFlat = bean?.fields.every(
    ({ field, plan: slot }) => !field.isAccessor && isPure(slot) && !slot.cascade && !slot.element && !slot.key,
  );
  if (!expected || !bean || !isFlat || !isPure(plan) || !isPure(bean.own)) return '';
  const fields = bean.fields.map(
    ({ field, plan: slot }) =>
      `(held = ${readExpression(element, field.property)}, ${passesCode(source, slot, 'held')})`,
  );
  const conditions = [passesCode(source, plan, element), ...fields, passesCode(source, bean.own, element)];
  return `let held; if (${element}?.constructor === ${source.ref(expected.type)} && ${conditions.join(' && ')}) continue;`;
}

function elementsCode(source: Source, plan: SlotPlan, value: string): string {
  const anyContainer = `${source.ref(interpretElements)}(${source.ref(plan)}, ${value}, run, frame, bean);`;
  if (!plan.element) return anyContainer;
  const element = `${value}Item`;
  return `if (Array.isArray(${value})) {
    for (let index = 0; index < ${value}.length; index++) {
      const ${element} = ${value}[index];
      ${skipValidCode(source, plan.element, element)}
      const start = found.length;
      ${slotCode(source, plan.element, element)}
      if (found.length !== start && run.under(start, index)) break;
    }
  } else ${anyContainer}`;
}

function slotCode(source: Source, plan: SlotPlan, value: string): string {
  const whenNull = ownRulesCode(source, plan, value, (rule) => rule.checksNull);
  const inside = plan.cascade
    ? cascadeCode(source, plan.cascade, value)
    : plan.element || plan.key
      ? elementsCode(source, plan, value)
      : '';
  return `if (${value} !== undefined && ${value} !== null) {
    ${ownRulesCode(source, plan, value, (rule) => !rule.constraint.passesAnyValue)}
    ${inside}
  } ${whenNull && `else if (${value} === null || !run.settings.partial) { ${whenNull} }`}`;
}

export function generateValue(plan: SlotPlan): Walk {
  const source = new Source();
  return source.build('value, run, frame, bean', `const found = run.found; ${slotCode(source, plan, 'value')}`);
}

export function generateBean(plan: BeanPlan): Walk {
  const source = new Source();
  const enter = plan.mayCycle
    ? `if (${source.ref(isInside)}(parent, bean, ${source.ref(plan)})) return;
       const frame = { bean, walk: ${source.ref(plan)}, parent };`
    : 'const frame = parent;';
  const fields = plan.fields.map(
    ({ field, plan: slot }) => `{
      const start = found.length;
      const value = ${field.isAccessor ? `run.readGetter(bean, ${quote(field.property)})` : readExpression('bean', field.property)};
      ${slotCode(source, slot, 'value')}
      if (found.length !== start && run.under(start, ${source.ref(field)})) return;
    }`,
  );
  const own = ownRulesCode(source, plan.own, 'bean', () => true);
  return source.build('bean, run, parent', `const found = run.found; ${enter} ${fields.join('\n')} ${own}`);
}
