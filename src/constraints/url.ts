import { constraintFactory } from '../model/constraint.js';
import { formatKeywords } from './email.js';
import { isHost, isIpv6 } from './hosts.js';
import { type PatternAttributes, wholeMatch } from './pattern.js';

interface UrlAttributes extends PatternAttributes {
  readonly protocol?: string;
  readonly host?: string;
  readonly port?: number;
}

const defaultPorts = new Map([
  ['http', 80],
  ['https', 443],
  ['ftp', 21],
  ['ws', 80],
  ['wss', 443],
]);

// The platform's URL parser mends what it is given (spaces, backslashes, missing slashes), so it cannot be the judge.
const AUTHORITY = /^([a-z][a-z\d+.-]*):\/\/(?:[^/?#@[\]]*@)?(\[[^\]]*\]|[^/?#:@]*)(?::(\d*))?(?=[/?#]|$)/i;
const NEVER_IN_A_URL = /[\s\p{Cc}"<>\\^`{|}]|%(?![\da-f]{2})/iu;

function isUrl(text: string, wanted: UrlAttributes): boolean {
  const [authority = '', scheme, host = '', digits] = AUTHORITY.exec(text) ?? [];
  if (!scheme || NEVER_IN_A_URL.test(text) || text.indexOf('#') !== text.lastIndexOf('#')) return false;
  // Brackets may stand in a query, but not in a path. A name that ends in a number has to be an address.
  if (/^[^?#]*[[\]]/.test(text.slice(authority.length))) return false;
  if (host.length > 256 || (/(?:^|\.)\d+\.?$/.test(host) && !URL.canParse(`http://${host}`))) return false;
  const protocol = scheme.toLowerCase();
  const port = digits ? Number(digits) : defaultPorts.get(protocol);
  return (
    (wanted.protocol ? protocol === wanted.protocol.toLowerCase() : /^(?:https?|ftp)$/.test(protocol)) &&
    (host.startsWith('[') ? isIpv6(host.slice(1, -1)) : isHost(host.replace(/\.$/, ''))) &&
    (!wanted.host || host.toLowerCase() === wanted.host.toLowerCase()) &&
    (port ?? 0) <= 65_535 &&
    (wanted.port === undefined || wanted.port === -1 || port === wanted.port)
  );
}

/** The text must be an absolute URL: http, https or ftp, unless `protocol` names another. Empty text passes. */
export const Url = constraintFactory<string, UrlAttributes>({
  name: 'URL',
  defaults: { protocol: undefined, host: undefined, port: undefined, regexp: undefined, flags: [] },
  fits: ['String'],
  implies: String,
  test(attributes) {
    const { protocol = '', host = '', port = -1, regexp } = attributes;
    if (typeof host !== 'string' || typeof protocol !== 'string' || !/^[a-z\d+.-]*$/i.test(protocol)) {
      throw new TypeError("protocol and host must be names, such as 'https' and 'example.com'.");
    }
    if (!Number.isInteger(port) || port < -1 || port > 65_535) throw new RangeError('port must be from 0 to 65535.');
    const whole = regexp === undefined ? undefined : wholeMatch(attributes);
    return (value) =>
      typeof value === 'string' && (value === '' || isUrl(value, attributes)) && (whole?.test(value) ?? true);
  },
  jsonSchema: (attributes) => formatKeywords('uri', attributes),
});
