import { DeclarationError, refuseUnknownOptions } from '../../core/declaration-error.js';
import type { Class } from '../../types/type.js';
import type { ModelClass } from '../model-class.js';
import { namedFields } from '../naming.js';
import { mappedClass } from './mapped-class.js';
import { type MappedSource, sharedFields } from './mapped-declarations.js';

function classArgument(caller: string, type: unknown): Class {
  if (typeof type === 'function' && type.prototype) return type as Class;
  const hint = type === undefined ? ' If two files import each other, move this class beside the other.' : '';
  throw new DeclarationError(`${caller} takes a class.${hint}`);
}

function keysArgument(caller: string, keys: unknown): Set<string> {
  if (Array.isArray(keys) && keys.every((key) => typeof key === 'string')) return new Set(keys);
  throw new DeclarationError(`${caller} takes a class, then an array of names: ${caller}(User, ['email']).`);
}

/** With no compiler to object, omitting a field by its wire name would leave it open to requests. */
function refuseWireNames(caller: string, type: Class, keys: ReadonlySet<string>): void {
  const fields = namedFields(type);
  for (const [property, wireName] of fields) {
    if (!keys.has(wireName) || fields.has(wireName)) continue;
    throw new DeclarationError(`${caller} takes property names. Write '${property}' in place of '${wireName}'.`);
  }
}

const whole = (caller: string, type: unknown): MappedSource => ({
  mapping: caller,
  type: classArgument(caller, type),
  includes: () => true,
});

/** The options of `PickType` and `OmitType`. */
export interface SelectionOptions {
  /**
   * What becomes of a class-level rule, such as a `Check`, that may read a field which is left out. Without this option it
   * is dropped with a warning. A `Same` stays if its two fields do, and only then.
   */
  readonly classRules?: 'keep' | 'drop';
}

function selection(
  caller: string,
  type: unknown,
  keys: unknown,
  areKept: boolean,
  options: SelectionOptions,
): MappedSource {
  const source = whole(caller, type);
  const named = keysArgument(caller, keys);
  refuseWireNames(caller, source.type, named);
  refuseUnknownOptions(caller, options, ['classRules']);
  const { classRules } = options;
  if (![undefined, 'keep', 'drop'].includes(classRules)) {
    throw new DeclarationError(`${caller}: classRules must be 'keep' or 'drop'.`);
  }
  return { ...source, classRules, includes: (property) => named.has(property) === areKept };
}

/** A class with only the named fields of another. */
export function PickType<T extends object, K extends keyof T & string>(
  type: Class<T>,
  keys: readonly K[],
  options: SelectionOptions = {},
): ModelClass<Pick<T, K>> {
  return mappedClass('Pick', [selection('PickType', type, keys, true, options)]);
}

/** A class with all but the named fields of another. */
export function OmitType<T extends object, K extends keyof T & string>(
  type: Class<T>,
  keys: readonly K[],
  options: SelectionOptions = {},
): ModelClass<Omit<T, K>> {
  return mappedClass('Omit', [selection('OmitType', type, keys, false, options)]);
}

/** A class in which each field of another may be absent, and has no default. What is sent is checked in full. */
export const PartialType = <T extends object>(type: Class<T>): ModelClass<Partial<T>> =>
  mappedClass('Partial', [{ ...whole('PartialType', type), isPartial: true }]);

type AllInstances<Classes> = Classes extends readonly [Class<infer First>, ...infer Rest]
  ? First & AllInstances<Rest>
  : unknown;

/** A class with the fields of several. A field that they share has the rules of each. */
export const IntersectionType = <Classes extends readonly [Class, Class, ...Class[]]>(
  ...types: Classes
): ModelClass<AllInstances<Classes>> => {
  const sources = types.map((type) => whole('IntersectionType', type));
  return mappedClass('', sources, sharedFields(sources));
};
