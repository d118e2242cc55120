import { separatorOf } from '../binding/list-text.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { type Slot, isListType, takesAnyShape } from '../model/resolved-type.js';

/** What JSON Schema cannot say of how a value is sent as text. */
export interface TextHints {
  /** The character between the elements of a list, if it is not the usual comma; `false` if it is never split. */
  readonly separator?: string | false | undefined;
  /** Whether keys below the value's name make it an object. */
  readonly takesKeys?: boolean;
}

/** A symbol, so that the hints travel with a schema and stay out of the JSON. */
const HINTS = Symbol('text hints');

function hintsFor({ type, options }: Slot): TextHints {
  if (!isListType(type)) return { takesKeys: type !== undefined && takesAnyShape(type) };
  const isSpelled = options.locale !== undefined || options.format !== undefined;
  const mayHaveCommas = isSpelled && separatorOf(type.element.type, options) === undefined;
  return { separator: options.separator ?? (mayHaveCommas ? false : undefined) };
}

/** A slot's schema, with its hints. */
export const withTextHints = (schema: JsonSchema, slot: Slot): JsonSchema => ({ ...schema, [HINTS]: hintsFor(slot) });

/** The hints of the slot that a schema was written for. */
export const textHintsOf = (schema: JsonSchema): TextHints => (schema as { [HINTS]?: TextHints })[HINTS] ?? {};
