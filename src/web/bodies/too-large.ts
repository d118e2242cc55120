import { RequestError } from '../../core/request-errors.js';

/** A 413 that no single one of the `limits` accounts for. */
export class TooLargeError extends RequestError {
  constructor(message: string) {
    super(413, 'LimitExceeded', message);
  }
}

/** The 413 for a compression bomb. */
export const overInflated = (): Error =>
  new TooLargeError('The files inflate to too many times their size. Send them uncompressed.');
