import { isBlank } from './values.js';
/**
 * `text.charCodeAt(at)`. V8 has many kinds of string, and once a loop has seen five, looking the method up on each
 * makes it six times as slow. So does reading `length` in each round.
 */
export const codeAt = (text: string, at: number): number => String.prototype.charCodeAt.call(text, at);

/** The elements of a list that one piece of text stands for. */
export function splitText(text: string, separator: string | undefined): string[] {
  if (separator === undefined) return text === '' ? [] : [text];
  if (isBlank(text)) return [];
  const pieces = text.split(separator);
  return isBlank(separator) ? pieces.filter((piece) => piece !== '') : pieces.map((piece) => piece.trim());
}

/** The source of a regular expression that matches exactly `text`. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Whether text starts like a JSON object or array. */
export const isJsonText = (sent: unknown): sent is string => typeof sent === 'string' && /^\s*[[{]/.test(sent);

/** The object or array that text is the JSON of, if it is one. */
export function jsonStructureIn(text: string): object | undefined {
  try {
    return isJsonText(text) ? JSON.parse(text) : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Spring's default object name: `UserForm` is `userForm`, and `URLList` stays as it is. */
export const decapitalize = (name: string): string =>
  /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
