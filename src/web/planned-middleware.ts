import type { Endpoint } from './controllers/endpoints.js';
import type { ErrorResponse } from './route-options.js';
import type { Route } from './route.js';

/** A name and not a symbol, since libraries that wrap middleware carry over only the names. */
const PLANNED = 'bindwell.planned';

/** What a piece of middleware was made for. */
export interface Planned {
  readonly route?: Route;
  readonly endpoint?: Endpoint;
  /** The options of `problems()`. */
  readonly problems?: { readonly errorResponse?: ErrorResponse<never> };
}

/** Notes on middleware what it was made for, which is how OpenAPI finds the routes of an app. */
export const markPlanned = <M extends object>(middleware: M, planned: Planned): M =>
  Object.assign(middleware, { [PLANNED]: planned });

/** What a piece of middleware was made for, if it is bindwell's. */
export const plannedIn = (middleware: unknown): Planned | undefined =>
  (middleware as { [PLANNED]?: Planned } | undefined)?.[PLANNED];
