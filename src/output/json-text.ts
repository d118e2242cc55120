// oxlint-disable-next-line no-control-regex -- These are the characters that JSON escapes.
const ESCAPED = /[\u0000-\u001f"\\\ud800-\udfff]/;

/** Up to this length, a loop is faster than the call of a regular expression. */
const SHORT = 24;

function needsEscapes(text: string): boolean {
  if (text.length > SHORT) return ESCAPED.test(text);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 32 || code === 34 || code === 92 || (code >= 0xd800 && code <= 0xdfff)) return true;
  }
  return false;
}

/** Text as it stands between the quotes in JSON. */
export const escaped = (text: string): string => (needsEscapes(text) ? JSON.stringify(text).slice(1, -1) : text);

/** What `JSON.stringify` gives, without its cost of entry for the values that are most often written one at a time. */
export function stringify(value: unknown): string | undefined {
  if (typeof value === 'string') return `"${escaped(value)}"`;
  if (typeof value === 'boolean' || value === null || Number.isFinite(value)) return `${value}`;
  return value instanceof Date && value.constructor === Date && !Number.isNaN(value.getTime())
    ? `"${value.toISOString()}"`
    : JSON.stringify(value);
}
