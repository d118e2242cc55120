import { constraintFactory } from '../declarations/constraint.js';
import { type FormatAttributes, checkFormatAttributes, formatKeywords, withPattern } from './formats.js';
import { TOP_LEVEL_LABEL, hasHiddenCharacters, isDottedHost, isHost, isIpv4, isIpv6 } from './hosts.js';
import { examplesOfPattern } from './pattern.js';

/** Nearly every real address. Up to 64 characters, none of its parts can be too long. */
const EVERYDAY = /^\w+(?:[.+-]\w+)*@[a-z\d]+(?:[.-][a-z\d]+)*?\.[a-z][a-z]+$/;

/** Words between dots, each of them bare or quoted. */
const LOCAL_PART =
  /^(?:(?:[\w!#$%&'*+/=?^`{|}~\u00a1-\uffff-]+|"(?:[ !#-[\]-~\u00a1-\uffff]|\\[\\"])+")(?:\.(?!$)|$))+$/;

/** What fits in an SMTP path (RFC 5321, 4.5.3.1). */
const MAX_LENGTH = 254;
const MAX_LOCAL_LENGTH = 64;

function isDomain(domain: string): boolean {
  if (!domain.startsWith('[') || !domain.endsWith(']')) return isHost(domain);
  const address = domain.slice(1, -1);
  return /^IPv6:/i.test(address) ? isIpv6(address.slice(5)) : isIpv4(address);
}

function isAddress(text: string, acceptsDomain: (domain: string) => boolean): boolean {
  if (text.length > MAX_LENGTH) return false;
  const at = text.lastIndexOf('@');
  if (at < 1 || at > MAX_LOCAL_LENGTH) return false;
  const local = text.slice(0, at);
  if (!LOCAL_PART.test(local) || /[^\S ]/.test(local) || hasHiddenCharacters(local)) return false;
  return acceptsDomain(text.slice(at + 1));
}

const isEmail = (value: unknown): boolean =>
  typeof value === 'string' &&
  ((value.length <= 64 && EVERYDAY.test(value)) || value === '' || isAddress(value, isDomain));

const isStrictEmail = (value: unknown): boolean =>
  typeof value === 'string' && ((value.length <= 64 && EVERYDAY.test(value)) || isAddress(value, isDottedHost));

const presets = { regexp: undefined, flags: [] };

/** The text must be an e-mail address, and match `regexp` if one is given. Empty text passes unless it is `strict`. */
export const Email = /* @__PURE__ */ constraintFactory<string, FormatAttributes>({
  name: 'Email',
  presets,
  fits: ['String'],
  implies: String,
  test(attributes, place) {
    checkFormatAttributes('Email', attributes, presets, place);
    return withPattern(attributes.strict ? isStrictEmail : isEmail, attributes);
  },
  examples: (attributes) => ['ada@example.com', ...examplesOfPattern(attributes)],
  jsonSchema: (attributes) => formatKeywords('email', attributes, `@[^@]+${TOP_LEVEL_LABEL}$`),
});
