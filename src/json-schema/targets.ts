import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject, reachable } from '../core/values.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { referencesIn } from './definitions.js';
import { type Rewrite, rewritten } from './keywords.js';

const DEFS = '#/$defs/';

const withPart = (schema: JsonSchema, part: JsonSchema): JsonSchema => ({
  ...schema,
  allOf: [...((schema.allOf as JsonSchema[] | undefined) ?? []), part],
});

/** The older drafts say `definitions`, and ignore whatever stands beside a `$ref`. */
function withOlderReferences({ $ref, $defs: definitions, ...rest }: JsonSchema): JsonSchema {
  const others = definitions ? { ...rest, definitions } : rest;
  if (typeof $ref !== 'string') return others;
  const reference = { $ref: $ref.replace(DEFS, '#/definitions/') };
  return Object.keys(others).length === 0 ? reference : withPart(others, reference);
}

function asDraft7({ prefixItems, dependentRequired, ...rest }: JsonSchema): JsonSchema {
  return withOlderReferences({
    ...rest,
    ...(prefixItems !== undefined && { items: prefixItems, additionalItems: rest.items }),
    ...(dependentRequired !== undefined && { dependencies: dependentRequired }),
  });
}

/** The keywords that mean the same in OpenAPI 3.0, which allows no others. */
const IN_OPEN_API_3 = new RegExp(
  '^(?:\\$ref|\\$defs|x-.*|title|description|default|format|pattern|enum|required|properties|additionalProperties|items|' +
    '(?:all|any|one)Of|not|multipleOf|uniqueItems|(?:min|max)(?:imum|Length|Items|Properties)|readOnly|writeOnly|deprecated)$',
);

/** OpenAPI 3.0 has one type for a schema, and `nullable` in place of the type `null`. */
function withOneType(schema: JsonSchema, type: unknown): JsonSchema {
  const all = [type ?? []].flat();
  const nullable = all.includes('null') ? { nullable: true } : {};
  const typed = all
    .filter((one) => one !== 'null')
    .map((one) => ({ type: one, ...(one === 'array' && { items: schema.items ?? {} }), ...nullable }));
  if (typed.length > 1) return schema.anyOf ? withPart(schema, { anyOf: typed }) : { ...schema, anyOf: typed };
  if (typed.length === 1) return { ...typed[0], ...schema };
  return all.length === 0 ? schema : { ...schema, type: 'string', nullable: true, enum: [null] };
}

/** In OpenAPI 3.0 a bound has one number, and a flag that says whether it is exclusive. */
function bound(schema: JsonSchema, inclusive: string, exclusive: string, sign: number): JsonSchema {
  const [closed, open] = [schema[inclusive], schema[exclusive]] as (number | undefined)[];
  const isOpen = open !== undefined && (closed === undefined || open * sign >= closed * sign);
  return isOpen ? { [inclusive]: open, [exclusive]: true } : {};
}

function asOpenApi3(schema: JsonSchema): JsonSchema {
  const { prefixItems, items, examples } = schema;
  const kept = {
    ...Object.fromEntries(Object.entries(schema).filter(([keyword]) => IN_OPEN_API_3.test(keyword))),
    ...('const' in schema && { enum: [schema.const] }),
    ...(Array.isArray(examples) && { example: examples[0] }),
    ...(Array.isArray(prefixItems) && { items: { anyOf: [...prefixItems, items].filter(isPlainObject) } }),
    ...bound(schema, 'minimum', 'exclusiveMinimum', 1),
    ...bound(schema, 'maximum', 'exclusiveMaximum', -1),
  };
  return withOlderReferences(withOneType(kept, schema.type));
}

/**
 * Writes each definition in its place, unless it leads back to itself. A framework merges the definitions of many
 * schemas into one document by their names, where two classes of one name would overwrite each other.
 */
function withDefinitionsInPlace({ $defs = {}, ...root }: JsonSchema): JsonSchema {
  const all = new Map(Object.entries($defs as Record<string, JsonSchema>).map(([name, one]) => [DEFS + name, one]));
  const reachedFrom = (schema: JsonSchema): string[] =>
    reachable(referencesIn(schema), (one) => referencesIn(all.get(one) ?? {}));
  const recursive = new Map([...all].filter(([reference, one]) => reachedFrom(one).includes(reference)));
  const inPlace: Rewrite = (schema) => {
    const { $ref, ...rest } = schema as { $ref: string };
    if (!all.has($ref) || recursive.has($ref)) return schema;
    return { title: $ref.slice(DEFS.length), ...rewritten(all.get($ref)!, inPlace), ...rest };
  };
  const kept = [...recursive].map(([reference, one]) => [reference.slice(DEFS.length), one]);
  return rewritten({ ...root, ...(kept.length > 0 && { $defs: Object.fromEntries(kept) }) }, inPlace);
}

const targets: Readonly<Record<string, Rewrite>> = {
  'draft-2020-12': (schema) => schema,
  'draft-07': (schema) => ({ ...rewritten(schema, asDraft7), $schema: 'http://json-schema.org/draft-07/schema#' }),
  'openapi-3.0': (schema) => rewritten(withDefinitionsInPlace(schema), asOpenApi3),
};

/** A schema of draft 2020-12 in one of the dialects that Standard JSON Schema names. */
export function inTarget(schema: JsonSchema, target: string): JsonSchema {
  if (Object.hasOwn(targets, target)) return JSON.parse(JSON.stringify(targets[target]!(schema)));
  throw new DeclarationError(`JSON Schema has no target "${target}" here. Use ${Object.keys(targets).join(', ')}.`);
}
