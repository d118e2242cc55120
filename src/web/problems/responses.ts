import { MethodArgumentNotValidError } from '../../binding/binding-result.js';
import { refuseUnknownOptions } from '../../core/declaration-error.js';
import { RequestError } from '../../core/request-errors.js';
import { ConstraintViolationError } from '../../validation/violation.js';
import type { Exchange } from '../exchange.js';
import { parserProblem } from './parser-errors.js';
import { type Problem, problem, toProblem } from './problem.js';

function send(exchange: Exchange, body: Problem): void {
  exchange.send(body.status, 'application/problem+json; charset=utf-8', JSON.stringify(body));
}

export function sendError(exchange: Exchange, error: RequestError): void {
  const result = error instanceof MethodArgumentNotValidError ? error.bindingResults[0] : undefined;
  if (result) {
    exchange.vary('Accept-Language');
    exchange.setHeader('Content-Language', result.locale);
  }
  send(exchange, toProblem(error));
}

/** What `problems` takes. */
export interface ProblemsOptions {
  /** The status for a service method's invalid parameters. By default it is a 500 that reveals nothing. */
  readonly parameterViolations?: number;
  /** Gets each `ConstraintViolationError` that is answered with a 500. By default it goes to `console.error`. */
  readonly log?: (error: ConstraintViolationError) => void;
}

/** Makes the function that answers an error if it is one of bindwell's, and tells whether it did. */
export function problemResponder(options: ProblemsOptions): (exchange: Exchange, error: unknown) => boolean {
  refuseUnknownOptions('problems', options, ['parameterViolations', 'log']);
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
    if (error instanceof RequestError) {
      sendError(exchange, error);
      return true;
    }
    const body =
      error instanceof ConstraintViolationError
        ? violationProblem(error)
        : error instanceof Error
          ? parserProblem(error, exchange.message)
          : undefined;
    if (body) send(exchange, body);
    return body !== undefined;
  };
}
