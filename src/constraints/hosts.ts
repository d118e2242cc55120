import { constraintFactory } from '../model/constraint.js';

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);

export const isIpv4 = (text: string): boolean => IPV4.test(text);
export const isIpv6 = (text: string): boolean => /^[\da-f:.]{2,45}$/i.test(text) && URL.canParse(`http://[${text}]`);

/** The ASCII form of an international host name, or `''`. */
function toAscii(name: string): string {
  // The added label keeps the URL parser from reading a name that ends in digits as an address.
  const url = `http://${name}.a`;
  return /^[\w.\u0080-\uffff-]+$/.test(name) && URL.canParse(url) ? new URL(url).hostname.slice(0, -2) : '';
}

/** A host name, international ones included, or an IPv4 address. */
export function isHost(name: string): boolean {
  if (name.length > 255 || /\s/.test(name)) return false;
  if (/^\d+\.\d+\.\d+\.\d+$/.test(name)) return isIpv4(name);
  const ascii = /^[\w.-]*$/.test(name) ? name : toAscii(name);
  const hasLooseHyphen = /(?:^|\.)-|-(?:\.|$)/.test(name);
  return !hasLooseHyphen && ascii.length <= 255 && ascii.split('.').every((label) => /^[\w-]{1,63}$/.test(label));
}

const addressTests = { IPv4: isIpv4, IPv6: isIpv6, ANY: (text: string) => isIpv4(text) || isIpv6(text) };

/** The text must be an IP address, of either version unless `type` names one. */
export const IpAddress = constraintFactory<string, { readonly type?: keyof typeof addressTests }, 'type'>({
  name: 'IpAddress',
  main: 'type',
  defaults: { type: 'ANY' },
  fits: ['String'],
  implies: String,
  test({ type }) {
    const [, isAddress] =
      Object.entries(addressTests).find(([name]) => name.toLowerCase() === String(type).toLowerCase()) ?? [];
    if (!isAddress) throw new RangeError('type must be IPv4, IPv6 or ANY.');
    return (value) => typeof value === 'string' && isAddress(value);
  },
  jsonSchema: ({ type }) =>
    type === 'ANY' ? { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] } : { format: type!.toLowerCase() },
});
