import { type Source, quote, readExpression } from '../../core/code-generation.js';
import { isBlank } from '../../core/values.js';
import { isListType, isObjectType } from '../../model/resolved-type.js';
import { isClearedByBlank } from '../converters/assignment.js';
import { bindField, storeField } from '../converters/field.js';
import type { FieldPlan, ValuePlan } from '../converters/plans.js';
import { Deferred } from '../lookups.js';
import { isRequired } from '../restrictions/required.js';
import { checksCode, storedChecksCode } from './checks.js';
import { convertCode, isValueCode } from './value.js';

/** A condition under which what was sent for a text field clears it. */
export const clearsCode = (source: Source, { field }: FieldPlan, sent: string): string =>
  isClearedByBlank(field) ? `(context.input.isForm && ${source.ref(isBlank)}(${sent}))` : 'false';

/** Whether binding a field can do something even when its key is absent. */
export const actsWhenAbsent = ({ field, value }: FieldPlan): boolean =>
  Boolean(field.transformer?.transform || field.options.aliases || value.whenAbsent);

/** Whether a field only converts and assigns, unless all of its value is held back. Any other is left to `bindField`. */
export function isPlain(plan: FieldPlan): boolean {
  const { scope, direct } = plan.value;
  const isRestricted = scope.isSuppressed || isRequired(scope) || (scope.allowsOnlyParts && direct !== undefined);
  return !actsWhenAbsent(plan) && !plan.field.isAccessor && !plan.choose && !isRestricted;
}

const isScalar = (sent: unknown): boolean => sent !== undefined && typeof sent !== 'object';

/** A condition under which some of `sent` may surely be set, so that `holdsBack` need not be asked. */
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

/** Does what `bindField` does, and leaves all but the plain cases to it. */
export function fieldCode(source: Source, plan: FieldPlan): string {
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
