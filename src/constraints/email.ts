import { type JsonSchema, constraintFactory } from '../model/constraint.js';
import { isHost, isIpv4, isIpv6 } from './hosts.js';
import { type PatternAttributes, patternKeyword, wholeMatch } from './pattern.js';

const ATOM = "[\\w!#$%&'*+/=?^`{|}~\\u00a1-\\uffff-]";
const QUOTED = `"(?:${ATOM}|[.(),:;<>@[\\] ]|\\\\[\\\\"])+"`;
const LOCAL_PART = new RegExp(`^(?:${ATOM}+|${QUOTED})(?:\\.(?:${ATOM}+|${QUOTED}))*$`);

/** Nearly every real address. Up to 64 characters, none of its parts can be too long. */
const EVERYDAY = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-+[a-zA-Z\d]+)*\.)+[a-zA-Z]+$/;

function isDomain(domain: string): boolean {
  if (!domain.startsWith('[') || !domain.endsWith(']')) return isHost(domain);
  const address = domain.slice(1, -1);
  return /^IPv6:/i.test(address) ? isIpv6(address.slice(5)) : isIpv4(address);
}

function isEmail(text: string): boolean {
  return (text.length <= 64 && EVERYDAY.test(text)) || text === '' || (text.includes('@') && isUnusualEmail(text));
}

function isUnusualEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 1 || at > 64 || /[^\S ]/.test(text)) return false;
  return LOCAL_PART.test(text.slice(0, at)) && isDomain(text.slice(at + 1));
}

/** The keywords of a format, with those of the rule's own pattern if it has one. */
export function formatKeywords(format: string, attributes: PatternAttributes): JsonSchema | undefined {
  const pattern = attributes.regexp === undefined ? {} : patternKeyword(attributes);
  return pattern && { format, ...pattern };
}

/** The text must be an e-mail address, and match `regexp` if one is given. Empty text passes. */
export const Email = constraintFactory<string, PatternAttributes>({
  name: 'Email',
  defaults: { regexp: undefined, flags: [] },
  fits: ['String'],
  implies: String,
  test(attributes) {
    if (attributes.regexp === undefined) return (value) => typeof value === 'string' && isEmail(value);
    const whole = wholeMatch(attributes);
    return (value) => typeof value === 'string' && isEmail(value) && whole.test(value);
  },
  jsonSchema: (attributes) => formatKeywords('email', attributes),
});
