import type { IncomingMessage } from 'node:http';
import { malformedJson } from '../bodies/body.js';
import { type Problem, problem, toProblem } from './problem.js';

interface ParserError extends Error {
  readonly type?: unknown;
  readonly code?: unknown;
  readonly body?: unknown;
  /** formidable's word for the status. */
  readonly httpCode?: unknown;
}

/** busboy's errors, which multer passes on, have nothing to tell them by but their text. */
const BUSBOY = /^(?:Unexpected end of form|Malformed part header|Multipart: Boundary not found)$/;

function statusOf(
  { type, code, name, message, httpCode }: ParserError,
  { headers }: IncomingMessage,
): number | undefined {
  if (type === 'entity.too.large' || type === 'parameters.too.many') return 413;
  if (type === 'charset.unsupported' || type === 'encoding.unsupported') return 415;
  if (name === 'MulterError') return /_(?:SIZE|COUNT)$/.test(String(code)) ? 413 : 400;
  if (typeof code === 'number' && (httpCode === 400 || httpCode === 413 || httpCode === 415)) return httpCode;
  const isNotInflatable = headers['content-encoding'] !== undefined && /^Z_(?:DATA|BUF)_ERROR$/.test(String(code));
  return isNotInflatable ||
    BUSBOY.test(message) ||
    /^(?:entity\.parse|request\.(?:aborted|size)|querystring\.)/.test(String(type))
    ? 400
    : undefined;
}

/** An error of body-parser, co-body, multer or formidable, in bindwell's own terms. */
export function parserProblem(error: ParserError, message: IncomingMessage): Problem | undefined {
  if (error instanceof SyntaxError && typeof (error as ParserError).body === 'string')
    return toProblem(malformedJson('The body', error));
  const status = statusOf(error, message);
  const code =
    status === 413 ? 'LimitExceeded' : status === 415 ? 'HttpMediaTypeNotSupported' : 'HttpMessageNotReadable';
  return status === undefined
    ? undefined
    : problem(status, code, `The body parser refused the body: ${error.message}.`);
}
