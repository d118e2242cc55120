import type { FormEntry } from '../../binding/forms/form-entry.js';
import { takesFiles } from '../../binding/forms/form-fields.js';
import type { Input } from '../../binding/input.js';
import { isJsonText, jsonStructureIn } from '../../core/text.js';
import { hasMembers } from '../../core/values.js';
import { schemaOf, showsNoShape } from '../../interop/schemas/schema-type.js';
import {
  type ResolvedType,
  definitionOf,
  isListType,
  isObjectType,
  leafType,
  takesAnyShape,
} from '../../model/resolved-type.js';
import type { JsonBody } from '../bodies/json.js';
import { mayBeJsonType } from '../bodies/media-types.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { jsonInput, requireBodySize } from './json-parts.js';
import { claimsOwnName, entriesFor, namedInput, typesUnderName } from './named-value.js';

/**
 * Some schemas do not show that they take a file. One that cannot be JSON is handed over for the schema to judge: by its
 * media type, or, if the schema shows no shape at all, by how it starts.
 */
async function areFilesForSchema(parts: readonly FormEntry[], type: ResolvedType): Promise<boolean> {
  const schema = schemaOf(definitionOf(leafType(type)));
  const file = parts.map(({ value }) => value).find((value) => typeof value !== 'string');
  if (!schema || !file) return false;
  if (!mayBeJsonType(file.type)) return true;
  return showsNoShape(schema) && !file.type.includes('json') && !isJsonText(await file.slice(0, 256).text());
}

/** One part is the whole value, unless it is one object of a list. Several are the elements of a list. */
function jsonOfParts(texts: readonly string[], request: WebRequest, { type }: Argument, what: string): JsonBody {
  const parsed = texts.map((text) => request.parseJson(text, what));
  if (parsed.length === 1 && !(isListType(type) && hasMembers(parsed[0]!.value))) return parsed[0]!;
  return {
    value: parsed.map(({ value }) => value ?? null),
    text: `[${texts.map((text) => text.trim() || 'null').join()}]`,
  };
}

async function read(request: WebRequest, argument: Argument): Promise<Input> {
  if (request.hasBody && request.bodyFormat !== 'multipart') throw request.unsupported('multipart/form-data');
  const { type, name } = argument;
  const depth = argument.path.length;
  const entries = entriesFor(await request.form(), argument);
  const parts = entries.filter(({ path }) => path.length === depth);
  if (parts.length === 0 || takesFiles(type) || (await areFilesForSchema(parts, type)))
    return namedInput(entries, depth, argument);
  requireBodySize(parts, request);
  const what = `The part "${name}"`;
  const leaf = leafType(type);
  const mustBeJson = isObjectType(leaf) || takesAnyShape(leaf);
  const texts = await Promise.all(
    parts.map((part) => (typeof part.value === 'string' ? part.value : request.partText(part, what, { mustBeJson }))),
  );
  const isJson =
    isObjectType(leaf) || ((mustBeJson || isListType(type)) && texts.length === 1 && jsonStructureIn(texts[0]!));
  if (isJson) return jsonInput(jsonOfParts(texts, request, argument, what), argument, what);
  return namedInput(
    parts.map((part, index) => ({ ...part, value: texts[index]! })),
    depth,
    argument,
  );
}

/** One part of a multipart body: a file, several files, text, or JSON for a class. */
export const RequestPart = resolverFactory({
  name: 'RequestPart',
  isWhole: (type) => isObjectType(leafType(type)),
  read,
  claims: claimsOwnName,
  typesInForm: typesUnderName,
  locate: (_request, { name }) => ({ in: 'body', part: name }),
  describe: (operation, argument) => operation.part(argument),
});
