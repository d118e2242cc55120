import { lazy } from '../../core/lazy.js';
import { type OfferedSchema, SHAPES, jsonSchemaShapes, offeredJsonSchema } from './offered-json-schema.js';
import { type Outline, type Side } from './outline.js';
import { type SchemaReader, instanceShapes, plainShapes } from './shapes.js';
import type { StandardSchema } from './standard-schema.js';
import { type ValibotItem, changesShape, readValibot } from './valibot.js';
import { readYup } from './yup.js';
import { readZod } from './zod.js';

// Zod, Valibot and Yup are read by their structure, which tells more than JSON Schema can: sets, maps and transforms.
// Any other library is read by the JSON Schema that it offers.

type ArkTypeGap = { code: string; base: OfferedSchema; proto?: unknown; domain?: string };
type ValibotGap = Record<'valibotSchema' | 'valibotAction', ValibotItem> & {
  jsonSchema: OfferedSchema;
  errors?: unknown;
};

/**
 * The options under which ArkType and Valibot's converter mark a part that JSON Schema cannot express, where they would
 * throw for the whole schema.
 */
export const gapOptions = (side: Side): object => ({
  fallback({ code, base, proto = Date, domain }: ArkTypeGap): OfferedSchema {
    if (code === 'date' || code === 'proto') return { ...base, [SHAPES]: instanceShapes(proto) };
    return code === 'domain' || code === 'unit' ? { ...base, [SHAPES]: plainShapes(domain ?? code) } : base;
  },
  errorMode: 'ignore',
  overrideSchema: ({ errors, jsonSchema, valibotSchema }: ValibotGap) =>
    errors && { ...jsonSchema, [SHAPES]: outlineOf(valibotSchema, side)() },
  overrideAction({ jsonSchema: { type }, valibotAction }: ValibotGap): OfferedSchema | undefined {
    if (side === 'input' || !changesShape(valibotAction)) return undefined;
    return { [SHAPES]: [{ kind: 'unknown', hidesMembers: type === 'object' || type === 'array' }] };
  },
});

const readOther: SchemaReader = (schema, side) => {
  // A model reads text by itself, with the formats and locales of its fields.
  const offered = schema['~standard'].vendor === 'bindwell' ? undefined : offeredJsonSchema(schema, side, gapOptions);
  return offered ? jsonSchemaShapes(offered) : [{ kind: 'unknown', hidesMembers: true, schema }];
};

function readerOf(schema: StandardSchema): SchemaReader {
  const vendor = schema['~standard']?.vendor;
  if (vendor === 'zod' && ('_zod' in schema || '_def' in schema)) return readZod;
  if (vendor === 'valibot' && 'kind' in schema) return readValibot;
  return '__isYupSchema__' in schema || '__isYupRef' in schema ? readYup : readOther;
}

const outlines = { input: new WeakMap<StandardSchema, Outline>(), output: new WeakMap<StandardSchema, Outline>() };

/** The outline of what another library's schema takes or gives. Each part is read once, when it is first needed. */
export function outlineOf(schema: StandardSchema, side: Side): Outline {
  let outline = outlines[side].get(schema);
  if (!outline) {
    outline = lazy(() => readerOf(schema)(schema, side, (inner) => outlineOf(inner, side)));
    outlines[side].set(schema, outline);
  }
  return outline;
}
