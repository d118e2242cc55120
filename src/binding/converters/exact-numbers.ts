import { typeMismatch } from '../../types/binding-failure.js';
import type { TypeDefinition } from '../../types/definition.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { holdsInfinity, isRoundedInteger, losesDigits } from '../number-literals.js';
import type { ValuePlan } from './plans.js';

/** The failure for a number that JSON's parser has changed. */
export const ROUNDED = typeMismatch('rounded');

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
