import { type OfferedSchema, SHAPES, jsonSchemaShapes, transformOf } from './offered-json-schema.js';
import { type SchemaReader, instanceShapes, plainShapes } from './shapes.js';

/** A part of a type that JSON Schema cannot express. `base` is what can be said of its input. */
interface ArkTypeGap {
  readonly code: string;
  readonly base: OfferedSchema;
  readonly out?: OfferedSchema | null;
  readonly proto?: unknown;
  readonly domain?: string;
  readonly unit?: unknown;
}

/** Marks such a part with its shapes, where ArkType would throw for the whole type. */
export function markArkTypeGap({ code, base, proto = Date, domain, unit }: ArkTypeGap): OfferedSchema {
  if (code === 'date' || code === 'proto') return { ...base, [SHAPES]: instanceShapes(proto) };
  if (code === 'unit') return { ...base, [SHAPES]: plainShapes(typeof unit) };
  return code === 'domain' ? { ...base, [SHAPES]: plainShapes(domain!) } : base;
}

/** Reads what a type of ArkType's gives. Its Standard JSON Schema shows the result of a `pipe` as if it were `unknown`. */
export const readArkTypeOutput: SchemaReader = (schema) => {
  const fallback = (gap: ArkTypeGap): OfferedSchema =>
    gap.code === 'morph' ? (gap.out ?? transformOf(gap.base)) : markArkTypeGap(gap);
  return jsonSchemaShapes(
    (schema as unknown as { toJsonSchema(options: object): OfferedSchema }).toJsonSchema({ fallback }),
  );
};
