import { type BindingResult, type ErrorLocation, MethodArgumentNotValidError } from '../../results/binding-result.js';
import type { ObjectError } from '../../results/field-error.js';
import type { RequestError } from '../../core/request-errors.js';

/** One item of a problem's `errors`. A class-level error has no `field`, and a service method's has no `in`. */
export interface ProblemError extends ErrorLocation {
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

/** The phrases of the statuses in IANA's registry. Node's list is not at hand in a browser, and has older names. */
const titles: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  411: 'Length Required',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  417: 'Expectation Failed',
  418: "I'm a Teapot",
  421: 'Misdirected Request',
  422: 'Unprocessable Content',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  426: 'Upgrade Required',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
  505: 'HTTP Version Not Supported',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  510: 'Not Extended',
  511: 'Network Authentication Required',
};

/** A problem that has no list of errors. */
export const problem = (status: number, code: string, detail: string): Problem => ({
  type: 'about:blank',
  title: titles[status] ?? 'Error',
  status,
  code,
  detail,
});

/** A schema's message may quote what was sent. */
const MAX_MESSAGE = 2000;

function pointerTo(keys: readonly (string | number)[]): string {
  let pointer = '';
  for (const key of keys) {
    const needsEscapes = typeof key === 'string' && (key.includes('~') || key.includes('/'));
    pointer += `/${needsEscapes ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key}`;
  }
  return pointer;
}

function problemError(result: BindingResult, error: ObjectError): ProblemError {
  const { in: place, part } = result.locate(error);
  const item: { -readonly [K in keyof ProblemError]?: ProblemError[K] } = {};
  if (place !== undefined) item.in = place;
  if (part !== undefined) item.part = part;
  if (error.field !== undefined) {
    item.field = error.field;
    item.pointer = pointerTo(error.keys);
  }
  item.code = error.code;
  item.message = error.message.length > MAX_MESSAGE ? `${error.message.slice(0, MAX_MESSAGE)}…` : error.message;
  return item as ProblemError;
}

/** The problem for the errors of one or more arguments. */
export function invalidProblem(results: readonly BindingResult[], status: number): Problem {
  const errors: ProblemError[] = [];
  let most = 0;
  let isTruncated = false;
  for (const result of results) {
    most = Math.max(most, result.subject.maxErrors);
    isTruncated ||= result.truncated;
    for (const error of result.allErrors) errors.push(problemError(result, error));
  }
  isTruncated ||= errors.length > most;
  errors.length = Math.min(errors.length, most);
  const detail = results[0]?.messageSource.summary(errors.length) ?? '';
  const found: Problem = {
    type: 'about:blank',
    title: titles[status] ?? 'Error',
    status,
    code: 'MethodArgumentNotValid',
    detail,
    errors,
  };
  return isTruncated ? { ...found, truncated: true } : found;
}

/** The body that bindwell answers an error with, for an error handler of your own. */
export const toProblem = (error: RequestError): Problem =>
  error instanceof MethodArgumentNotValidError
    ? invalidProblem(error.bindingResults, error.status)
    : problem(error.status, error.code, error.message);
