import type { JsonSchema } from '../../declarations/constraint.js';

type ByName = Readonly<Record<string, JsonSchema>>;

/** The members of both, with `merge` for a name that both have. */
function united(one: unknown, other: unknown, merge: (one: JsonSchema, other: JsonSchema) => JsonSchema): ByName {
  const all = { ...(one as ByName | undefined) };
  for (const [name, value] of Object.entries((other ?? {}) as ByName))
    all[name] = all[name] ? merge(all[name], value) : value;
  return all;
}

/** Two parameters or media types as one, whose schema allows what either does. */
function eitherSchema(one: JsonSchema, other: JsonSchema): JsonSchema {
  if (JSON.stringify(one.schema) === JSON.stringify(other.schema)) return one;
  return { ...one, schema: one.schema && other.schema ? { anyOf: [one.schema, other.schema] } : {} };
}

/** Two responses or request bodies as one, with the media types of both. */
export function eitherContent(one: JsonSchema, other: JsonSchema): JsonSchema {
  const content = one.content || other.content ? united(one.content, other.content, eitherSchema) : undefined;
  return { ...one, content };
}

/** What tells a parameter from the others of its operation. */
export const parameterKey = ({ $ref, in: place, name }: JsonSchema): string =>
  String($ref ?? `${place} ${place === 'header' ? String(name).toLowerCase() : name}`);

function eitherParameters(one: JsonSchema, other: JsonSchema): JsonSchema[] | undefined {
  const [first, second] = [one, other].map(({ parameters = [] }) =>
    Object.fromEntries((parameters as JsonSchema[]).map((parameter) => [parameterKey(parameter), parameter])),
  );
  const all = Object.entries(united(first, second, (a, b) => (a.content || b.content ? a : eitherSchema(a, b))));
  if (all.length === 0) return undefined;
  return all.map(([key, parameter]) =>
    parameter.$ref ? parameter : { ...parameter, required: Boolean(first![key]?.required && second![key]?.required) },
  );
}

function eitherBody(one: JsonSchema | undefined, other: JsonSchema | undefined): JsonSchema | undefined {
  const body = one && other ? eitherContent(one, other) : (one ?? other);
  return body && { ...body, required: Boolean(one?.required && other?.required) };
}

/** OpenAPI has one operation for a method and a path, so mappings that differ only in their conditions share it. */
export function eitherOperation(one: JsonSchema, other: JsonSchema): JsonSchema {
  const texts = (member: string, separator: string): string | undefined =>
    [...new Set([one[member], other[member]].filter(Boolean))].join(separator) || undefined;
  return {
    ...one,
    summary: texts('summary', ' / '),
    description: texts('description', '\n\n'),
    deprecated: one.deprecated && other.deprecated,
    parameters: eitherParameters(one, other),
    requestBody: eitherBody(one.requestBody as JsonSchema | undefined, other.requestBody as JsonSchema | undefined),
    responses: united(one.responses, other.responses, eitherContent),
  };
}
