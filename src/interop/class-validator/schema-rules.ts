import { compiles } from '../../constraints/pattern.js';
import { type Metadata, type RuleCode, accepts, builtInCode, isOptional } from '../../compat/built-in-rules.js';
import { escapeRegExp } from '../../core/text.js';
import { declarationsOf } from '../../declarations/annotation.js';
import { type ConstraintKind, type JsonSchema, constraintOf } from '../../declarations/constraint.js';
import type { ModelField } from '../../model/model-fields.js';
import { type Slot, isListType, isObjectType, isTextType } from '../../model/resolved-type.js';
import { type Rule, placeRules } from '../../model/rule.js';
import type { PropertyRules } from './metadata.js';
import { isPartial, isTextFormat } from './rule-types.js';

// These rules only describe. class-validator's own validators are what checks a value.

const isJsonValue = (value: unknown): boolean =>
  value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);

const listed = (values: unknown): JsonSchema | undefined =>
  Array.isArray(values) && values.length > 0 && values.every(isJsonValue) ? { enum: [...new Set(values)] } : undefined;

const bounds = (keywords: JsonSchema): JsonSchema =>
  Object.fromEntries(Object.entries(keywords).filter(([, bound]) => Number.isFinite(bound)));

/** A pattern in JSON Schema has no flags, and is read as if it had `u`. */
function patternOf(pattern: RegExp | string, modifiers?: string): JsonSchema | undefined {
  const { source, flags } = typeof pattern === 'string' ? new RegExp(pattern, modifiers) : pattern;
  return /^[gu]*$/.test(flags) && compiles(source, 'u') ? { pattern: source } : undefined;
}

const isoDate = (): JsonSchema => ({ anyOf: [{ format: 'date-time' }, { format: 'date' }] });

/** The keywords of each rule, from its arguments. What a rule says of the type is in the field's type already. */
const keywordsByCode: Partial<Record<RuleCode, (...constraints: never[]) => JsonSchema | undefined>> = {
  min: (minimum) => bounds({ minimum }),
  max: (maximum) => bounds({ maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  isDivisibleBy: (multipleOf) => (Number.isInteger(multipleOf) && multipleOf > 0 ? { multipleOf } : undefined),
  minLength: (minLength) => bounds({ minLength }),
  maxLength: (maxLength) => bounds({ maxLength }),
  isLength: (minLength, maxLength) => bounds({ minLength, maxLength }),
  matches: patternOf,
  contains: (text) => patternOf(escapeRegExp(String(text))),
  isEmail: () => ({ format: 'email' }),
  isUrl: () => ({ format: 'uri' }),
  isUuid: () => ({ format: 'uuid' }),
  isIp: (version) => (version ? { format: `ipv${version}` } : { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] }),
  isDateString: isoDate,
  isIso8601: isoDate,
  isIn: listed,
  isNotIn: (values) => listed(values) && { not: listed(values) },
  equals: (value) => listed([value]),
  arrayMinSize: (minItems) => bounds({ minItems }),
  arrayMaxSize: (maxItems) => bounds({ maxItems }),
};

/** A few rules depend on the type, or say less than another rule on the same value does. */
function keywordsOf(metadata: Metadata, { type }: Slot, others: readonly Metadata[]): JsonSchema | undefined {
  const code = builtInCode(metadata);
  const has = (...codes: RuleCode[]): boolean =>
    others.some((one) => codes.includes(builtInCode(one)!) && one.constraints[0] > 0);
  if (code === 'arrayNotEmpty') return has('arrayMinSize') ? undefined : { minItems: 1 };
  if (code === 'isNotEmpty') return isTextType(type) && !has('minLength', 'isLength') ? { minLength: 1 } : undefined;
  if (code === 'isObject') return isObjectType(type) ? undefined : { type: 'object' };
  // Objects are compared by identity, so equal ones pass.
  if (code === 'arrayUnique')
    return isListType(type) && !isObjectType(type.element.type) ? { uniqueItems: true } : undefined;
  return code && keywordsByCode[code]?.(...((metadata.constraints ?? []) as never[]));
}

function ruleFor(kind: Omit<ConstraintKind, 'name'>, { where }: Slot): Rule {
  const declarations = declarationsOf(where, constraintOf({ name: 'ClassValidator', ...kind }, {}));
  return { ...placeRules(declarations, { where, typeName: undefined, type: undefined }, 0)[0]!, isInEveryGroup: true };
}

const refusesAbsence = (metadata: Metadata, nothing: null | undefined): boolean =>
  builtInCode(metadata)
    ? !accepts(metadata, nothing)
    : isTextFormat(metadata) || (metadata.type === 'nestedValidation' && nothing === null);

/** A rule for each of `checks` that has keywords. */
const keywordRules = (checks: readonly Metadata[], slot: Slot): Rule[] =>
  checks.flatMap((metadata) => {
    const keywords = keywordsOf(metadata, slot, checks);
    const test = (value: unknown): boolean => accepts(metadata, value);
    return keywords ? ruleFor({ test: () => test, jsonSchema: () => keywords }, slot) : [];
  });

/** The rule that says whether `checks` let a value be absent or `null`, unless one of `conditions` skips them for it. */
function presenceRule(checks: readonly Metadata[], conditions: readonly Metadata[], slot: Slot): Rule {
  const isSkipped = (nothing: unknown): boolean =>
    nothing === null ? conditions.some(isOptional) : conditions.length > 0;
  const test = (value: unknown): boolean =>
    (value !== undefined && value !== null) || isSkipped(value) || !checks.some((one) => refusesAbsence(one, value));
  return ruleFor({ checksNull: true, test: () => test, jsonSchema: () => ({}) }, slot);
}

/** A field with rules that say in JSON Schema what class-validator's common rules check. Those under `ValidateIf` say nothing. */
export function withSchemaRules(declared: ModelField, counted: PropertyRules | undefined): ModelField {
  const isSure = counted?.conditions.every((one) => isOptional(one) || isPartial(one));
  const field = { ...declared, foreign: { ...declared.foreign!, isNested: Boolean(isSure && counted?.nested) } };
  if (!counted || !isSure) return field;
  const { checks, conditions, nested } = counted;
  const all = [...checks.map(({ metadata }) => metadata), ...(nested ? [nested] : [])].filter(
    ({ validateIf }) => !validateIf,
  );
  const { type } = field;
  // With `each`, a rule checks the value itself if that is no collection.
  const onValue = type?.kind === 'container' || field.mayBeList ? all.filter(({ each }) => !each) : all;
  const rules = [...field.rules, presenceRule(all, conditions, field), ...keywordRules(onValue, field)];
  if (type?.kind !== 'container') return { ...field, rules };
  const { element } = type;
  const onElements = all.filter((one) => one.each || one === nested);
  const elementRules = [...element.rules, presenceRule(onElements, [], element), ...keywordRules(onElements, element)];
  return { ...field, rules, type: { ...type, element: { ...element, rules: elementRules } } };
}
