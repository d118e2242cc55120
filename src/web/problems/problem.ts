import { type BindingResult, MethodArgumentNotValidError } from '../../binding/binding-result.js';
import type { ObjectError } from '../../binding/field-error.js';
import type { RequestError } from '../../core/request-errors.js';

/** Where in a request an error is. */
export interface Location {
  readonly in: 'body' | 'query' | 'path' | 'header' | 'cookie';
  /** The name of the multipart part, for a `RequestPart`. */
  readonly part?: string;
}

/** One item of a problem's `errors`. A class-level error has no `field`, and a service method's has no `in`. */
export interface ProblemError extends Partial<Location> {
  readonly field?: string;
  readonly pointer?: string;
  readonly code: string;
  readonly message: string;
}

/** The body of an error response, as in RFC 9457. */
export interface Problem {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: number;
  readonly code: string;
  readonly detail: string;
  readonly errors?: readonly ProblemError[];
  /** Present if there were more errors than `limits.errors`. */
  readonly truncated?: true;
}

const titles: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  500: 'Internal Server Error',
};

export const problem = (status: number, code: string, detail: string): Problem => ({
  type: 'about:blank',
  title: titles[status] ?? 'Error',
  status,
  code,
  detail,
});

export const locators = new WeakMap<BindingResult, (error: ObjectError) => Location>();

/** A key may be as long as the body, and would otherwise be sent back once for each error under it. */
const MAX_TEXT = 2000;
const clip = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

function problemError(result: BindingResult, error: ObjectError): ProblemError {
  const { field, code, message } = error;
  const pointer = error.keys.map((key) => `/${clip(String(key)).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
  return {
    ...(locators.get(result)?.(error) ?? { in: 'body' }),
    ...(field !== undefined && { field: clip(field), pointer: clip(pointer) }),
    code,
    message: clip(message),
  };
}

/** The body that bindwell answers an error with, for an error handler of your own. */
export function toProblem(error: RequestError): Problem {
  if (!(error instanceof MethodArgumentNotValidError)) return problem(error.status, error.code, error.message);
  const results = error.bindingResults;
  const all = results.flatMap((result) => result.allErrors.map((one) => problemError(result, one)));
  const errors = all.slice(0, Math.max(...results.map(({ subject }) => subject.maxErrors)));
  const detail = results[0]?.wording.word({
    template: '{MethodArgumentNotValid}',
    codes: () => [],
    named: { count: errors.length },
    positional: () => [],
    validatedValue: undefined,
  });
  const isTruncated = errors.length < all.length || results.some((result) => result.truncated);
  return { ...problem(error.status, error.code, detail?.text ?? ''), errors, ...(isTruncated && { truncated: true }) };
}
