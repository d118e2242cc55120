import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { type BodyReading, readingOf } from '../web/bodies/body.js';
import { streamOf } from '../web/bodies/streaming.js';
import { codingOf } from '../web/bodies/content-codings.js';
import { parametersOf } from '../web/bodies/media-types.js';

/** The fields of a multipart body. Its files are the arguments', and a parser would leave copies of them on disk. */
function withoutFiles({ multipart }: BodyReading, boundary: string): Buffer {
  const fields = multipart!.parts.flatMap(({ key, content }) => {
    if (content instanceof File) return [];
    const name = key.replace(/["\r\n]/g, encodeURIComponent);
    const start = `--${boundary}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
    return [Buffer.from(start), content, Buffer.from('\r\n')];
  });
  return Buffer.concat([...fields, Buffer.from(`--${boundary}--\r\n`)]);
}

function bodyAgain({ headers }: IncomingMessage, reading: BodyReading): Buffer {
  if (reading.multipart) return withoutFiles(reading, parametersOf(headers).boundary!);
  return codingOf(headers)?.compress(reading.bytes!) ?? reading.bytes!;
}

/** Lets a parser that never asks whether the body has been read find it in the request's stream once more. */
export function replayBody(message: IncomingMessage): void {
  const reading = readingOf(message);
  if (!reading || Object.hasOwn(message, 'readable')) return;
  let replay: Readable | undefined;
  const again = (): Readable => (replay ??= streamOf(bodyAgain(message, reading)));
  const listen = message.on.bind(message);
  function on(event: string, listener: (...args: unknown[]) => void): IncomingMessage {
    if (event === 'data' || (event === 'end' && replay)) again().on(event, listener);
    else listen(event, listener);
    return message;
  }
  const method = (value: unknown): PropertyDescriptor => ({ value, configurable: true, writable: true });
  Object.defineProperties(message, {
    readable: method(true),
    on: method(on),
    pipe: method((destination: NodeJS.WritableStream) => again().pipe(destination)),
  });
}
