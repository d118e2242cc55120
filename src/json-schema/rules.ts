import type { JsonSchema } from '../declarations/constraint.js';
import { type Rule, refuses } from '../model/rule.js';
import { engineOf } from '../validation/validator.js';
import { both, described, orNull } from './keywords.js';

/** The keywords that a value which is not null must meet, or `undefined` if JSON Schema cannot express the rule. */
function keywordsOf(rule: Rule): JsonSchema | undefined {
  const { constraint, attributes, place } = rule;
  if (rule.condition) return undefined;
  if (constraint.jsonSchema || !constraint.quorum || rule.check)
    return constraint.jsonSchema?.(attributes, place.typeName);
  const parts = rule.parts.map(keywordsOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (constraint.quorum === 'all') return parts.reduce(both, {});
  return constraint.quorum === 'any' ? { anyOf: parts } : { not: { anyOf: parts } };
}

function wording({ code, template, attributes, path, parts }: Rule): string {
  const { text } = engineOf(undefined).catalog.default.getMessage({
    template,
    code,
    codes: () => [code],
    named: attributes,
    positional: () => ['the value'],
    validatedValue: 'the value',
  });
  const listed = parts.length > 0 ? ` (${parts.map(wording).join(' ')})` : '';
  return `${code}: ${path ? `${path} ` : ''}${text}${listed}.`;
}

/** A rule in words, for the description. */
export const sentenceOf = (rule: Rule): string => (rule.condition ? 'In some cases, ' : '') + wording(rule);

/** A number that is sent as text is beyond the reach of a bound. */
function keywordsFor(schema: JsonSchema, rule: Rule): JsonSchema | undefined {
  const keywords = keywordsOf(rule);
  const isBound = keywords !== undefined && /(?:min|max)imum":/i.test(JSON.stringify(keywords));
  return isBound && schema.type === 'string' ? undefined : keywords;
}

/** A schema with the keywords of the rules that have some, and the sentences for the others. */
export function withKeywords(schema: JsonSchema, rules: readonly Rule[]): [schema: JsonSchema, sentences: string[]] {
  const expressed = rules.map((rule) => keywordsFor(schema, rule));
  return [
    expressed.reduce<JsonSchema>((all, keywords) => both(all, keywords ?? {}), schema),
    rules.filter((rule, index) => !expressed[index] && !rule.constraint.foreign).map(sentenceOf),
  ];
}

/** A schema with rules, in keywords or in its description. */
export const withRules = (schema: JsonSchema, rules: readonly Rule[]): JsonSchema =>
  described(...withKeywords(schema, rules));

/** The schema of a field or an element, which may be `null` unless a rule says otherwise. */
export function withNullAsRuled(schema: JsonSchema, rules: readonly Rule[]): JsonSchema {
  if (rules.some((rule) => refuses(rule, null)))
    return Object.keys(schema).length === 0 ? { not: { type: 'null' } } : schema;
  return rules.some((rule) => keywordsOf(rule)?.type === 'null') ? { type: 'null' } : orNull(schema);
}
