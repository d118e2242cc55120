import { isBlank } from './values.js';

/** The elements of a list that one piece of text stands for. */
export function splitText(text: string, separator: string | undefined): string[] {
  if (separator === undefined) return text === '' ? [] : [text];
  if (isBlank(text)) return [];
  const pieces = text.split(separator);
  return isBlank(separator) ? pieces.filter((piece) => piece !== '') : pieces.map((piece) => piece.trim());
}
