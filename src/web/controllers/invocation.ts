import { type MaybePromise, isThenable } from '../../core/promises.js';
import type { Endpoint } from './endpoints.js';
import type { Reply } from './reply.js';
import { Returned } from './returned.js';

/** A status that the method chose before it failed is its own word, and stays. */
function failure(error: unknown, status: number, reply: Reply): unknown {
  const { serverResponse } = reply;
  if (!serverResponse.headersSent && serverResponse.statusCode === status) reply.resetStatus();
  // A host takes a falsy error for success.
  return error || new Error('The controller threw.', { cause: error });
}

/** Calls a controller's method, and sends what it returns. It gives a promise only if there is something to wait for. */
export function invoke(
  endpoint: Endpoint,
  args: Record<string, unknown>,
  reply: Reply,
  status: number,
): MaybePromise<void> {
  const returned = new Returned(endpoint, reply, args);
  // It is set first, for a method that answers by itself.
  reply.setStatus(status);
  try {
    const value = endpoint.call(args);
    const sending = isThenable(value) ? Promise.resolve(value).then((one) => returned.send(one)) : returned.send(value);
    return sending?.catch((error: unknown) => {
      throw failure(error, status, reply);
    });
  } catch (error) {
    throw failure(error, status, reply);
  }
}
