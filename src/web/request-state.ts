import type { IncomingMessage } from 'node:http';
import type { UndoLog } from '../binding/drafts/undo-log.js';
import type { LookupMemory } from '../binding/lookups.js';
import type { Exchange } from './exchange.js';
import type { ErrorResponse } from './route-options.js';

/** What one `bind` leaves for those after it, and for `problems()`. */
interface RequestState {
  /** What has been assigned to stored objects. */
  changes?: UndoLog;
  lookups?: LookupMemory;
  errorResponse?: ErrorResponse;
}

const states = new WeakMap<IncomingMessage, RequestState>();

/** The state of a request, if it has any. */
export const findState = ({ message }: Exchange): RequestState | undefined => states.get(message);

/** The state of a request. */
export const stateOf = (exchange: Exchange): RequestState =>
  findState(exchange) ?? states.set(exchange.message, {}).get(exchange.message)!;
