import type { JsonSchema } from '../declarations/constraint.js';
import { type OfferedSchema, SHAPES, offeredJsonSchema } from '../interop/schemas/offered-json-schema.js';
import { type Outline, type Shape, type Side, hasKind } from '../interop/schemas/outline.js';
import { gapOptions, outlineOf } from '../interop/schemas/read-outline.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import type { SchemaPlace } from '../types/definition.js';

const SCALARS: Partial<Record<Shape['kind'], JsonSchema>> = {
  bigint: { type: 'string' },
  date: { type: 'string', format: 'date-time' },
  file: { type: 'string', format: 'binary' },
};

const WRITTEN_FILE: JsonSchema = {
  type: 'object',
  properties: { name: { type: 'string' }, type: { type: 'string' }, size: { type: 'integer' } },
};

/** A function that makes a schema anew at each level has no end. Below this many levels, nothing is described. */
const MAX_DEPTH = 24;
const MAX_PARTS = 20_000;

/** Writes outlines as JSON Schema, for the libraries and the parts that have none. */
class OutlineWriter {
  readonly $defs: Record<string, JsonSchema> = {};
  /** The outlines that are being written. */
  private readonly open = new Set<Outline>();
  /** The names of those that have turned out to contain themselves. */
  private readonly names = new Map<Outline, string>();
  private parts = 0;

  constructor(private readonly side: Side) {}

  outline(outline: Outline): JsonSchema {
    const { open, names } = this;
    if (open.has(outline) && !names.has(outline)) names.set(outline, `__outline${names.size}`);
    if (!names.has(outline)) {
      if (open.size > MAX_DEPTH || ++this.parts > MAX_PARTS) return {};
      open.add(outline);
      const schema = this.shapes(outline());
      open.delete(outline);
      if (!names.has(outline)) return schema;
      this.$defs[names.get(outline)!] = schema;
    }
    return { $ref: `#/$defs/${names.get(outline)}` };
  }

  shapes(shapes: readonly Shape[]): JsonSchema {
    if (hasKind(shapes, 'any', 'unknown')) return {};
    const anyOf = shapes.filter(({ kind }) => kind !== 'absent' && kind !== 'default').map((one) => this.shape(one));
    return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? {});
  }

  private shape(shape: Shape): JsonSchema {
    if (shape.kind === 'list') {
      const items = shape.rest ? this.outline(shape.rest) : false;
      if (shape.leading.length === 0) return { type: 'array', items };
      const minItems = shape.leading.findLastIndex(isRequired) + 1;
      return { type: 'array', prefixItems: shape.leading.map((one) => this.outline(one)), items, minItems };
    }
    if (shape.kind === 'object') {
      const members = [...shape.members];
      return {
        type: 'object',
        ...((members.length > 0 || !shape.rest) && {
          properties: Object.fromEntries(members.map(([name, member]) => [name, this.outline(member)])),
          required: members.filter(([, member]) => isRequired(member)).map(([name]) => name),
        }),
        ...(shape.rest && { additionalProperties: this.outline(shape.rest) }),
      };
    }
    if (shape.kind === 'file' && this.side === 'output') return structuredClone(WRITTEN_FILE);
    const values = 'values' in shape && shape.kind !== 'null' && !SCALARS[shape.kind] && { enum: shape.values };
    return { ...(SCALARS[shape.kind] ?? { type: shape.kind }), ...values };
  }
}

const isRequired = (outline: Outline): boolean =>
  !hasKind(outline(), 'absent', 'default', 'any') &&
  !outline().some(({ kind, resolve }) => kind === 'unknown' && resolve);

/** Describes each part that its library could not. */
function withGapsFilled(value: unknown, writer: OutlineWriter): unknown {
  if (Array.isArray(value)) return value.map((one) => withGapsFilled(one, writer));
  if (typeof value !== 'object' || value === null) return value;
  const shapes = (value as OfferedSchema)[SHAPES];
  const own = Object.entries(value).map(([key, one]) => [key, key === 'default' ? one : withGapsFilled(one, writer)]);
  return { ...Object.fromEntries(own), ...(shapes && writer.shapes(shapes)) };
}

type ZodPart = { zodSchema: StandardSchema & { _zod: { def: { type: string } } }; jsonSchema: Record<string, unknown> };

/** The JSON Schema of another library's schema: the one that the library offers, and else that of its outline. */
export function jsonSchemaOfOther(schema: StandardSchema, { isOutput }: SchemaPlace): JsonSchema {
  const side = isOutput ? 'output' : 'input';
  const writer = new OutlineWriter(side);
  const options = (wanted: Side): object => ({
    ...gapOptions(wanted),
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: ZodPart): void {
      const { type } = zodSchema._zod.def;
      if (wanted !== side || !/^(?:date|bigint|set|map|file|custom)$/.test(type)) return;
      if (type === 'file' && isOutput) for (const keyword of Object.keys(jsonSchema)) delete jsonSchema[keyword];
      Object.assign(jsonSchema, writer.outline(outlineOf(zodSchema, side)));
    },
  });
  const offered = offeredJsonSchema(schema, side, options);
  const root = offered ? (withGapsFilled(offered, writer) as JsonSchema) : writer.outline(outlineOf(schema, side));
  if (Object.keys(root).length === 0) return { title: `A value that a ${schema['~standard'].vendor} schema checks` };
  return Object.keys(writer.$defs).length > 0
    ? { ...root, $defs: { ...(root.$defs as object), ...writer.$defs } }
    : root;
}
