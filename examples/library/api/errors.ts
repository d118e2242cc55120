import { ExceptionHandler, MethodArgumentNotValidError, RequestError, toProblem } from 'bindwell';
import { ApiError } from '../models/api-error.js';

/** Answers bindwell's errors and the API's own in one format. */
export class ApiErrors {
  @ExceptionHandler(RequestError, { returns: ApiError })
  @ExceptionHandler(MethodArgumentNotValidError, { status: 422, returns: ApiError })
  answer(error: RequestError) {
    const { code, detail, errors = [] } = toProblem(error);
    return { error: code, message: detail, details: errors };
  }
}

/** A 401, which has to say how to sign in. */
export class UnauthorizedError extends RequestError {
  readonly headers = { 'WWW-Authenticate': 'Bearer' };

  constructor(message: string) {
    super(401, 'Unauthorized', message);
  }
}
