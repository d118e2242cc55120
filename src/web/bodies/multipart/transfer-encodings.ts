import { hexByte } from '../percent-encoding.js';
import { malformed } from './part-headers.js';

/** Decodes the content of a part as it comes. */
export interface TransferDecoder {
  write(chunk: Buffer): Buffer;
  end(): Buffer;
}

const notValid = (encoding: string): Error =>
  malformed(`a part is not valid ${encoding}, which its Content-Transfer-Encoding header names`);

function base64(): TransferDecoder {
  let rest = '';
  let isPadded = false;
  function decode(text: string): Buffer {
    // Buffer.from skips what it cannot read, which then shows in the size.
    const bytes = Buffer.from(text, 'base64');
    const digits = text.length - Number(text.endsWith('=')) - Number(text.endsWith('=='));
    if ((isPadded && text !== '') || digits % 4 === 1 || bytes.length !== (digits * 3) >> 2) throw notValid('base64');
    isPadded ||= digits < text.length;
    return bytes;
  }
  return {
    write(chunk) {
      const digits = Buffer.allocUnsafe(chunk.length);
      let size = 0;
      for (let at = 0; at < chunk.length; at++) if (chunk[at]! > 0x20) digits[size++] = chunk[at]!;
      const text = rest + digits.toString('latin1', 0, size);
      const whole = text.length - (text.length % 4);
      rest = text.slice(whole);
      return decode(text.slice(0, whole));
    },
    end: () => decode(rest),
  };
}

function quotedPrintable(): TransferDecoder {
  let rest = '';
  return {
    write(chunk) {
      const text = rest + chunk.toString('latin1');
      const bytes = Buffer.allocUnsafe(text.length);
      let size = 0;
      let at = 0;
      while (at < text.length) {
        if (text[at] !== '=') bytes[size++] = text.charCodeAt(at++);
        else if (text[at + 1] === '\n') at += 2;
        else if (at + 2 >= text.length) break;
        else if (text.startsWith('\r\n', at + 1)) at += 3;
        else {
          const byte = hexByte(text, at + 1);
          if (byte < 0) throw notValid('quoted-printable');
          bytes[size++] = byte;
          at += 3;
        }
      }
      rest = text.slice(at);
      return bytes.subarray(0, size);
    },
    end() {
      // A last "=" is a soft line break, whose line end belongs to the boundary.
      if (rest.length > 1) throw notValid('quoted-printable');
      return Buffer.alloc(0);
    },
  };
}

/** The decoder for a part's `Content-Transfer-Encoding`, or `undefined` if the content is sent as it is. */
export function transferDecoder(encoding: string | undefined): TransferDecoder | undefined {
  if (!encoding || encoding === 'binary' || encoding === '8bit' || encoding === '7bit') return undefined;
  if (encoding === 'base64') return base64();
  if (encoding === 'quoted-printable') return quotedPrintable();
  throw malformed(`a part's Content-Transfer-Encoding "${encoding.slice(0, 40)}" is not supported`);
}
