import { lazy } from '../../core/cache.js';
import { type Members, classOf, hasMembers, isPlainObject, readProperty, setOwn } from '../../core/values.js';
import { sampleOf } from '../../declarations/reflection.js';
import { boundFields, findField, modelOf } from '../../model/model.js';
import { type MaybeType, classFor, elementType, isKeyedType } from '../../model/resolved-type.js';
import { type Step, isModelField, namedStep, typeAt } from '../../paths/property-path.js';
import type { Class } from '../../types/type.js';
import type { BindingContext } from '../binding-context.js';
import { isEqualData } from '../sent-values.js';
import type { Scope } from './scope.js';
import { isElementSuppressed } from './suppression.js';

// The binder does not assign the fields of a Json value, of a schema's, or of an instance that a transform has made.
// So it takes out of them what may not be set. Nothing is changed in place: what loses a part is copied.

const GONE = Symbol('gone');

class Restrictor {
  /** The objects that the walk is inside of, by which it knows a cycle. */
  private readonly open = new Set<object>();

  constructor(
    private readonly context: BindingContext,
    private readonly stored: unknown,
  ) {}

  value(value: unknown, type: MaybeType, scope: Scope): unknown {
    if (!scope.restrictsFields || typeof value !== 'object' || value === null) return value;
    if (value === this.stored || this.open.has(value) || ArrayBuffer.isView(value)) return value;
    this.open.add(value);
    const restricted = this.contents(value, type, scope);
    this.open.delete(value);
    return restricted;
  }

  private contents(value: object, type: MaybeType, scope: Scope): unknown {
    const element = elementType(type);
    if (Array.isArray(value) || value instanceof Set) {
      const items: unknown[] = [...value];
      const kept = items.map((item, index) => this.member(item, index, element, scope));
      if (kept.every((item, index) => Object.is(item, items[index]))) return value;
      if (value instanceof Set) return new Set(kept.filter((item) => item !== GONE));
      return kept
        .slice(0, kept.findLastIndex((item) => item !== GONE) + 1)
        .map((item) => (item === GONE ? null : item));
    }
    if (value instanceof Map) {
      const kept = [...value].map(
        ([key, item]) => [key, this.member(item, { key: String(key) }, element, scope)] as const,
      );
      return kept.every(([key, item]) => Object.is(item, value.get(key)))
        ? value
        : new Map(kept.filter(([, item]) => item !== GONE));
    }
    return hasMembers(value) ? this.object(value, type, scope) : value;
  }

  private member(value: unknown, step: Step, type: MaybeType, outer: Scope): unknown {
    const { context } = this;
    const scope = outer.after(step);
    const start = context.unbound.length;
    const isGone =
      typeof step === 'number'
        ? isElementSuppressed(scope, type, value)
        : scope.isSuppressed || (isLeaf(value) && scope.allowsOnlyParts);
    if (isGone) context.suppress(value, type);
    const kept = isGone ? GONE : this.value(value, type, scope);
    context.prependStep(start, step);
    const isEmptied = kept !== value && typeof step !== 'number' && isLeaf(kept) && !isModelField(step);
    return isEmptied ? GONE : kept;
  }

  private object(value: Members, type: MaybeType, scope: Scope): unknown {
    const isInstance = !isPlainObject(value);
    const owner = isInstance ? classOf(value) : classFor(type, value);
    const model = owner && modelOf(owner);
    const accessors = isInstance ? boundFields(model!).filter(({ isAccessor }) => isAccessor) : [];
    const fresh = lazy((): Members => (isInstance ? sampleOf(owner!) : {}));
    const changes = new Map<string, unknown>();
    for (const key of [...Object.keys(value), ...accessors.map(({ property }) => property)]) {
      const step = (model && findField(model, key)) ?? (isKeyedType(type) ? { key } : namedStep(key));
      const isTag = type?.kind === 'oneOf' && key === type.property && !scope.after(step).allowingAll.isSuppressed;
      const held = value[key];
      // What the constructor put there did not come from the request.
      if (
        held === undefined ||
        isTag ||
        (isInstance && scope.after(step).restrictsFields && isEqualData(held, fresh()[key]))
      )
        continue;
      const kept = this.member(held, step, typeAt([step], type), scope);
      if (!Object.is(kept, held)) changes.set(key, kept);
    }
    return changes.size === 0 ? value : changedCopy(value, changes, isInstance ? owner : undefined);
  }
}

const isLeaf = (value: unknown): boolean =>
  value instanceof Map || value instanceof Set
    ? value.size === 0
    : typeof value !== 'object' || value === null || Object.keys(value).length === 0;

/** A copy of an object with some members changed. In an instance, a field that is gone has its default again. */
export function changedCopy(value: Members, changes: ReadonlyMap<string, unknown>, type: Class | undefined): Members {
  const made = type ? sampleOf(type) : {};
  const copy: Members = type && !(made instanceof type) ? Object.create(type.prototype) : made;
  const defaults = new Map([...changes.keys()].map((key) => [key, readProperty(copy, key)]));
  for (const key of Object.keys(value)) if (changes.get(key) !== GONE) setOwn(copy, key, value[key]);
  for (const [key, kept] of changes) {
    if (kept !== GONE) setOwn(copy, key, kept);
    else if (type && !Object.hasOwn(value, key)) copy[key] = defaults.get(key);
  }
  return copy;
}

/** A value without what the restrictions suppress in it. `stored` is the object that the target held before. */
export const withoutSuppressed = (
  value: unknown,
  type: MaybeType,
  scope: Scope,
  context: BindingContext,
  stored?: unknown,
): unknown => new Restrictor(context, stored).value(value, type, scope);
