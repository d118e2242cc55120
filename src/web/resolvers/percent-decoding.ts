import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';

/** Decodes a path segment or a cookie. One with a broken escape stays as it is. */
export function percentDecoded(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch (error) {
    if (error instanceof URIError) return text;
    throw error;
  }
}

/** The entry for text that is still encoded, cut at the commas that were sent as commas. */
export const encodedEntry = (name: string, raw: string): FormEntry =>
  formEntry(name, percentDecoded(raw), raw.includes(',') ? raw.split(',').map(percentDecoded) : undefined);
