import { DeclarationError } from '../../core/declaration-error.js';
import type { Class } from '../../types/type.js';
import type { ModelClass } from '../model-class.js';
import { mappedClass } from './mapped-class.js';
import type { Source } from './mapped-declarations.js';
import { sharedFieldChecks } from './shared-fields.js';

function classArgument(caller: string, type: unknown): Class {
  if (typeof type === 'function' && type.prototype) return type as Class;
  const hint = type === undefined ? ' If two files import each other, move this class beside the other.' : '';
  throw new DeclarationError(`${caller} takes a class.${hint}`);
}

function keysArgument(caller: string, keys: unknown): Set<string> {
  if (Array.isArray(keys) && keys.every((key) => typeof key === 'string')) return new Set(keys);
  throw new DeclarationError(`${caller} takes a class, then an array of names: ${caller}(User, ['email']).`);
}

const whole = (caller: string, type: unknown): Source => ({ type: classArgument(caller, type), includes: () => true });

/** A class with only the named fields of another. */
export function PickType<T extends object, K extends keyof T & string>(
  type: Class<T>,
  keys: readonly K[],
): ModelClass<Pick<T, K>> {
  const source = whole('PickType', type);
  const picked = keysArgument('PickType', keys);
  return mappedClass('Pick', [{ ...source, includes: (property) => picked.has(property) }]);
}

/** A class with all but the named fields of another. */
export function OmitType<T extends object, K extends keyof T & string>(
  type: Class<T>,
  keys: readonly K[],
): ModelClass<Omit<T, K>> {
  const source = whole('OmitType', type);
  const omitted = keysArgument('OmitType', keys);
  return mappedClass('Omit', [{ ...source, includes: (property) => !omitted.has(property) }]);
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
  return mappedClass('', sources, sharedFieldChecks(sources));
};
