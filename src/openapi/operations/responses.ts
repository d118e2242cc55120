import { isPlainObject } from '../../core/values.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { withPresence } from '../../model/presence.js';
import { definitionOf } from '../../model/resolved-type.js';
import { rootSlot } from '../../model/slot.js';
import { isStandardSchema } from '../../interop/schemas/standard-schema.js';
import { responseUse } from '../../json-schema/use.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import type { ErrorResponse, ResponseDoc, RouteDoc } from '../../web/route-options.js';
import type { ListedRoute } from '../route-table.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { PROBLEM } from './problem-schema.js';

interface Response {
  readonly description: string;
  readonly content?: JsonSchema | undefined;
}

type Responses = Record<string, Response>;

function contentOf(type: unknown, status: string | number, writer: SchemaWriter): JsonSchema {
  // A response that is a list has no holes, unless its elements are `Nullable`.
  const slot = withPresence(rootSlot(`The response ${status}`, type, []), 'required');
  const { isBytes, isUpload } = definitionOf(slot.type) ?? {};
  if (isBytes || isUpload) return { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };
  return { 'application/json': { schema: writer.root(slot, responseUse()) } };
}

function successes(endpoint: Endpoint, writer: SchemaWriter): Responses {
  const { status, returns, takesResponse } = endpoint;
  const success = { description: 'Success' };
  const empty = { 204: { description: 'Success, with no content' } };
  if (status === 204) return empty;
  if (returns) return { [status ?? 200]: { ...success, content: contentOf(returns, status ?? 200, writer) } };
  if (status || takesResponse) return { [status ?? 200]: success };
  // Nothing declares whether the method returns a value.
  return { 200: success, ...empty };
}

function errorContent(
  { body, type, contentType = 'application/json' }: ErrorResponse<never>,
  writer: SchemaWriter,
): JsonSchema {
  if (!body) return { 'application/problem+json': { schema: { $ref: writer.definitions.base + PROBLEM } } };
  const [media] = type ? Object.values(contentOf(type, 'to an error', writer)) : [{ schema: {} }];
  return { [contentType]: media };
}

/** The errors that bindwell itself answers with. `readsBody` is whether the request has a body that may be unreadable. */
function errors(
  { binds, problems }: ListedRoute,
  { readsBody }: { readsBody: boolean },
  writer: SchemaWriter,
): Responses {
  const found: Responses = {};
  let inherited: ErrorResponse<never> | undefined;
  for (const { options, arguments: args } of binds) {
    inherited = options.errorResponse ?? inherited;
    if (args.length === 0) continue;
    // Only what is thrown reaches `problems()`.
    const format = inherited ?? (options.onError === 'throw' ? problems : undefined) ?? {};
    const add = (status: number, description: string): void => {
      found[status] = { description, content: { ...found[status]?.content, ...errorContent(format, writer) } };
    };
    if (readsBody) add(400, 'The body cannot be read.');
    add(format.status ?? 400, 'The request is not valid.');
    if (args.some((argument) => argument.options.target)) add(404, 'There is no such object.');
  }
  return found;
}

/** A response that the route describes, laid over what is known of its status. */
function declared(status: string, doc: ResponseDoc, known: Response | undefined, writer: SchemaWriter): Response {
  if (typeof doc === 'string') return { ...known, description: doc };
  const { type, ...rest } = isPlainObject(doc) && !isStandardSchema(doc) ? (doc as JsonSchema) : { type: doc };
  return {
    description: status.startsWith('2') ? 'Success' : `Status ${status}`,
    ...(!rest.$ref && known),
    ...(type ? { content: contentOf(type, status, writer) } : {}),
    ...rest,
  };
}

/** OpenAPI's responses object: success, bindwell's own errors, and those that the route describes. */
export function responsesOf(
  route: ListedRoute,
  { responses = {}, readsBody }: Pick<RouteDoc, 'responses'> & { readsBody: boolean },
  writer: SchemaWriter,
): Responses {
  const { endpoint } = route;
  const isSuccessDeclared = !endpoint?.returns && Object.keys(responses).some((status) => /^[23]/.test(status));
  const success = endpoint ? successes(endpoint, writer) : { 200: { description: 'Success' } };
  const all: Responses = { ...(!isSuccessDeclared && success), ...errors(route, { readsBody }, writer) };
  for (const [status, doc] of Object.entries(responses)) all[status] = declared(status, doc, all[status], writer);
  return all;
}
