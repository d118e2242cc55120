import { Source, quote, readExpression } from '../core/code-generation.js';
import type { ModelField } from '../model/model.js';
import type { Rule } from '../model/rule.js';
import type { ResolvedType } from '../model/slot.js';
import type { BeanPlan, SlotPlan } from '../validation/plan.js';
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
//
// Given a validation plan, it also screens: it tries the built-in tests on each value as it is bound, and sets
// `run.isSuspect` for whatever fails or cannot be judged here. Valid input then needs no second walk. Screening never
// reports anything and never runs the user's code, so the validator alone decides what is wrong.

/** How one value is converted and screened. */
export interface ValueBinding {
  readonly type: ResolvedType | undefined;
  readonly converter: LazyConvert;
  readonly checks?: SlotPlan | undefined;
  /** Whether `converter` screens what is inside the value. */
  readonly screensInside?: boolean;
}

const SUSPECT = 'run.isSuspect = true;';

function convertCode(source: Source, { type, converter }: ValueBinding, sent: string): string {
  return `${type?.kind === 'model' ? source.lazy(converter) : source.ref(converter())}(${sent}, run, inside)`;
}

/** A condition under which the converter would give back just what was sent. */
function keepsCode(source: Source, { type, converter }: ValueBinding, sent: string): string {
  const keeps = type?.kind === 'scalar' && converter().keeps;
  return keeps ? `${source.ref(keeps)}(${sent})` : 'false';
}

const canScreen = ({ test, constraint, parts }: Rule): boolean =>
  Boolean(test) && !constraint.readsClock && parts.every(canScreen);

function screenRules(source: Source, rules: readonly Rule[], value: string): string {
  const failures = rules.map((rule) => (canScreen(rule) ? `!${source.ref(rule.test)}(${value})` : 'true'));
  return failures.length > 0 ? `if (${failures.join(' || ')}) ${SUSPECT}` : '';
}

function screenPresent(source: Source, checks: SlotPlan | undefined, value: string): string {
  const rules = [...(checks?.rules ?? []), ...(checks?.asyncRules ?? [])];
  return screenRules(
    source,
    rules.filter(({ constraint }) => !constraint.passesAnyValue),
    value,
  );
}

/** `isBound` is a condition: that the value came from the converter, and is not a default. */
function screenCode(source: Source, { checks, screensInside }: ValueBinding, value: string, isBound = 'true'): string {
  if (!checks) return '';
  const hasInside = checks.element || checks.key || checks.cascade;
  return `if (${value} === undefined || ${value} === null) {
    ${screenRules(
      source,
      [...checks.rules, ...checks.asyncRules].filter((rule) => rule.checksNull),
      value,
    )}
  } else {
    ${screenPresent(source, checks, value)}
    ${hasInside ? `if (!(${screensInside === true} && ${isBound})) ${SUSPECT}` : ''}
  }`;
}

/** Screens a value that was stored as it was sent. A constructor may have put a setter in its way, so it is read back. */
function screenStored(source: Source, { checks }: ValueBinding, { property }: ModelField): string {
  return checks
    ? `{ const held = bean[${quote(property)}]; if (held === undefined || held === null) ${SUSPECT} else { ${screenPresent(source, checks, 'held')} } }`
    : '';
}

export const runsUserCode = ({ isAccessor, transformer, chooseType, type }: ModelField): boolean =>
  Boolean(isAccessor || transformer?.transform || chooseType || type?.kind === 'schema');

function fieldCode(source: Source, binding: FieldBinding, value: ValueBinding): string {
  const { field } = binding;
  if (runsUserCode(field)) return `${source.ref(bindField)}(${source.ref(binding)}, source, bean, run, inside);`;
  const property = `bean[${quote(field.property)}]`;
  return `{
    const sent = ${readExpression('source', field.wireName)};
    if (${keepsCode(source, value, 'sent')}) {
      ${property} = sent;
      ${screenStored(source, value, field)}
    } else {
      let value;
      if (sent !== undefined) {
        const start = run.found.length;
        value = sent === null ? null : ${convertCode(source, value, 'sent')};
        if (value !== undefined) ${property} = value;
        else if (run.settings.partial && run.found.length === start) ${property} = null;
        if (run.found.length !== start) run.under(start, ${source.ref(field)});
      }
      ${value.checks ? `const held = ${readExpression('bean', field.property)}; ${screenCode(source, value, 'held', 'held === value')}` : ''}
    }
  }`;
}

/** How an instance of a class is bound and screened. */
export interface BeanScreen {
  readonly binding: BeanBinding;
  readonly valueOf: (binding: FieldBinding) => ValueBinding;
  /** The class-level rules. */
  readonly own: BeanPlan['own'] | undefined;
}

const enterCode = (source: Source): string =>
  `depth < run.settings.limits.depth ? depth + 1 : ${source.ref(enter)}(depth, run)`;

export function generateBean(binding: BeanBinding, screen?: BeanScreen): Convert {
  const source = new Source();
  const valueOf = screen?.valueOf ?? (({ field, converter }): ValueBinding => ({ type: field.type, converter }));
  return source.build(
    'source, run, depth',
    `if (source.constructor !== Object && !${source.ref(hasMembers)}(source)) return run.mismatch(source, ${source.ref(NOT_AN_OBJECT)});
    const inside = ${enterCode(source)};
    const bean = new ${source.ref(binding.model.type)}();
    if (run.settings.partial) ${source.ref(dropDefaults)}(bean);
    ${binding.fields.map((field) => fieldCode(source, field, valueOf(field))).join('\n')}
    ${screenPresent(source, screen?.own, 'bean')}
    if (run.settings.rejectsUnknown) ${source.ref(refuseUnknownKeys)}(${source.ref(binding)}, source, run);
    return bean;`,
  );
}

/**
 * Part of a list's loop: it copies an element all of whose fields were sent and need no conversion. With no call in
 * it, the engine compiles it as tightly as hand-written code, however many other elements take the usual way.
 */
function copyElementCode(source: Source, { binding, valueOf, own }: BeanScreen): string {
  const fields = binding.fields.map((one, index) => ({ field: one.field, value: valueOf(one), sent: `sent${index}` }));
  const kept = fields.map(({ value, sent }) => keepsCode(source, value, sent));
  if (kept.length === 0 || kept.includes('false')) return '';
  return `if (mayCopy && item !== undefined && item !== null && item.constructor === Object) {
    ${fields.map(({ field, sent }) => `const ${sent} = ${readExpression('item', field.wireName)};`).join('\n')}
    if (${kept.join(' && ')}) {
      const bean = new ${source.ref(binding.model.type)}();
      ${fields.map(({ field, sent }) => `bean[${quote(field.property)}] = ${sent};`).join('\n')}
      list[index] = bean;
      ${fields.map(({ value, field }) => screenStored(source, value, field)).join('\n')}
      ${screenPresent(source, own, 'bean')}
      continue;
    }
  }`;
}

/** `screen` is that of the elements' class, if they have one and no rules of their own. */
export function generateList(element: ValueBinding, splits: boolean, screen?: BeanScreen): Convert {
  const source = new Source();
  return source.build(
    'sent, run, depth',
    `const elements = Array.isArray(sent) ? sent : ${source.ref(elementsOf)}(sent, ${splits});
    if (!elements) return run.mismatch(sent, ${source.ref(NOT_A_LIST)});
    const inside = ${enterCode(source)};
    const mayCopy = !run.isFull && !run.settings.partial && !run.settings.rejectsUnknown && inside < run.settings.limits.depth;
    const list = new Array(elements.length);
    for (let index = 0; index < list.length; index++) {
      const item = elements[index];
      ${screen ? copyElementCode(source, screen) : ''}
      const start = run.found.length;
      const value = item === undefined || item === null ? null : (${convertCode(source, element, 'item')} ?? null);
      list[index] = value;
      ${screenCode(source, element, 'value')}
      if (run.found.length !== start) run.under(start, index);
      if (run.isFull) return list.fill(null, index + 1);
    }
    return list;`,
  );
}

/** Converts and screens a value that is not in a field. */
export function generateValue(binding: ValueBinding): Convert {
  const source = new Source();
  return source.build(
    'sent, run, inside',
    `const value = ${convertCode(source, binding, 'sent')}; ${screenCode(source, binding, 'value')} return value;`,
  );
}
