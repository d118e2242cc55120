import { HttpMessageNotReadableError } from '../../../core/request-errors.js';
import { formCharset, tryDecode } from '../charsets.js';
import { essenceOf } from '../media-types.js';
import { unescapeBytes } from '../percent-encoding.js';

/** The 400 for a multipart body that cannot be read. */
export const malformed = (why: string, cause?: unknown): Error =>
  new HttpMessageNotReadableError(`The multipart body is malformed: ${why}.`, { cause });

const badDisposition = (why: string): Error => malformed(`a part's Content-Disposition header ${why}`);

/** A name in a part's header. The form may name its charset later on, so it is decoded when it is asked for. */
export type PartName = (charset: string | undefined) => string;

/** What the headers of one part say. */
export interface PartHeaders {
  readonly name: PartName;
  readonly filename: PartName | undefined;
  /** The media type, or `''`. */
  readonly type: string;
  readonly charset: string | undefined;
  readonly transferEncoding: string | undefined;
}

const PARAMETER = /[;\s]*([^\s;="]+)\s*=\s*/y;
const END_OF_VALUE = /\s*(?:;|$)/y;

/**
 * Where a quoted value ends: at the first quote before a semicolon or the end. Clients leave quotes inside a name
 * unescaped, and browsers leave a backslash at its end so too.
 */
function closingQuote(header: string, start: number): number {
  let escaped = -1;
  for (let at = header.indexOf('"', start); at !== -1; at = header.indexOf('"', at + 1)) {
    END_OF_VALUE.lastIndex = at + 1;
    if (!END_OF_VALUE.test(header)) continue;
    if (header[at - 1] !== '\\' || header[at - 2] === '\\') return at;
    if (/^\s*(?:$|;\s*[\w*]+=")/.test(header.slice(at + 1, at + 40))) return at;
    escaped = at;
  }
  return escaped;
}

function dispositionParameters(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  let at = header.indexOf(';');
  while (at !== -1) {
    PARAMETER.lastIndex = at;
    const name = PARAMETER.exec(header)?.[1]!.toLowerCase();
    if (name === undefined && /^[;\s]*$/.test(header.slice(at))) break;
    if (name === undefined) throw badDisposition('cannot be read');
    if (parameters.has(name)) throw badDisposition('repeats a parameter');
    const start = PARAMETER.lastIndex;
    const isQuoted = header[start] === '"';
    const end = isQuoted ? closingQuote(header, start + 1) : start;
    if (end === -1) throw badDisposition('has a quote that is not closed');
    at = header.indexOf(';', end);
    const value = isQuoted ? header.slice(start + 1, end) : header.slice(start, at === -1 ? undefined : at);
    // Reading on would take the next parameter, such as the file's name, for a piece of this one.
    if (/[\s;,"](?:file)?name\*?="/i.test(value)) throw badDisposition('lacks a quote or a semicolon');
    parameters.set(name, isQuoted ? value : value.replace(/(?<![ \t])[ \t]+$/, ''));
  }
  return parameters;
}

/** Browsers write a quote in a name as `%22`; other clients put a backslash before it. */
const unquote = (name: string): string =>
  name.replace(/%22|%0D|%0A|\\"/gi, (escape) => (escape === '\\"' ? '"' : decodeURIComponent(escape)));

/** `raw` has a character for each byte. Old clients send Latin-1 without saying so. */
function plainName(raw: string): PartName {
  if (/^[ !#$&-~]*$/.test(raw)) return () => raw;
  const bytes = Buffer.from(raw, 'latin1');
  return (charset) =>
    unquote(tryDecode(bytes, charset) ?? tryDecode(bytes, 'utf-8') ?? tryDecode(bytes, 'windows-1252')!);
}

/** RFC 8187's `charset'language'escaped-text`. */
function extendedName(raw: string): string | undefined {
  const [, named, text] = /^([^']*)'[^']*'([^]*)$/.exec(raw) ?? [];
  const charset = /^(?:utf-?8)?$/i.test(named ?? '') ? 'utf-8' : formCharset(named);
  if (text === undefined || charset === undefined) return undefined;
  return tryDecode(unescapeBytes(text.replaceAll('+', '%2B')), charset);
}

function nameIn(parameters: ReadonlyMap<string, string>, parameter: string): PartName | undefined {
  const extended = parameters.get(`${parameter}*`);
  const decoded = extended === undefined ? undefined : extendedName(extended);
  if (decoded !== undefined) return () => decoded;
  const plain = parameters.get(parameter);
  if (plain !== undefined) return plainName(plain);
  const isUnreadable = ['*', '*0', '*0*'].some((ending) => parameters.has(parameter + ending));
  if (isUnreadable) throw badDisposition(`has a ${parameter}* that cannot be read`);
  return undefined;
}

/** Reads the headers of a part, which have a character for each byte. */
export function partHeaders(headers: Readonly<Record<string, readonly string[] | undefined>>): PartHeaders {
  const dispositions = headers['content-disposition'];
  if (!dispositions) throw malformed("a part's headers cannot be read, or have no Content-Disposition");
  if (dispositions.length > 1) throw badDisposition('is repeated');
  const parameters = dispositionParameters(dispositions[0]!);
  const name = nameIn(parameters, 'name');
  if (!name) throw badDisposition('has no name');
  const contentType = headers['content-type']?.[0] ?? '';
  return {
    name,
    filename: nameIn(parameters, 'filename'),
    type: essenceOf(contentType),
    charset: /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1],
    transferEncoding: headers['content-transfer-encoding']?.[0]?.trim().toLowerCase(),
  };
}
