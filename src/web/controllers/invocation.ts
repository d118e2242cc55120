import { type MaybePromise, isThenable } from '../../core/promises.js';
import { RequestError } from '../../core/request-errors.js';
import type { Exchange, Reply } from '../exchange.js';
import { prepareForError, sendError } from '../problems/responses.js';
import { stateOf } from '../request-state.js';
import type { Endpoint } from './endpoints.js';
import { type ErrorHandlers, type Handler, findErrorHandler } from './handlers.js';
import { type MediaRange, acceptable } from './media-ranges.js';
import { ResultSender } from './result-sender.js';

const NO_TYPES: readonly MediaRange[] = [];

/** Calls a method, and sends what it returns. It gives a promise only if there is something to wait for. */
function call(handler: Handler, args: unknown[], sender: ResultSender): MaybePromise<void> {
  try {
    const value = handler.call(...args);
    const sending = isThenable(value) ? Promise.resolve(value).then((one) => sender.send(one)) : sender.send(value);
    return sending?.catch((error: unknown) => fail(error, sender));
  } catch (error) {
    return Promise.resolve().then(() => fail(error, sender));
  }
}

function fail(error: unknown, sender: ResultSender): never {
  sender.withdraw();
  // A host takes a falsy error for success.
  throw error || new Error('The controller threw.', { cause: error });
}

/** Answers an error with the exception handler that takes it. Rejects with the error if there is none, or with what the handler throws. */
export async function handleError(handlers: ErrorHandlers, thrown: unknown, reply: Reply): Promise<void> {
  const found = reply.serverResponse.headersSent ? undefined : findErrorHandler(handlers, thrown);
  if (!found) throw thrown;
  const [handler, error] = found;
  reply.dropBody();
  prepareForError(reply, error);
  const status = handler.status ?? (error instanceof RequestError ? error.status : 500);
  await call(handler, [error, reply.request], new ResultSender(handler, reply, status, NO_TYPES));
}

/** Answers an error from before an endpoint's method was called: with an exception handler, or else as its route would. */
export async function handleRefusal(
  endpoint: Endpoint,
  thrown: unknown,
  exchange: Exchange,
  reply: Reply,
): Promise<void> {
  const { errorResponse } = endpoint.route.options;
  if (errorResponse) stateOf(exchange).errorResponse = errorResponse;
  try {
    await handleError(endpoint.errorHandlers, thrown, reply);
  } catch (error) {
    if (endpoint.onError === 'throw' || !(error instanceof RequestError)) throw error;
    if (findErrorHandler(exchange.adviceFor(endpoint.route), error)) throw error;
    sendError(exchange, error);
  }
}

/** Calls an endpoint's method, and sends what it returns. It gives a promise only if there is something to wait for. */
export function invoke(
  endpoint: Endpoint,
  args: Record<string, unknown>,
  reply: Reply,
  status: number,
): MaybePromise<void> {
  const { keys, conditions, errorHandlers } = endpoint;
  const types =
    conditions.produces.length === 0
      ? NO_TYPES
      : acceptable(conditions.produces, reply.serverResponse.req.headers.accept);
  const sending = call(
    endpoint,
    keys.map((key) => args[key]),
    new ResultSender(endpoint, reply, status, types),
  );
  return errorHandlers.length === 0
    ? sending
    : sending?.catch((error: unknown) => handleError(errorHandlers, error, reply));
}
