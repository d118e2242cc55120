import type { JsonSchema } from '../../declarations/constraint.js';
import type { ParameterPlace } from '../../web/resolvers/definition.js';
import { type Member, described, withoutNull } from '../../json-schema/keywords.js';
import { textHintsOf } from '../../json-schema/text-hints.js';
import type { Shapes } from './shapes.js';

/** The style of `name[key]=value`. */
export const DEEP_OBJECT = { style: 'deepObject', explode: true };

const delimitedStyles = new Map<unknown, string>([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

/** The style of a list in a query, where OpenAPI has one for its separator. A repeated name always binds. */
function delimitedStyle(schema: JsonSchema): JsonSchema | undefined {
  const style = delimitedStyles.get(textHintsOf(schema).separator);
  return style ? { style, explode: false } : undefined;
}

const jsonContent = (schema: JsonSchema): JsonSchema => ({ content: { 'application/json': { schema } } });

const mayHoldCommas = ({ type }: JsonSchema = {}): boolean => type === undefined || [type].flat().includes('string');

function inQuery(schema: JsonSchema, shapes: Shapes): JsonSchema {
  switch (shapes.spellingOf(schema)) {
    case 'value':
      return { schema };
    case 'list':
      return { ...delimitedStyle(schema), schema };
    case 'keys':
      return { ...DEEP_OBJECT, schema };
    case 'json':
      return jsonContent(schema);
  }
}

/** A path variable, a header or a cookie is one piece of text, in which OpenAPI can only put commas between elements. */
function inOneText(schema: JsonSchema, place: ParameterPlace, shapes: Shapes): JsonSchema {
  const spelling = shapes.spellingOf(schema);
  if (spelling === 'json' || (spelling === 'keys' && !shapes.isOpen(schema))) return jsonContent(schema);
  if (spelling !== 'list') return { schema };
  // In a cookie, clients encode the commas between the elements as they do those in them.
  if (place === 'cookie' && mayHoldCommas(schema.items as JsonSchema | undefined)) return jsonContent(schema);
  const { separator = ',' } = textHintsOf(schema);
  if (separator === false) return { schema: { ...schema, maxItems: 1 } };
  if (separator === ',') return { ...(place === 'cookie' && { explode: false }), schema };
  return { schema: described({ type: 'string' }, [schema.description, `A list, separated by "${separator}".`]) };
}

/** One of OpenAPI's parameter objects. */
export function parameterOf(place: ParameterPlace, name: string, member: Member, shapes: Shapes): JsonSchema {
  const schema = withoutNull(member.schema);
  const required = member.isRequired || place === 'path';
  // Swagger UI fills a parameter in from its own example, and not from those of its schema.
  const [example] = required ? ((schema.examples as unknown[] | undefined) ?? []) : [];
  return {
    name,
    in: place,
    required,
    description: schema.description,
    ...(example !== undefined && { example }),
    ...(place === 'query' ? inQuery(schema, shapes) : inOneText(schema, place, shapes)),
  };
}

/** An object whose members are the other parameters of the query, which is what OpenAPI's default style makes of one. */
export const freeFormParameter = (name: string, schema: JsonSchema): JsonSchema => ({
  name,
  in: 'query',
  required: false,
  style: 'form',
  explode: true,
  schema: { type: 'object', ...schema },
});
