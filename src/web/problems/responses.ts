import { type BindingResult, MethodArgumentNotValidError } from '../../results/binding-result.js';
import { refuseUnknownOptions } from '../../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { NotFoundError, RequestError } from '../../core/request-errors.js';
import { toPlain } from '../../output/to-plain.js';
import { ConstraintViolationError } from '../../validation/violation.js';
import type { Exchange } from '../exchange.js';
import { findState } from '../request-state.js';
import { type ErrorResponse, verifyErrorResponse } from '../route-options.js';
import { parserError } from './parser-errors.js';
import { type Problem, invalidProblem, problem, toProblem } from './problem.js';

/** The format that a route has asked for wins over that of `problems()`. */
const formatFor = (exchange: Exchange, otherwise?: ErrorResponse): ErrorResponse | undefined =>
  findState(exchange)?.errorResponse ?? otherwise;

function send(exchange: Exchange, found: Problem, format: ErrorResponse | undefined): void {
  if (!format?.body)
    return exchange.send(found.status, 'application/problem+json; charset=utf-8', JSON.stringify(found));
  const body = format.body(found, exchange.request);
  if (isThenable(body)) {
    ignoreRejection(body);
    throw new TypeError('errorResponse.body returned a promise. It has to give the body at once.');
  }
  if (Object.prototype.toString.call(body) === '[object Response]')
    throw new TypeError(
      "errorResponse.body returned a Response. For a page, give its text and contentType: 'text/html'.",
    );
  const { contentType } = format;
  const text = contentType && typeof body === 'string' ? body : JSON.stringify(toPlain(body) ?? null);
  exchange.send(found.status, `${contentType ?? 'application/json'}; charset=utf-8`, text);
}

/** Answers with the errors of one or more arguments. */
export function sendInvalid(exchange: Exchange, results: readonly BindingResult[], format = formatFor(exchange)): void {
  if (results[0]) {
    exchange.vary('Accept-Language');
    exchange.setHeader('Content-Language', results[0].locale);
  }
  send(exchange, invalidProblem(results, format?.status ?? 400), format);
}

/** Answers with an error that is the client's doing. */
export function sendError(exchange: Exchange, error: RequestError, format = formatFor(exchange)): void {
  if (error instanceof MethodArgumentNotValidError)
    return sendInvalid(exchange, error.bindingResults, { ...format, status: format?.status ?? error.status });
  if (error instanceof NotFoundError) exchange.vary('Accept-Language');
  setHeadersOf(error, exchange);
  send(exchange, toProblem(error), format);
}

/** Express and Koa both send an error's `headers`. */
function setHeadersOf(error: object, exchange: Exchange): void {
  const { headers = {} } = error as { headers?: Record<string, string> };
  for (const [name, value] of Object.entries(headers)) exchange.setHeader(name, value);
}

/** Gives an error that goes to the host the status that the route's format has for it. */
export const withOwnStatus = (error: RequestError, format: ErrorResponse | undefined): RequestError =>
  error instanceof MethodArgumentNotValidError && format?.status
    ? Object.assign(error, { status: format.status })
    : error;

/** What `problems` takes. */
export interface ProblemsOptions<R = unknown> {
  /** The API's own format, for routes that name none. */
  readonly errorResponse?: ErrorResponse<R>;
  /** The status for a service method's invalid parameters. By default it is a 500 that reveals nothing. */
  readonly parameterViolations?: number;
  /** Gets each `ConstraintViolationError` that is answered with a 500. By default it goes to `console.error`. */
  readonly log?: (error: ConstraintViolationError) => void;
}

/** Makes the function that answers an error if it is one of bindwell's, and tells whether it did. */
export function problemResponder(options: ProblemsOptions): (exchange: Exchange, error: unknown) => boolean {
  refuseUnknownOptions('problems', options, ['parameterViolations', 'log', 'errorResponse']);
  verifyErrorResponse(options.errorResponse);
  const { parameterViolations = 500, log = console.error } = options;
  function violationProblem(error: ConstraintViolationError): Problem {
    if (error.subject !== 'parameters' || parameterViolations >= 500) {
      log(error);
      return problem(500, 'InternalServerError', 'The server could not complete the request.');
    }
    const errors = error.violations.slice(0, 100).map(({ path, code, message }) => ({ field: path, code, message }));
    return { ...problem(parameterViolations, 'ConstraintViolation', 'The parameters are not valid.'), errors };
  }
  return (exchange, error) => {
    const format = formatFor(exchange, options.errorResponse);
    if (error instanceof ConstraintViolationError) {
      send(exchange, violationProblem(error), format);
      return true;
    }
    if (!(error instanceof Error)) return false;
    const known = error instanceof RequestError ? error : parserError(error, exchange.message);
    if (known) sendError(exchange, known, format);
    return known !== undefined;
  };
}
