import { Source, quote, readExpression } from '../../core/code-generation.js';
import type { Convert } from '../binding-context.js';
import { type ListPlan, convertNonArray, deferCollection } from '../converters/collections.js';
import type { ValuePlan } from '../converters/plans.js';
import { otherKeysCode } from './bean.js';
import { checksCode, presentTestsCode, storedChecksCode } from './checks.js';
import { actsWhenAbsent, clearsCode, isPlain } from './field.js';
import { ENTER, convertCode, isValueCode } from './value.js';

// The code here does what interpretList does, with the element's converter written out.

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
