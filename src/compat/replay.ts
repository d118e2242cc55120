import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { warn } from '../core/warnings.js';
import { type BodyReading, readingOf } from '../web/bodies/body.js';
import { streamOf } from '../web/bodies/streaming.js';
import { codingOf } from '../web/bodies/content-codings.js';
import { parametersOf } from '../web/bodies/media-types.js';

// koa-body reads the request's stream without asking whether something has read it, and has no way to be told. Placed after
// `bind`, it would fail every request. Released programs have that order, so the body is replayed to it, which means
// overriding three members of Node's request. The supported order is the parser first, or no parser.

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

let hasWarned = false;

function bodyAgain({ headers }: IncomingMessage, reading: BodyReading): Buffer {
  const { multipart, bytes } = reading;
  if (!multipart && !bytes) {
    throw new Error('bind could not read the body, so a parser after it cannot either. Put the parser before bind.');
  }
  if (!multipart) return codingOf(headers)?.compress(bytes!) ?? bytes!;
  if (!hasWarned && multipart.parts.some(({ content }) => content instanceof File)) {
    hasWarned = true;
    warn(
      "A body parser after bind gets none of the uploaded files. Use bind's arguments, or put the parser before bind.",
    );
  }
  return withoutFiles(reading, parametersOf(headers).boundary!);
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
