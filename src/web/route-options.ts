import type { DataBinder } from '../binding/data-binder.js';
import { type BinderOptions, binderOptionNames } from '../binding/options.js';
import type { TypeLike } from '../types/type.js';

/** One response of a route in OpenAPI: its description, the type of its JSON body, or both. */
export type ResponseDoc =
  | string
  | TypeLike
  | { readonly description?: string; readonly type?: TypeLike; readonly [keyword: string]: unknown };

/** What a route says of itself in OpenAPI. */
export interface RouteDoc {
  readonly summary?: string;
  readonly description?: string;
  readonly operationId?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
  /** By status. The 400 is added for you. */
  readonly responses?: Readonly<Record<number | string, ResponseDoc>>;
}

/** The options of a route. `R` is the host's request: Express's `req` or Koa's `ctx`. */
export interface BindOptions<R = unknown> extends BinderOptions, RouteDoc {
  /** Sets up the binder of each argument, for each request. It may be async. */
  initBinder?(binder: DataBinder, request: R): unknown;
  /** Chooses the locale. If it gives `undefined`, `Accept-Language` does. */
  locale?(request: R): string | undefined;
  /** With `'throw'`, errors go to the host's error handling, where `problems()` can answer them. */
  readonly onError?: 'respond' | 'throw';
}

export const routeDocNames = [
  'summary',
  'description',
  'operationId',
  'tags',
  'deprecated',
  'security',
  'responses',
] as const;
export const bindOptionNames = [...binderOptionNames, 'initBinder', 'locale', 'onError', ...routeDocNames];
