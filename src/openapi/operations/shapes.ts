import { isPlainObject } from '../../core/values.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import type { Definitions } from '../../json-schema/definitions.js';
import { type Member, withoutNull } from '../../json-schema/keywords.js';
import { textHintsOf } from '../../json-schema/text-hints.js';

/** How a value is sent as text: as it is, as a list of such values, as `name[key]` for each of them, or as JSON. */
export type Spelling = 'value' | 'list' | 'keys' | 'json';

type Schemas = Record<string, JsonSchema>;

const hasType = (schema: JsonSchema, type: string): boolean => [schema.type].flat().includes(type);
const isStructure = (schema: JsonSchema): boolean => hasType(schema, 'object') || hasType(schema, 'array');

/** A type of the user's that gives no JSON Schema has only a title, and reads text. */
const isValue = (schema: JsonSchema): boolean =>
  !isStructure(schema) && ['type', 'enum', 'const', 'title'].some((keyword) => keyword in schema);

/** The schemas of the members or the elements of a structure. */
function contentsOf({ properties = {}, additionalProperties, items, prefixItems }: JsonSchema): JsonSchema[] {
  return [Object.values(properties as Schemas), additionalProperties, items, prefixItems].flat().filter(isPlainObject);
}

/** The members of an `allOf` of objects, as one object. */
const intersection = (objects: readonly JsonSchema[]): JsonSchema => ({
  type: 'object',
  properties: Object.assign({}, ...objects.map(({ properties }) => properties)),
  required: objects.flatMap(({ required }) => required ?? []),
});

function union(schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.length === 1) return distinct[0]!;
  const isEnum = distinct.every((schema) => schema.type === 'string' && 'const' in schema);
  return isEnum
    ? { type: 'string', enum: distinct.map((schema) => schema.const) }
    : { anyOf: distinct.map(withoutNull) };
}

/** Reads from a written schema what its values look like, so that a class and another library's schema are treated alike. */
export class Shapes {
  constructor(private readonly definitions: Definitions) {}

  /** What a value may be, apart from `null`, with references and unions resolved. */
  private alternatives(schema: JsonSchema, seen = new Set<JsonSchema>()): JsonSchema[] {
    if (seen.has(schema) || schema.type === 'null') return [];
    seen.add(schema);
    if (typeof schema.$ref === 'string') return this.alternatives(this.definitions.find(schema.$ref) ?? {}, seen);
    if (schema.type) return [schema];
    const { anyOf = schema.oneOf, allOf } = schema;
    const inside = (parts: unknown[]): JsonSchema[] =>
      parts.filter(isPlainObject).flatMap((part) => this.alternatives(part, seen));
    if (Array.isArray(anyOf)) return inside(anyOf);
    const parts = Array.isArray(allOf) ? inside(allOf) : [];
    return parts.some(({ properties }) => properties) ? [intersection(parts)] : [schema];
  }

  /** How a value is sent in a query or a form. */
  spellingOf(schema: JsonSchema): Spelling {
    const alternatives = this.alternatives(schema);
    const structures = alternatives.filter(isStructure);
    if (structures.length === 0)
      return textHintsOf(schema).takesKeys && !alternatives.every(isValue) ? 'keys' : 'value';
    const contents = structures.flatMap(contentsOf).flatMap((content) => this.alternatives(content));
    // JSON for what also takes text would stay text.
    const takesText = alternatives.some((one) => hasType(one, 'string'));
    if (structures.every((one) => hasType(one, 'array')))
      return takesText || !contents.some(isStructure) ? 'list' : 'json';
    const isFlat = structures.every((one) => hasType(one, 'object')) && contents.every(isValue);
    return takesText || isFlat ? 'keys' : 'json';
  }

  /** Whether a value is a file, or has one at any depth. */
  holdsFiles(schema: JsonSchema, seen = new Set<JsonSchema>()): boolean {
    return this.alternatives(schema, seen).some(
      (one) => one.format === 'binary' || contentsOf(one).some((content) => this.holdsFiles(content, seen)),
    );
  }

  /** Whether an object takes members beyond those that it names. */
  isOpen(schema: JsonSchema): boolean {
    return this.alternatives(schema).some((one) => !one.properties || Boolean(one.additionalProperties));
  }

  /** The named members of an object. Those of a choice between objects are required only if each one requires them. */
  membersOf(schema: JsonSchema): Map<string, Member> {
    const objects = this.alternatives(schema) as { properties?: Schemas; required?: string[] }[];
    const entries = objects.flatMap(({ properties = {} }) => Object.entries(properties));
    const memberOf = (name: string): Member => ({
      schema: union(entries.filter(([other]) => other === name).map(([, member]) => member)),
      isRequired: objects.every(({ required }) => required?.includes(name)),
    });
    return new Map([...new Set(entries.map(([name]) => name))].map((name) => [name, memberOf(name)]));
  }

  /** Members, with the objects that `spreads` picks replaced by their own members, under dotted names. */
  dotted(
    members: ReadonlyMap<string, Member>,
    spreads: (schema: JsonSchema) => boolean,
    outer: readonly JsonSchema[],
  ): Map<string, Member> {
    const above = new Set(outer.flatMap((schema) => this.alternatives(schema)));
    const spread = ([name, member]: [string, Member]): [string, Member][] => {
      const { schema } = member;
      const alternatives = this.alternatives(schema);
      const isLeaf = alternatives.length === 0 || alternatives.some((one) => above.has(one)) || this.isOpen(schema);
      if (isLeaf || !spreads(schema)) return [[name, member]];
      return [...this.dotted(this.membersOf(schema), spreads, [...outer, schema])].map(([key, inner]) => [
        `${name}.${key}`,
        { ...inner, isRequired: inner.isRequired && member.isRequired },
      ]);
    };
    return new Map([...members].flatMap(spread));
  }
}
