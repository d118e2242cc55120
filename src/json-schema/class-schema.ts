import type { JsonSchema } from '../declarations/constraint.js';
import type { ForeignField } from '../model/field-type.js';
import { type Model, boundFields } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { definitionOf } from '../model/resolved-type.js';
import { refuses } from '../model/rule.js';
import { writtenClass, writtenFields } from '../output/written-class.js';
import { defaultOf, initialValue, showsDefault } from './defaults.js';
import { type Member, both, described, objectOf, withoutNull } from './keywords.js';
import { sentenceOf, withRules } from './rules.js';
import type { SchemaWriter } from './schema-writer.js';
import { type Use, foreignHints, ownUse, placeOf, rulesFor } from './use.js';

/** The member by which a `OneOf` tells that a value is of one class. */
export interface Discriminator {
  readonly property: string;
  readonly choice: string;
  readonly isRequired: boolean;
}

/** A field of another library, which can say what that library's rules ask of it. */
export interface DescribedField extends ForeignField {
  /** The field with those rules added for some hints, or `undefined` if a request cannot set it under them. */
  withForeignRules(field: ModelField, hints: readonly unknown[]): ModelField | undefined;
}

/** A field with every rule that counts in a use. */
function fieldIn(declared: ModelField, use: Use): ModelField | undefined {
  const field = use.isOutput ? { ...declared, rules: declared.responseRules } : declared;
  const hints = field.foreign && foreignHints(use);
  return hints ? (field.foreign as DescribedField).withForeignRules(field, hints) : field;
}

/** The fields under their wire names. What only class-transformer writes, such as a method, has no field. */
function fieldsOf(model: Model, use: Use): (readonly [name: string, field: ModelField | undefined])[] {
  if (use.isOutput) return writtenFields(model.type).map(({ name, field }) => [name, field && fieldIn(field, use)]);
  const fields = boundFields(model).flatMap((field) => fieldIn(field, use) ?? []);
  return fields.map((field) => [field.wireName, field]);
}

const ANYTHING: Member = { schema: {}, isRequired: false };

function memberOf(model: Model, field: ModelField, use: Use, writer: SchemaWriter): Member {
  const rules = rulesFor(field.rules, ownUse(model, use));
  const isHidden = use.isHidden || writtenClass(model.type).hides(field.property);
  const written = writer.field(field, rules, { ...use, isHidden });
  const schema = { ...(use.omitsNulls ? withoutNull(written) : written), ...(field.isReadOnly && { readOnly: true }) };
  if (use.partial || use.isPatch) return { schema, isRequired: false };
  const initial = initialValue(model, field);
  const isRefused = (value: unknown): boolean => rules.some((rule) => refuses(rule, value));
  const isRequired = isRefused(initial) && !hasOwnDefault(field, schema, use) && (!use.omitsNulls || isRefused(null));
  if (isRequired || isHidden || !showsDefault(initial, model, field)) return { schema, isRequired };
  return { schema: { ...schema, default: defaultOf(initial, field, placeOf(use)) }, isRequired };
}

/** A Standard Schema's default fills an absent field. */
const hasOwnDefault = ({ type }: ModelField, schema: JsonSchema, { isOutput }: Use): boolean =>
  !isOutput && definitionOf(type)?.whenAbsent !== undefined && 'default' in schema;

/** A field as a generated client should see it: under its own name only. */
export function withAliasesNamed(member: Member, aliases: readonly string[] = []): Member {
  if (aliases.length === 0) return member;
  return { ...member, schema: described(member.schema, [`Also accepted as ${aliases.join(', ')}.`]) };
}

/** A field as a validator should see it: under each of its names, of which a required field needs one. */
function addAliases(members: Map<string, Member>, { wireName, options: { aliases = [] } }: ModelField): JsonSchema {
  const { schema, isRequired } = members.get(wireName)!;
  const { default: _, ...withoutDefault } = schema;
  members.set(wireName, { schema, isRequired: false });
  for (const alias of aliases) members.set(alias, { schema: withoutDefault, isRequired: false });
  return isRequired ? { anyOf: [wireName, ...aliases].map((name) => ({ required: [name] })) } : {};
}

function withDiscriminator(
  members: Map<string, Member>,
  { property, choice, isRequired }: Discriminator,
): Map<string, Member> {
  const tag = { schema: { type: 'string', const: choice }, isRequired };
  return new Map([[property, tag], ...[...members].filter(([name]) => name !== property)]);
}

/** The schema of a class in one use. */
export function classSchema(model: Model, use: Use, writer: SchemaWriter, tag?: Discriminator): JsonSchema {
  const members = new Map(
    fieldsOf(model, use).map(([name, field]) => [name, field ? memberOf(model, field, use, writer) : ANYTHING]),
  );
  const demands: JsonSchema[] = [];
  for (const field of boundFields(model).filter(({ options }) => options.aliases && !use.isOutput)) {
    if (writer.dialect === 'jsonSchema') demands.push(addAliases(members, field));
    else members.set(field.wireName, withAliasesNamed(members.get(field.wireName)!, field.options.aliases));
  }
  // A client may send back what it got, so a `readOnly` field is ignored even where unknown ones are refused.
  for (const field of model.fields.filter(({ isReadOnly }) => isReadOnly && use.rejectsUnknown && !use.isOutput))
    members.set(field.wireName, { schema: { readOnly: true }, isRequired: false });
  const object = demands.reduce(both, {
    ...objectOf(tag ? withDiscriminator(members, tag) : members),
    ...(use.rejectsUnknown && { additionalProperties: false }),
  });
  const own = ownUse(model, use);
  const getters = model.fields.filter(
    (field) => !field.isBound && !field.isReadOnly && field.isAccessor && !members.has(field.wireName),
  );
  return described(
    withRules(object, rulesFor(model.rules, own)),
    getters.flatMap(({ wireName, rules }) => rulesFor(rules, own).map((rule) => `${wireName}, ${sentenceOf(rule)}`)),
  );
}
