import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { takesList } from '../../model/resolved-type.js';
import type { WebRequest } from '../web-request.js';
import { resolverFactory } from './definition.js';
import { claimsOwnName, namedInput, namesOf, refuseObjects, textInput } from './named-value.js';
import { encodedEntry, percentDecoded } from '../bodies/percent-encoding.js';

const variableOf = ({ exchange: { pathVariables } }: WebRequest, name: string): unknown =>
  Object.hasOwn(pathVariables, name) ? pathVariables[name] : undefined;

/** A router has decoded the value, so only the URL shows which of its commas and slashes were sent as such. */
function segmentsAsSent({ exchange }: WebRequest, text: string): string[] | undefined {
  const raw = (exchange.message.url ?? '').split('?', 1)[0]!.split('/');
  const decoded = raw.map(percentDecoded);
  const start = `${decoded.join('/')}/`.lastIndexOf(`/${text}/`) + 1;
  if (start === 0) return undefined;
  let offset = 0;
  const segments = raw.filter((_, index) => {
    const isInside = offset >= start && offset <= start + text.length;
    offset += decoded[index]!.length + 1;
    return isInside;
  });
  return segments.map(percentDecoded).join('/') === text ? segments : undefined;
}

/** A path variable as one entry, if the route has it. */
export function pathEntries(request: WebRequest, name: string): FormEntry[] {
  const value = variableOf(request, name);
  if (value === undefined) return [];
  const text = Array.isArray(value) ? value.join('/') : String(value);
  const raw = text.includes(',') ? segmentsAsSent(request, text) : undefined;
  return [raw?.length === 1 ? encodedEntry(name, raw[0]!) : formEntry(name, text)];
}

/** Each segment of a wildcard is an element. Express 5 gives them apart, and other routers as one text. */
export function listEntries(request: WebRequest, name: string): FormEntry[] {
  const value = variableOf(request, name);
  if (Array.isArray(value) && value.length > 1) return value.map((segment) => formEntry(name, String(segment)));
  const raw = typeof value === 'string' && value.includes('/') ? segmentsAsSent(request, value) : undefined;
  return raw && raw.length > 1
    ? raw.map((segment) => formEntry(name, percentDecoded(segment)))
    : pathEntries(request, name);
}

/** One variable of the route's path. */
export const PathVariable = resolverFactory({
  name: 'PathVariable',
  in: 'path',
  verify: refuseObjects('PathVariable'),
  read(request, argument) {
    const text = textInput(variableOf(request, argument.name), argument);
    if (text) return text;
    const { plan, type, options } = argument;
    const name = options.aliases
      ? (namesOf(argument).find((one) => variableOf(request, one) !== undefined) ?? argument.name)
      : argument.name;
    const entries = takesList(type) ? listEntries(request, name) : pathEntries(request, name);
    if (entries.length === 0 && plan.options.required && plan.options.fallback === undefined) {
      throw new DeclarationError(
        `The route has no path variable "${name}". Add :${name} to its path, or set required: false.`,
      );
    }
    return namedInput(entries, entries[0]?.path.length ?? 0, argument);
  },
  claims: claimsOwnName,
  describe: (operation, argument) => operation.parameter('path', argument),
});
