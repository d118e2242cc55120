import { getOrSet, lazy } from '../../core/cache.js';
import { isPlainObject, readProperty } from '../../core/values.js';
import type { ObjectShape, Outline, Shape, Side } from './outline.js';
import { ANYTHING, intersection, literalShapes, objectShape, withFormat } from './shapes.js';
import type { StandardSchema } from './standard-schema.js';

/** Holds the shapes of a part that JSON Schema cannot express. It is a symbol, so that it stays out of the JSON. */
export const SHAPES = Symbol('shapes');

/** A JSON Schema that a library offers, with the keywords that tell a shape. */
export interface OfferedSchema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly OfferedSchema[];
  readonly oneOf?: readonly OfferedSchema[];
  readonly allOf?: readonly OfferedSchema[];
  readonly items?: OfferedSchema | boolean;
  readonly prefixItems?: readonly OfferedSchema[];
  readonly properties?: Readonly<Record<string, OfferedSchema>>;
  readonly patternProperties?: Readonly<Record<string, OfferedSchema>>;
  readonly additionalProperties?: OfferedSchema | boolean;
  required?: readonly string[];
  [SHAPES]?: readonly Shape[];
  readonly [keyword: string]: unknown;
}

const SHAPE_KEYWORDS = ['$ref', 'type', 'const', 'enum', 'anyOf', 'oneOf', 'allOf', 'properties', 'items', SHAPES];
const saysNothing = (schema: object): boolean => !SHAPE_KEYWORDS.some((keyword) => keyword in schema);
const isSchema = (value: unknown): value is OfferedSchema => isPlainObject(value);

/** A schema for what a transform makes of a value that has the schema `input`. */
export const transformOf = (input: OfferedSchema = {}): OfferedSchema => ({
  [SHAPES]: [{ kind: 'unknown', hidesMembers: input.type === 'object' || input.type === 'array' }],
});

/**
 * Corrects a library's output schema by its input schema. A part that says nothing is the result of a transform, unless
 * it takes anything too. A member with a default is not required, since a response is written without running the schema.
 */
function corrected(output: OfferedSchema, given: unknown): OfferedSchema {
  const input = isSchema(given) ? given : undefined;
  const copy: Record<PropertyKey, unknown> = { ...output };
  if (saysNothing(output) && !(input && saysNothing(input))) Object.assign(copy, transformOf(input));
  for (const [keyword, part] of Object.entries(output)) {
    const other = input?.[keyword];
    const inside = ([key, one]: [string, unknown]) => [
      key,
      isSchema(one) ? corrected(one, readProperty(Object(other), key)) : one,
    ];
    if (/^(?:items|additionalProperties)$/.test(keyword) && isSchema(part))
      copy[keyword] = corrected(part, other ?? (input?.type === output.type ? {} : undefined));
    else if (/^(?:(?:any|one|all)Of|prefixItems)$/.test(keyword))
      copy[keyword] = Object.entries(part as object).map((entry) => inside(entry)[1]);
    else if (/^(?:properties|patternProperties|\$defs)$/.test(keyword))
      copy[keyword] = Object.fromEntries(Object.entries(part as object).map(inside));
  }
  const isFilled = (name: string): boolean =>
    'default' in Object(output.properties?.[name]) ||
    (Object.hasOwn(input?.properties ?? {}, name) && !input!.required?.includes(name));
  if (output.required) copy.required = output.required.filter((name) => !isFilled(name));
  return copy as OfferedSchema;
}

/** The JSON Schema that a schema's library offers through Standard JSON Schema, if it offers one for this schema. */
export function offeredJsonSchema(
  schema: StandardSchema,
  side: Side,
  options: (side: Side) => object,
): OfferedSchema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Record<Side, (options: object) => OfferedSchema> };
  let offered: OfferedSchema | undefined;
  try {
    offered = jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions: options(side) });
  } catch {
    // The standard has a library throw for what it cannot express. The caller then treats the schema as unknown.
    return undefined;
  }
  return offered && side === 'output' ? corrected(offered, offeredJsonSchema(schema, 'input', options)) : offered;
}

/** Reads a JSON Schema into the shapes of its root. */
export function jsonSchemaShapes(root: OfferedSchema): readonly Shape[] {
  const outlines = new Map<OfferedSchema, Outline>();
  const read = (part: OfferedSchema | boolean = true): Outline => {
    if (!isSchema(part)) return part ? ANYTHING : () => [];
    return getOrSet(outlines, part, () => lazy(() => shapesOf(part)));
  };

  function referred(reference: string): readonly Shape[] {
    const [start, ...keys] = reference.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const part = keys.reduce<unknown>((at, key) => readProperty(Object(at), key), start === '#' ? root : undefined);
    return isSchema(part) ? read(part)() : [{ kind: 'unknown', hidesMembers: true }];
  }

  function objectOf({ properties, required, additionalProperties, patternProperties }: OfferedSchema): ObjectShape {
    const members = Object.fromEntries(Object.keys(properties ?? {}).map((name) => [name, name]));
    const member = (name: string): Outline =>
      required?.includes(name)
        ? read(properties![name])
        : lazy(() => [...read(properties![name])(), { kind: 'absent' }]);
    const others = additionalProperties || (patternProperties && { anyOf: Object.values(patternProperties) });
    const isBare = !properties && additionalProperties === undefined;
    const shape = objectShape(members, member, others || isBare ? read(others) : undefined);
    if (additionalProperties || !patternProperties) return shape;
    return { ...shape, restKeys: Object.keys(patternProperties).map((pattern) => new RegExp(pattern)) };
  }

  function ownShapes(part: OfferedSchema): readonly Shape[] {
    const { type = part.properties ? 'object' : part.items && 'array', items, prefixItems } = part;
    const values = 'const' in part ? [part.const] : part.enum;
    if (values || !type) return values ? literalShapes(values) : ANYTHING();
    return [type].flat().map((name): Shape => {
      if (name === 'object') return objectOf(part);
      if (name !== 'array')
        return { kind: part.format === 'binary' ? 'file' : name === 'integer' ? 'number' : (name as 'string') };
      const isClosed = items === false || (prefixItems && !items);
      return { kind: 'list', leading: prefixItems?.map(read) ?? [], rest: isClosed ? undefined : read(items) };
    });
  }

  function shapesOf(part: OfferedSchema): readonly Shape[] {
    if (isSchema(part.not) && Reflect.ownKeys(part.not).length === 0) return [];
    const { $ref, anyOf = part.oneOf, allOf = [] } = part;
    const demands = [
      ...($ref ? [referred($ref)] : []),
      ...(anyOf ? [anyOf.flatMap((branch) => read(branch)())] : []),
      ...allOf.map((one) => read(one)()),
    ];
    // Beside other demands, `type: 'object'` does not open the object to all keys.
    const own = demands.length > 0 && !part.properties && !part.items ? ANYTHING() : ownShapes(part);
    const shapes = part[SHAPES] ?? withFormat(demands.reduce(intersection, own), [part.format]);
    return 'default' in part ? [...shapes, { kind: 'default' }] : shapes;
  }
  return read(root)();
}
