import { type ErrorResponse, ListOf, Model, Optional, RequestError } from 'bindwell';

class ErrorDetail extends Model({ field: [String, Optional()], message: String }) {}

/** The body of every error of the API. */
export class ApiError extends Model({ error: String, message: String, details: ListOf(ErrorDetail) }) {}

/** Shapes bindwell's own errors, and each `RequestError` that a resolver or a controller throws. */
export const errorResponse: ErrorResponse = {
  status: 422,
  type: ApiError,
  body: ({ code, detail, errors = [] }): ApiError => ({
    error: code,
    message: detail,
    details: errors.map(({ field, message }) => ({ field, message })),
  }),
};

/** Describes an error of a route's own in OpenAPI. */
export const apiError = (description: string) => ({ description, type: ApiError });

/** A 401, which has to say how to sign in. */
export class UnauthorizedError extends RequestError {
  readonly headers = { 'WWW-Authenticate': 'Bearer' };

  constructor(message: string) {
    super(401, 'Unauthorized', message);
  }
}
