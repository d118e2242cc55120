import { isAscii, isUtf8 } from 'node:buffer';
import { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError } from '../../core/request-errors.js';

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

/** Gives `undefined` for bytes that are not valid in the charset. */
type Decode = (bytes: Buffer) => string | undefined;

function decodeUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  // The search costs nothing in text of one byte a character, which cannot hold U+FFFD.
  return text.includes('\uFFFD') && !isUtf8(bytes) ? undefined : text;
}

// The standard reads ASCII as windows-1252, which would garble UTF-8 that was labelled wrongly.
const decodeAscii: Decode = (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : undefined);

/** The decoders by charset name. Unknown names are not added, so a client cannot make the map grow. */
const decoders = new Map<string, Decode>([
  ['utf-8', decodeUtf8],
  ['utf8', decodeUtf8],
  ['ascii', decodeAscii],
  ['us-ascii', decodeAscii],
]);

/**
 * Node's tables lack the Hangul that Windows adds to EUC-KR, and Hong Kong's additions to Big5. They read such bytes as
 * control or private characters, without an error.
 */
const signsOfMisreading = new Map([
  ['euc-kr', /[\x80-\x9f]/],
  ['big5', /[\ue000-\uf8ff]/],
]);

/** Node's tables for Shift_JIS and IBM866 move three control characters round, as DOS did. */
const DOS_CONTROLS = '\x1a\x1c\x7f';

function makeDecoder(name: string): Decode {
  const { encoding } = new TextDecoder(aliases.get(name) ?? name);
  // The Encoding Standard reads GBK with the tables of GB18030, which Node does not.
  const decoder = new TextDecoder(encoding === 'gbk' ? 'gb18030' : encoding, { fatal: true, ignoreBOM: true });
  // Node 20's short cut for windows-1252 reads the bytes 0x80 to 0x9F wrongly; streaming goes round it.
  const options = { stream: encoding === 'windows-1252' };
  const misreading = signsOfMisreading.get(encoding);
  const controls = ['shift_jis', 'ibm866'].includes(encoding) ? decoder.decode(Buffer.from(DOS_CONTROLS)) : undefined;
  const control = controls && new RegExp(`[${controls}]`, 'g');
  return (bytes) => {
    let text: string;
    try {
      text = decoder.decode(bytes, options);
    } catch {
      return undefined;
    }
    if (misreading?.test(text)) return undefined;
    return control ? text.replace(control, (moved) => DOS_CONTROLS[controls.indexOf(moved)]!) : text;
  };
}

function findDecoder(charset: string): Decode | undefined {
  const name = charset.trim().toLowerCase();
  try {
    if (!decoders.has(name)) decoders.set(name, makeDecoder(name));
  } catch {
    return undefined;
  }
  return decoders.get(name);
}

/** Whether a charset is UTF-8, as it is when none is named. */
export const isUtf8Charset = (charset: string | undefined): boolean =>
  charset === undefined || /^utf-?8$/i.test(charset);

/** The charset that a form's `_charset_` field names, if it is one that a browser sends forms in. */
export const formCharset = (named: string | undefined): string | undefined =>
  named && !/^\s*(?:utf|ucs|unicode|csunicode|iso-10646)/i.test(named) && findDecoder(named) ? named : undefined;

/** The text of bytes, or `undefined` if they are not valid in the charset. An unknown charset is a 415. */
export function tryDecode(bytes: Buffer, charset: string | undefined): string | undefined {
  if (charset === undefined || charset === 'utf-8') return decodeUtf8(bytes);
  const decoder = findDecoder(charset);
  if (decoder) return decoder(bytes);
  throw new HttpMediaTypeNotSupportedError(`The charset "${charset.slice(0, 40)}" is not supported. Send UTF-8.`);
}

/** The 400 for bytes that are not valid in their charset. */
export function notValidIn(charset = 'utf-8'): Error {
  const advice = 'Send it in that charset, or name the right one in Content-Type.';
  return new HttpMessageNotReadableError(
    `The body has bytes that are not valid ${charset.trim().toUpperCase()}. ${advice}`,
  );
}

/** The text of bytes. Those that are not valid in the charset are a 400. */
export function decode(bytes: Buffer, charset: string | undefined): string {
  const text = tryDecode(bytes, charset);
  if (text === undefined) throw notValidIn(charset);
  return text;
}

type Sniffed = [content: Buffer, charset: string | undefined];

/** The content after any byte order mark, and its charset. A mark wins over what was declared. */
export function withoutMark(bytes: Buffer, declared: string | undefined): Sniffed {
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return [bytes.subarray(3), 'utf-8'];
  if (declared === undefined || !/^utf-?32/i.test(declared)) {
    if (first === 0xff && second === 0xfe) return [bytes.subarray(2), 'utf-16le'];
    if (first === 0xfe && second === 0xff) return [bytes.subarray(2), 'utf-16be'];
  }
  const isBigEndian = first === 0 && second !== 0 && /^utf-?16$/i.test(declared ?? '');
  return [bytes, isBigEndian ? 'utf-16be' : declared];
}

/** As `withoutMark`, for JSON and forms. They start with an ASCII character, whose zero byte gives UTF-16 away. */
export function sniff(bytes: Buffer, declared: string | undefined): Sniffed {
  const isUtf16 = declared === undefined && bytes.length > 1 && (bytes[0] === 0) !== (bytes[1] === 0);
  return withoutMark(bytes, isUtf16 ? 'utf-16' : declared);
}

/** The text of a JSON document, in the charset that it declares or shows. */
export function decodeText(bytes: Buffer, declared: string | undefined): string {
  const first = bytes[0]!;
  if (first > 0 && first < 0x80 && bytes[1] !== 0) return decode(bytes, declared);
  return decode(...sniff(bytes, declared));
}
