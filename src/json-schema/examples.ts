import { compiles } from '../constraints/pattern.js';
import { patternExamples } from './pattern-examples.js';
import { withDefaultLimits } from '../core/limits.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { type Slot, definitionOf } from '../model/resolved-type.js';
import { type Rule, refuses } from '../model/rule.js';
import { BindingFailure } from '../types/binding-failure.js';
import { type ConversionContext, type SchemaPlace, type TypeDefinition, configured } from '../types/definition.js';
import { asJson, spelled } from './defaults.js';

const context: ConversionContext = {
  locale: 'en',
  timeZone: 'UTC',
  request: undefined,
  controller: undefined,
  limits: /* @__PURE__ */ withDefaultLimits(),
  countExpansion() {},
};

const ownCandidates = ({ constraint, attributes, place }: Rule): string[] =>
  (constraint.examples?.(attributes, place.typeName) ?? []).flatMap((one) =>
    typeof one === 'string' ? one : patternExamples(one),
  );

const candidatesOf = (rule: Rule): string[] => [...ownCandidates(rule), ...rule.parts.flatMap(candidatesOf)];

/** The patterns of rules that know no examples, such as another library's or your own. */
function otherPatterns(rules: readonly Rule[]): RegExp[] {
  return rules.flatMap(({ constraint, attributes, place }) => {
    const pattern = constraint.examples ? undefined : constraint.jsonSchema?.(attributes, place.typeName)?.pattern;
    return typeof pattern === 'string' && compiles(pattern, 'u') ? new RegExp(pattern, 'u') : [];
  });
}

/** The value that binds and passes the built-in rules, or `undefined`. */
function accepted(sent: unknown, definition: TypeDefinition, rules: readonly Rule[]): unknown {
  const value = definition.isValue?.(sent) ? sent : definition.convert(sent, context);
  return value instanceof BindingFailure || rules.some((rule) => refuses(rule, value)) ? undefined : value;
}

/** Tools make junk of a pattern, ignore a choice of formats, and step past an exclusive bound by a whole 1. */
function misleadsTools(schema: JsonSchema): boolean {
  const { pattern, examples, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema;
  const choices = (schema.anyOf ?? []) as JsonSchema[];
  const width = Number(exclusiveMaximum ?? maximum) - Number(exclusiveMinimum ?? minimum);
  return (
    (pattern ?? examples) !== undefined ||
    ((exclusiveMinimum ?? exclusiveMaximum) !== undefined && width <= 1) ||
    choices.some(({ format, type }) => format !== undefined && type === undefined) ||
    [...choices, ...((schema.allOf ?? []) as JsonSchema[])].some(misleadsTools)
  );
}

/** Whether what a tool makes up from the keywords alone would be unreadable, or be refused. */
function needsExample(schema: JsonSchema, { options }: Slot, rules: readonly Rule[], place: SchemaPlace): boolean {
  const hasNoKeywords = (rule: Rule): boolean =>
    ownCandidates(rule).length > 0 && !rule.constraint.jsonSchema?.(rule.attributes, rule.place.typeName);
  return misleadsTools(schema) || (!place.isOutput && options.format !== undefined) || rules.some(hasNoKeywords);
}

/** The rules and the type each suggest some values. This is the first that binds and passes every built-in rule. */
function exampleFor({ type, options }: Slot, rules: readonly Rule[], place: SchemaPlace): unknown {
  if (type?.kind !== 'value' || !type.definition.examples) return undefined;
  const definition = configured(type.definition, options);
  const patterns = otherPatterns(rules);
  const texts = [...rules.flatMap(candidatesOf), ...type.definition.examples, ...patterns.flatMap(patternExamples)];
  for (const text of texts.filter((one) => patterns.every((pattern) => pattern.test(one)))) {
    const value = accepted(text, type.definition, rules);
    if (value === undefined) continue;
    if (place.isOutput) return asJson(definition.write?.(value) ?? definition.print?.(value, context) ?? value);
    const sent = definition.printExample?.(value) ?? spelled(value, type, options, place);
    if (accepted(sent, definition, rules) !== undefined) return sent;
  }
  return undefined;
}

/** The schema of a value of a built-in type, with an example if it needs one. The example stands beside the pattern. */
export function withExample(schema: JsonSchema, slot: Slot, rules: readonly Rule[], place: SchemaPlace): JsonSchema {
  const example =
    definitionOf(slot.type) && needsExample(schema, slot, rules, place) ? exampleFor(slot, rules, place) : undefined;
  if (example === undefined) return schema;
  const [first, ...others] = (schema.anyOf ?? []) as JsonSchema[];
  return first?.type === 'string' && first.pattern !== undefined && typeof example === 'string'
    ? { ...schema, anyOf: [{ ...first, examples: [example] }, ...others] }
    : { ...schema, examples: [example] };
}
