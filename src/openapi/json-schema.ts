import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { JsonSchema } from '../model/constraint.js';
import { type Group, groupList } from '../model/groups.js';
import { groupsAmong } from '../model/markers.js';
import { rootSlot } from '../model/slot.js';
import type { TypeLike } from '../types/type.js';
import { passFor } from '../validation/order.js';
import { SchemaWriter } from './schema-writer.js';

/** What `toJsonSchema` takes. */
export interface JsonSchemaOptions {
  /** The groups whose rules are written; `Default` if there are none. */
  readonly groups?: readonly Group[];
  /** No field is required. */
  readonly partial?: boolean;
  readonly unknownFields?: 'ignore' | 'reject';
}

const BASE = '#/$defs/';

/** The JSON Schema (2020-12) of the JSON that a type accepts. Rules that it cannot express go into descriptions. */
export function toJsonSchema(type: TypeLike, options: JsonSchemaOptions = {}): JsonSchema {
  refuseUnknownOptions('toJsonSchema', options, ['groups', 'partial', 'unknownFields']);
  const groups = groupList('groups', options.groups ?? []);
  const writer = new SchemaWriter(BASE, false);
  const use = {
    pass: passFor(groupsAmong(groups)),
    partial: options.partial,
    rejectsUnknown: options.unknownFields === 'reject',
  };
  const { $ref, ...written } = writer.argument(rootSlot('toJsonSchema', type, []), use);
  // The root's class is written in place, and stays a definition only if something refers to it.
  const name = String($ref).slice(BASE.length);
  const own = writer.definitions.get(name);
  const isReferred = [...writer.definitions.values()].some((schema) => JSON.stringify(schema).includes(`"${$ref}`));
  if (!isReferred) writer.definitions.delete(name);
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(own && { title: name, ...structuredClone(own) }),
    ...written,
    ...(writer.definitions.size > 0 && { $defs: Object.fromEntries(writer.definitions) }),
  };
}
