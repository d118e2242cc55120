import { LimitExceededError } from '../../core/limits.js';
import { type BindingFailure, typeMismatch } from '../binding-failure.js';
import type { ConversionContext } from '../definition.js';
import { type DecimalParts, writtenLength } from './decimal-parts.js';

const ROUNDED = typeMismatch('rounded');

/** Any decimal of up to 15 digits comes through a `number` unchanged; a longer one may not have. */
const mayBeRounded = (number: number, { digits }: DecimalParts): boolean =>
  !Number.isSafeInteger(number) && (digits.length > 15 || Math.abs(number) > Number.MAX_SAFE_INTEGER);

/** Lets through a number that is short enough to write out, and that has lost no digit on its way here. */
export function exactParts(
  parts: DecimalParts,
  sent: unknown,
  context: ConversionContext,
): DecimalParts | BindingFailure {
  if (typeof sent === 'number' && mayBeRounded(sent, parts)) return ROUNDED;
  if (writtenLength(parts) > context.limits.digits) throw new LimitExceededError('digits', context.limits);
  const added = writtenLength(parts) - String(sent).length;
  if (added > 16) context.countExpansion(added);
  return parts;
}
