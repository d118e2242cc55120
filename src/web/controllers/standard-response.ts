import { validateHeaderValue } from 'node:http';
import type { Reply } from '../exchange.js';
import { inAscii } from './disposition.js';
import { inUtf8 } from './media-ranges.js';
import { BYTES_TYPE, StreamedBody, isEventStream, sendChunks } from './streams.js';

/** Whether a value is a standard `Response`. It goes by the tag, since undici and node-fetch have classes of their own. */
export const isResponse = (value: object): value is Response =>
  (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'Response';

/** The headers that are about one connection, beside those that `Connection` names. Node sets its own. */
const HOP_BY_HOP = [
  'connection',
  'proxy-connection',
  'keep-alive',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
  'http2-settings',
];

/** The type that `new Response(text)` gives itself. */
const DEFAULT_TEXT_TYPE = 'text/plain;charset=UTF-8';

/** The valid names in a header that lists some. */
const namesIn = (list: string | null): string[] =>
  (list ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name));

const codingsOf = ({ headers }: Response): string[] => namesIn(headers.get('content-encoding')?.toLowerCase() ?? null);

/** How data in a coding starts, in hexadecimal. zstd may start with a frame that is to be skipped. */
const SIGNATURES = new Map([
  ['gzip', /^1f(?:8b|$)/],
  ['zstd', /^(?:28(?:b5(?:2f(?:fd|$)|$)|$)|5.(?:2a(?:4d(?:18|$)|$)|$))/],
]);

/**
 * Whether a body is no longer in the coding that its headers name. `fetch` decodes a body and leaves those headers.
 * Only some versions of it decode zstd, and a copy of a `Response` has no `url`, so there the first bytes have to tell.
 */
function isDecoded(response: Response, start: unknown): boolean {
  const codings = codingsOf(response);
  if (codings.length === 0) return false;
  if (response.url !== '' && codings.every((coding) => /^(?:(?:x-)?gzip|deflate|br)$/.test(coding))) return true;
  const signature = SIGNATURES.get(codings.at(-1)!);
  if (!signature || !(start instanceof Uint8Array) || start.length === 0) return false;
  return !signature.test(Buffer.from(start.subarray(0, 4)).toString('hex'));
}

function setHead(reply: Reply, response: Response, start: unknown): void {
  const { serverResponse } = reply;
  const { status, statusText, headers } = response;
  const dropped = [...HOP_BY_HOP, ...namesIn(headers.get('connection')).map((name) => name.toLowerCase())];
  if (isDecoded(response, start)) dropped.push('content-encoding', 'content-length');
  // Only the answer to a HEAD and a 304 state the length of a body that they do not have.
  const isEmpty = !response.body && status !== 304 && serverResponse.req.method !== 'HEAD';
  if (status === 204 || isEmpty) dropped.push('content-length');
  const kept = [...headers].filter(([name]) => !dropped.includes(name));
  for (const [name, value] of kept) validateHeaderValue(name, value);
  reply.setStatus(status);
  // Node throws for some other phrases, and does so when the body is piped, where nothing can catch it.
  if (/^[ -~]+$/.test(statusText) && serverResponse.req.httpVersionMajor < 2) serverResponse.statusMessage = statusText;
  for (const [name, value] of kept) {
    // Middleware may have set cookies, or varied the answer, before.
    if (name === 'vary') for (const varied of namesIn(value)) reply.vary(varied);
    else if (name === 'content-disposition') serverResponse.setHeader(name, inAscii(value));
    else if (name !== 'set-cookie') serverResponse.setHeader(name, value);
    else serverResponse.setHeader(name, [serverResponse.getHeader(name) ?? [], value].flat().map(String));
  }
}

/**
 * Sends a standard `Response`. Nothing of it is set until its body has begun, so that a failure can still be answered.
 * `producedType` is the type of a body that names none of its own.
 */
export async function sendResponse(reply: Reply, response: Response, producedType: string | undefined): Promise<void> {
  if (response.status === 0) throw new TypeError('A controller returned Response.error(). Throw an error instead.');
  if (response.bodyUsed) {
    throw new TypeError('A controller returned a Response whose body has been read. Make a new one for each request.');
  }
  if (!response.body) {
    setHead(reply, response, undefined);
    return reply.sendNothing();
  }
  const { serverResponse } = reply;
  const own = response.headers.get('content-type') ?? undefined;
  const type = producedType && own === DEFAULT_TEXT_TYPE ? inUtf8(producedType) : (own ?? producedType);
  const body = new StreamedBody(response.body, serverResponse);
  const needsStart = codingsOf(response).includes('zstd');
  const first = await body.start(!needsStart && (isEventStream(type) || body.isForHead));
  const isWhole = first !== undefined && (await body.isWhole());
  if (body.isClosed) return;
  setHead(reply, response, first?.value);
  if (type !== undefined || !serverResponse.hasHeader('content-type'))
    serverResponse.setHeader('Content-Type', type ?? BYTES_TYPE);
  if (isWhole) reply.send(Buffer.from((first.value ?? '') as string));
  else sendChunks(reply, body.chunks());
}
