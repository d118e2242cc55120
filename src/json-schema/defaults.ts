import { isConstant } from '../compat/shown-defaults.js';
import { readProperty } from '../core/values.js';
import type { JsonSchema } from '../declarations/constraint.js';
import type { FieldOptions } from '../declarations/field.js';
import { sampleOf } from '../declarations/reflection.js';
import { schemaOf } from '../interop/schemas/schema-type.js';
import type { Model } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { printed } from '../model/printed-value.js';
import { type ResolvedType, type Slot, definitionOf } from '../model/resolved-type.js';
import { writeForStringify } from '../output/hidden-paths.js';
import { NOWHERE, withType } from '../output/privacy.js';
import { toPlain } from '../output/to-plain.js';
import { type PrintContext, type SchemaPlace, type TypeDefinition, printedBy } from '../types/definition.js';
import { jsonSchemaOfOther } from './other-schemas.js';

/** A value as plain JSON. */
export const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(toPlain(value)) ?? 'null');

/** What is known of a type that gives no JSON Schema: `print` writes text, and a lookup takes text or a whole number. */
function impliedSchema({ name: title, print, async }: TypeDefinition, { isOutput }: SchemaPlace): JsonSchema {
  if (isOutput) return print ? { title, type: 'string' } : { title };
  return async ? { title, type: ['string', 'integer'] } : { title };
}

/** The JSON Schema that a type gives of itself. */
export function schemaAt(definition: TypeDefinition, place: SchemaPlace): JsonSchema {
  const other = schemaOf(definition);
  if (other) return jsonSchemaOfOther(other, place);
  return definition.jsonSchemaAt?.(place) ?? definition.jsonSchema ?? impliedSchema(definition, place);
}

/** Where a value is sent, and the binder's time zone if that is known. */
type Place = SchemaPlace & { readonly timeZone?: string | undefined };

/** A bound value as it is sent, so that it fits its own schema. */
export function spelled(value: unknown, type: ResolvedType | undefined, options: FieldOptions, place: Place): unknown {
  function print(definition: TypeDefinition, one: unknown, context: PrintContext): unknown {
    const text = printedBy(definition, one, context);
    const { type: jsonType = 'string' } = schemaAt(definition, place);
    if ([jsonType].flat().includes('string')) return text;
    return one instanceof Date ? Number(text) : one;
  }
  const context = { locale: 'en', timeZone: place.timeZone ?? 'UTC' };
  return asJson(printed(value, { type, options: place.isOutput ? {} : options, context }, print));
}

/** A default as it is sent, less what the classes in its type hide, since it may be a plain object. */
export function defaultOf(initial: unknown, { type, options }: ModelField, place: SchemaPlace): unknown {
  const declared = withType(NOWHERE, type);
  return declared === NOWHERE ? spelled(initial, type, options, place) : asJson(writeForStringify(initial, declared));
}

/** An example may be given as it is sent, or as the value that it binds to. */
export function exampleOf({ type, options }: Slot, place: SchemaPlace): unknown {
  const { example } = options;
  const isValue = typeof example !== 'string' && definitionOf(type)?.isValue?.(example);
  return isValue ? spelled(example, type, options, place) : asJson(example);
}

/** What a field holds before anything is bound. */
export const initialValue = (model: Model, field: ModelField): unknown =>
  field.isAccessor ? undefined : readProperty(sampleOf(model.type), field.property);

/** Whether an initial value is shown as the default. */
export function showsDefault(initial: unknown, model: Model, field: ModelField): boolean {
  if (initial === undefined || initial === null || initial instanceof Date) return false;
  return isConstant(() => asJson(initialValue(model, field)));
}
