import { setOwn } from '../core/values.js';

const ENTRY = /^((?:[^\\=: \t\f]|\\[^])*)[ \t\f]*(?:[=:][ \t\f]*)?([^]*)$/;
const escapes: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Whether a line ends in a backslash that is not itself escaped. */
function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

/** Each entry as one line, with the number of the line that it starts on. */
function* logicalLines(text: string): Generator<[line: string, number: number]> {
  let pending = '';
  let start = 0;
  for (const [index, indented] of text.split(/\r\n?|\n/).entries()) {
    const line = indented.replace(/^[ \t\f]+/, '');
    if (pending === '') {
      if (/^(?:[#!]|$)/.test(line)) continue;
      start = index + 1;
    }
    if (isContinued(line)) {
      pending += line.slice(0, -1);
      continue;
    }
    yield [pending + line, start];
    pending = '';
  }
  if (pending !== '') yield [pending, start];
}

function unescape(text: string, line: number): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, hex: string | undefined, sign: string) => {
    if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
    if (sign === 'u') throw new SyntaxError(`Line ${line} of the properties has a \\u without four hex digits.`);
    return escapes[sign] ?? sign;
  });
}

/** Respells what Spring leaves to Java's `MessageFormat`: `''`, a quoted brace, and `{1,number}`. */
function toTemplate(message: string): string {
  return message.replace(
    /''|'([{}]+)'|\{(\d+), *number *(?:,[^{}]*)?\}/g,
    (_, braces: string | undefined, index: string | undefined) => {
      if (braces !== undefined) return braces.replace(/[{}]/g, '\\$&');
      return index === undefined ? "'" : `{${index}}`;
    },
  );
}

/**
 * Reads a Java `.properties` bundle as one locale of `messages`: `{ de: parseProperties(text) }`.
 * As in Spring's messages, `''` is an apostrophe. Throws a `SyntaxError` for a malformed `\u` escape.
 */
export function parseProperties(text: string): Record<string, string> {
  if (typeof text !== 'string') {
    throw new TypeError("parseProperties takes text. Read the file with an encoding: readFileSync(path, 'utf8').");
  }
  const bundle: Record<string, string> = {};
  for (const [line, number] of logicalLines(text.replace(/^\uFEFF/, ''))) {
    const [, key, value] = ENTRY.exec(line)!;
    setOwn(bundle, unescape(key!, number), toTemplate(unescape(value!, number)));
  }
  return bundle;
}
