import type { ConversionOptions, TypeDefinition } from '../definition.js';
import { type NumberLocale, numberLocale } from './number-locale.js';

type Schema = Readonly<Record<string, unknown>>;

/** What the option `locale` has to know of a numeric type. */
interface NumericType {
  readonly converter: (locale: NumberLocale) => TypeDefinition['convert'];
  /** What JSON Schema calls a JSON number of the type. */
  readonly jsonType: 'integer' | 'number';
  /** For a type whose values a response has as text. */
  readonly outputSchema?: Schema;
  readonly write?: (value: unknown) => unknown;
}

/** The members of a numeric type under a field's options. A locale is for text: JSON numbers and responses are plain. */
export function numericMembers<T>(
  { locale: tag }: ConversionOptions,
  { converter, jsonType, outputSchema, write = (value) => value }: NumericType,
): Partial<TypeDefinition<T>> {
  if (tag === undefined) return { hasNoCommas: true };
  const locale = numberLocale(tag);
  const text = {
    type: 'string',
    pattern: jsonType === 'integer' ? '^[+-]?\\d+$' : `^[+-]?\\d+(?:[${locale.decimal}]\\d+)?$`,
    description: `A number as it is written in the locale ${tag}.`,
  };
  return {
    convert: converter(locale),
    print: locale.print,
    write,
    jsonSchemaAt({ isOutput, isText }) {
      if (isOutput) return { ...(outputSchema ?? { type: jsonType }) };
      if (isText) return { ...text };
      return outputSchema ? { anyOf: [{ ...text }, { type: jsonType }] } : { type: jsonType };
    },
  };
}
