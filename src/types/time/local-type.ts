import { isDate } from '../../core/values.js';
import { typeMismatch } from '../binding-failure.js';
import type { ConversionOptions, TypeDefinition } from '../definition.js';
import { ownText } from '../own-text.js';
import { type WallTime, utcTime } from './calendar.js';
import { type DateFormat, type LetterCheck, dateFormat } from './date-format.js';
import { plainDateText } from './date-text.js';

/** What `LocalDate`, `LocalTime` and `LocalDateTime` differ in. The values of each are ISO text. */
export interface LocalType {
  readonly name: string;
  readonly dataName: string;
  readonly jsonSchema: Readonly<Record<string, unknown>>;
  readonly examples: readonly string[];
  /** Whether text is written as `write` would write it. It is a fast path, so it may say no to rare spellings. */
  readonly isValue: (sent: unknown) => boolean;
  readonly read: (text: string) => WallTime | undefined;
  readonly write: (wall: WallTime) => string;
  /** The value that a stored `Date`, or text in a database's notation, stands for beyond doubt. */
  readonly stored?: (held: Date | string) => string | undefined;
  readonly checkFormat: LetterCheck;
  /** The message for what does not fit a `format`, if not `typeMismatch.format`. */
  readonly formatMessage?: string;
}

function localValue({ read, write }: LocalType, sent: unknown, format?: DateFormat): string | undefined {
  if (typeof sent !== 'string') return undefined;
  const text = plainDateText(sent);
  const wall = format?.read(text) ?? read(text);
  const isReal = wall && !Number.isNaN(utcTime(wall)) && wall.year >= 0 && wall.year <= 9999;
  return isReal ? write(wall) : undefined;
}

function storedValue(type: LocalType, held: unknown): unknown {
  if (isDate(held) || typeof held === 'string') return type.stored?.(held) ?? held;
  const text = ownText(held);
  return text === undefined ? held : (localValue(type, text) ?? type.stored?.(text) ?? held);
}

function withFormat(type: LocalType, { format: pattern, locale }: ConversionOptions): Partial<TypeDefinition<string>> {
  if (pattern === undefined) return { hasNoCommas: locale === undefined };
  const format = dateFormat(pattern, locale, type.checkFormat);
  const mismatch = typeMismatch(type.formatMessage ?? 'format', { format: pattern });
  return {
    hasNoCommas: !pattern.includes(','),
    isValue: undefined,
    convert: (sent) => localValue(type, sent, format) ?? mismatch,
    print(value) {
      const wall = type.read(String(value));
      if (!wall) return value;
      const text = format.print(wall);
      // If the format would lose part of the value, its ISO text is printed.
      return localValue(type, text, format) === type.write(wall) ? text : value;
    },
    printExample: (value) => format.print(type.read(value)!),
    jsonSchemaAt: ({ isOutput }) => (isOutput ? { ...type.jsonSchema } : { type: 'string' }),
  };
}

/** The definition of `LocalDate`, `LocalTime` or `LocalDateTime`. */
export function localDefinition(type: LocalType): TypeDefinition<string> {
  const { name, dataName, jsonSchema, examples, isValue } = type;
  const mismatch = typeMismatch(name);
  return {
    name,
    dataName,
    isBuiltIn: true,
    checkedAs: name,
    widerTypes: ['String'],
    isValue,
    convert: (sent) => localValue(type, sent) ?? mismatch,
    fromStored: (held) => (isValue(held) ? held : storedValue(type, held)),
    // A response has ISO text whatever the format, and stored text goes through `fromStored` only if a type has `write`.
    write: (value) => value,
    options: ['format', 'locale'],
    withOptions: (options) => withFormat(type, options),
    examples,
    jsonSchema,
  };
}
