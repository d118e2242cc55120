import type { ValidationArguments } from 'class-validator';
import type { Metadata } from '../../compat/built-in-rules.js';
import { literal } from '../../messages/template.js';
import { WITHHELD, showsValue } from '../../validation/hidden-values.js';
import type { WordedViolation } from '../../validation/violation.js';
import type { ValidatorEntry } from './metadata.js';

function constraintText(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return String(typeof constraint === 'symbol' ? constraint.description : constraint);
}

function tokenText(token: string, args: ValidationArguments): string {
  if (token === '$property') return args.property;
  if (token === '$target') return args.targetName;
  if (token === '$value') return ['string', 'number', 'boolean'].includes(typeof args.value) ? `${args.value}` : token;
  const index = Number(token.at(-1)) - 1;
  return index < args.constraints?.length ? constraintText(args.constraints[index]) : token;
}

function templateOf({ message }: Metadata, validator: ValidatorEntry | undefined, args: ValidationArguments): string {
  const given = typeof message === 'function' ? message(args) : message;
  return String((message ? given : validator?.instance.defaultMessage?.(args)) ?? '');
}

const filled = (template: string, args: ValidationArguments): string =>
  literal(template.replace(/\$(?:property|target|value|constraint[1-9])/g, (token) => tokenText(token, args)));

/** The message of a violation as a template, with and without the value. */
export type Wording = Pick<WordedViolation, 'message' | 'messageWithoutValue'>;

/** Words a rule that has failed, with class-validator's tokens filled in. */
export function wordingOf(
  metadata: Metadata,
  validator: ValidatorEntry | undefined,
  args: ValidationArguments,
): Wording {
  const template = templateOf(metadata, validator, args);
  function messageWithoutValue(): string {
    const withheld = { ...args, value: WITHHELD };
    // A function may have written the value itself, where it cannot be replaced.
    const isWrittenIn = typeof metadata.message !== 'string' && showsValue(template, args.value);
    return isWrittenIn ? '{Check}' : filled(template, withheld);
  }
  return { message: filled(template, args), messageWithoutValue };
}
