import {
  HttpMediaTypeNotAcceptableError,
  HttpMediaTypeNotSupportedError,
  HttpMessageNotReadableError,
  NotFoundError,
  RequestError,
  UnsatisfiedRequestConditionError,
} from '../../core/request-errors.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { MethodArgumentNotValidError } from '../../results/binding-result.js';
import type { Conditions } from '../../web/controllers/conditions.js';
import { type Handler, findErrorHandler } from '../../web/controllers/handlers.js';
import type { ErrorClass } from '../../web/controllers/mappings.js';
import type { Route } from '../../web/route.js';
import type { ErrorResponse } from '../../web/route-options.js';
import type { ListedRoute } from '../route-table.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { eitherContent } from './alternatives.js';
import { PROBLEM } from './problem-schema.js';
import { contentOf } from './response-content.js';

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
export function errorResponses(
  route: ListedRoute,
  readsBody: boolean,
  writer: SchemaWriter,
): Record<string, JsonSchema> {
  const all: Record<string, JsonSchema> = {};
  for (const [status, response] of [...handled(route, writer), ...refusals(route, readsBody, writer)])
    all[status] = all[status] ? eitherContent(response, all[status]) : response;
  return all;
}
