import { reachable } from '../core/values.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { type Definitions, mapReferences, referencesIn } from './definitions.js';

const ROOT = '#';
const DEFS = '#/$defs/';

/** The root of a schema and each of its `$defs`, by the references that lead to them. */
function partsOf(schema: JsonSchema): Map<string, JsonSchema> {
  const { $schema: _, $defs = {}, ...root } = schema;
  const escaped = (name: string): string => name.replaceAll('~', '~0').replaceAll('/', '~1');
  const defined = Object.entries($defs as Record<string, JsonSchema>);
  return new Map([[ROOT, root], ...defined.map(([name, part]) => [DEFS + escaped(name), part] as const)]);
}

/** The part that a reference leads to, or into, unless it leads out of the schema. */
function partFor(reference: string, parts: ReadonlyMap<string, JsonSchema>): string | undefined {
  const [start, keyword] = reference.split('/');
  if (start !== ROOT) return undefined;
  if (keyword === undefined || keyword in parts.get(ROOT)!) return ROOT;
  const key = reference.split('/', 3).join('/');
  return parts.has(key) ? key : undefined;
}

/** Equal for parts that say the same, with all that they refer to. */
function contentOf(key: string, parts: ReadonlyMap<string, JsonSchema>): string {
  const reached = reachable([key], (one) => referencesIn(parts.get(one) ?? {}).map((to) => partFor(to, parts) ?? key));
  return JSON.stringify(reached.map((one) => [one, parts.get(one)]));
}

/** Zod calls a recursive schema that has no id `__schema0`. */
const nameOf = (key: string): string => (key === ROOT || key.includes('/__') ? 'Schema' : key.slice(DEFS.length));

/**
 * Fits a type's own JSON Schema into a document: its `$defs` become definitions, and so does its root if that is
 * referred to. `inRequests` is the type's schema in a request; a part that differs from that one's is named a response.
 */
export function embed(schema: JsonSchema, inRequests: JsonSchema, definitions: Definitions): JsonSchema {
  const [parts, usualParts] = [partsOf(schema), partsOf(inRequests)];
  const write = (key: string): JsonSchema => mapReferences(parts.get(key)!, relocate);
  function relocate(reference: string): string {
    const key = partFor(reference, parts);
    if (key === undefined) return reference;
    const content = contentOf(key, parts);
    const name = nameOf(key) + (content === contentOf(key, usualParts) ? '' : '_Response');
    return definitions.define(content, '', name, () => write(key)) + reference.slice(key.length);
  }
  const isReferred = referencesIn(schema).some((reference) => partFor(reference, parts) === ROOT);
  return isReferred ? { $ref: relocate(ROOT) } : write(ROOT);
}
