import { memoize } from '../../core/cache.js';
import { DeclarationError } from '../../core/declaration-error.js';
import {
  type Members,
  classOf,
  hasMembers,
  isIterable,
  isMap,
  isPlainObject,
  isSet,
  readProperty,
  setOwn,
} from '../../core/values.js';
import { creatorOf } from '../../model/creator.js';
import { type Model, modelOf, modelsIn } from '../../model/model.js';
import {
  type MaybeType,
  type ResolvedType,
  classFor,
  classesIn,
  elementType,
  isKeyedType,
  isSameType,
  takesAnyShape,
} from '../../model/resolved-type.js';
import { dataOf } from '../../model/stored-value.js';
import { type Step, isModelField, namedStep } from '../../paths/property-path.js';
import type { Scope } from '../restrictions/scope.js';
import { changedCopy } from '../restrictions/untyped.js';
import { sentName } from '../sent-values.js';

// A list, a map, a Json value or a schema's replaces the stored one, and null removes an object with all that is in it.
// So that neither changes a value that may not be set, those values are carried over from the stored one.

type PartsKind = 'list' | 'map' | 'object' | undefined;

const holdsReadOnly = /* @__PURE__ */ memoize((type: ResolvedType) =>
  modelsIn(type).some(({ fields }) => fields.some((field) => field.isReadOnly)),
);

/** Whether anything inside a value of a type may not be set. */
export const protectsInside = (type: MaybeType, scope: Scope): boolean =>
  type?.kind === 'value'
    ? scope.restrictsFields && takesAnyShape(type)
    : scope.restrictsFields || (type !== undefined && holdsReadOnly(type));

/** What kind of parts a value has. A value of a type such as `Date` or a lookup has none. */
function partsKindOf(value: unknown, type: MaybeType): PartsKind {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined;
  if (type?.kind === 'value' && !takesAnyShape(type)) return undefined;
  if (isMap(value) || (isKeyedType(type) && isPlainObject(value))) return 'map';
  if (isIterable(value)) return 'list';
  return hasMembers(value) ? 'object' : undefined;
}

function modelFor(object: object, type: MaybeType): Model | undefined {
  const classes = classesIn(type);
  const isOwnClass = !isPlainObject(object) && (classes.length === 0 || classes.some((one) => object instanceof one));
  const owner = isOwnClass ? classOf(object) : (classFor(type, object) ?? classes[0]);
  return owner && modelOf(owner);
}

/** One part of a stored value. */
interface Part {
  readonly key: string | number;
  readonly held: unknown;
  readonly type: MaybeType;
  readonly scope: Scope;
  readonly isReadOnly: boolean;
  /** Whether the client may take it out with all that is in it, as it may an element that no pattern singles out. */
  readonly isRemovable: boolean;
}

function partsOf(stored: object, shape: PartsKind, type: MaybeType, outer: Scope): Part[] {
  function part(key: string | number, step: Step, held: unknown, inner: MaybeType, others?: Scope): Part {
    const scope = outer.after(step);
    const isRemovable = scope === others && !scope.isSuppressed && !scope.allowsOnlyParts;
    return { key, held, type: inner, scope, isReadOnly: isModelField(step) && step.isReadOnly, isRemovable };
  }
  if (shape === 'list') {
    const others = outer.after(Number.MAX_SAFE_INTEGER);
    return Array.from(stored as Iterable<unknown>, (held, index) =>
      part(index, index, held, elementType(type), others),
    );
  }
  if (shape === 'map') {
    const others = outer.after({ key: '\0' });
    const entries = isMap(stored) ? [...stored] : Object.entries(stored);
    return entries.map(([key, held]) => part(String(key), { key: String(key) }, held, elementType(type), others));
  }
  const model = modelFor(stored, type);
  return Object.entries(dataOf(stored, model)).map(([key, held]) => {
    const field = model?.fields.find(({ property }) => property === key);
    return part(key, field ?? namedStep(key), held, field?.type);
  });
}

/** Whether a pattern keeps the client from setting a stored value as a whole. */
const isProtected = ({ held, type, scope }: Part): boolean =>
  scope.isSuppressed || (scope.allowsOnlyParts && partsKindOf(held, type) === undefined);

/** Whether taking a stored value away would take one that may not be set with it. */
function holdsProtected(stored: unknown, type: MaybeType, scope: Scope, seen = new Set<unknown>()): boolean {
  const shape = partsKindOf(stored, type);
  if (!shape || !scope.restrictsFields || seen.has(stored)) return false;
  // What no field declares may lead to every entity that is loaded.
  if (!type && shape === 'object' && !isPlainObject(stored)) return scope.allowsOnlyParts;
  seen.add(stored);
  return partsOf(stored as object, shape, type, scope).some(
    (part) =>
      !part.isRemovable &&
      part.held !== undefined &&
      (isProtected(part) || holdsProtected(part.held, part.type, part.scope, seen)),
  );
}

/** What registered converters have given. Each stands for itself, as what a lookup finds does. */
type Found = ReadonlySet<unknown> | undefined;

function keptPart(part: Part, next: unknown, found: Found): unknown {
  const { held, type, scope } = part;
  if (held === undefined) return next;
  if (part.isReadOnly || scope.isSuppressed) return held;
  if (isProtected(part)) return partsKindOf(next, type) ? next : held;
  if (next === undefined && part.isRemovable) return undefined;
  // Of free-form data that was left out, only what may not be set stays.
  const isLeftOut = next === undefined && takesAnyShape(type) && isPlainObject(held);
  return withProtected(isLeftOut && holdsProtected(held, type, scope) ? {} : next, held, type, scope, found);
}

function changedObject(value: Members, changes: ReadonlyMap<string, unknown>): unknown {
  if (isPlainObject(value)) return { ...value, ...Object.fromEntries(changes) };
  const type = classOf(value);
  const create = creatorOf(type);
  if (create) return create({ ...dataOf(value, modelOf(type)), ...Object.fromEntries(changes) });
  // The object may be a default that others share. But a copy would lack what its setters have kept to themselves.
  if (!modelOf(type).fields.some(({ isAccessor, isBound }) => isAccessor && isBound))
    return changedCopy(value, changes, type);
  for (const [key, kept] of changes) {
    setOwn(value, key, kept);
    if (Object(kept) === kept || Object.is(value[key], kept)) continue;
    throw new DeclarationError(
      `${modelOf(type).name}.${key} may not be set, but its setter changes the stored value as it is carried into a new element. ` +
        'Make the field a plain property, or edit each element in a route of its own.',
    );
  }
  return value;
}

/** A new value with all that may not be set as it is in the stored one. It is the stored one if it has no place for that. */
export function withProtected(value: unknown, stored: unknown, type: MaybeType, scope: Scope, found: Found): unknown {
  const shape = protectsInside(type, scope) ? partsKindOf(stored, type) : undefined;
  if (!shape || value === stored || found?.has(value)) return value;
  if (partsKindOf(value, type) !== shape) return holdsProtected(stored, type, scope) ? stored : value;
  const items = shape === 'list' ? [...(value as Iterable<unknown>)] : (value as object);
  const model = shape === 'object' ? modelFor(value as object, type) : undefined;
  const isOtherChoice = model !== undefined && type?.kind === 'oneOf' && model !== modelFor(stored as object, type);
  const changes = new Map<string, unknown>();
  for (const part of partsOf(stored as object, shape, type, scope)) {
    const key = String(part.key);
    const field = model?.fields.find(({ property }) => property === key);
    const isTag = type?.kind === 'oneOf' && (field?.wireName ?? key) === type.property;
    if (
      isTag ||
      (isOtherChoice && !(field?.type && isSameType(field.type, part.type))) ||
      (field?.isAccessor && !field.isBound && !field.isReadOnly)
    )
      continue;
    const next = isMap(items) ? items.get(key) : readProperty(items, key);
    const kept = keptPart(part, next, found);
    if (!Object.is(kept, next)) changes.set(key, kept);
  }
  if (changes.size === 0) return value;
  if (isMap(value)) return new Map([...value, ...changes]);
  if (shape !== 'list') return changedObject(value as Members, changes);
  const list = Array.from(Object.assign(items as unknown[], Object.fromEntries(changes)), (item) => item ?? null);
  return isSet(value) ? new Set(list) : list;
}

/** The stored value that a part of a request replaces. */
export interface Replaced {
  readonly held: unknown;
  readonly type: MaybeType;
  readonly scope: Scope;
}

/** Finds, for each object and list that was sent, the stored one in its place, if that may hold protected values. */
export function pairUp(sent: unknown, replaced: Replaced, pairs: Map<unknown, Replaced>): void {
  const { held, type, scope } = replaced;
  const kind = protectsInside(type, scope) ? partsKindOf(held, type) : undefined;
  if (!kind || typeof sent !== 'object' || sent === null) return;
  pairs.set(sent, replaced);
  if (!type || type.kind === 'value') return;
  const fields = kind === 'object' ? modelFor(held as object, type)?.fields : undefined;
  for (const part of partsOf(held as object, kind, type, scope)) {
    const field = fields?.find(({ property }) => property === part.key);
    if (part.type) pairUp(readProperty(sent, field ? sentName(sent, field) : String(part.key)), part, pairs);
  }
}
