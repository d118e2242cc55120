import { BYTES_TYPE, type Reply, setDefaultType } from './reply.js';
import { StreamedBody, sendChunks } from './streams.js';

/** By its tag, since undici and node-fetch have classes of their own, and naming the global one makes Node load it. */
export const isResponse = (value: object): value is Response =>
  (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'Response';

/** These are about one connection, and Node sets its own. */
const hopByHop = new Set(['connection', 'keep-alive', 'transfer-encoding', 'upgrade', 'trailer']);

/** `fetch` decodes a body, but leaves the headers that describe it as it was sent. */
const isStale = ({ url, headers }: Response, name: string): boolean =>
  url !== '' &&
  (name === 'content-encoding' || name === 'content-length') &&
  /^(?:\s*(?:gzip|x-gzip|deflate|br)\s*(?:,|$))+$/i.test(headers.get('content-encoding') ?? '');

function setHead(reply: Reply, response: Response): void {
  const { serverResponse } = reply;
  reply.setStatus(response.status);
  if (response.statusText && serverResponse.req.httpVersionMajor < 2)
    serverResponse.statusMessage = response.statusText;
  for (const [name, value] of response.headers) {
    if (hopByHop.has(name) || isStale(response, name)) continue;
    // Middleware may have set cookies, or varied the answer, before.
    if (name === 'vary') reply.vary(value);
    else if (name !== 'set-cookie') serverResponse.setHeader(name, value);
    else serverResponse.setHeader(name, [serverResponse.getHeader(name) ?? [], value].flat().map(String));
  }
}

/** Sends a standard `Response`. Nothing of it is set until its body has begun, so that a failure can still be answered. */
export async function sendResponse(reply: Reply, response: Response): Promise<void> {
  if (response.status === 0) throw new TypeError('A controller returned Response.error(). Throw an error instead.');
  if (response.bodyUsed) {
    throw new TypeError('A controller returned a Response whose body has been read. Make a new one for each request.');
  }
  if (!response.body) {
    setHead(reply, response);
    return reply.sendNothing();
  }
  const body = new StreamedBody(response.body, reply.serverResponse);
  const mayWait = await body.isWorthWaiting(response.headers.get('content-type'));
  const first = mayWait ? await body.first() : undefined;
  const isWhole = first !== undefined && (await body.isWhole());
  if (body.isClosed) return;
  setHead(reply, response);
  setDefaultType(reply, BYTES_TYPE);
  if (isWhole) reply.send(Buffer.from((first.value ?? '') as string));
  else sendChunks(reply, body.chunks());
}
