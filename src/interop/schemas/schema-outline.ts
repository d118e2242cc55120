import type { StandardSchema } from './standard-schema.js';

/** What is read of the JSON Schema that a schema library gives. */
export interface Outline {
  readonly type?: string | readonly string[];
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, Outline>>;
  readonly anyOf?: readonly Outline[];
  readonly oneOf?: readonly Outline[];
  readonly allOf?: readonly Outline[];
  readonly enum?: readonly unknown[];
  readonly items?: Outline;
  readonly prefixItems?: readonly Outline[];
  readonly properties?: Readonly<Record<string, Outline>>;
  readonly additionalProperties?: Outline;
  readonly [keyword: string]: unknown;
}

/** For `text`, a part that runs the user's code on what was sent says nothing, since that code may expect any text. */
type Purpose = 'input' | 'output' | 'text';

/** The member of a Standard JSON Schema. */
type Converter = Record<'input' | 'output', (options: object) => Outline>;

type ZodPart = { readonly _zod: { readonly def: { readonly type: string; readonly in?: ZodPart } } };

/** Without these, Zod and ArkType throw for a whole object if JSON Schema cannot express one member. */
const libraryOptions = (purpose: Purpose): object => ({
  unrepresentable: 'any',
  fallback: ({ base }: { base: Outline }) => base,
  override({ zodSchema, jsonSchema }: { zodSchema: ZodPart; jsonSchema: Record<string, unknown> }) {
    const { type, in: before } = zodSchema._zod.def;
    if (type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
    if (type === 'bigint') jsonSchema.type = 'string';
    if (purpose !== 'text' || before?._zod.def.type !== 'transform') return;
    for (const keyword of Object.keys(jsonSchema)) delete jsonSchema[keyword];
  },
});

/** The members by which Valibot's and Yup's schemas, which offer no JSON Schema, show their structure. */
interface Inspectable {
  readonly type?: string;
  readonly wrapped?: Inspectable;
  readonly item?: Inspectable;
  readonly innerType?: Inspectable;
  readonly entries?: Readonly<Record<string, Inspectable>>;
  readonly fields?: Readonly<Record<string, Inspectable>>;
  readonly options?: readonly unknown[];
  readonly transforms?: readonly unknown[];
  readonly spec?: { readonly optional: boolean; readonly nullable: boolean; readonly default?: unknown };
}

const isRequired = ({ type = '', spec }: Inspectable): boolean =>
  spec ? !spec.optional && spec.default === undefined : !/optional|nullish/.test(type);

function inspectValue(schema: Inspectable, purpose: Purpose): Outline {
  const { type = '', wrapped, item = schema.innerType, entries = schema.fields } = schema;
  if (purpose === 'text' && schema.transforms?.length) return {};
  if (wrapped) return inspect(wrapped, purpose);
  if (type === 'array') return { type, items: item ? inspect(item, purpose) : {} };
  if (type === 'picklist') return { enum: schema.options! };
  if (!type.endsWith('object') || !entries) return /^(?:string|number|boolean)$/.test(type) ? { type } : {};
  const members = Object.entries(entries);
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(([name, member]) => [name, inspect(member, purpose)])),
    required: members.filter(([, member]) => isRequired(member)).map(([name]) => name),
  };
}

function inspect(schema: Inspectable, purpose: Purpose): Outline {
  const outline = inspectValue(schema, purpose);
  const isNullable = schema.spec?.nullable ?? (schema.type === 'nullable' || schema.type === 'nullish');
  return isNullable ? { anyOf: [outline, { type: 'null' }] } : outline;
}

/** The JSON Schema that a schema's library offers; failing that, as much of its structure as can be seen. */
export function outlineOf(schema: StandardSchema, purpose: Purpose): Outline {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Converter };
  // What a pipe of Valibot's gives cannot be seen.
  if (!jsonSchema) return purpose === 'output' ? {} : inspect(schema as Inspectable, purpose);
  try {
    const options = { target: 'draft-2020-12', libraryOptions: libraryOptions(purpose) };
    return jsonSchema[purpose === 'output' ? 'output' : 'input'](options);
  } catch {
    // A library throws for what JSON Schema cannot express.
    return {};
  }
}
