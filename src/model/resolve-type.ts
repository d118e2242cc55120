import { DeclarationError, withLocation } from '../core/declaration-error.js';
import { isBlank } from '../core/values.js';
import { choiceFinder } from '../types/choices.js';
import { listContainer } from '../types/containers.js';
import type { TypeDefinition } from '../types/definition.js';
import { nativeTypes } from '../types/natives.js';
import { schemaDefinition } from '../interop/schemas/schema-type.js';
import { isStandardSchema } from '../interop/schemas/standard-schema.js';
import { type Class, TypeToken, type WrittenType } from '../types/type.js';
import { declarationsOf } from '../declarations/annotation.js';
import type { FieldDeclaration } from '../declarations/field.js';
import { declaredFields } from '../declarations/layers.js';
import { namingOf } from '../declarations/naming.js';
import type { KeysDeclaration } from '../declarations/markers.js';
import { type ContainerType, type OneOfType, type ResolvedType, type ValueType, modelType } from './resolved-type.js';
import { presentedBy } from './presented-types.js';
import { type Slot, makeSlot } from './slot.js';
import { type Declaration, ofKind } from '../declarations/store.js';

type Written<Kind> = Extract<WrittenType, { kind: Kind }>;

const tooVague = new Map<unknown, string>([
  [Array, 'ListOf(type)'],
  [Set, 'SetOf(type)'],
  [Map, 'MapOf(type)'],
  [Object, 'RecordOf(type) or Json'],
]);

const valueType = (definition: TypeDefinition): ValueType => ({ kind: 'value', name: definition.name, definition });

/** A request would have to send the discriminator twice, once under each name. */
function refuseRenamedDiscriminator(where: string, property: string, variant: Class): void {
  const naming = namingOf(variant);
  const declarations =
    naming &&
    declaredFields(variant)
      .get(property)
      ?.flatMap((layer) => layer.declarations);
  if (!declarations) return;
  const own = ofKind<FieldDeclaration>(declarations, 'field').findLast(({ options }) => options.name)?.options.name;
  const wireName = own ?? naming(property);
  if (wireName === property) return;
  throw new DeclarationError(
    `${where}: ${variant.name}.${property} is sent as "${wireName}". Give OneOf that name: OneOf('${wireName}', …).`,
  );
}

function resolveOneOf(written: Written<'oneOf'>, where: string, level: number): OneOfType {
  const variants = new Map<string, Class>();
  for (const [choice, variant] of Object.entries(written.variants)) {
    const type = resolveType(variant, where, level);
    if (type.kind !== 'model') throw new DeclarationError(`${where}: the choice "${choice}" of OneOf must be a class.`);
    refuseRenamedDiscriminator(where, written.property, type.type);
    variants.set(choice, type.type);
  }
  if (variants.size === 0) throw new DeclarationError(`${where}: OneOf needs at least one choice.`);
  const { defaultChoice } = written;
  if (defaultChoice !== undefined && !variants.has(defaultChoice)) {
    throw new DeclarationError(`${where}: the default of OneOf must be one of ${[...variants.keys()].join(', ')}.`);
  }
  const find = choiceFinder([...variants.keys()].map((choice) => [choice, choice]));
  function choiceOf(sent: unknown): string | undefined {
    if (sent === undefined || sent === null) return defaultChoice;
    return find(typeof sent === 'number' ? String(sent) : sent) ?? (isBlank(sent) ? defaultChoice : undefined);
  }
  return { ...written, name: 'OneOf', variants, choiceOf };
}

function resolveContainer(
  { container, element, annotations }: Written<'container'>,
  where: string,
  level: number,
): ContainerType {
  const { name } = container;
  const declarations = declarationsOf(`${where}: ${name}Of`, annotations);
  const keyRules = ofKind<KeysDeclaration>(declarations, 'keys').flatMap((rules) => rules.declarations);
  if (keyRules.length > 0 && !container.isKeyed) {
    throw new DeclarationError(`${where}: a ${name} has no keys. Keys(…) goes in MapOf or RecordOf.`);
  }
  if (ofKind<FieldDeclaration>(declarations, 'field').some(({ options }) => options.readOnly)) {
    throw new DeclarationError(`${where}: readOnly goes on the field, and not on its elements.`);
  }
  const slot = (place: string, type: unknown, own: readonly Declaration[]): Slot =>
    makeSlot(place, resolveType(type, place, level), [{ level, declarations: own }]);
  const elementRules = declarations.filter(({ kind }) => kind !== 'keys');
  return {
    kind: 'container',
    name,
    container,
    element: slot(`${where}[]`, element, elementRules),
    key: slot(`${where}<key>`, String, keyRules),
  };
}

function resolveWritten(written: WrittenType, where: string, level: number): ResolvedType {
  if (written.kind === 'value') return valueType(withLocation(where, written.definition));
  return written.kind === 'oneOf' ? resolveOneOf(written, where, level) : resolveContainer(written, where, level);
}

/** A class that declares fields is a model, even if it has `~standard` too, as every Mongoose model does. */
const hasDeclarations = (type: unknown): boolean =>
  typeof type === 'function' && declaredFields(type as Class).size > 0;

/** Works out what the user meant by a type. `level` is how far down the line of inheritance it was written. */
export function resolveType(given: unknown, where: string, level = 0): ResolvedType {
  const type = nativeTypes.get(given) ?? given;
  if (type instanceof TypeToken) return resolveWritten(type.written, where, level);
  if (isStandardSchema(type) && !hasDeclarations(type))
    return { ...valueType(schemaDefinition(type)), presents: presentedBy(type) };
  if (type === undefined) {
    throw new DeclarationError(`${where} has the type undefined. If two files import each other, write () => Class.`);
  }
  if (typeof type === 'string') {
    throw new DeclarationError(`${where} takes a type first, and a name as an option: (String, { name: '${type}' }).`);
  }
  const better = Array.isArray(type) ? 'ListOf(type)' : tooVague.get(type);
  if (better || typeof type !== 'function') {
    throw new DeclarationError(
      `${where} has a type that bindwell cannot bind. Use ${better ?? 'a class, or EnumOf for an enum'}.`,
    );
  }
  // An arrow function has no prototype, unless a compiler has lowered it; then it has no name either.
  const isThunk = !type.prototype || (type.name === '' && !/^class\b/.test(Function.prototype.toString.call(type)));
  return isThunk ? resolveType(withLocation(where, type as () => unknown), where, level) : modelType(type as Class);
}

/** A list of a type that is resolved already. */
export const listOfType = (element: ResolvedType, where: string): ContainerType => ({
  kind: 'container',
  name: listContainer.name,
  container: listContainer,
  element: makeSlot(where, element, []),
  key: makeSlot(where, undefined, []),
});
