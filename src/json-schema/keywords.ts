import { isPlainObject } from '../core/values.js';
import type { JsonSchema } from '../declarations/constraint.js';

const partsOf = (schema: JsonSchema): JsonSchema[] => (schema.allOf as JsonSchema[] | undefined) ?? [];

const hasAny = (schema: JsonSchema, keywords: readonly string[]): boolean =>
  keywords.some((keyword) => keyword in schema);

const COMBINING = ['$ref', 'anyOf', 'oneOf', 'not'];

/** Both schemas in one. A keyword that both have goes into `allOf`. */
export function both(schema: JsonSchema, more: JsonSchema): JsonSchema {
  const clashes = Object.keys(more).some((key) => key in schema && schema[key] !== more[key]);
  return clashes ? { ...schema, allOf: [...partsOf(schema), more] } : { ...schema, ...more };
}

/** A schema that allows `null` too. */
export function orNull(schema: JsonSchema): JsonSchema {
  const { type, const: only, ...rest } = schema;
  if (Object.keys(schema).length === 0) return schema;
  const partRefusesNull = partsOf(schema).some((part) =>
    hasAny(part, [...COMBINING, 'type', 'const', 'enum', 'allOf']),
  );
  if (type === undefined || hasAny(schema, COMBINING) || partRefusesNull) return { anyOf: [schema, { type: 'null' }] };
  const members = only === undefined ? (schema.enum as unknown[] | undefined) : [only];
  return {
    type: [...new Set([type, 'null'].flat())],
    ...rest,
    ...(members && { enum: [...new Set([...members, null])] }),
  };
}

/** A schema without the `null` that it allows, for a place that has only text. */
export function withoutNull(schema: JsonSchema): JsonSchema {
  const { anyOf, ...rest } = schema as { anyOf?: JsonSchema[] };
  if (anyOf?.some(({ type }) => type === 'null')) {
    const others = anyOf.filter(({ type }) => type !== 'null');
    return others.length === 1 ? withoutNull({ ...others[0], ...rest }) : { ...rest, anyOf: others };
  }
  if (!Array.isArray(schema.type)) return schema;
  const types = schema.type.filter((type) => type !== 'null');
  return {
    ...schema,
    type: types.length === 1 ? types[0] : types,
    ...(Array.isArray(schema.enum) && { enum: schema.enum.filter((member) => member !== null) }),
  };
}

/** Adds lines to a schema's description. */
export function described(schema: JsonSchema, lines: readonly unknown[]): JsonSchema {
  const description = [schema.description, ...lines].filter(Boolean).join('\n');
  return description ? { ...schema, description } : schema;
}

/** A field, as a member of an object or as a parameter. */
export interface Member {
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

/** The schema of an object that has these members. */
export function objectOf(members: ReadonlyMap<string, Member>): JsonSchema {
  const required = [...members].filter(([, { isRequired }]) => isRequired).map(([name]) => name);
  return {
    type: 'object',
    properties: Object.fromEntries([...members].map(([name, { schema }]) => [name, schema])),
    ...(required.length > 0 && { required }),
  };
}

/** Gives a schema in place of another. */
export type Rewrite = (schema: JsonSchema) => JsonSchema;

const HOLDS_SCHEMAS = [
  'items',
  'prefixItems',
  'additionalItems',
  'contains',
  'additionalProperties',
  'propertyNames',
].concat(['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else']);
const HOLDS_NAMED_SCHEMAS = ['properties', 'patternProperties', '$defs'];

/** Rewrites a schema and each schema in it, the innermost first. Defaults and examples are data, and stay as they are. */
export function rewritten(schema: JsonSchema, rewrite: Rewrite): JsonSchema {
  const inside = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inside) : isPlainObject(value) ? rewritten(value, rewrite) : value;
  const members = Object.entries(schema).map(([keyword, value]) => {
    if (!HOLDS_NAMED_SCHEMAS.includes(keyword))
      return [keyword, HOLDS_SCHEMAS.includes(keyword) ? inside(value) : value];
    return [keyword, Object.fromEntries(Object.entries(value as object).map(([name, one]) => [name, inside(one)]))];
  });
  return rewrite(Object.fromEntries(members));
}

/** A schema for a response that leaves out the members that are `null`. */
export const withNullMembersOptional = (root: JsonSchema): JsonSchema =>
  rewritten(root, (schema) => {
    const { properties = {}, required } = schema as { properties?: Record<string, JsonSchema>; required?: string[] };
    const isNeverNull = ({ type, anyOf = [] }: JsonSchema = {}): boolean =>
      ![type].flat().includes('null') && (anyOf as JsonSchema[]).every(isNeverNull);
    return required ? { ...schema, required: required.filter((name) => isNeverNull(properties[name])) } : schema;
  });

/** A schema that shows no default at any depth. The key stays, to tell that an absent value is filled in. */
export const withoutDefaults = (root: JsonSchema): JsonSchema =>
  rewritten(root, (schema) => ('default' in schema ? { ...schema, default: undefined } : schema));
