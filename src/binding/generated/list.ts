import { Source } from '../../core/code-generation.js';
import type { Convert } from '../binding-context.js';
import { type ListPlan, convertElement, convertNonArray, deferCollection } from '../converters/collections.js';
import { ENTER, branchesCode, checksCode, convertCode, isValueCode } from './value.js';

// The code here does what interpretList does, with the element's converter written out.

/** The converter of a list whose elements all have the same plan. */
export function generateListConverter(plan: ListPlan): Convert {
  const source = new Source();
  const { element } = plan;
  return source.build(
    'elements, context, depth',
    `if (!Array.isArray(elements)) return ${source.ref(convertNonArray)}(${source.ref(plan)}, elements, context, depth);
    ${ENTER}
    const { unbound, lookupCount } = context;
    const list = new Array(elements.length);
    for (let index = 0; index < list.length; index++) {
      const sent = elements[index];
      const start = unbound.length;
      let value;
      ${branchesCode([
        [isValueCode(source, element), 'value = sent;'],
        [
          element.direct ? undefined : 'context.lookups !== undefined',
          `value = ${source.ref(convertElement)}(${source.ref(element)}, sent, elements, index, context, inside);`,
        ],
        ['sent !== undefined && sent !== null', convertCode(source, element, 'elements', 'index')],
      ])}
      list[index] = value ??= null;
      ${checksCode(source, element.checks, 'value')}
      if (unbound.length !== start) context.prependStep(start, index);
      if (context.isFull) { list.fill(null, index + 1); break; }
    }
    return context.lookupCount === lookupCount ? list : ${source.ref(deferCollection)}(${source.ref(plan.type)}, list, [], context);`,
  );
}
