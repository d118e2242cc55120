import { constraintFactory } from '../declarations/constraint.js';
import { type FormatAttributes, checkFormatAttributes, formatKeywords, withPattern } from './formats.js';
import { TOP_LEVEL_LABEL, hasHiddenCharacters, isDottedHost, isHost, isIpv6 } from './hosts.js';
import { examplesOfPattern } from './pattern.js';

interface UrlAttributes extends FormatAttributes {
  readonly protocol?: string;
  readonly host?: string;
  readonly port?: number;
}

const defaultPorts = /* @__PURE__ */ new Map([
  ['http', 80],
  ['https', 443],
  ['ftp', 21],
  ['ws', 80],
  ['wss', 443],
]);

/** Nearly every real link: a dotted ASCII host, no user, and a port below 10000 if any. */
const EVERYDAY =
  /^https?:\/\/[a-z\d]+(?:[.-][a-z\d]+)*?\.[a-z][a-z]+(?::\d{1,4})?(?:[/?][!$&-;=?-Z_a-z~]*(?:%[\da-fA-F]{2}[!$&-;=?-Z_a-z~]*)*)?(?:#[!$&-;=?-Z_a-z~]*)?$/;

// The platform's URL parser mends what it is given (spaces, backslashes, missing slashes), so it cannot be the judge.
const AUTHORITY = /^([a-z][a-z\d+.-]*):\/\/(?:[^/?#@[\]]*@)?(\[[^\]]*\]|[^/?#:@]*)(?::(\d*))?(?=[/?#]|$)/i;
const NEVER_IN_A_URL = /[\s\p{Cc}\p{Cs}\p{Bidi_C}\u00ad\u200b\u2060"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;

/** An IPv4 address as browsers read one: up to four numbers, of which the last fills the bytes that are left. */
function isNumericAddress(name: string): boolean {
  const parts = name.split('.');
  return parts.every((part, index) => {
    const limit = index === parts.length - 1 ? 256 ** (4 - index) : 256;
    if (index > 3 || !/^(?:0[0-7]*|[1-9]\d*|0x[\da-f]+)$/i.test(part)) return false;
    return (/^0\d/.test(part) ? Number.parseInt(part, 8) : Number(part)) < limit;
  });
}

function isUrlHost(host: string): boolean {
  if (host.startsWith('[')) return isIpv6(host.slice(1, -1));
  const name = host.replace(/\.$/, '');
  // A name that ends in a number has to be an address.
  return isHost(name) && (!/(?:^|\.)\d+$/.test(name) || isNumericAddress(name));
}

function isUrl(text: string, wanted: UrlAttributes): boolean {
  const match = AUTHORITY.exec(text);
  if (!match || NEVER_IN_A_URL.test(text) || text.indexOf('#') !== text.lastIndexOf('#')) return false;
  const [authority, scheme = '', host = '', digits] = match;
  // Brackets may stand in a query, but not in a path.
  if (/^[^?#]*[[\]]/.test(text.slice(authority.length)) || hasHiddenCharacters(authority)) return false;
  const protocol = scheme.toLowerCase();
  const port = digits ? Number(digits) : defaultPorts.get(protocol);
  return (
    (wanted.protocol ? protocol === wanted.protocol.toLowerCase() : /^(?:https?|ftp)$/.test(protocol)) &&
    (wanted.strict ? isDottedHost(host.replace(/\.$/, '')) : isUrlHost(host)) &&
    (!wanted.host || host.toLowerCase() === wanted.host.toLowerCase()) &&
    (port ?? 0) <= 65_535 &&
    (wanted.port === undefined || wanted.port === -1 || port === wanted.port)
  );
}

/** Whether no label of the host can be too long, and the rest is of an ordinary length. */
function isShort(text: string): boolean {
  if (text.length <= 70) return true;
  const path = text.indexOf('/', 8);
  return path !== -1 && path <= 70 && text.length <= 2048;
}

function urlTest(attributes: UrlAttributes): (value: unknown) => boolean {
  const { protocol = '', host = '', port = -1, strict } = attributes;
  if (typeof host !== 'string' || typeof protocol !== 'string' || !/^[a-z\d+.-]*$/i.test(protocol)) {
    throw new TypeError("protocol and host must be names, such as 'https' and 'example.com'.");
  }
  if (!Number.isInteger(port) || port < -1 || port > 65_535) throw new RangeError('port must be from 0 to 65535.');
  const isAccepted = (text: string): boolean => (text === '' ? !strict : isUrl(text, attributes));
  if (host !== '' || port !== -1 || !/^(?:https?)?$/.test(protocol)) {
    return (value) => typeof value === 'string' && isAccepted(value);
  }
  const everyday = protocol === '' ? EVERYDAY : new RegExp(EVERYDAY.source.replace('https?', protocol));
  return (value) => typeof value === 'string' && ((isShort(value) && everyday.test(value)) || isAccepted(value));
}

const exampleUrl = ({ protocol, host, port = -1 }: UrlAttributes): string =>
  `${protocol || 'https'}://${host || 'example.com'}${port === -1 ? '' : `:${port}`}/`;

const presets = { protocol: undefined, host: undefined, port: undefined, regexp: undefined, flags: [] };

/**
 * The text must be an absolute URL: http, https or ftp, unless `protocol` names another.
 * Empty text passes unless it is `strict`.
 */
export const Url = /* @__PURE__ */ constraintFactory<string, UrlAttributes>({
  name: 'URL',
  presets,
  fits: ['String'],
  implies: String,
  test(attributes, place) {
    checkFormatAttributes('URL', attributes, presets, place);
    return withPattern(urlTest(attributes), attributes);
  },
  examples: (attributes) => [exampleUrl(attributes), ...examplesOfPattern(attributes)],
  jsonSchema(attributes) {
    const keywords = formatKeywords('uri', attributes, `^[^/]+//[^/?#]+${TOP_LEVEL_LABEL}\\.?(?::[0-9]*)?(?:[/?#]|$)`);
    // No keyword says which protocol, host or port is wanted.
    const isUsual = exampleUrl(attributes) === exampleUrl({});
    return isUsual || !keywords ? keywords : { ...keywords, examples: [exampleUrl(attributes)] };
  },
});
