import { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError } from '../../core/request-errors.js';

export type Decode = (bytes: Uint8Array) => string;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Names that clients use and the Encoding Standard does not have. */
const aliases = new Map(
  Object.entries({
    cp932: 'shift_jis',
    cp936: 'gbk',
    ms936: 'gbk',
    cp949: 'euc-kr',
    ms949: 'euc-kr',
    cp950: 'big5',
    'latin-1': 'latin1',
    utf16: 'utf-16le',
    utf16le: 'utf-16le',
    utf16be: 'utf-16be',
  }),
);

/** Decodes in a charset, and refuses bytes that are not valid in it. */
export function decoderFor(charset = 'utf-8'): Decode {
  let decoder = utf8;
  try {
    if (!/^utf-?8$/i.test(charset))
      decoder = new TextDecoder(aliases.get(charset.toLowerCase()) ?? charset, { fatal: true, ignoreBOM: true });
  } catch (cause) {
    throw new HttpMediaTypeNotSupportedError(`The charset "${charset.slice(0, 40)}" is not supported. Send UTF-8.`, {
      cause,
    });
  }
  return (bytes) => {
    try {
      // The standard reads ASCII as windows-1252, which would garble UTF-8 that was labelled wrongly.
      if (/^(?:us-)?ascii$/i.test(charset) && bytes.some((byte) => byte > 127)) throw new RangeError('Not ASCII');
      // Node 20's short cut for windows-1252 reads the bytes 0x80 to 0x9F wrongly; streaming goes round it.
      return decoder.encoding === 'windows-1252' ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
    } catch (cause) {
      const advice = 'Send it in that charset, or name the right one in Content-Type.';
      throw new HttpMessageNotReadableError(
        `The body has bytes that are not valid ${charset.toUpperCase()}. ${advice}`,
        { cause },
      );
    }
  };
}

/** The content after any byte order mark, and its charset. A mark wins over what was declared. */
export function sniff(bytes: Buffer, declared: string | undefined): [content: Buffer, charset: string | undefined] {
  const [first, second, third] = bytes;
  if (/^utf-?32/i.test(declared ?? '')) return [bytes, declared];
  if (first === 0xef && second === 0xbb && third === 0xbf) return [bytes.subarray(3), 'utf-8'];
  if (first === 0xff && second === 0xfe) return [bytes.subarray(2), 'utf-16le'];
  if (first === 0xfe && second === 0xff) return [bytes.subarray(2), 'utf-16be'];
  // JSON and forms start with an ASCII character, whose zero byte shows the order.
  const mayBeUtf16 = declared === undefined || /^utf-?16$/i.test(declared);
  if (mayBeUtf16 && (first === 0) !== (second === 0) && bytes.length > 1)
    return [bytes, first === 0 ? 'utf-16be' : 'utf-16le'];
  return [bytes, declared];
}

export function decodeText(bytes: Buffer, declared: string | undefined): string {
  const [content, charset] = sniff(bytes, declared);
  return decoderFor(charset)(content);
}
