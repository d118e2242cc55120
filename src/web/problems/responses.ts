import type { ServerResponse } from 'node:http';
import { type BindingResult, MethodArgumentNotValidError } from '../../results/binding-result.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { NotFoundError, RequestError } from '../../core/request-errors.js';
import { toPlain } from '../../output/to-plain.js';
import type { Exchange } from '../exchange.js';
import { findState } from '../request-state.js';
import type { ErrorResponse } from '../route-options.js';
import { type Problem, invalidProblem, toProblem } from './problem.js';

/** The format that a route has asked for wins over that of `problems()`. */
export const formatFor = (exchange: Exchange, otherwise?: ErrorResponse): ErrorResponse | undefined =>
  findState(exchange)?.errorResponse ?? otherwise;

/** Answers with a problem, or with what the API's own format makes of it. */
export function sendProblem(exchange: Exchange, found: Problem, format: ErrorResponse | undefined): void {
  if (!format?.body)
    return exchange.send(found.status, 'application/problem+json; charset=utf-8', JSON.stringify(found));
  const body = format.body(found, exchange.request);
  if (isThenable(body)) {
    ignoreRejection(body);
    throw new TypeError('errorResponse.body returned a promise. It has to give the body at once.');
  }
  if (Object.prototype.toString.call(body) === '[object Response]')
    throw new TypeError(
      "errorResponse.body returned a Response. For a page, give its text and contentType: 'text/html'.",
    );
  const { contentType } = format;
  const text = contentType && typeof body === 'string' ? body : JSON.stringify(toPlain(body) ?? null);
  exchange.send(found.status, `${contentType ?? 'application/json'}; charset=utf-8`, text);
}

/** Answers with the errors of one or more arguments. */
export function sendInvalid(exchange: Exchange, results: readonly BindingResult[], format = formatFor(exchange)): void {
  if (results[0]) {
    exchange.vary('Accept-Language');
    exchange.setHeader('Content-Language', results[0].locale);
  }
  sendProblem(exchange, invalidProblem(results, format?.status ?? 400), format);
}

/** Answers with an error that is the client's doing. */
export function sendError(exchange: Exchange, error: RequestError, format = formatFor(exchange)): void {
  if (exchange.serverResponse.headersSent) throw error;
  prepareForError(exchange, error);
  if (error instanceof MethodArgumentNotValidError)
    return sendInvalid(exchange, error.bindingResults, { ...format, status: format?.status ?? error.status });
  sendProblem(exchange, toProblem(error), format);
}

/** The headers that describe a body, or say where to go for one. Cookies and those of CORS and security are not among them. */
const OF_FAILED_ANSWER =
  /^(?:content-(?:type|length|encoding|language|range|location|disposition|digest|md5)|repr-digest|digest|etag|last-modified|location|accept-ranges|transfer-encoding|trailer|expires)$/;

/** A `Cache-Control` that restricts caches stays, since they may store a 404 that has none. */
function dropFailedAnswer(response: ServerResponse): void {
  for (const name of response.getHeaderNames()) {
    const allowsCaching =
      name === 'cache-control' && !/no-store|no-cache|private/i.test(String(response.getHeader(name)));
    if (allowsCaching || OF_FAILED_ANSWER.test(name)) response.removeHeader(name);
  }
  // HTTP/2 has no reason phrase, and Node warns if one is set.
  if (response.req?.httpVersionMajor === 1) response.statusMessage = '';
}

/** Takes back the headers of the answer that failed, and sets those of the error. */
export function prepareForError(answer: Pick<Exchange, 'serverResponse' | 'vary'>, error: object): void {
  const { serverResponse } = answer;
  dropFailedAnswer(serverResponse);
  if (error instanceof NotFoundError || error instanceof MethodArgumentNotValidError) answer.vary('Accept-Language');
  if (!(error instanceof RequestError)) return;
  // Express and Koa both send an error's `headers`.
  const { headers = {} } = error as { headers?: Record<string, string> };
  for (const [name, value] of Object.entries(headers)) serverResponse.setHeader(name, value);
}

/** Gives an error that goes to the host the status that the route's format has for it. */
export const withOwnStatus = (error: RequestError, format: ErrorResponse | undefined): RequestError =>
  error instanceof MethodArgumentNotValidError && format?.status
    ? Object.assign(error, { status: format.status })
    : error;
