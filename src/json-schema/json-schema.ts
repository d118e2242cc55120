import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { type Group, groupList } from '../declarations/groups.js';
import { groupsAmong } from '../declarations/markers.js';
import type { Slot } from '../model/resolved-type.js';
import { rootSlot } from '../model/slot.js';
import type { TypeLike } from '../types/type.js';
import { groupSetFor } from '../validation/order.js';
import { Definitions } from './definitions.js';
import { SchemaWriter } from './schema-writer.js';
import type { Use } from './use.js';

/** What `toJsonSchema` takes. */
export interface JsonSchemaOptions {
  /** The groups whose rules are written; `Default` if there are none. */
  readonly groups?: readonly Group[];
  /** No field is required. */
  readonly partial?: boolean;
  /** With `'reject'`, an object allows no other members than its fields. */
  readonly unknownFields?: 'ignore' | 'reject';
}

/** The root's definition is written in place. */
function inlined(schema: JsonSchema, definitions: Definitions): JsonSchema {
  const { $ref, ...rest } = schema as { $ref?: string };
  const own = $ref && definitions.find($ref);
  return own ? { title: definitions.nameIn($ref), ...own, ...rest } : schema;
}

/** A JSON Schema (2020-12) that stands alone, with the definitions that it needs. */
export function standaloneSchema(slot: Slot, use: Use): JsonSchema {
  const definitions = new Definitions('#/$defs/');
  const root = inlined(new SchemaWriter(definitions, 'jsonSchema').root(slot, use), definitions);
  const $defs = definitions.reachedFrom(root);
  const schema = { $schema: 'https://json-schema.org/draft/2020-12/schema', ...root };
  return JSON.parse(JSON.stringify(Object.keys($defs).length > 0 ? { ...schema, $defs } : schema));
}

/** The JSON Schema (2020-12) of the JSON that a type accepts. Rules that it cannot express go into descriptions. */
export function toJsonSchema(type: TypeLike, options: JsonSchemaOptions = {}): JsonSchema {
  refuseUnknownOptions('toJsonSchema', options, ['groups', 'partial', 'unknownFields']);
  return standaloneSchema(rootSlot('toJsonSchema', type, []), {
    groupSet: groupSetFor(groupsAmong(groupList('groups', options.groups ?? []))),
    partial: options.partial,
    rejectsUnknown: options.unknownFields === 'reject',
  });
}
