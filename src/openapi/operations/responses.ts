import {
  HttpMediaTypeNotAcceptableError,
  HttpMediaTypeNotSupportedError,
  HttpMessageNotReadableError,
  NotFoundError,
  RequestError,
  UnsatisfiedRequestConditionError,
} from '../../core/request-errors.js';
import { isPlainObject } from '../../core/values.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { isStandardSchema } from '../../interop/schemas/standard-schema.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { responseUse } from '../../json-schema/use.js';
import { withPresence } from '../../model/presence.js';
import { definitionOf } from '../../model/resolved-type.js';
import { rootSlot } from '../../model/slot.js';
import { MethodArgumentNotValidError } from '../../results/binding-result.js';
import { isJsonType } from '../../web/bodies/media-types.js';
import type { Conditions } from '../../web/controllers/conditions.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import { type Handler, findErrorHandler } from '../../web/controllers/handlers.js';
import type { ErrorClass } from '../../web/controllers/mappings.js';
import type { Route } from '../../web/route.js';
import type { ErrorResponse, ResponseDoc, RouteDoc } from '../../web/route-options.js';
import type { ListedRoute } from '../route-table.js';
import { eitherContent } from './alternatives.js';
import { PROBLEM } from './problem-schema.js';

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
function producedContent(endpoint: Endpoint, writer: SchemaWriter): JsonSchema | undefined {
  const { returns, status = 200, conditions } = endpoint;
  const returned = returns && contentOf(returns, status, writer, endpoint);
  if (conditions.produces.length === 0) return returned;
  const mediaOf = (type: string): unknown => {
    if (isJsonType(type)) return returned?.['application/json'] ?? {};
    return type.startsWith('text/') ? { schema: { type: 'string' } } : BYTES;
  };
  return Object.fromEntries(conditions.produces.map(({ essence }) => [essence, mediaOf(essence)]));
}

function errorContent(
  { body, type, contentType = 'application/json' }: ErrorResponse<never>,
  writer: SchemaWriter,
): JsonSchema {
  if (!body) return { 'application/problem+json': { schema: { $ref: writer.definitions.base + PROBLEM } } };
  const [media] = type ? Object.values(contentOf(type, 'to an error', writer)) : [{ schema: {} }];
  return { [contentType]: media };
}

const handledContent = (handler: Handler, writer: SchemaWriter): JsonSchema | undefined =>
  handler.returns && contentOf(handler.returns, 'to an error', writer, handler);

/** An error that bindwell itself answers with. */
type Refusal = readonly [type: ErrorClass, status: number, description: string];

const UNSUPPORTED: Refusal = [HttpMediaTypeNotSupportedError, 415, 'The body has another media type.'];
const UNACCEPTABLE: Refusal = [HttpMediaTypeNotAcceptableError, 406, 'Accept allows none of the media types.'];
const UNSATISFIED: Refusal = [UnsatisfiedRequestConditionError, 400, 'The request is not valid.'];
const UNREADABLE: Refusal = [HttpMessageNotReadableError, 400, 'The body cannot be read.'];
const INVALID: Refusal = [MethodArgumentNotValidError, 400, 'The request is not valid.'];
const NOT_FOUND: Refusal = [NotFoundError, 404, 'There is no such object.'];

function refusalsOf({ arguments: args }: Route, conditions: Conditions | undefined, readsBody: boolean): Refusal[] {
  const has = (...names: (keyof Conditions)[]): boolean => names.some((name) => conditions?.[name].length);
  return [
    has('consumes', 'consumesNot') && UNSUPPORTED,
    has('produces') && UNACCEPTABLE,
    has('params', 'headers') && UNSATISFIED,
    args.length > 0 && readsBody && UNREADABLE,
    args.length > 0 && INVALID,
    args.some(({ options }) => options.target) && NOT_FOUND,
  ].filter((refusal) => refusal !== false);
}

/** The answers to bindwell's own errors, which an exception handler may give. */
function refusals(route: ListedRoute, readsBody: boolean, writer: SchemaWriter): [number, JsonSchema][] {
  const { binds, endpoint, problems } = route;
  let inherited: ErrorResponse<never> | undefined;
  return binds.flatMap((bind) => {
    inherited = bind.options.errorResponse ?? inherited;
    const own = endpoint?.route === bind ? endpoint : undefined;
    // What no exception handler takes reaches `problems()` only if it is thrown.
    const outer = (own ?? bind.options).onError === 'throw' ? problems : undefined;
    const handlers = [...(own?.errorHandlers ?? []), ...(problems?.errorHandlers ?? [])];
    const format = inherited ?? outer?.errorResponse ?? {};
    return refusalsOf(bind, own?.conditions, readsBody).map((refusal): [number, JsonSchema] => {
      const [type, status, description] = refusal;
      const [handler] = findErrorHandler(handlers, Object.create(type.prototype)) ?? [];
      const statusIn = (from?: ErrorResponse<never>): number => (refusal === INVALID && from?.status) || status;
      if (!handler) return [statusIn(format), { description, content: errorContent(format, writer) }];
      return [handler.status ?? statusIn(inherited), { description, content: handledContent(handler, writer) }];
    });
  });
}

/** The answers of the exception handlers for what a method or a handler throws. */
function handled({ endpoint, problems }: ListedRoute, writer: SchemaWriter): [number | string, JsonSchema][] {
  const handlers = [...(endpoint?.errorHandlers ?? []), ...(problems?.errorHandlers ?? [])];
  const onlyBinding = new Set([UNSUPPORTED, UNACCEPTABLE, UNSATISFIED, UNREADABLE, INVALID].map(([type]) => type));
  const types = new Set(handlers.flat().flatMap(({ errors }) => errors.filter((type) => !onlyBinding.has(type))));
  return [...types].map((type) => {
    const error: object = Object.create(type.prototype);
    const [handler] = findErrorHandler(handlers, error)!;
    // A `RequestError` has a status of its own, which its class does not tell.
    const ownStatus = error instanceof NotFoundError ? 404 : error instanceof RequestError ? 'default' : 500;
    const status = handler.status ?? ownStatus;
    return [status, { description: `An error of the class ${type.name}.`, content: handledContent(handler, writer) }];
  });
}

/** The responses to errors, by status. Of several errors with one status, bindwell's own gives the description. */
function errorResponses(route: ListedRoute, readsBody: boolean, writer: SchemaWriter): Record<string, JsonSchema> {
  const all: Record<string, JsonSchema> = {};
  for (const [status, response] of [...handled(route, writer), ...refusals(route, readsBody, writer)])
    all[status] = all[status] ? eitherContent(response, all[status]) : response;
  return all;
}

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
