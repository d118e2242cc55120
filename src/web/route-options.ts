import type { DataBinder } from '../binders/data-binder.js';
import { type BinderOptions, binderOptionNames } from '../binding/options.js';
import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { RequestError } from '../core/request-errors.js';
import { pick } from '../core/values.js';
import { zoneOffset } from '../types/time/time-zones.js';
import type { TypeLike } from '../types/type.js';
import type { Problem } from './problems/problem.js';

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

/** An API's own error format. */
export interface ErrorResponse<R = unknown> {
  /** In place of the 400 of `MethodArgumentNotValid`. */
  readonly status?: number;
  /** Describes what `body` gives, for OpenAPI. */
  readonly type?: TypeLike;
  /** The media type of the answer, `application/json` by default. Text from `body` is then sent as it is, as for a page. */
  readonly contentType?: string;
  /** Shapes each of bindwell's errors. What it gives is sent as JSON, unless `contentType` says otherwise. */
  body?(problem: Problem, request: R): unknown;
}

/** Written as a method, so that options for one host's request can be passed where any request is expected. */
type ZoneOf<R> = { zoneOf(request: R): string | undefined }['zoneOf'];

/** The options of a route. `R` is the host's request: Express's `req` or Koa's `ctx`. */
export interface BindOptions<R = unknown> extends Omit<BinderOptions, 'timeZone'>, RouteDoc {
  /** The zone of a date that is sent without an offset. If a function gives `undefined`, it is the validator's. */
  readonly timeZone?: string | ZoneOf<R>;
  /** Sets up the binder of each argument, for each request. It may be async. */
  initBinder?(binder: DataBinder, request: R): unknown;
  /** Chooses the locale. If it gives `undefined`, `Accept-Language` does. */
  locale?(request: R): string | undefined;
  /** With `'throw'`, errors go to the host's error handling, where `problems()` can answer them. */
  readonly onError?: 'respond' | 'throw';
  /** The API's own format for bindwell's errors. */
  readonly errorResponse?: ErrorResponse<R>;
  /** Streams uploads to temporary files in this folder. Without it they stay in memory. */
  readonly uploads?: { readonly directory: string };
}

/** The keys of `RouteDoc`. */
export const routeDocNames = [
  'summary',
  'description',
  'operationId',
  'tags',
  'deprecated',
  'security',
  'responses',
] as const;
const bindOptionNames = [
  ...binderOptionNames,
  'initBinder',
  'locale',
  'onError',
  'errorResponse',
  'uploads',
  ...routeDocNames,
];

function isTimeZone(name: unknown): name is string {
  try {
    return typeof name === 'string' && Number.isFinite(zoneOffset(0, name));
  } catch {
    return false;
  }
}

/** What a route's `timeZone` gives, if it is a function. That may hand on what the client sent, so an unknown zone is a 400. */
export function requestTimeZone({ timeZone }: BindOptions, request: unknown): string | undefined {
  const chosen: unknown = typeof timeZone === 'function' ? timeZone(request) : undefined;
  if (chosen === undefined || chosen === null || chosen === '') return undefined;
  if (isTimeZone(chosen)) return chosen;
  if (!isThenable(chosen)) throw new RequestError(400, 'UnknownTimeZone', 'The time zone of the request is not known.');
  ignoreRejection(chosen);
  throw new TypeError('The function of timeZone returned a promise. Look the zone up in an earlier middleware.');
}

/** Throws for an `errorResponse` that cannot work. */
export function verifyErrorResponse(errorResponse: ErrorResponse<never> = {}): void {
  refuseUnknownOptions('errorResponse', errorResponse, ['status', 'type', 'contentType', 'body']);
  const { status = 400, body, type, contentType } = errorResponse;
  if (!Number.isInteger(status) || status < 200 || status > 599)
    throw new DeclarationError('errorResponse.status must be an HTTP status, such as 422.');
  if (contentType !== undefined && !/^[\w.+-]+\/[\w.+-]+$/.test(contentType))
    throw new DeclarationError("errorResponse.contentType must be a media type with no charset, such as 'text/html'.");
  if (body === undefined ? (type ?? contentType) !== undefined : typeof body !== 'function') {
    throw new DeclarationError(
      'errorResponse.body must be a function that gives the body for a problem. Its type describes that body.',
    );
  }
}

/** Throws for options of a route that cannot work. */
export function verifyBindOptions(options: BindOptions): void {
  refuseUnknownOptions('bind', options, bindOptionNames);
  const { onError = 'respond', errorResponse, uploads } = options;
  if (onError !== 'respond' && onError !== 'throw') throw new DeclarationError("onError must be 'respond' or 'throw'.");
  verifyErrorResponse(errorResponse);
  if (uploads === undefined) return;
  if (typeof uploads?.directory !== 'string' || uploads.directory === '') {
    throw new DeclarationError("uploads needs a folder: uploads: { directory: '/var/tmp/uploads' }.");
  }
  refuseUnknownOptions('uploads', uploads, ['directory']);
}

/** A status may change by itself, but a type belongs to the body that it describes. */
function mergedErrorResponse(
  { errorResponse: outer }: BindOptions,
  { errorResponse: inner }: BindOptions,
): BindOptions {
  if (!outer || !inner) return {};
  return { errorResponse: { ...(inner.body ? pick(outer, ['status']) : outer), ...inner } };
}

type Mergeable = Pick<BindOptions, 'limits' | 'responses' | 'errorResponse'>;

/** Inner options are laid over outer ones: an argument's over its route's, and a route's over its controller's. */
export function mergeOptions<A extends Mergeable, B extends Mergeable>(outer: A, inner: B): A & B {
  const responses = outer.responses && inner.responses && { responses: { ...outer.responses, ...inner.responses } };
  return {
    ...outer,
    ...(pick(inner, Object.keys(inner)) as B),
    limits: { ...outer.limits, ...inner.limits },
    ...responses,
    ...mergedErrorResponse(outer, inner),
  };
}
