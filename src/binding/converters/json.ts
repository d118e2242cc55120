import { checkDepth } from '../../core/limits.js';
import { isJsonText } from '../../core/text.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import { type BindingFailure, NOT_A_LIST, ROUNDED, notA, typeMismatch } from '../../types/binding-failure.js';
import type { TypeDefinition } from '../../types/definition.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { Input } from '../input.js';
import { holdsInfinity, isRoundedInteger, losesDigits } from '../number-literals.js';
import type { ValuePlan } from './plans.js';

const NOT_JSON = typeMismatch('json');

/** The outcome for what is not an object where one is wanted. In a form, that may be sent as JSON text. */
export function convertJsonText(
  convert: Convert,
  sent: unknown,
  failure: BindingFailure,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  if (!context.input.isForm && !context.coerces) return context.reject(sent, failure);
  if (!context.input.isForm || !isJsonText(sent)) return context.mismatch(sent, failure);
  let data: unknown;
  try {
    data = JSON.parse(sent);
  } catch {
    return context.reject(sent, NOT_JSON);
  }
  checkDepth(data, depth, context.limits);
  return convertJson(convert, data, sent, context, depth, existing);
}

/** Converts data that has a JSON text of its own. */
export function convertJson(
  convert: Convert,
  data: unknown,
  text: string | undefined,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  return context.within(Input.of(data, text), () => convert(data, context, depth, existing));
}

/** What is not an object where a class or a map is wanted. */
export const NOT_AN_OBJECT = typeMismatch('Object');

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

/**
 * The `wrongType` of a type that converts a value as a whole. Under `coerce: false`, the value must have one of the JSON
 * types that the type's JSON Schema lists. A schema of another library decides for itself.
 */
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

/** The members of a plan that convert a value and a JSON number's text. */
type Converters = Pick<ValuePlan, 'converter' | 'convertLiteral'>;

/**
 * For the user's own conversion: a JSON number that a `number` would change arrives as the text that was sent. An integer
 * that a host's parser may have rounded is refused, since its digits are gone.
 */
export function withExactNumbers(convert: Convert): Converters {
  const unlessRounded: Convert = (sent, context, depth, existing) =>
    isRoundedInteger(sent) ? context.reject(sent, ROUNDED) : convert(sent, context, depth, existing);
  return {
    converter: () => unlessRounded,
    convertLiteral: (literal, context) => convert(losesDigits(literal) ? literal : Number(literal), context, 0),
  };
}

/** Whether a value for `Json` or a schema holds what `1e400` is parsed as. Data that a program made is the schema's to judge. */
export const hasOverflowed = (sent: unknown, { reportsItself }: TypeDefinition, { input }: BindingContext): boolean =>
  (input.isJson || !reportsItself) && holdsInfinity(sent);
