import type { IncomingMessage } from 'node:http';
import type { UndoLog } from '../binding/drafts/undo-log.js';
import type { LookupMemory } from '../binding/lookups.js';
import type { ErrorHandlers } from './controllers/handlers.js';
import type { Exchange } from './exchange.js';
import type { ErrorResponse } from './route-options.js';

/** What one `bind` leaves for those after it, and for `problems()`. */
interface RequestState {
  /** What has been assigned to stored objects. */
  changes?: UndoLog;
  lookups?: LookupMemory;
  errorResponse?: ErrorResponse;
  /** On Koa, the exception handlers of the last `problems()` that the request has passed. */
  advice?: ErrorHandlers;
}

/** The state is kept on the message, as its body is. An entry in a `WeakMap` costs a tenth of a whole PATCH. */
const STATE = Symbol('bindwell.state');

type Message = IncomingMessage & { [STATE]?: RequestState };

/** The state of a request, if it has any. */
export const findState = ({ message }: Exchange): RequestState | undefined => (message as Message)[STATE];

/** The state of a request. */
export const stateOf = ({ message }: Exchange): RequestState => ((message as Message)[STATE] ??= {});
