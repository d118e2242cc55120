import type { JsonSchema } from '../../declarations/constraint.js';
import { withPresence } from '../../model/presence.js';
import { definitionOf } from '../../model/resolved-type.js';
import { rootSlot } from '../../model/slot.js';
import { responseUse } from '../../json-schema/use.js';
import { isJsonType } from '../../web/bodies/media-types.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import type { Handler } from '../../web/controllers/handlers.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';

const BYTES = { schema: { type: 'string', format: 'binary' } };

/** The content of a response that has a type. `handler` is the method that gives it. */
export function contentOf(type: unknown, status: string | number, writer: SchemaWriter, handler?: Handler): JsonSchema {
  // A response that is a list has no holes, unless its elements are `Nullable`.
  const slot = withPresence(rootSlot(`The response ${status}`, type, []), 'required');
  const { isBytes, isUpload } = definitionOf(slot.type) ?? {};
  if (isBytes || isUpload) return { 'application/octet-stream': BYTES };
  return { 'application/json': { schema: writer.root(slot, responseUse(handler?.nulls === 'omit')) } };
}

/** What a mapping answers with. Data is written only as JSON, so any other type that it `produces` is text or bytes. */
export function producedContent(endpoint: Endpoint, writer: SchemaWriter): JsonSchema | undefined {
  const { returns, status = 200, conditions } = endpoint;
  const returned = returns && contentOf(returns, status, writer, endpoint);
  if (conditions.produces.length === 0) return returned;
  const mediaOf = (type: string): unknown => {
    if (isJsonType(type)) return returned?.['application/json'] ?? {};
    return type.startsWith('text/') ? { schema: { type: 'string' } } : BYTES;
  };
  return Object.fromEntries(conditions.produces.map(({ essence }) => [essence, mediaOf(essence)]));
}
