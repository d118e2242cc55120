import { MethodArgumentNotValidError } from '../binding/binding-result.js';
import { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError, RequestError } from '../binding/errors.js';
import { refuseUnknownOptions } from '../model/mistakes.js';
import { ConstraintViolationError } from '../validation/violation.js';
import { malformedJson } from './body.js';
import type { Exchange } from './exchange.js';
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

/** The errors of body-parser, co-body and multer, in bindwell's own terms. */
function parserProblem(
  error: Error & { type?: unknown; status?: unknown; code?: unknown; body?: unknown },
): Problem | undefined {
  const { type, status, code, name } = error;
  if (error instanceof SyntaxError && typeof error.body === 'string')
    return toProblem(malformedJson('The body', error));
  if (
    type === 'entity.too.large' ||
    type === 'parameters.too.many' ||
    (name === 'MulterError' && /_(?:SIZE|COUNT)$/.test(String(code)))
  ) {
    return problem(413, 'LimitExceeded', `The body is past a limit of its parser: ${error.message}.`);
  }
  if (type === 'charset.unsupported' || type === 'encoding.unsupported')
    return toProblem(new HttpMediaTypeNotSupportedError(error.message));
  const isUnreadable =
    name === 'MulterError' ||
    (status === 400 && typeof type === 'string' && /^(?:entity|request|querystring)\./.test(type));
  return isUnreadable ? toProblem(new HttpMessageNotReadableError(error.message)) : undefined;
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
          ? parserProblem(error)
          : undefined;
    if (body) send(exchange, body);
    return body !== undefined;
  };
}
