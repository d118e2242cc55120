/**
 * An error that is the client's doing. Throw one of your own to have it answered in the same format as bindwell's:
 * `new RequestError(409, 'OnLoan', 'The book is out.')`. Express and Koa both read `status` and `expose`.
 */
export class RequestError extends Error {
  readonly expose = true;

  constructor(
    readonly status: number,
    /** The `code` of the problem response. */
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = `${code}Error`;
  }
}

/** The body is missing, malformed, or not valid in its charset or compression. */
export class HttpMessageNotReadableError extends RequestError {
  constructor(message: string, options?: ErrorOptions) {
    super(400, 'HttpMessageNotReadable', message, options);
  }
}

/** The body's type, charset or compression is not one that the route reads. */
export class HttpMediaTypeNotSupportedError extends RequestError {
  constructor(message: string, options?: ErrorOptions) {
    super(415, 'HttpMediaTypeNotSupported', message, options);
  }
}

/** The `Accept` header allows none of the media types that the mappings of a path produce. */
export class HttpMediaTypeNotAcceptableError extends RequestError {
  constructor(message: string, options?: ErrorOptions) {
    super(406, 'HttpMediaTypeNotAcceptable', message, options);
  }
}

/** The request meets the `params` and `headers` of none of the mappings of its path. */
export class UnsatisfiedRequestConditionError extends RequestError {
  constructor(message: string, options?: ErrorOptions) {
    super(400, 'UnsatisfiedRequestCondition', message, options);
  }
}

/** The `target` of an argument found nothing to bind onto. */
export class NotFoundError extends RequestError {
  constructor(message: string, options?: ErrorOptions) {
    super(404, 'NotFound', message, options);
  }
}

/** A 400 for input that would cost too much in a way that none of the `limits` counts directly. */
export class TooCostlyError extends RequestError {
  constructor(message: string) {
    super(400, 'LimitExceeded', message);
  }
}

/** A 413 that no single one of the `limits` accounts for. */
export class TooLargeError extends RequestError {
  constructor(message: string) {
    super(413, 'LimitExceeded', message);
  }
}

/** The 413 for a compression bomb. */
export const overInflated = (): Error =>
  new TooLargeError('The files inflate to too many times their size. Send them uncompressed.');
