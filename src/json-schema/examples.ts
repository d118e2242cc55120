import { compiles } from '../constraints/pattern.js';
import { patternExamples } from './pattern-examples.js';
import { withDefaultLimits } from '../core/limits.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { type ContainerType, type Slot, definitionOf } from '../model/resolved-type.js';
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

const ALPHABETS = ['0123456789', 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** The texts that differ from one in a single letter or digit, or by a number at their end. */
const variantsOf = (text: string): string[] => [
  ...[...text.matchAll(/[a-z\d]/gi)]
    .slice(-4)
    .toReversed()
    .flatMap(({ 0: sign, index }) =>
      [...ALPHABETS.find((alphabet) => alphabet.includes(sign))!].map(
        (other) => text.slice(0, index) + other + text.slice(index + 1),
      ),
    ),
  ...Array.from({ length: 100 }, (_, number) => text + number),
];

/** The rules and the type each suggest some values. These are the ones that bind and pass every built-in rule, as they are sent. */
function* examplesFor(
  { type, options }: Slot,
  rules: readonly Rule[],
  place: SchemaPlace,
  isVaried = false,
): Generator {
  if (type?.kind !== 'value') return;
  const definition = configured(type.definition, options);
  const own =
    definition.examples ?? (isVaried && definition.isBuiltIn ? (definition.jsonSchema?.enum as string[]) : undefined);
  if (!own) return;
  const patterns = otherPatterns(rules);
  const suggested = [...rules.flatMap(candidatesOf), ...own, ...patterns.flatMap(patternExamples)].map(String);
  for (const text of isVaried ? [suggested[0]!, ...suggested.flatMap(variantsOf), ...suggested] : suggested) {
    const value = patterns.every((pattern) => pattern.test(text)) ? accepted(text, type.definition, rules) : undefined;
    if (value === undefined) continue;
    if (place.isOutput) {
      yield asJson(definition.write?.(value) ?? definition.print?.(value, context) ?? value);
      continue;
    }
    const sent = definition.printExample?.(value) ?? spelled(value, type, options, place);
    if (accepted(sent, definition, rules) !== undefined) yield sent;
  }
}

/** Up to `count` different examples. */
function distinctExamples(slot: Slot, count: number, place: SchemaPlace): unknown[] {
  const found = new Set<unknown>();
  for (const example of examplesFor(slot, slot.rules, place, true)) if (found.add(example).size >= count) break;
  return [...found];
}

/** Tools repeat one element to fill a list, and make up a map's keys without looking at their rules. */
function collectionExample(schema: JsonSchema, type: ContainerType, { options }: Slot, place: SchemaPlace): unknown {
  const parts = [schema, ...((schema.allOf ?? []) as JsonSchema[])];
  const count = Math.max(1, ...parts.map(({ minItems, minProperties }) => Number(minItems ?? minProperties ?? 0)));
  const { container, element, key } = type;
  const isUnique = !container.keepsIndexes || parts.some(({ uniqueItems }) => uniqueItems);
  if (container.isKeyed ? !schema.propertyNames : !isUnique || count < 2) return undefined;
  const values = distinctExamples({ ...element, options }, container.isKeyed ? 1 : count, place);
  if (!container.isKeyed) return values.length === count ? values : undefined;
  const keys = values.length > 0 ? distinctExamples(key, count, place) : [];
  if (keys.length === count) return Object.fromEntries(keys.map((name) => [name, values[0]]));
  return parts.some(({ minProperties }) => minProperties) ? undefined : {};
}

function exampleFor(schema: JsonSchema, slot: Slot, rules: readonly Rule[], place: SchemaPlace): unknown {
  if (slot.type?.kind === 'container') return collectionExample(schema, slot.type, slot, place);
  const isNeeded = definitionOf(slot.type) && needsExample(schema, slot, rules, place);
  return isNeeded ? examplesFor(slot, rules, place).next().value : undefined;
}

/** The schema of a built-in type, or of a collection of one, with an example if it needs one. The example stands beside the pattern. */
export function withExample(schema: JsonSchema, slot: Slot, rules: readonly Rule[], place: SchemaPlace): JsonSchema {
  const example = exampleFor(schema, slot, rules, place);
  if (example === undefined) return schema;
  const [first, ...others] = (schema.anyOf ?? []) as JsonSchema[];
  return first?.type === 'string' && first.pattern !== undefined && typeof example === 'string'
    ? { ...schema, anyOf: [{ ...first, examples: [example] }, ...others] }
    : { ...schema, examples: [example] };
}
