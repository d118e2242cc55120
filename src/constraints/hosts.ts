import { constraintFactory } from '../declarations/constraint.js';

/** Four numbers up to 255, with no leading zeros. */
export const isIpv4 = (text: string): boolean =>
  /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){3}(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/.test(text);

/** Eight groups of hex digits, or fewer with one `::`. An IPv4 address may stand for the last two. */
export function isIpv6(text: string): boolean {
  if (text.length > 45 || !text.includes(':')) return false;
  const last = text.lastIndexOf(':') + 1;
  const halves = (isIpv4(text.slice(last)) ? `${text.slice(0, last)}0:0` : text).split('::');
  let groups = 0;
  for (const half of halves) {
    if (half === '') continue;
    if (!/^[\da-f]{1,4}(?::[\da-f]{1,4})*$/i.test(half)) return false;
    groups += half.split(':').length;
  }
  return halves.length === 1 ? groups === 8 : halves.length === 2 && groups < 8;
}

/**
 * Whether text has control or invisible characters, or halves of one, which make two different names look alike.
 * Persian and Indic words need their joiners, so those pass after an Arabic letter or a virama.
 */
export const hasHiddenCharacters = (text: string): boolean =>
  /[^ -~]/.test(text) &&
  /[\p{Cc}\p{Cf}\p{Cs}\p{DI}\p{NChar}](?<![\u094d\u09cd\u0a4d\u0acd\u0b4d\u0bcd\u0c4d\u0ccd\u0d4d\u0dca\u0620-\u06ff]\p{Join_C})/u.test(
    text,
  );

/** What the platform's URL parser makes of a host name, or `''` if it refuses it. */
function parseHost(name: string): string {
  // Node 20's URL.canParse changes its answer for text that is not ASCII once it is optimised.
  try {
    // The added label keeps a name that ends in digits from being read as an address.
    return new URL(`http://${name}.a`).hostname.slice(0, -2);
  } catch {
    return '';
  }
}

/** The ASCII form of an international host name, or `''`. */
function toAscii(name: string): string {
  if (!/^[\w.\u0080-\uffff-]+$/.test(name) || /\s/.test(name) || hasHiddenCharacters(name)) return '';
  // Punycode takes quadratic time, so a label that cannot fit is refused first.
  return name.length > 126 && /(?:^|[.。．｡])[^.。．｡]{127}/.test(name) ? '' : parseHost(name);
}

/** A host name, international ones included, or an IPv4 address. */
export function isHost(name: string): boolean {
  if (name.length > 255 || /(?:^|\.)-|-(?:\.|$)/.test(name)) return false;
  if (/^\d+\.\d+\.\d+\.\d+$/.test(name)) return isIpv4(name);
  const ascii = /^[\w.-]*$/.test(name) ? name : toAscii(name);
  return ascii.length <= 255 && /^[\w-]{1,63}(?:\.[\w-]{1,63})*$/.test(ascii);
}

/** A host name with a dot, whose last label is two letters or more, in any script or in Punycode. */
export const isDottedHost = (name: string): boolean =>
  isHost(name) && /[.。．｡](?:\p{L}[\p{L}\p{M}]+|[xX][nN]--[a-zA-Z\d-]{2,})$/u.test(name);

/** The end of what `isDottedHost` accepts, for a pattern in JSON Schema. */
export const TOP_LEVEL_LABEL = '\\.(?:[A-Za-z\\u00a1-\\uffff]{2,}|[Xx][Nn]--[A-Za-z0-9-]{2,})';

/** An IPv6 address, perhaps with the interface that it is on: `fe80::1%eth0`. */
const isScopedIpv6 = (text: string): boolean => isIpv6(text.includes('%') ? text.replace(/%[\w.:~-]+$/, '') : text);

const addressTests = /* @__PURE__ */ new Map([
  ['ipv4', isIpv4],
  ['ipv6', isScopedIpv6],
  ['any', (text: string) => isIpv4(text) || isScopedIpv6(text)],
]);

/** The text must be an IP address, of either version unless `type` names one. IPv6 may name a zone: `fe80::1%eth0`. */
export const IpAddress = /* @__PURE__ */ constraintFactory<string, { readonly type?: 'IPv4' | 'IPv6' | 'ANY' }, 'type'>(
  {
    name: 'IpAddress',
    main: 'type',
    defaults: { type: 'ANY' },
    fits: ['String'],
    implies: String,
    test({ type }) {
      const isAddress = addressTests.get(String(type).toLowerCase());
      if (!isAddress) throw new RangeError('type must be IPv4, IPv6 or ANY.');
      return (value) => typeof value === 'string' && isAddress(value);
    },
    examples: () => ['192.0.2.1', '2001:db8::1'],
    jsonSchema({ type }) {
      const format = type!.toLowerCase();
      return format === 'any' ? { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] } : { format };
    },
  },
);
