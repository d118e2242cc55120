import type { ValidationArguments } from 'class-validator';
import type { Metadata, Validator } from './metadata.js';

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

/** The message of a rule that has failed, with class-validator's tokens filled in. */
export function messageOf({ message }: Metadata, validator: Validator | undefined, args: ValidationArguments): string {
  const given = typeof message === 'function' ? message(args) : message;
  const template = (message ? given : validator?.instance.defaultMessage?.(args)) ?? '';
  return String(template).replace(/\$(?:property|target|value|constraint[1-9])/g, (token) => tokenText(token, args));
}
