import { compiles } from '../../constraints/pattern.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { both } from '../../json-schema/keywords.js';
import { patternExamples } from '../../json-schema/pattern-examples.js';
import { isFormType, isInRange, isJsonType } from '../../web/bodies/media-types.js';
import type { Conditions, NameCondition } from '../../web/controllers/conditions.js';
import type { PatternVariable } from '../../web/controllers/paths.js';
import { forUnicodeFlag } from '../../web/controllers/segment-matcher.js';

/** What a parameter's schema has to say for a condition to hold. */
export function withCondition(schema: JsonSchema, { value }: NameCondition): JsonSchema {
  if (value === undefined) return schema;
  return schema.type === 'string'
    ? { ...schema, enum: [value] }
    : { ...schema, description: [schema.description, `It has to be ${value}.`].filter(Boolean).join(' ') };
}

/** The schema of a path variable, with its regular expression and an example that reaches the route. */
export function withRegex(schema: JsonSchema, { regex }: PatternVariable): JsonSchema {
  if (regex === undefined || schema.type !== 'string') return schema;
  const pattern = `^(?:${compiles(regex, 'u') ? regex : forUnicodeFlag(regex)})$`;
  const expression = new RegExp(pattern, 'u');
  const candidates = [schema.examples ?? [], schema.enum ?? patternExamples(expression)].flat();
  const example = candidates.find((text) => text !== '' && expression.test(String(text)));
  return { ...both(schema, { pattern }), ...(example !== undefined && { examples: [example] }) };
}

/** The conditions that OpenAPI has no keyword for, in a sentence. */
export function exclusionsIn({ consumesNot, params, headers }: Conditions): string | undefined {
  const named = (kind: string, conditions: readonly NameCondition[]): string[] =>
    conditions
      .filter(({ isNegated }) => isNegated)
      .map(({ name, value }) => `the ${kind} \`${value === undefined ? name : `${name}=${value}`}\``);
  const excluded = [
    ...consumesNot.map(({ essence }) => `a body of \`${essence}\``),
    ...named('parameter', params),
    ...named('header', headers),
  ];
  return excluded.length > 0 ? `This is not for a request with ${excluded.join(' or ')}.` : undefined;
}

/** A request body with only the media types that its mapping `consumes`. */
export function consumedBody(body: JsonSchema | undefined, { consumes }: Conditions): JsonSchema | undefined {
  if (consumes.length === 0) return body;
  const read = Object.entries(body?.content ?? {});
  const content = consumes.flatMap(({ essence }) => {
    const within = read.filter(([type]) => isInRange(type, essence));
    if (within.length > 0) return within;
    const alike = read.find(
      ([type]) => isInRange(essence, type) || [isJsonType, isFormType].some((is) => is(type) && is(essence)),
    );
    return alike || !body ? [[essence, alike?.[1] ?? {}]] : [];
  });
  return { required: false, ...body, content: Object.fromEntries(content) };
}
