import { hasMembers, isBlank, setOwn } from '../../core/values.js';
import { sampleOf } from '../../declarations/reflection.js';
import { type ResolvedType, type ValueType, isBuiltInType } from '../../model/resolved-type.js';
import { BindingFailure } from '../../types/binding-failure.js';
import { type TypeDefinition, defineType } from '../../types/definition.js';
import type { Class, TypeLike } from '../../types/type.js';

function redefined(type: ValueType, members: Partial<TypeDefinition>): ValueType {
  const { definition } = type;
  // With the same identity, a registered converter still finds it.
  const identity = definition.identity ?? definition;
  return { ...type, definition: { ...definition, identity, withOptions: undefined, ...members } };
}

/** A type that converts what it can, and leaves the rest as it was sent, for class-validator's rules to judge. */
export function lenientType(type: ResolvedType): ResolvedType {
  if (type.kind !== 'value') return type;
  const { isUpload, takesBlank, convert } = type.definition;
  if (!isBuiltInType(type) || isUpload) return type;
  return redefined(type, {
    checkedAs: undefined,
    isBuiltIn: false,
    takesAnyShape: true,
    convert(sent, context) {
      if (isBlank(sent) && !takesBlank) return undefined;
      const value = convert(sent, context);
      return value instanceof BindingFailure ? sent : value;
    },
  });
}

/** A type that leaves a value that it cannot convert as it is if `isAccepted` holds, as it may for a custom rule. */
export function unlessAccepted(type: ResolvedType, isAccepted: (sent: unknown) => boolean): ResolvedType {
  if (type.kind !== 'value') return type;
  const { convert } = type.definition;
  return redefined(type, {
    convert(sent, context) {
      const value = convert(sent, context);
      // `IsInt` accepts a number that has lost digits.
      const isInexact = typeof sent === 'number' && Math.abs(sent) > Number.MAX_SAFE_INTEGER;
      return value instanceof BindingFailure && !isInexact && isAccepted(sent) ? sent : value;
    },
  });
}

/** What `@Type(() => String)` means to class-transformer, which also makes text of a number or a boolean. */
export function coercedText(type: ValueType): ValueType {
  const { convert } = type.definition;
  return redefined(type, {
    convert: (sent, context) =>
      typeof sent === 'number' || typeof sent === 'boolean' ? String(sent) : convert(sent, context),
  });
}

function instanceWith(type: Class, sent: unknown): unknown {
  if (Array.isArray(sent)) return sent.map((element) => instanceWith(type, element));
  if (!hasMembers(sent)) return sent;
  const made = sampleOf(type);
  const instance = made instanceof type ? made : Object.create(type.prototype);
  for (const [key, value] of Object.entries(sent)) {
    const isBehaviour = key in type.prototype || typeof instance[key] === 'function';
    if (!isBehaviour) setOwn(instance, key, value);
  }
  return instance;
}

/** For `@Type` with a class that declares nothing: an instance with all that was sent, but for its methods and accessors. */
export const openType = (type: Class): TypeLike =>
  defineType<unknown>({
    name: type.name,
    takesBlank: true,
    takesAnyShape: true,
    convert: (sent: unknown) => instanceWith(type, sent),
    jsonSchema: {},
  });
