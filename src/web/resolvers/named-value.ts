import type { ErrorLocation } from '../../results/binding-result.js';
import { type FormEntry, formEntry, isUnder } from '../../binding/forms/form-entry.js';
import { typesAtKey } from '../../binding/forms/form-fields.js';
import { FormShaper } from '../../binding/forms/form-shaper.js';
import { Input } from '../../binding/input.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { isBlank } from '../../core/values.js';
import { type ResolvedType, isObjectType, isUploadType, leafType } from '../../model/resolved-type.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import type { ResolverDefinition } from './definition.js';

// What the resolvers of one named value share.

/** The input of an argument that was not sent. */
export const NOTHING = Input.ofForm(undefined);

/** The input for the usual case, one piece of text for one value. It gives `undefined` where `namedInput` has to decide. */
export const textInput = (sent: unknown, { takesOneText }: Argument): Input | undefined =>
  takesOneText && typeof sent === 'string' && !isBlank(sent) ? Input.ofForm(sent) : undefined;

/** The input for entries whose first `depth` names are the argument's. As in Spring, empty text gives way to a default. */
export function namedInput(entries: readonly FormEntry[], depth: number, { plan, type }: Argument): Input {
  const sent = isUploadType(type) ? entries.filter(({ value }) => !isBlank(value)) : entries;
  if (sent.length === 0) return NOTHING;
  const { value, path } = sent[0]!;
  const isEmpty =
    sent.length === 1 && path.length === depth && (plan.slot.options.trim ? isBlank(value) : value === '');
  if (isEmpty && plan.options.fallback !== undefined) return NOTHING;
  return Input.ofForm(new FormShaper(plan.settings.limits).shape(sent, depth, type, plan.slot.options));
}

/** The entries under an argument's name or one of its aliases, as if they all had its name. */
export function entriesFor(entries: readonly FormEntry[], { path, options }: Argument): FormEntry[] {
  const own = entries.filter((entry) => entry.path[0] === path[0] && (path.length === 1 || isUnder(entry, path)));
  if (!options.aliases) return own;
  for (const alias of options.aliases) {
    const other = formEntry(alias, '').path;
    for (const entry of entries)
      if (isUnder(entry, other)) own.push({ ...entry, path: [...path, ...entry.path.slice(other.length)] });
  }
  return own;
}

/** An argument's name, and its aliases. */
export const namesOf = ({ name, options }: Argument): string[] => [name, ...(options.aliases ?? [])];

/** The first name of each key that an argument goes by. */
export const claimsOwnName = (argument: Argument): string[] =>
  namesOf(argument).map((name) => formEntry(name, '').path[0]!);

/** The types under a key, if that is the argument's. */
export function typesUnderName(argument: Argument, path: readonly string[]): (ResolvedType | undefined)[] {
  const [entry] = entriesFor([{ path, value: '' }], argument);
  return entry ? typesAtKey(argument.type, entry.path, argument.path.length) : [];
}

/** For a resolver that has only text to give. */
export function refuseObjects(resolver: string): ResolverDefinition['verify'] {
  return (type, _options, where) => {
    if (!isObjectType(leafType(type))) return;
    throw new DeclarationError(
      `${where}: ${resolver} gives one value, not the fields of a ${type.name}. Use ModelAttribute or defineType.`,
    );
  };
}

/** Where a key of the query or of a form was sent, or should have been. */
export function locateParameter(request: WebRequest, firstName: string | undefined): ErrorLocation {
  const has = (entries: readonly FormEntry[]): boolean => entries.some(({ path }) => path[0] === firstName);
  const isPosted = request.bodyFormat === 'urlencoded' || request.bodyFormat === 'multipart';
  return { in: has(request.knownForm) || (isPosted && !has(request.query)) ? 'body' : 'query' };
}
