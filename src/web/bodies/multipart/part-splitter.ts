import type { Dicer } from '@fastify/busboy';
import { type PartHeaders, malformed, partHeaders } from './part-headers.js';

/** Takes the content of one part. Either method throws to refuse the body. */
export interface PartConsumer {
  write(chunk: Buffer): void;
  end(): void;
}

/** Cuts a multipart body into parts. */
export interface PartSplitter {
  /** Hands on all that the chunk holds before it returns. */
  write(chunk: Buffer): void;
  end(): Promise<void>;
}

let loaded: typeof Dicer | undefined;

/** No boundary is longer, with the line break and the dashes before it. */
const LONGEST_DELIMITER = 256;

/**
 * Splits with busboy's Dicer. Busboy itself would skip, without a word, a part whose headers it cannot read, and does
 * not show a part's charset.
 */
export async function splitParts(
  boundary: string | undefined,
  onPart: (headers: PartHeaders) => PartConsumer,
): Promise<PartSplitter> {
  if (!boundary) throw malformed('Content-Type names no boundary');
  if (Buffer.byteLength(`\r\n--${boundary}`) > LONGEST_DELIMITER) throw malformed('its boundary is too long');
  loaded ??= (await import('@fastify/busboy')).Dicer;
  // Dicer cuts headers off silently at its own limits. They count towards bodyBytes instead.
  const dicer = new loaded({ boundary, maxHeaderPairs: Infinity, maxHeaderSize: Infinity } as Dicer.Config);
  let consumer: PartConsumer | undefined;
  let isInHeaders = false;
  let hasParts = false;

  function endPart(): void {
    if (isInHeaders) throw malformed("a part's headers do not end with an empty line. Every line must end in CRLF");
    consumer?.end();
    consumer = undefined;
  }
  function onHeader(headers: object): void {
    isInHeaders = false;
    consumer = onPart(partHeaders(headers as Record<string, string[]>));
  }
  function onData(chunk: Buffer): void {
    // What looked like the start of a boundary comes in a buffer that Dicer goes on to overwrite.
    consumer!.write(chunk.length < LONGEST_DELIMITER ? Buffer.from(chunk) : chunk);
  }
  // What a listener throws comes out of `dicer.write`, as Dicer's own failures do.
  let refusal: unknown;
  const noting =
    <T>(listener: (value: T) => void) =>
    (value: T): void => {
      try {
        listener(value);
      } catch (error) {
        throw (refusal = error);
      }
    };
  const ignore = (): void => {};
  dicer.on('part', noting(endPart)).on('part', (part) => {
    isInHeaders = hasParts = true;
    part.on('header', noting(onHeader)).on('data', noting(onData)).on('error', ignore);
    // After a first read, a flowing stream emits what is pushed at once.
    part.read(0);
  });
  const isComplete = new Promise<boolean>((resolve) =>
    dicer.on('finish', () => resolve(true)).on('error', () => resolve(false)),
  );

  return {
    write(chunk) {
      try {
        dicer.write(chunk);
      } catch (cause) {
        // Dicer trips over some boundaries that come after the closing one.
        throw cause === refusal ? cause : malformed('a boundary is out of place', cause);
      }
    },
    async end() {
      dicer.end();
      if (await isComplete) return endPart();
      if (!hasParts) throw malformed('no line has the boundary that Content-Type names');
      throw malformed(`it ends before its closing boundary${isInHeaders ? ', or its lines do not end in CRLF' : ''}`);
    },
  };
}
