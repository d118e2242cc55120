import { getOrSet, lazy } from '../../core/cache.js';
import { markArkTypeGap, readArkTypeOutput } from './arktype.js';
import { type OfferedSchema, SHAPES, jsonSchemaShapes, offeredJsonSchema, transformOf } from './offered-json-schema.js';
import type { Outline, Side } from './outline.js';
import type { SchemaReader } from './shapes.js';
import type { StandardSchema } from './standard-schema.js';
import { type ValibotItem, changesShape, readValibot } from './valibot.js';
import { isYup, readYup } from './yup.js';
import { readZod } from './zod.js';

// Zod, Valibot and Yup are read by their structure, which tells more than JSON Schema can: sets, maps and transforms.
// Any other library is read by the JSON Schema that it offers.

type ValibotGap = Record<'valibotSchema' | 'valibotAction', ValibotItem> & {
  jsonSchema: OfferedSchema;
  errors?: unknown;
};

/**
 * The options under which ArkType and Valibot's converter mark a part that JSON Schema cannot express, where they would
 * throw for the whole schema.
 */
export const gapOptions = (side: Side): object => ({
  fallback: markArkTypeGap,
  errorMode: 'ignore',
  overrideSchema: ({ errors, jsonSchema, valibotSchema }: ValibotGap) =>
    errors && { ...jsonSchema, [SHAPES]: outlineOf(valibotSchema, side)() },
  overrideAction: ({ jsonSchema, valibotAction }: ValibotGap) =>
    side === 'output' && changesShape(valibotAction) ? transformOf(jsonSchema) : undefined,
});

const readOther: SchemaReader = (schema, side) => {
  // A model reads text by itself, with the formats and locales of its fields. What it gives has its hidden fields too.
  if (schema['~standard'].vendor === 'bindwell') return [{ kind: 'unknown', hidesMembers: true }];
  const offered = offeredJsonSchema(schema, side, gapOptions);
  return offered ? jsonSchemaShapes(offered) : [{ kind: 'unknown', hidesMembers: true, schema }];
};

function readerOf(schema: StandardSchema, side: Side): SchemaReader {
  const vendor = schema['~standard']?.vendor;
  if (vendor === 'zod' && ('_zod' in schema || '_def' in schema)) return readZod;
  if (vendor === 'valibot' && 'kind' in schema) return readValibot;
  if (vendor === 'arktype' && side === 'output' && 'toJsonSchema' in schema) return readArkTypeOutput;
  return isYup(schema) ? readYup : readOther;
}

const outlines = { input: new WeakMap<StandardSchema, Outline>(), output: new WeakMap<StandardSchema, Outline>() };

/** The outline of what another library's schema takes or gives. Each part is read once, when it is first needed. */
export const outlineOf = (schema: StandardSchema, side: Side): Outline =>
  getOrSet(outlines[side], schema, () =>
    lazy(() => readerOf(schema, side)(schema, side, (inner) => outlineOf(inner, side))),
  );
