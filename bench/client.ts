import { type OutgoingHttpHeaders, request } from 'node:http';
import { Readable } from 'node:stream';

export interface Answer {
  readonly status: number;
  readonly content: Buffer;
}

const PATIENCE_MS = 20_000;

/** Posts to a server on loopback. Rejects with an `AbortError` if the answer takes too long. */
export function postTo(
  port: number,
  path: string,
  headers: OutgoingHttpHeaders,
  chunks: Iterable<Buffer>,
): Promise<Answer> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  return new Promise((resolve, reject) => {
    const sending = request({ host: '127.0.0.1', port, path, method: 'POST', headers, signal }, (response) => {
      response.toArray().then((all) => resolve({ status: response.statusCode!, content: Buffer.concat(all) }), reject);
    });
    Readable.from(chunks).pipe(sending.on('error', reject));
  });
}
