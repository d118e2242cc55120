import type { Endpoint } from './controllers/endpoints.js';
import type { Route } from './route.js';

const PLANNED = Symbol('bindwell');

/** What a piece of middleware was made for. */
export interface Planned {
  readonly route?: Route;
  readonly endpoint?: Endpoint;
}

/** Notes on middleware what it was made for, which is how OpenAPI finds the routes of an app. */
export const markPlanned = <M extends object>(middleware: M, planned: Planned): M =>
  Object.assign(middleware, { [PLANNED]: planned });

/** What a piece of middleware was made for, if it is bindwell's. */
export const plannedIn = (middleware: unknown): Planned | undefined =>
  (middleware as { [PLANNED]?: Planned } | undefined)?.[PLANNED];
