import { BindingPlan } from '../../binding/binding-plan.js';
import { verifyConstructible } from '../../binding/constructible.js';
import { mayWait } from '../../binding/converters/size-gate.js';
import { formEntry } from '../../binding/forms/form-entry.js';
import { rootNames } from '../../binding/forms/form-fields.js';
import { FormShaper } from '../../binding/forms/form-shaper.js';
import { type BinderOptions, binderOptionNames } from '../../binding/options.js';
import { warnOfUnreachedRules } from '../../binding/unreached-rules.js';
import { DeclarationError, refuseUnknownOptions, withLocation } from '../../core/declaration-error.js';
import { withDefaultLimits } from '../../core/limits.js';
import { pick } from '../../core/values.js';
import { declarationsOf } from '../../declarations/annotation.js';
import { type FieldDeclaration, fieldOptionNames } from '../../declarations/field.js';
import type { Declaration } from '../../declarations/store.js';
import { modelOf } from '../../model/model.js';
import { type ResolvedType, type Slot, classesIn, isListType } from '../../model/resolved-type.js';
import { argumentSlot, resolveType } from '../../model/slot.js';
import { type BindOptions, mergeOptions } from '../route-options.js';
import type { ResolverDefinition } from './definition.js';
import type { BodyOptions, ResolverDeclaration } from './resolver.js';

/** One argument of a handler, as its resolver sees it. */
export interface NamedArgument {
  readonly key: string;
  /** Its name in the request. */
  readonly name: string;
  readonly resolver: ResolverDefinition;
  readonly options: BodyOptions;
}

/** An argument that has a type, and so is bound and checked. */
export interface Argument extends NamedArgument {
  readonly type: ResolvedType;
  /** Its name as the key of a form: `page[size]` has two parts. */
  readonly path: readonly string[];
  /** Whether it has one plain name, under which a piece of text is what its type converts. */
  readonly takesOneText: boolean;
  /** The names that the keys of its fields start with, if its type has declared fields. */
  readonly fieldNames: ReadonlySet<string> | undefined;
  readonly plan: BindingPlan;
}

/** A `timeZone` that is a function is asked for each request. */
function binderOptionsOf({ timeZone, ...others }: BindOptions): BinderOptions {
  return { ...pick(others, binderOptionNames), ...(typeof timeZone !== 'function' && { timeZone }) };
}

function verifyTarget(where: string, type: ResolvedType, { target, assign, partial }: BodyOptions): void {
  if (assign !== undefined && (target === undefined || typeof assign !== 'function'))
    throw new DeclarationError(`${where}: assign is a function beside target, which gives it the stored object.`);
  if (target === undefined) return;
  if (typeof target !== 'function')
    throw new DeclarationError(`${where}: target must be a function that gives the stored object.`);
  if (type.kind !== 'model' && type.kind !== 'oneOf') {
    throw new DeclarationError(
      `${where}: a target is an object with fields, not a ${type.name}. Use a class or a OneOf.`,
    );
  }
  if (partial) throw new DeclarationError(`${where}: with a target, the whole object is validated. Remove partial.`);
  const created = assign ? undefined : classesIn(type).find((one) => modelOf(one).hasCreator);
  if (!created) return;
  throw new DeclarationError(
    `${where}: ${created.name} has a Creator, so bindwell does not set its fields. Add assign beside target to apply the changes, or remove target.`,
  );
}

/** Text for a list is split as a parameter's would be. */
function fallbackOf(given: unknown, { type, options }: Slot): unknown {
  if (typeof given !== 'string' || !isListType(type)) return given;
  return new FormShaper(withDefaultLimits()).shape([formEntry('', given, given.split(','))], 1, type, options);
}

/** Throws for a default that cannot be converted, unless converting it has to wait or asks for the request. */
function verifyDefault(where: string, plan: BindingPlan): void {
  if (mayWait(plan.slot.type)) return;
  let hasAsked = false;
  const ask = (): undefined => void (hasAsked = true);
  const caller = Object.defineProperties({}, { request: { get: ask }, controller: { get: ask } });
  const [error] = plan.bindData(undefined, caller).allErrors;
  if (error && !hasAsked) throw new DeclarationError(`${where}: its default ${error.message}.`);
}

/** Plans one argument that has a type. `beside` is what other decorators on the same parameter declare. */
export function planArgument(
  key: string,
  declaration: ResolverDeclaration,
  beside: readonly Declaration[],
  route: BindOptions,
): Argument {
  const { resolver, options, typed } = declaration;
  const where = `The argument ${key}`;
  const known = ['required', 'default', ...fieldOptionNames, ...binderOptionNames, ...(resolver.options ?? [])];
  if (known.includes('target')) known.push('assign');
  refuseUnknownOptions(where, options, known);
  const type = resolveType(typed!.type, where);
  resolver.verify?.(type, options, where);
  verifyTarget(where, type, options);
  const field: FieldDeclaration = { kind: 'field', type, options: pick(options, fieldOptionNames) };
  const slot = argumentSlot(where, type, [field, ...declarationsOf(where, typed!.annotations), ...beside]);
  const name = options.name ?? key;
  const isWhole = resolver.isWhole?.(type) === true;
  const plan = new BindingPlan(slot, {
    ...mergeOptions(binderOptionsOf(route), pick(options, binderOptionNames)),
    // What a resolver of the user's gives is not JSON.
    ...(!resolver.read && options.coerce === undefined && { coerce: true }),
    ...(options.target && { partial: false }),
    objectName: name,
    prefix: isWhole ? undefined : name,
    required: options.required ?? true,
    fallback: withLocation(where, () => fallbackOf(options.default, slot)),
  });
  // A stored object is there already, and a registered converter may make any value that is sent as text.
  if (!options.target && !route.initBinder) verifyConstructible(type, 'all');
  else if (!options.target && isWhole && type.kind !== 'container') verifyConstructible(type, 'root');
  if (options.default !== undefined) verifyDefault(where, plan);
  warnOfUnreachedRules(slot);
  const { path } = formEntry(name, '');
  const isOneValue = type.kind === 'value' && !type.definition.isUpload && !type.definition.textShape;
  const takesOneText = isOneValue && path[0] === name && !options.aliases;
  return { key, name, resolver, options, type, path, takesOneText, fieldNames: rootNames(type), plan };
}
