import { parseCookie } from 'cookie';
import { hasMembers } from '../../binding/containers.js';
import { withExactNumbers } from '../../binding/exact-numbers.js';
import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { FormShaper, rootNames, shapeForm } from '../../binding/forms/form-tree.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { LimitExceededError } from '../../core/limits.js';
import { HttpMessageNotReadableError } from '../../core/request-errors.js';
import { isListType } from '../../model/slot.js';
import {
  type JsonBody,
  MULTIPART,
  hasBody,
  isJsonType,
  mediaTypeOf,
  parseJson,
  readJson,
  unsupportedType,
} from '../bodies/body.js';
import { decodeText } from '../bodies/charsets.js';
import { decodeLeniently } from '../bodies/urlencoded.js';
import type { Incoming } from '../incoming.js';
import { type Argument, isObjectType, leafType } from './argument.js';
import type { Source } from './resolver.js';

const startsWith = ({ path }: FormEntry, start: readonly string[]): boolean =>
  start.every((name, index) => path[index] === name);

/** The value of a named argument. As in Spring, empty text gives way to a default. */
function shapeNamed(entries: readonly FormEntry[], depth: number, { plan }: Argument): unknown {
  const isEmpty = entries.length === 1 && entries[0]!.value === '' && entries[0]!.path.length === depth;
  if (entries.length === 0 || (isEmpty && plan.options.fallback !== undefined)) return undefined;
  return new FormShaper(plan.settings.limits).shape(entries, depth, plan.slot.type, plan.slot.options);
}

function namedEntries(entries: readonly FormEntry[], name: string): [entries: FormEntry[], depth: number] {
  const { path } = formEntry(name, '');
  return [entries.filter((entry) => startsWith(entry, path)), path.length];
}

function oneText(raw: string | undefined, argument: Argument, decode = (text: string) => text): unknown {
  return shapeNamed(raw === undefined ? [] : [formEntry('', decode(raw), raw.split(',').map(decode))], 1, argument);
}

/** JSON for an argument. If it is not even of the right kind, there is no target to report errors on. */
function jsonFor({ value, text }: JsonBody, argument: Argument, what: string): unknown {
  const { slot, options } = argument.plan;
  const type = slot.type!;
  if (value === undefined || value === null) {
    if (!options.required || options.fallback !== undefined) return undefined;
    throw new HttpMessageNotReadableError(
      `${what} is required, but it is ${value === null ? 'null' : 'missing'}. Send JSON.`,
    );
  }
  if (isObjectType(type) ? !hasMembers(value) : isListType(type) && !Array.isArray(value)) {
    throw new HttpMessageNotReadableError(`${what} must be a JSON ${isObjectType(type) ? 'object' : 'array'}.`);
  }
  return argument.hasExactNumbers && text !== undefined ? withExactNumbers(value, text, type) : value;
}

function requestBody({ exchange, limits }: Incoming, argument: Argument): unknown {
  const type = mediaTypeOf(exchange);
  const isSent = hasBody(exchange) || (type !== '' && /^P(?:OST|UT|ATCH)$/.test(exchange.message.method!));
  if (isSent && !isJsonType(type)) throw unsupportedType(type, 'application/json');
  const json = readJson(exchange, limits);
  return json instanceof Promise
    ? json.then((read) => jsonFor(read, argument, 'The body'))
    : jsonFor(json, argument, 'The body');
}

async function modelAttribute(incoming: Incoming, { plan }: Argument): Promise<unknown> {
  const names = rootNames(plan.slot.type);
  const isOwn = (name: string): boolean => names?.has(name) ?? !incoming.claimed.has(name);
  const fromPath = Object.keys(incoming.exchange.pathVariables)
    .filter(isOwn)
    .flatMap((name) => incoming.pathEntries(name, false));
  const parameters = (await incoming.parameters()).filter(
    (entry) =>
      (isOwn(entry.path[0]!) || !incoming.claimed.has(entry.path[0]!)) &&
      !fromPath.some(({ path }) => startsWith(entry, path)),
  );
  return shapeForm([...parameters, ...fromPath], plan.slot.type, plan.settings.limits);
}

async function requestPart(incoming: Incoming, argument: Argument): Promise<unknown> {
  const { exchange } = incoming;
  if (hasBody(exchange) && mediaTypeOf(exchange) !== MULTIPART) throw unsupportedType(mediaTypeOf(exchange), MULTIPART);
  const [entries, depth] = namedEntries(await incoming.readForm(), argument.name);
  const type = argument.plan.slot.type!;
  const leaf = leafType(type);
  const what = `The part "${argument.name}"`;
  const parts = entries.filter(({ path }) => path.length === depth);
  const isStructured = isObjectType(leaf) || leaf.kind === 'schema' || leaf.name === 'Json';
  if (parts.length === 0 || leaf.name === 'File') return shapeNamed(entries, depth, argument);
  const size = parts.reduce((sum, { value }) => sum + (typeof value === 'string' ? 0 : value.size), 0);
  if (size > incoming.limits.bodyBytes) throw new LimitExceededError('bodyBytes', incoming.limits);
  const texts = await Promise.all(parts.map(({ value }) => partText(value, isStructured, what)));
  if (
    !isObjectType(leaf) &&
    !((isStructured || isListType(type)) && texts.length === 1 && isJsonStructure(texts[0]!))
  ) {
    return shapeNamed(
      parts.map((part, index) => ({ ...part, value: texts[index]! })),
      depth,
      argument,
    );
  }
  const parsed = texts.map((text) => parseJson(text, what, incoming.limits));
  const isOne = parsed.length === 1 && !(isListType(type) && hasMembers(parsed[0]!.value));
  return jsonFor(
    isOne
      ? parsed[0]!
      : { value: parsed.map(({ value }) => value), text: `[${texts.map((text) => text.trim() || 'null').join()}]` },
    argument,
    what,
  );
}

function isJsonStructure(text: string): boolean {
  try {
    return /^\s*[[{]/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** A browser sends a `Blob` of JSON as a file. */
async function partText(value: string | File, mustBeJson: boolean, what: string): Promise<string> {
  if (typeof value === 'string') return value;
  const type = value.type.split(';')[0]!;
  if (mustBeJson && !isJsonType(type) && !['', 'text/plain', 'application/octet-stream'].includes(type)) {
    throw unsupportedType(type, `${what.toLowerCase()} as application/json`);
  }
  return decodeText(Buffer.from(await value.arrayBuffer()), undefined);
}

function pathVariable(incoming: Incoming, argument: Argument): unknown {
  const { name, plan } = argument;
  const entries = incoming.pathEntries(name, isListType(plan.slot.type!));
  if (entries.length === 0 && plan.options.required && plan.options.fallback === undefined) {
    throw new DeclarationError(
      `The route has no path variable "${name}". Add :${name} to its path, or set required: false.`,
    );
  }
  return shapeNamed(entries, entries[0]?.path.length ?? 0, argument);
}

/** Gives what was sent for an argument, or a promise of it. */
export const sources: Record<Source, (incoming: Incoming, argument: Argument) => unknown> = {
  RequestBody: requestBody,
  ModelAttribute: modelAttribute,
  RequestPart: requestPart,
  PathVariable: pathVariable,
  RequestParam: async (incoming, argument) =>
    shapeNamed(...namedEntries(await incoming.parameters(), argument.name), argument),
  RequestHeader({ exchange: { headers } }, argument) {
    const name = argument.name.toLowerCase();
    return oneText(Object.hasOwn(headers, name) ? [headers[name]].flat().join(', ') : undefined, argument);
  },
  CookieValue({ exchange }, argument) {
    const raw = parseCookie(exchange.headers.cookie ?? '', { decode: (text) => text })[argument.name];
    return oneText(raw?.replace(/^"([^]*)"$/, '$1'), argument, decodeLeniently);
  },
};
