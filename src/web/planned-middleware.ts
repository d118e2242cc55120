import type { Endpoint } from './controllers/endpoints.js';
import type { ErrorHandlers } from './controllers/handlers.js';
import type { ErrorResponse } from './route-options.js';
import type { Route } from './route.js';

/** A name and not a symbol, since libraries that wrap middleware carry over only the names. */
const PLANNED = 'bindwell.planned';

/** What a piece of middleware was made for. */
export interface Planned {
  readonly route?: Route;
  readonly endpoint?: Endpoint;
  /** Whether it is on a route that only answers requests which fit none of the mappings of its path. */
  readonly isRefusal?: boolean;
  /** The format of `problems()`, and the exception handlers of its advice. */
  readonly problems?: {
    readonly errorResponse?: ErrorResponse<never> | undefined;
    readonly errorHandlers: ErrorHandlers;
  };
}

/** Notes on middleware what it was made for, which is how OpenAPI finds the routes of an app. */
export const markPlanned = <M extends object>(middleware: M, planned: Planned): M =>
  Object.assign(middleware, { [PLANNED]: planned });

/** What a piece of middleware was made for, if it is bindwell's. */
export const plannedIn = (middleware: unknown): Planned | undefined =>
  (middleware as { [PLANNED]?: Planned } | undefined)?.[PLANNED];
