import type { FormEntry } from '../../binding/forms/form-entry.js';
import { Input } from '../../binding/input.js';
import { LimitExceededError } from '../../core/limits.js';
import type { MaybePromise } from '../../core/promises.js';
import { HttpMessageNotReadableError } from '../../core/request-errors.js';
import { hasMembers } from '../../core/values.js';
import { isListType, isObjectType, takesJsonText } from '../../model/resolved-type.js';
import type { JsonBody } from '../bodies/json.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';

/** JSON for an argument. If it is not even of the right kind, there is no target to report errors on. */
export function jsonInput({ value, text }: JsonBody, { plan, type }: Argument, what: string): Input {
  if (value === undefined || value === null) {
    if (!plan.options.required || plan.options.fallback !== undefined) return Input.of(undefined);
    throw new HttpMessageNotReadableError(
      `${what} is required, but it is ${value === null ? 'null' : 'missing'}. Send JSON.`,
    );
  }
  if (isObjectType(type) ? !hasMembers(value) : isListType(type) && !Array.isArray(value)) {
    throw new HttpMessageNotReadableError(`${what} must be a JSON ${isObjectType(type) ? 'object' : 'array'}.`);
  }
  return Input.ofJson(value, text);
}

/** The parts that are read as text count together as the body. */
export function requireBodySize(parts: readonly FormEntry[], { limits }: WebRequest): void {
  const size = parts.reduce((sum, { value }) => sum + (typeof value === 'string' ? 0 : value.size), 0);
  if (size > limits.bodyBytes) throw new LimitExceededError('bodyBytes', limits);
}

/** A browser sends a `Blob` of JSON as a file. Where an argument wants an object, it stands for its text. */
export function withJsonFilesRead(
  entries: readonly FormEntry[],
  request: WebRequest,
  argument: Argument,
): MaybePromise<readonly FormEntry[]> {
  if (request.knownForm.length === 0) return entries;
  const isJsonFile = ({ path, value }: FormEntry): boolean =>
    typeof value !== 'string' &&
    /[/+]json\b/.test(value.type) &&
    argument.resolver.typesInForm!(argument, path).some((type) => type && takesJsonText(type));
  const files = new Set(entries.filter(isJsonFile));
  if (files.size === 0) return entries;
  requireBodySize([...files], request);
  const read = async (entry: FormEntry): Promise<FormEntry> =>
    files.has(entry) ? { ...entry, value: await request.partText(entry, 'The part', { mustBeJson: false }) } : entry;
  return Promise.all(entries.map(read));
}
