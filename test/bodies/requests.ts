import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';

export const MULTIPART = 'multipart/form-data; boundary=x';
export const URLENCODED = 'application/x-www-form-urlencoded';

/** One part. Text has a character for each byte. */
export const part = (disposition, content, ...headers) =>
  Buffer.concat([
    Buffer.from(['--x', `Content-Disposition: form-data; ${disposition}`, ...headers, '', ''].join('\r\n'), 'latin1'),
    Buffer.from(content, 'latin1'),
    Buffer.from('\r\n'),
  ]);

export const typed = (body, type, headers = {}) => ({ body, headers: { 'content-type': type, ...headers } });

export const multipart = (...parts) => typed(Buffer.concat([...parts, Buffer.from('--x--\r\n')]), MULTIPART);

/** A request with no host, whose body comes in the given chunks. */
export function exchangeOf(chunks, type, more = {}) {
  const headers = { 'content-type': type, 'transfer-encoding': 'chunked', ...more };
  return {
    headers,
    message: Object.assign(Readable.from(chunks), { headers }),
    serverResponse: new EventEmitter(),
    parsed: () => ({ body: undefined, files: () => [], raw: () => undefined }),
    keep() {},
  };
}

/** A value with each file in it as its name and bytes. */
export async function shown(value) {
  if (value instanceof File) return `${value.name}: ${Buffer.from(await value.arrayBuffer()).toString('latin1')}`;
  if (Buffer.isBuffer(value)) return value.toString('latin1');
  if (Array.isArray(value)) return Promise.all(value.map(shown));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await shown(item)])),
  );
}
