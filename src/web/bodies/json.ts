import { type Limits, checkDepth } from '../../core/limits.js';
import { HttpMessageNotReadableError } from '../../core/request-errors.js';

/** Parsed JSON, with its text if bindwell parsed it. */
export interface JsonBody {
  readonly value: unknown;
  readonly text?: string;
}

function reasonOf({ message }: Error): string {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position) return `there is a syntax error at position ${position}`;
  const token = /^Unexpected token '([!-~])'/.exec(message)?.[1];
  if (token) return `it has an unexpected "${token}"`;
  return /end of JSON/.test(message) ? 'it ends too early' : 'it has a syntax error';
}

/** Says where the JSON went wrong without quoting it, as the parser's own message does. */
export function malformedJson(what: string, cause: Error): HttpMessageNotReadableError {
  return new HttpMessageNotReadableError(`${what} is not valid JSON: ${reasonOf(cause)}.`, { cause });
}

/** Each level needs a bracket, and counting those costs less than walking the value. */
function mayBeDeeperThan(depth: number, text: string): boolean {
  if (text.length <= 2 * depth) return false;
  let left = depth;
  for (let at = text.indexOf('{'); at !== -1; at = text.indexOf('{', at + 1)) if (--left < 0) return true;
  for (let at = text.indexOf('['); at !== -1; at = text.indexOf('[', at + 1)) if (--left < 0) return true;
  return false;
}

/** Parses JSON within the limit on depth. Blank text has no value. `what` names the text in an error. */
export function parseJson(text: string, what: string, limits: Limits): JsonBody {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    if (text.trim() !== '') throw malformedJson(what, cause as Error);
  }
  if (mayBeDeeperThan(limits.depth, text)) checkDepth(value, 0, limits);
  return { value, text };
}
