import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import {
  HttpMediaTypeNotSupportedError,
  HttpMessageNotReadableError,
  type RequestError,
  TooLargeError,
} from '../../core/request-errors.js';
import { isCoded, unsupportedCoding } from '../../web/bodies/content-codings.js';
import { malformedJson } from '../../web/bodies/json.js';

interface ParserError extends Error {
  readonly type?: unknown;
  readonly code?: unknown;
  readonly body?: unknown;
  /** formidable's word for the status. */
  readonly httpCode?: unknown;
}

/** The errors of busboy, under multer and express-fileupload, have nothing to tell them by but their text. */
const BUSBOY_MALFORMED =
  /^(?:Unexpected end of (?:form|file)|Malformed (?:part header|content type)|Multipart: Boundary not found|Request (?:aborted|closed))$/;
const BUSBOY_UNSUPPORTED = /^Unsupported content type: multipart\//i;

/** What zlib and brotli say of data that is cut short or is not theirs. */
const NOT_INFLATABLE = /^(?:Z_(?:DATA_ERROR|BUF_ERROR|NEED_DICT)|ERR__ERROR_FORMAT_\w+|ZSTD_error_\w+)$/;

/** formidable's codes for a client that left and for an unknown part encoding, to which it gives a 5xx. */
const FORMIDABLE_CLIENT_CODES: readonly unknown[] = [1002, 1014];

function multipartStatus({ code, name, message, httpCode }: ParserError): number | undefined {
  if (name === 'MulterError') return /_(?:SIZE|COUNT)$/.test(String(code)) ? 413 : 400;
  if (typeof code === 'number' && typeof httpCode === 'number') {
    if (httpCode === 400 || httpCode === 413 || httpCode === 415) return httpCode;
    return FORMIDABLE_CLIENT_CODES.includes(code) ? 400 : undefined;
  }
  if (BUSBOY_UNSUPPORTED.test(message)) return 415;
  return BUSBOY_MALFORMED.test(message) ? 400 : undefined;
}

function statusOf(error: ParserError, headers: IncomingHttpHeaders): number | undefined {
  const { type, code } = error;
  if (type === 'entity.too.large' || type === 'parameters.too.many') return 413;
  if (type === 'charset.unsupported' || type === 'encoding.unsupported') return 415;
  if (/^(?:entity\.parse|request\.(?:aborted|size)|querystring\.)/.test(String(type))) return 400;
  if (isCoded(headers) && NOT_INFLATABLE.test(String(code))) return 400;
  return /^\s*multipart\//i.test(headers['content-type'] ?? '') ? multipartStatus(error) : undefined;
}

/** An error of body-parser, co-body, multer, express-fileupload or formidable, as one of bindwell's. */
export function parserError(error: ParserError, { headers }: IncomingMessage): RequestError | undefined {
  if (error instanceof SyntaxError && typeof (error as ParserError).body === 'string') {
    return malformedJson('The body', error);
  }
  const detail = `The body parser refused the body: ${String(error.message).slice(0, 200)}.`;
  if (isCoded(headers) && /^(?:unsupported content.encoding|content encoding unsupported)/i.test(error.message)) {
    // Every parser reads these two, unless it was told to inflate nothing.
    return unsupportedCoding(detail, error.message.startsWith('content') ? 'identity' : 'gzip, deflate');
  }
  const status = statusOf(error, headers);
  if (status === 413) return new TooLargeError(detail);
  if (status === 415) return new HttpMediaTypeNotSupportedError(detail, { cause: error });
  return status === undefined ? undefined : new HttpMessageNotReadableError(detail, { cause: error });
}
