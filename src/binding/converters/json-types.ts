import type { JsonSchema } from '../../declarations/constraint.js';
import { type BindingFailure, notA, typeMismatch } from '../../types/binding-failure.js';
import type { TypeDefinition } from '../../types/definition.js';
import type { ValuePlan } from './plans.js';

// Under `coerce: false`, a value must have one of the JSON types that the JSON Schema of its field's type lists.

/** One value where a list is wanted. */
export const NOT_A_LIST = typeMismatch('List');

/** The `wrongType` of a list or a set. */
export const unlessList = (sent: unknown): BindingFailure | undefined =>
  Array.isArray(sent) || sent instanceof Set ? undefined : NOT_A_LIST;

/** The types that a schema allows, with `number` for an integer. None if it does not say. */
function typesIn({ type, anyOf, oneOf, enum: members }: JsonSchema): unknown[] {
  if (type !== undefined) return [type].flat().map((name) => (name === 'integer' ? 'number' : name));
  if (Array.isArray(members)) return members.map((member) => typeof member);
  const branches = ((anyOf ?? oneOf ?? []) as JsonSchema[]).map(typesIn);
  return branches.some(({ length }) => length === 0) ? [] : branches.flat();
}

/** The `wrongType` of a type that converts a value as a whole. A schema of another library decides for itself. */
export function wrongTypeFor(definition: TypeDefinition): ValuePlan['wrongType'] {
  if (definition.takesAnyShape) return undefined;
  let types: unknown[] | undefined;
  return (sent) => {
    types ??= typesIn(definition.jsonSchemaAt?.({ isOutput: false, isText: false }) ?? definition.jsonSchema ?? {});
    if (types.length === 0 || types.includes(typeof sent) || typeof sent === 'object' || typeof sent === 'bigint')
      return undefined;
    if (types.includes('boolean')) return typeMismatch('Boolean');
    if (types.includes('number')) return typeMismatch('Number');
    return types.includes('string') ? typeMismatch('String') : notA(definition.name);
  };
}
