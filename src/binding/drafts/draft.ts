import { backingKeyOf, runOnDraft } from '../../compat/private-members.js';
import {
  type Members,
  findDescriptor,
  hasMembers,
  hasToJson,
  isAssignable,
  isIterable,
  isPlainObject,
} from '../../core/values.js';
import type { Method } from '../../core/wrappers.js';
import type { Model } from '../../model/model.js';
import type { ModelField } from '../../model/model-fields.js';
import { definitionOf } from '../../model/resolved-type.js';
import { dataOf, isReference } from '../../model/stored-value.js';
import { type Step, isFieldStep } from '../../paths/property-path.js';
import type { BindingContext } from '../binding-context.js';
import type { Scope } from '../restrictions/scope.js';
import { isEqualData } from '../sent-values.js';
import { type Replaced, pairUp, protectsInside, withProtected } from './protected-values.js';
import { DRAFT, draftOf, holdsAnyOf, wholeValue } from './stored-objects.js';

/** A value that waits to be assigned to a stored object. */
export interface Change {
  readonly key: string;
  readonly value: unknown;
  /** For a nested object that keeps what was not sent, its own draft, of which `value` is the view. */
  readonly inner: Draft | undefined;
  /** Absent for what the request did not set, such as what an added validator has written. */
  readonly field: ModelField | undefined;
  readonly sent: unknown;
  /** Set if a `Creator` has not made an instance in the value, which is then never assigned. */
  isIncomplete?: boolean;
}

/** What the drafts of one target and of the objects in it have in common. */
interface Shared {
  /** What registered converters have given. */
  found: Set<unknown> | undefined;
  /** By what was sent in its place, each stored value that may hold protected ones. */
  replaced?: Map<unknown, Replaced>;
  /** For each getter that was read, whether it answers otherwise now. */
  readonly getters: (() => boolean)[];
  hasCalledMethod: boolean;
  /** Whether a computed getter or a method ran on a stored object, which did not have the new values yet. */
  hasAskedStored: boolean;
  /** The names of the getters and methods that did so because they use private members. */
  privateReaders?: Set<string>;
  /** Set where errors were taken back, so that the rules have to run again. */
  isInDoubt?: boolean;
}

/** The target of every view. Node prints a proxy by its target, so this has it print the object with its changes. */
const PRINTABLE = {
  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return wholeValue(this);
  },
};

/**
 * The changes that a request makes to a stored object, kept apart from it until they are assigned. The class is the
 * handler of its own `view`, which is what rules see: the stored object with the changes laid over it.
 */
export class Draft implements ProxyHandler<object> {
  readonly stored: Members;
  readonly view = new Proxy(PRINTABLE, this) as Members;
  /** One for each key. They are few, so a list is quicker than a map. */
  readonly changes: Change[] = [];
  /** The draft of the same object that an earlier argument has made. */
  readonly earlier: Draft | undefined;
  /** Set where `stored` is only a copy of what an ORM's reference points to, so that nothing can be assigned to it. */
  isBehindReference = false;
  /** For each property behind a changed accessor, the accessor's key. */
  private accessorKeys: Map<PropertyKey, string> | undefined = undefined;
  /** The class that the object is bound as. */
  model: Model | undefined = undefined;
  /** Set once the changes have been assigned. */
  isReleased = false;

  /** `object` is a stored object, or the view of another draft. */
  constructor(
    object: object,
    private readonly shared: Shared = { found: undefined, getters: [], hasCalledMethod: false, hasAskedStored: false },
  ) {
    this.earlier = draftOf(object);
    this.stored = this.earlier?.stored ?? (object as Members);
  }

  /** The draft for the whole target, or a new one for an object inside it. */
  open(object: object, model: Model): Draft {
    let draft = object === this.view ? this : new Draft(object, this.shared);
    if (draft !== this && isReference(draft.stored, model)) {
      draft = new Draft(dataOf(draft.stored, undefined), this.shared);
      draft.isBehindReference = true;
    }
    draft.model = model;
    return draft;
  }

  /** Notes the value that a request has for a field. Whatever may not be set inside it stays as it is stored. */
  change(field: ModelField, given: unknown, sent: unknown, scope: Scope, context: BindingContext): void {
    const { property, type } = field;
    let value = given;
    let inner = draftOf(given);
    if (!inner && protectsInside(type, scope)) {
      const held = wholeValue(this.peek(property));
      value = withProtected(given, held, type, scope, this.shared.found);
      if (value === held && given !== held) return context.suppress(sent, type);
    }
    if (definitionOf(type)?.reportsItself) inner = this.editOf(this.peek(property), value);
    this.put({ key: property, value: inner?.view ?? value, inner, field, sent });
    const get = field.isAccessor ? findDescriptor(this.stored, property)?.get : undefined;
    const backing = get && backingKeyOf(get);
    if (backing !== undefined) (this.accessorKeys ??= new Map()).set(backing, property);
  }

  /** To be called before what was sent for a field is converted, so that `withKept` can answer for its parts. */
  noteSent({ property, type }: ModelField, sent: unknown, scope: Scope): void {
    if (typeof sent !== 'object' || !protectsInside(type, scope)) return;
    pairUp(sent, { held: wholeValue(this.peek(property)), type, scope }, (this.shared.replaced ??= new Map()));
  }

  /** The input for a schema or a `Creator`, with what may not be set taken from the stored value that `sent` replaces. */
  withKept(input: unknown, sent: unknown, read = (held: unknown) => held): unknown {
    const { held, type, scope } = this.shared.replaced?.get(sent) ?? {};
    return scope ? withProtected(input, read(held), type, scope, this.shared.found) : input;
  }

  /** Notes what a registered converter has given. Like what a lookup finds, it replaces a stored value whole. */
  noteFound(value: unknown): void {
    (this.shared.found ??= new Set()).add(value);
  }

  /** A value for the user's code to keep: in place of a view, a copy of its object with the changes. */
  detached(value: unknown): unknown {
    return wholeValue(value);
  }

  /** Keeps the changes that hold one of `uncreated` from being assigned. */
  markIncomplete(uncreated: ReadonlySet<unknown>): void {
    for (const change of this.changes) {
      if (change.inner) change.inner.markIncomplete(uncreated);
      else if (holdsAnyOf(change.value, uncreated)) change.isIncomplete = true;
    }
  }

  /** The value that a property has so far, without running any code on the view. */
  peek(key: string): unknown {
    const change = this.changeOf(key);
    if (change) return change.value;
    return key in Object.prototype && !Object.hasOwn(this.stored, key) ? undefined : this.stored[key];
  }

  /**
   * Whether the rules may have been misled by a getter or a method, which is asked once the changes are assigned. A
   * setter can change state that no draft sees, such as a private field.
   */
  wasMisread(hasRunSetters: boolean): boolean {
    const { getters, hasCalledMethod, hasAskedStored, isInDoubt } = this.shared;
    if (isInDoubt) return true;
    return (hasRunSetters || hasAskedStored) && (hasCalledMethod || getters.splice(0).some((differs) => differs()));
  }

  /** Whether every error may come from a getter or a method that has read private members, which are still the old ones. */
  doubts(errors: readonly { steps: readonly Step[]; bindingFailure: boolean }[]): boolean {
    const readers = this.shared.privateReaders;
    if (!readers || this.changes.length === 0) return false;
    const isUsedByRule = [...readers].some((name) => !this.model?.fields.some(({ property }) => property === name));
    return (this.shared.isInDoubt = errors.every(({ steps, bindingFailure }) => {
      const last = steps.at(-1);
      return !bindingFailure && (last === undefined ? isUsedByRule : isFieldStep(last) && readers.has(last.property));
    }));
  }

  /** From here on, whoever has kept the view reads and writes the stored object through it. */
  release(): void {
    for (const { inner } of this.changes) inner?.release();
    this.isReleased = true;
  }

  /** A schema gives plain data. A stored instance, such as a subdocument, is edited to match it, if it can be. */
  private editOf(held: unknown, data: unknown): Draft | undefined {
    if (!isPlainObject(data) || !hasMembers(held) || isPlainObject(held) || isIterable(held)) return undefined;
    const before = dataOf(held, undefined);
    if (Object.keys(before).some((key) => before[key] !== undefined && !Object.hasOwn(data, key))) return undefined;
    const draft = new Draft(held, this.shared);
    const { stored } = draft;
    const isOpen = (key: string): boolean => key in stored && isAssignable(stored, findDescriptor(stored, key));
    const keys = Object.keys(data);
    draft.isBehindReference = hasToJson(stored) && !keys.some(isOpen) && keys.some((key) => !(key in stored));
    for (const [key, value] of Object.entries(data)) {
      if (isEqualData(value, before[key]) || Object.is(value, held[key])) continue;
      if (!isOpen(key) && !draft.isBehindReference) return undefined;
      draft.view[key] = value;
    }
    return draft;
  }

  private indexOf(key: PropertyKey): number {
    let index = 0;
    while (index < this.changes.length && this.changes[index]!.key !== key) index++;
    return index;
  }

  private put(change: Change): void {
    this.changes[this.indexOf(change.key)] = change;
  }

  private changeOf(key: PropertyKey): Change | undefined {
    if (this.isReleased) return undefined;
    const index = this.indexOf(key);
    if (index < this.changes.length) return this.changes[index];
    const accessorKey = this.accessorKeys?.get(key);
    return accessorKey === undefined ? this.earlier?.changeOf(key) : this.changes[this.indexOf(accessorKey)];
  }

  /** Runs a getter or a method on the view, or on the stored object if it uses private members. */
  private run(code: Method, key: string, args: unknown[] = []): unknown {
    return runOnDraft(
      () => code.apply(this.view, args),
      () => {
        this.shared.hasAskedStored = true;
        (this.shared.privateReaders ??= new Set()).add(key);
        return code.apply(this.stored, args);
      },
    );
  }

  /** A getter with a setter is storage, and is read where that is. One without is computed from the new values. */
  private readAccessor({ get, set }: PropertyDescriptor, key: string): unknown {
    const read = (): unknown => (set ? this.stored[key] : this.run(get!, key));
    const answer = read();
    this.shared.getters.push(() => !isEqualData(read(), answer));
    return answer;
  }

  private callMethod(method: Method, key: string, args: unknown[]): unknown {
    this.shared.hasCalledMethod = true;
    return this.run(method, key, args);
  }

  get(_: object, key: string | symbol): unknown {
    if (key === DRAFT) return this;
    const change = this.changeOf(key);
    if (change) return change.value;
    const { stored } = this;
    if (key === 'constructor') return stored.constructor;
    const descriptor = findDescriptor(stored, key);
    if (descriptor?.get && !this.isReleased) return this.readAccessor(descriptor, key as string);
    const value: unknown = stored[key as string];
    if (typeof value !== 'function' || key === 'hasOwnProperty') return value;
    if (this.isReleased) return value.bind(stored);
    if (!Object.hasOwn(stored, key))
      return (...args: unknown[]) => this.callMethod(value as Method, key as string, args);
    // An arrow function in a field has the stored object as its `this`.
    this.shared.hasCalledMethod = this.shared.hasAskedStored = true;
    return value;
  }

  set(_: object, key: string | symbol, value: unknown): boolean {
    if (this.isReleased) return Reflect.set(this.stored, key, value);
    const { field, sent } = this.changes[this.indexOf(key)] ?? {};
    this.put({ key: key as string, value, inner: draftOf(value), field, sent });
    return true;
  }

  defineProperty(target: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    return 'value' in descriptor && this.set(target, key, descriptor.value);
  }

  deleteProperty(target: object, key: string | symbol): boolean {
    return this.isReleased ? Reflect.deleteProperty(this.stored, key) : this.set(target, key, undefined);
  }

  has(_: object, key: string | symbol): boolean {
    return key === DRAFT || this.changeOf(key) !== undefined || key in this.stored;
  }

  ownKeys(): (string | symbol)[] {
    const changed = this.isReleased ? [] : this.changes.map(({ key }) => key);
    return [...new Set([...(this.earlier?.ownKeys() ?? Reflect.ownKeys(this.stored)), ...changed])];
  }

  getOwnPropertyDescriptor(_: object, key: string | symbol): PropertyDescriptor | undefined {
    const change = this.changeOf(key);
    if (change) return { value: change.value, writable: true, enumerable: true, configurable: true };
    const descriptor = Object.getOwnPropertyDescriptor(this.stored, key);
    return descriptor && { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.stored);
  }
}
