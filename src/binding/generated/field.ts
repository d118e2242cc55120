import { type Source, quote, readExpression } from '../../core/code-generation.js';
import { isBlank } from '../../core/values.js';
import { isListType } from '../../model/resolved-type.js';
import { isClearedByBlank } from '../converters/assignment.js';
import { actsWhenAbsent, bindField, isPlainField, storeField } from '../converters/field.js';
import type { FieldPlan, ValuePlan } from '../converters/plans.js';
import { Deferred } from '../lookups.js';
import { type CodeBranch, branchesCode, checksCode, convertCode, isValueCode } from './value.js';

// Each fragment here has `source`, `bean`, `context`, `inside`, `unbound` and `waiting` from the code of the class.

const isScalar = (sent: unknown): boolean => sent !== undefined && typeof sent !== 'object';

/** A condition under which all of `sent` may be suppressed, so that `bindField` has to look. */
function mayBeSuppressedCode(source: Source, { type, scope, direct, bean }: ValuePlan): string | undefined {
  if (!scope.restrictsFields || direct) return undefined;
  if (isListType(type)) {
    const element = scope.everyElement();
    return element && !element.isSuppressed && !element.allowsOnlyParts
      ? '!(Array.isArray(sent) && sent.length > 0)'
      : 'true';
  }
  const open = bean?.().fields.filter((plan) => plan.value.direct && isPlainField(plan)) ?? [];
  const present = open.map(({ field }) => `${source.ref(isScalar)}(${readExpression('sent', field.wireName)})`);
  return `!(sent?.constructor === Object && (${present.join(' || ') || 'false'}))`;
}

const keepDeferredCode = (source: Source): string =>
  `if (value instanceof ${source.ref(Deferred)}) (waiting ??= []).push(value);`;

/** The branches for a field that only converts and assigns. `general` is for a value that needs more. */
function plainBranches(source: Source, plan: FieldPlan, general: string): CodeBranch[] {
  const { field, value } = plan;
  const property = `bean[${quote(field.property)}]`;
  const suppressed = mayBeSuppressedCode(source, value);
  const isReady = value.direct ? '' : `&& !(value instanceof ${source.ref(Deferred)})`;
  return [
    [isClearedByBlank(field) ? `context.input.isForm && ${source.ref(isBlank)}(sent)` : undefined, general],
    [isValueCode(source, value), `${property} = value = sent;`],
    [suppressed && `sent !== undefined && ${suppressed}`, general],
    [
      'sent !== undefined',
      `const start = unbound.length;
      if (sent === null) value = null; else { ${convertCode(source, value, 'source', quote(field.wireName))} }
      if (value !== undefined && value !== null && unbound.length === start ${isReady}) ${property} = value;
      else {
        value = ${source.ref(storeField)}(${source.ref(plan)}, source, bean, context, sent, value, start);
        ${value.direct ? '' : keepDeferredCode(source)}
      }`,
    ],
  ];
}

/** Does what `bindField` does, and leaves all but the plain cases to it. */
export function fieldCode(source: Source, plan: FieldPlan): string {
  const { field, value, choice } = plan;
  const named = readExpression('source', field.wireName);
  const sent = choice === undefined ? named : `typeof ${named} === 'number' ? ${named} : ${quote(choice)}`;
  const general = `value = ${source.ref(bindField)}(${source.ref(plan)}, source, bean, context, inside); ${keepDeferredCode(source)}`;
  const hasAlias = field.options.aliases
    ?.map((alias) => `${readExpression('source', alias)} !== undefined`)
    .join(' || ');
  const usual: CodeBranch[] = isPlainField(plan)
    ? plainBranches(source, plan, general)
    : [['sent !== undefined', general]];
  // A constructor may have put a setter in the way, so the checks read the value back.
  const checks =
    value.checks &&
    `const held = ${readExpression('bean', field.property)}; ${checksCode(source, value.checks, 'held', 'held === value')}`;
  return `{
    const sent = ${sent}; let value;
    ${actsWhenAbsent(plan) ? general : branchesCode([[hasAlias, general], ...usual])}
    ${checks ?? ''}
  }`;
}
