import type { BindingResult } from '../../binding/binding-result.js';
import { hasExactNumbers } from '../../binding/exact-numbers.js';
import { formEntry } from '../../binding/forms/form-entry.js';
import { FormShaper } from '../../binding/forms/form-tree.js';
import { type BinderOptions, binderOptionNames } from '../../binding/options.js';
import { BindingPlan } from '../../binding/plan.js';
import { warnOfUnreachedRules } from '../../binding/unreached-rules.js';
import { DeclarationError, refuseUnknownOptions } from '../../core/declaration-error.js';
import { declarationsOf } from '../../model/annotation.js';
import { type FieldDeclaration, fieldOptionNames } from '../../model/field.js';
import { type ResolvedType, isKeyedType, isListType, makeSlot, resolveType } from '../../model/slot.js';
import type { Declaration } from '../../model/store.js';
import type { Source, ValueDeclaration } from './resolver.js';

/** One argument that is bound from the request. */
export interface Argument {
  readonly key: string;
  readonly source: Source;
  /** Its name in the request. */
  readonly name: string;
  readonly plan: BindingPlan;
  readonly hasExactNumbers: boolean;
}

export const isObjectType = (type: ResolvedType): boolean =>
  type.kind === 'model' || type.kind === 'oneOf' || isKeyedType(type);

/** The type inside any lists and sets. */
export const leafType = (type: ResolvedType): ResolvedType => (isListType(type) ? leafType(type.element.type!) : type);

function refuseMisfit(where: string, source: Source, type: ResolvedType): void {
  const isOneValue = source === 'PathVariable' || source === 'RequestHeader' || source === 'CookieValue';
  if (isOneValue && isObjectType(leafType(type))) {
    throw new DeclarationError(
      `${where}: ${source} gives one value, not the fields of a ${type.name}. Use ModelAttribute or defineType.`,
    );
  }
  if (source === 'ModelAttribute' && !isObjectType(type) && type.kind !== 'schema' && type.name !== 'Json') {
    throw new DeclarationError(`${where}: ModelAttribute binds a class, not a ${type.name}. Use RequestParam.`);
  }
}

const pick = <T extends object>(from: T, names: readonly string[]): Partial<T> =>
  Object.fromEntries(
    Object.entries(from).filter(([name, value]) => names.includes(name) && value !== undefined),
  ) as Partial<T>;

/** An argument's options are laid over those of its route. */
export const mergeOptions = <A extends BinderOptions, B extends BinderOptions>(outer: A, inner: B): A & B => ({
  ...outer,
  ...(pick(inner, Object.keys(inner)) as B),
  limits: { ...outer.limits, ...inner.limits },
});

/** Plans one argument. `beside` is what other decorators on the same parameter declare. */
export function planArgument(
  key: string,
  declaration: ValueDeclaration,
  beside: readonly Declaration[],
  route: BinderOptions,
): Argument {
  const { source, options } = declaration;
  const where = `The argument ${key}`;
  refuseUnknownOptions(where, options, ['required', 'default', ...fieldOptionNames, ...binderOptionNames]);
  const type = resolveType(declaration.type, where);
  refuseMisfit(where, source, type);
  const field: FieldDeclaration = { kind: 'field', type, options: pick(options, fieldOptionNames) };
  const slot = makeSlot(where, type, [
    { level: 0, declarations: [field, ...declarationsOf(where, declaration.annotations), ...beside] },
  ]);
  const name = options.name ?? key;
  const isWhole =
    source === 'RequestBody' ||
    source === 'ModelAttribute' ||
    (source === 'RequestPart' && isObjectType(leafType(type)));
  const binderOptions = mergeOptions(pick(route, binderOptionNames), pick(options, binderOptionNames));
  const planWith = (fallback: unknown): BindingPlan =>
    new BindingPlan(slot, {
      ...binderOptions,
      objectName: name,
      prefix: isWhole ? undefined : name,
      required: options.required ?? true,
      fallback,
    });
  let plan = planWith(options.default);
  if (typeof options.default === 'string' && isListType(type)) {
    const entry = formEntry('', options.default, options.default.split(','));
    plan = planWith(new FormShaper(plan.settings.limits).shape([entry], 1, type, slot.options));
  }
  if (options.default !== undefined && leafType(type).kind !== 'schema') {
    const [error] = (plan.bind(undefined) as BindingResult).allErrors;
    if (error) throw new DeclarationError(`${where}: its default ${error.message}.`);
  }
  warnOfUnreachedRules(slot);
  return { key, source, name, plan, hasExactNumbers: hasExactNumbers(type) };
}
