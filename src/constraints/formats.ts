import { refuseUnknownOptions } from '../core/declaration-error.js';
import type { JsonSchema, Place, Test } from '../declarations/constraint.js';
import { type PatternAttributes, patternKeyword, wholeMatch } from './pattern.js';

/** What `Email` and `Url` both take. */
export interface FormatAttributes extends PatternAttributes {
  /** Refuses empty text, and wants a dotted host name that ends in a top-level label such as `com`. */
  readonly strict?: boolean;
}

/**
 * Throws for an attribute that is neither `strict` nor a preset. `strict` has no default, which would
 * show in the `attributes` and `arguments` of every violation.
 */
export function checkFormatAttributes(name: string, attributes: FormatAttributes, presets: object, place: Place): void {
  const known = [...Object.keys(presets), 'strict', 'message', 'groups', 'payload'];
  refuseUnknownOptions(`${place.where}: ${name}`, attributes, known);
  if (attributes.strict !== undefined && typeof attributes.strict !== 'boolean') {
    throw new TypeError('strict must be true or false.');
  }
}

/** The test of a format, and then of the rule's own pattern if it has one. */
export function withPattern(isFormat: (value: unknown) => boolean, attributes: PatternAttributes): Test {
  if (attributes.regexp === undefined) return isFormat;
  const whole = wholeMatch(attributes);
  return (value) => isFormat(value) && whole.test(value as string);
}

/** The keywords of a format, with those of `strict` and of the rule's own pattern. */
export function formatKeywords(
  format: string,
  attributes: FormatAttributes,
  strictPattern: string,
): JsonSchema | undefined {
  const own = attributes.regexp === undefined ? {} : patternKeyword(attributes);
  if (!own) return undefined;
  if (!attributes.strict) return { format, ...own };
  return { format, minLength: 1, pattern: strictPattern, ...(attributes.regexp !== undefined && { allOf: [own] }) };
}
