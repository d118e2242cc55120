import { Source, quote, readExpression } from '../../core/code-generation.js';
import { hasMembers, setOwn } from '../../core/values.js';
import type { Convert } from '../binding-context.js';
import { beanInterpreter, created, deferBean, reportUnknownKeys } from '../converters/bean.js';
import type { BeanBinding } from '../converters/plans.js';
import { fieldCode } from './field.js';
import { ENTER, presentTestsCode } from './value.js';

// The code here does what bindBean does, with the fields written out.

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

/** The converter of a class. It leaves an existing object to the interpreter. */
export function generateBeanConverter(binding: BeanBinding): Convert {
  const source = new Source();
  const reportUnknown = `${source.ref(reportUnknownKeys)}(${source.ref(binding)}, source, context);`;
  const instance = `context.settings.partial ? ${source.lazy(binding.emptyInstance)}() : new ${source.ref(binding.model.type)}()`;
  const bound = `waiting === undefined ? bean : ${source.ref(deferBean)}(bean, waiting, context)`;
  return source.build(
    'source, context, depth, existing',
    `if (existing !== undefined || (source.constructor !== Object && !${source.ref(hasMembers)}(source))) {
      return ${source.ref(beanInterpreter(binding))}(source, context, depth, existing);
    }
    ${ENTER}
    const unbound = context.unbound;
    const before = unbound.length;
    const bean = ${binding.create ? '{}' : instance};
    let waiting;
    ${binding.fields.map((field) => fieldCode(source, field)).join('\n')}
    ${tagCode(source, binding)}
    ${presentTestsCode(source, binding.checks, 'bean')}
    if (${binding.scope.restrictsFields} || context.settings.rejectsUnknown) ${otherKeysCode('source', binding.knownKeys, reportUnknown)}
    return ${binding.create ? `${source.ref(created)}(${source.ref(binding)}, source, ${bound}, before, context)` : bound};`,
  );
}
