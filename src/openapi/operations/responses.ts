import { isPlainObject } from '../../core/values.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { isStandardSchema } from '../../interop/schemas/standard-schema.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import type { ResponseDoc, RouteDoc } from '../../web/route-options.js';
import type { ListedRoute } from '../route-table.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { contentOf, producedContent } from './response-content.js';
import { errorResponses } from './error-responses.js';

type Responses = Record<string, JsonSchema>;

function successes(endpoint: Endpoint, writer: SchemaWriter): Responses {
  const { status, takesResponse } = endpoint;
  const empty = { 204: { description: 'Success, with no content' } };
  if (status === 204) return empty;
  const success = { description: 'Success', content: producedContent(endpoint, writer) };
  // Otherwise nothing declares whether the method returns a value.
  return success.content || status || takesResponse ? { [status ?? 200]: success } : { 200: success, ...empty };
}

/** A response that the route describes, laid over what is known of its status. */
function declared(
  status: string,
  doc: ResponseDoc,
  known: JsonSchema | undefined,
  writer: SchemaWriter,
  endpoint: Endpoint | undefined,
): JsonSchema {
  if (typeof doc === 'string') return { ...known, description: doc };
  const { type, ...rest } = isPlainObject(doc) && !isStandardSchema(doc) ? (doc as JsonSchema) : { type: doc };
  return {
    description: status.startsWith('2') ? 'Success' : `Status ${status}`,
    ...(!rest.$ref && known),
    ...(type ? { content: contentOf(type, status, writer, endpoint) } : {}),
    ...rest,
  };
}

/** OpenAPI's responses object: success, the errors that bindwell and the exception handlers answer, and those that the route describes. */
export function responsesOf(
  route: ListedRoute,
  { responses = {}, readsBody }: Pick<RouteDoc, 'responses'> & { readsBody: boolean },
  writer: SchemaWriter,
): Responses {
  const { endpoint } = route;
  const isSuccessDeclared = !endpoint?.returns && Object.keys(responses).some((status) => /^[23]/.test(status));
  const success = endpoint ? successes(endpoint, writer) : { 200: { description: 'Success' } };
  const all: Responses = { ...errorResponses(route, readsBody, writer), ...(!isSuccessDeclared && success) };
  // The exception handler behind `default` answers each error with that error's own status.
  const known = (status: string): JsonSchema | undefined =>
    all[status] ?? (/^[45]/.test(status) ? all.default : undefined);
  for (const [status, doc] of Object.entries(responses))
    all[status] = declared(status, doc, known(status), writer, endpoint);
  return all;
}
