import { refuseUnknownOptions } from '../../core/declaration-error.js';
import { RequestError } from '../../core/request-errors.js';
import { warn } from '../../core/warnings.js';
import { ConstraintViolationError } from '../../validation/violation.js';
import {
  type ErrorHandlers,
  adviceIn,
  binderMethodsOf,
  errorHandlersOf,
  findErrorHandler,
} from '../controllers/handlers.js';
import { handleError } from '../controllers/invocation.js';
import type { Exchange, Reply } from '../exchange.js';
import { type ErrorResponse, verifyErrorResponse } from '../route-options.js';
import { parserError } from '../../interop/parsers/parser-errors.js';
import { type Problem, problem } from './problem.js';
import { formatFor, prepareForError, sendError, sendProblem } from './responses.js';

/** The options of `problems`. `R` is Express's `req` or Koa's `ctx`. */
export interface ProblemsOptions<R = unknown> {
  /** The API's own format, for routes that name none. */
  readonly errorResponse?: ErrorResponse<R>;
  /** Objects whose `@ExceptionHandler` methods are asked first, for the errors of `bind` too. */
  readonly advice?: readonly object[];
  /** The status for a service method's invalid parameters. By default it is a 500 that reveals nothing. */
  readonly parameterViolations?: number;
  /** Gets each `ConstraintViolationError` that is answered with a 500. By default it goes to `console.error`. */
  readonly log?: (error: ConstraintViolationError) => void;
}

/** What the middleware of `problems()` does on either host. */
export class ProblemResponder {
  readonly errorHandlers: ErrorHandlers;

  constructor(private readonly options: ProblemsOptions) {
    refuseUnknownOptions('problems', options, ['parameterViolations', 'log', 'errorResponse', 'advice']);
    verifyErrorResponse(options.errorResponse);
    const advice = adviceIn(options);
    for (const { where } of advice.flatMap(binderMethodsOf)) {
      warn(
        `${where}: problems() does not run an @InitBinder. For bind routes use bind.with({ initBinder }), and keep the method in an advice that only mount gets.`,
      );
    }
    this.errorHandlers = [advice.flatMap((one) => errorHandlersOf(one, {}))];
  }

  /** Answers an error that an advice takes or that is one of bindwell's. Rejects with any other. */
  async respond(thrown: unknown, exchange: Exchange, reply: Reply): Promise<void> {
    if (exchange.serverResponse.headersSent) throw thrown;
    const isForeign =
      thrown instanceof Error && !(thrown instanceof RequestError || thrown instanceof ConstraintViolationError);
    let error = (isForeign && parserError(thrown, exchange.message)) || thrown;
    try {
      if (findErrorHandler(this.errorHandlers, error)) return await handleError(this.errorHandlers, error, reply);
    } catch (next) {
      error = next;
    }
    const format = formatFor(exchange, this.options.errorResponse);
    if (error instanceof RequestError) return sendError(exchange, error, format);
    if (!(error instanceof ConstraintViolationError)) throw error;
    prepareForError(exchange, error);
    sendProblem(exchange, this.violationProblem(error), format);
  }

  private violationProblem(error: ConstraintViolationError): Problem {
    const { parameterViolations = 500, log = console.error } = this.options;
    if (error.subject !== 'parameters' || parameterViolations >= 500) {
      log(error);
      return problem(500, 'InternalServerError', 'The server could not complete the request.');
    }
    const errors = error.violations.slice(0, 100).map(({ path, code, message }) => ({ field: path, code, message }));
    return { ...problem(parameterViolations, 'ConstraintViolation', 'The parameters are not valid.'), errors };
  }
}
