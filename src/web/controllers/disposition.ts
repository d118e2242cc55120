import { isUtf8 } from 'node:buffer';

/** A file's name in `filename*`, as RFC 8187 has it. */
const encodedName = (name: string): string =>
  encodeURIComponent(Buffer.from(name).toString()).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);

/** The `Content-Disposition` of a download. */
export function attachment(name: string): string {
  const ascii = name.replace(/[^ -~]|["\\%]/g, '_');
  return `attachment; filename="${ascii}"${ascii === name ? '' : `; filename*=UTF-8''${encodedName(name)}`}`;
}

const FILENAME = /;\s*filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/i;

/**
 * A `Content-Disposition` with its file's name moved to `filename*`, if it is not in ASCII. Node decodes this one header
 * as UTF-8 and sends the low byte of each character, which garbles the name and can put a line break into the head.
 */
export function inAscii(disposition: string): string {
  const ascii = disposition.replace(/[\x80-\xff]/g, '_');
  const [, quoted, name = quoted?.replace(/\\(.)/g, '$1')] = FILENAME.exec(disposition) ?? [];
  if (ascii === disposition || name === undefined || /;\s*filename\*/i.test(disposition)) return ascii;
  const bytes = Buffer.from(name, 'latin1');
  return `${ascii}; filename*=UTF-8''${encodedName(isUtf8(bytes) ? bytes.toString() : name)}`;
}
