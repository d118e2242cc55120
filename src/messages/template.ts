import { isDate, isRegExp } from '../core/values.js';

/** Writes a value into a message. One that is absent, such as a bound that a rule was not given, has no text. */
export function showValue(value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value) || value instanceof Set) {
    return [...value].map((item) => (Array.isArray(item) || item instanceof Set ? '[…]' : showValue(item))).join(', ');
  }
  if (isRegExp(value)) return value.source;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? String(value) : value.toISOString();
  try {
    return String(value);
  } catch {
    // Request data can have no prototype, or a key named toString.
    return '[object Object]';
  }
}

/** Where the text for a placeholder comes from. */
export interface Placeholders {
  /** Text that goes in as it is. */
  value(name: string): string | undefined;
  /** A template from a bundle, which is filled in turn. */
  template(key: string): string | undefined;
}

/** Fills `{name}` in one pass, so that inserted text is never read as a template. `\{` is a brace. */
export function interpolate(template: string, source: Placeholders, open: readonly string[] = []): string {
  return template.replace(
    /\\([{}$\\])|\$(?=\{validatedValue\})|\{([^{}]+)\}/g,
    (whole, escaped?: string, name?: string) => {
      if (name === undefined) return escaped ?? '';
      const value = source.value(name);
      if (value !== undefined) return value;
      const nested = open.includes(name) ? undefined : source.template(name);
      return nested === undefined ? whole : interpolate(nested, source, [...open, name]);
    },
  );
}

/** Makes a template that gives exactly `text`. */
export const literal = (text: string): string => text.replace(/[{}$\\]/g, '\\$&');
