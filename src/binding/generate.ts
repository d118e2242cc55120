import type { ResolvedType } from '../model/slot.js';
import { Source, quote, readExpression } from '../validation/source.js';
import {
  type BeanBinding,
  type FieldBinding,
  type LazyConvert,
  bindField,
  dropDefaults,
  refuseUnknownKeys,
} from './beans.js';
import { elementsOf, enter, hasMembers } from './containers.js';
import { type Convert, NOT_AN_OBJECT, NOT_A_LIST } from './conversion.js';

// The code here does what interpretBean and interpretList do, with the fields and converters written out.

const converterCode = (source: Source, type: ResolvedType | undefined, converter: LazyConvert): string =>
  type?.kind === 'model' ? source.lazy(converter) : source.ref(converter());

function fieldCode(source: Source, binding: FieldBinding): string {
  const { field, converter, choose } = binding;
  if (choose || field.isAccessor || field.transformer?.transform) {
    return `${source.ref(bindField)}(${source.ref(binding)}, source, bean, run, inside);`;
  }
  const property = `bean[${quote(field.property)}]`;
  return `{
    const sent = ${readExpression('source', field.wireName)};
    if (sent !== undefined) {
      const start = found.length;
      const value = sent === null ? null : ${converterCode(source, field.type, converter)}(sent, run, inside);
      if (value !== undefined) ${property} = value;
      else if (run.settings.partial && found.length === start) ${property} = null;
      if (found.length !== start) run.under(start, ${source.ref(field)});
    }
  }`;
}

export function generateBean(binding: BeanBinding): Convert {
  const source = new Source();
  return source.build(
    'source, run, depth, into',
    `if (source.constructor !== Object && !${source.ref(hasMembers)}(source)) return run.mismatch(source, ${source.ref(NOT_AN_OBJECT)});
    const found = run.found;
    const inside = ${source.ref(enter)}(depth, run);
    const bean = into ?? new ${source.ref(binding.model.type)}();
    if (run.settings.partial && !into) ${source.ref(dropDefaults)}(bean);
    ${binding.fields.map((field) => fieldCode(source, field)).join('\n')}
    if (run.settings.rejectsUnknown) ${source.ref(refuseUnknownKeys)}(${source.ref(binding)}, source, run);
    return bean;`,
  );
}

export function generateList(type: ResolvedType | undefined, converter: LazyConvert, splits: boolean): Convert {
  const source = new Source();
  return source.build(
    'sent, run, depth',
    `const elements = Array.isArray(sent) ? sent : ${source.ref(elementsOf)}(sent, ${splits});
    if (!elements) return run.mismatch(sent, ${source.ref(NOT_A_LIST)});
    const found = run.found;
    const inside = ${source.ref(enter)}(depth, run);
    const list = new Array(elements.length);
    for (let index = 0; index < list.length; index++) {
      const start = found.length;
      const element = elements[index];
      list[index] = element === undefined || element === null ? null : (${converterCode(source, type, converter)}(element, run, inside) ?? null);
      if (found.length !== start) run.under(start, index);
    }
    return list;`,
  );
}
