import { LimitExceededError, type Limits } from '../../core/limits.js';
import { TooCostlyError } from '../../core/request-errors.js';
import { isJsonText } from '../../core/text.js';
import { type Members, hasMembers, isBlank, readProperty, setOwn } from '../../core/values.js';
import type { FieldOptions } from '../../declarations/field.js';
import { type Model, modelOf } from '../../model/model.js';
import type { ModelField } from '../../model/model-fields.js';
import {
  type ContainerType,
  type MaybeType,
  classesIn,
  isKeyedType,
  isListType,
  takesAnyShape,
  takesList,
} from '../../model/resolved-type.js';
import { listOfType } from '../../model/slot.js';
import { isIndex } from '../../paths/property-path.js';
import type { BindingPlan } from '../binding-plan.js';
import { storedChoice } from '../converters/one-of.js';
import { Input } from '../input.js';
import { isJsonArrayFor } from '../list-text.js';
import { type FormEntry, isUnder } from './form-entry.js';
import { type FormFields, formFieldsOf, takesRaw } from './form-fields.js';
import { emptyValue, listedValues, singleValue, withRoles } from './form-values.js';

type Entries = readonly FormEntry[];

const NONE: Entries = [];

function groupBy<K>(entries: Entries, keyOf: (entry: FormEntry) => K): Map<K, FormEntry[]> {
  const groups = new Map<K, FormEntry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const group = groups.get(key);
    if (group) group.push(entry);
    else groups.set(key, [entry]);
  }
  return groups;
}

/** The entries that end at `depth`, and those that go on. */
function ownAndDeeper(entries: Entries, depth: number): { own: Entries; deeper: Entries } {
  const goesOn = ({ path }: FormEntry): boolean => path.length > depth;
  if (!entries.some(goesOn)) return { own: entries, deeper: NONE };
  return { own: entries.filter((entry) => !goesOn(entry)), deeper: entries.filter(goesOn) };
}

const haveIndexes = (entries: Entries, depth: number): boolean => entries.every(({ path }) => isIndex(path[depth]!));

function looksLikeList({ own, deeper }: ReturnType<typeof ownAndDeeper>, depth: number): boolean {
  return deeper.length > 0 ? haveIndexes(deeper, depth) : own.length > 1 || own[0]?.isListed === true;
}

/** Whether an entry's commas separate the elements of a list that a schema takes. */
const isSchemaList = ({ value, isListed, role }: FormEntry, type: MaybeType): boolean =>
  type?.kind === 'value' && !isListed && !role && takesList(type) && !isJsonText(value);

/** Whether what was sent is text for the transform of a field whose `@Type` is a class, which may parse it. */
const isTextForTransform = ({ transform, type }: ModelField, entries: Entries, depth: number): boolean =>
  transform !== undefined &&
  classesIn(type).length > 0 &&
  entries.every(({ path, value }) => path.length === depth && !isBlank(value));

/** Drops each `_marker` entry, and each `!default` entry too if a value was sent. */
function withoutOverruled(own: Entries, all: Entries): FormEntry[] {
  const winning = all.some(({ role }) => !role) ? undefined : 'default';
  return own.filter(({ role }) => role === winning);
}

/** The class that entries are read by. If they do not name the choice of a `OneOf`, the stored object does. */
function chosenModel(type: MaybeType, entries: Entries, depth: number, stored: unknown): Model | undefined {
  if (type?.kind !== 'oneOf') return type?.kind === 'model' ? modelOf(type.type) : undefined;
  const named = entries.filter(({ path }) => path[depth] === type.property);
  const sent = (named.find(({ role }) => !role) ?? named[0])?.value;
  const choice = sent === undefined && hasMembers(stored) ? storedChoice(type, stored) : undefined;
  const chosen = type.variants.get((choice ?? type.choiceOf(sent))!);
  return chosen && modelOf(chosen);
}

/** The stored object in a field that holds one. */
const storedIn = (stored: unknown, { type, property }: ModelField): unknown =>
  hasMembers(stored) && (type?.kind === 'model' || type?.kind === 'oneOf') ? readProperty(stored, property) : undefined;

/** What stands at an index that was skipped. */
function gapValue(element: MaybeType): unknown {
  if (element?.kind === 'model') return {};
  return element?.kind === 'container' ? emptyValue(element) : null;
}

/** Gives the entries of a query or form the shape that JSON for the same type would have. */
export class FormShaper {
  private gaps = 0;
  private nested = 0;

  constructor(private readonly limits: Limits) {}

  /** `depth` is how many names of each path lead to this value. Without a type, the keys alone decide the shape. */
  shape(all: Entries, depth: number, type: MaybeType, options: FieldOptions = {}, stored?: unknown): unknown {
    const only = all.length === 1 ? all[0]! : undefined;
    if (only?.path.length === depth && 'data' in only && !only.role) return only.data;
    if (only?.pieces && only.path.length === depth && isSchemaList(only, type))
      return only.pieces.map((piece) => piece.trim());
    if (only?.path.length === depth && !only.role && !only.isListed && type?.kind === 'value') return only.value;
    if (all.length > 1 && isListType(type) && all.every(({ path, role }) => path.length === depth && !role))
      return listedValues(all, type.element.type, options);
    const { own: sent, deeper } = ownAndDeeper(all, depth);
    const own = sent.some(({ role }) => role) ? withoutOverruled(sent, all) : sent;
    if (own.length + deeper.length === 0) return emptyValue(type);
    if (deeper.length > 0) this.enter(depth);
    if (isListType(type) && haveIndexes(deeper, depth)) return this.list(own, deeper, depth, type, options);
    if (takesAnyShape(type) && looksLikeList({ own, deeper }, depth))
      return this.list(own, deeper, depth, undefined, options);
    if (deeper.length === 0) return singleValue(own, type);
    const members = this.members(deeper, depth, type, options, stored);
    const values = own.map(({ value }) => value).filter((value) => !isBlank(value));
    return values.length > 0 ? [...values, members] : members;
  }

  members(entries: Entries, depth: number, type: MaybeType, options: FieldOptions = {}, stored?: unknown): object {
    const model = chosenModel(type, entries, depth, stored);
    if (model) return this.fields(entries, depth, formFieldsOf(model), stored);
    const members = {};
    const element = isKeyedType(type) ? type.element.type : undefined;
    for (const [name, named] of groupBy(entries, ({ path }) => path[depth]!))
      setOwn(members, name, this.shape(named, depth + 1, element, options));
    return members;
  }

  /** The members of a class, and after them the keys that no field takes. */
  private fields(
    entries: Entries,
    depth: number,
    { names, firstNames, nestedGroups }: FormFields,
    stored: unknown,
  ): object {
    const groups: (FormEntry[] | undefined)[] = [];
    const undeclared: FormEntry[] = [];
    for (const entry of entries) {
      const group = firstNames.get(entry.path[depth]!);
      if (group === undefined) undeclared.push(entry);
      else if (groups[group]) groups[group].push(entry);
      else groups[group] = [entry];
    }
    const members: Members = {};
    for (const { field, key, path, group, isInherited } of names) {
      const named = path.length === 1 ? groups[group] : groups[group]?.filter((entry) => isUnder(entry, path, depth));
      if (!named?.length) continue;
      const value = this.field(named, depth + path.length, field, stored);
      if (isInherited) setOwn(members, key, value);
      else members[key] = value;
    }
    for (const group of nestedGroups) {
      const isTaken = (entry: FormEntry): boolean => names.some(({ path }) => isUnder(entry, path, depth));
      if (groups[group]?.some(isTaken) === false) this.addUndeclared(members, groups[group], depth);
    }
    if (undeclared.length > 0) this.addUndeclared(members, undeclared, depth);
    return members;
  }

  /** Counts a nested object or list. A short key such as `a.a.a` makes many, so their number is limited too. */
  private enter(depth: number): void {
    if (depth >= this.limits.depth) throw new LimitExceededError('depth', this.limits);
    const most = Math.max(5 * this.limits.keys, 50_000);
    if (++this.nested <= most) return;
    throw new TooCostlyError(`The keys make more than ${most} objects and lists (the limit "keys").`);
  }

  private field(entries: Entries, depth: number, field: ModelField, stored: unknown): unknown {
    if ((takesRaw(field) || isTextForTransform(field, entries, depth)) && entries.every(({ role }) => !role))
      return this.shape(entries, depth, undefined);
    const isList = field.mayBeList && looksLikeList(ownAndDeeper(entries, depth), depth);
    return this.shape(
      entries,
      depth,
      isList ? listOfType(field.type!, field.where) : field.type,
      field.options,
      storedIn(stored, field),
    );
  }

  /** What no field takes is only ever named in an error, so it gets no shape, and its indexes cost nothing. */
  private addUndeclared(members: Members, entries: Entries, depth: number): void {
    for (const { path, value, role } of entries) {
      if (path.length > this.limits.depth) throw new LimitExceededError('depth', this.limits);
      if (role !== 'marker' && !Object.hasOwn(members, path[depth]!)) setOwn(members, path[depth]!, value);
    }
  }

  private list(
    own: Entries,
    indexed: Entries,
    depth: number,
    type: ContainerType | undefined,
    options: FieldOptions,
  ): unknown {
    const text = own.length === 1 && indexed.length === 0 ? own[0]!.value : undefined;
    if (type && typeof text === 'string' && isJsonArrayFor(type, text)) return text;
    const element = type?.element.type;
    const loose = type ? listedValues(own, element, options) : own.map(({ value }) => value);
    if (indexed.length === 0) return loose;
    const groups = groupBy(indexed, ({ path }) => Number(path[depth]));
    let length = groups.size + loose.length;
    for (const index of groups.keys()) length = Math.max(length, index + 1);
    this.gaps += length - groups.size - loose.length;
    if (this.gaps > this.limits.listGaps) throw new LimitExceededError('listGaps', this.limits);
    const list: unknown[] = [];
    for (let index = 0, next = 0; index < length; index++) {
      const named = groups.get(index);
      if (named) list.push(this.shape(named, depth + 1, element, options));
      else if (next < loose.length) list.push(loose[next++]);
      else if (!type || type.container.keepsIndexes) list.push(gapValue(element));
    }
    return list;
  }
}

/** The input that a whole query or form stands for. `stored` is the object that it will be bound onto. */
export function formInput(entries: Entries, plan: BindingPlan, stored?: object): Input {
  const { type, options } = plan.slot;
  const { limits } = plan.settings;
  if (entries.length > limits.keys) throw new LimitExceededError('keys', limits);
  const shaper = new FormShaper(limits);
  if (isListType(type)) return Input.ofForm(shaper.shape(entries, 0, type, options));
  return Input.ofForm(shaper.members(withRoles(entries, type), 0, type, options, stored));
}
