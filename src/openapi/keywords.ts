import type { JsonSchema } from '../model/constraint.js';
import type { Rule } from '../model/rule.js';
import { engineOf } from '../validation/validator.js';

/** Both schemas in one. A keyword that both have goes into `allOf`. */
export function both(schema: JsonSchema, more: JsonSchema): JsonSchema {
  const clashes = Object.keys(more).some((key) => key in schema && schema[key] !== more[key]);
  return clashes
    ? { ...schema, allOf: [...((schema.allOf as unknown[] | undefined) ?? []), more] }
    : { ...schema, ...more };
}

export function orNull(schema: JsonSchema): JsonSchema {
  const { type, const: only, ...rest } = schema;
  if (Object.keys(schema).length === 0) return schema;
  const isPlain = (part: JsonSchema): boolean => !['$ref', 'anyOf', 'oneOf', 'not'].some((keyword) => keyword in part);
  const parts = (schema.allOf as JsonSchema[] | undefined) ?? [];
  const partsPassNull = parts.every(
    (part) => isPlain(part) && !['type', 'const', 'enum', 'allOf'].some((keyword) => keyword in part),
  );
  if (type === undefined || !isPlain(schema) || !partsPassNull) return { anyOf: [schema, { type: 'null' }] };
  const members = only === undefined ? (schema.enum as unknown[] | undefined) : [only];
  return { type: [...new Set([type, 'null'].flat())], ...rest, ...(members && { enum: [...members, null] }) };
}

/** The keywords that a value which is not null must meet, or `undefined` if JSON Schema cannot express the rule. */
export function ruleKeywords(rule: Rule): JsonSchema | undefined {
  const { constraint, attributes, place } = rule;
  if (constraint.jsonSchema || !constraint.quorum || rule.check)
    return constraint.jsonSchema?.(attributes, place.typeName);
  const parts = rule.parts.map(ruleKeywords);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (constraint.quorum === 'all') return parts.reduce(both, {});
  return constraint.quorum === 'any' ? { anyOf: parts } : { not: { anyOf: parts } };
}

/** A rule in words, for the description. */
export function ruleSentence({ code, template, attributes, path, parts }: Rule): string {
  const { text } = engineOf(undefined).catalog.default.getMessage({
    template,
    code,
    codes: () => [code],
    named: attributes,
    positional: () => ['the value'],
    validatedValue: 'the value',
  });

  const listed = parts.length > 0 ? ` (${parts.map(ruleSentence).join(' ')})` : '';
  return `${code}: ${path ? `${path} ` : ''}${text}${listed}.`;
}

/** Whether a rule that needs none of the user's code refuses a value. */
export function refuses({ test, checksNull }: Rule, value: unknown): boolean {
  if ((value === undefined || value === null) && !checksNull) return false;
  return test !== undefined && !test(value, { now: new Date(), timeZone: 'UTC' });
}
