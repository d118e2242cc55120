import { LimitExceededError, type Limits } from '../../core/limits.js';
import { isBlank, setOwn } from '../../core/values.js';
import type { FieldOptions } from '../../model/field.js';
import { type Model, type ModelField, modelOf } from '../../model/model.js';
import { isIndex } from '../../model/property-path.js';
import {
  type ContainerType,
  type OneOfType,
  type ResolvedType,
  classesIn,
  isKeyedType,
  isListType,
} from '../../model/slot.js';
import { splitsOnCommas } from '../containers.js';
import { conflicts } from '../conversion.js';
import { boundFields, choiceOf } from '../converters.js';
import { type FormEntry, formEntry } from './form-entry.js';

const fieldPaths = new WeakMap<Model, readonly (readonly [ModelField, path: readonly string[]])[]>();

/** Each bound field with its wire name as a path, since a name such as `page[size]` has several parts. */
function pathsOf(model: Model): readonly (readonly [ModelField, path: readonly string[]])[] {
  if (!fieldPaths.has(model))
    fieldPaths.set(
      model,
      boundFields(model).map((field) => [field, formEntry(field.wireName, '').path]),
    );
  return fieldPaths.get(model)!;
}

/** The names that keys for a model can start with, or `undefined` if the type is no model. */
export function rootNames(type: ResolvedType | undefined): Set<string> | undefined {
  if (type?.kind !== 'model' && type?.kind !== 'oneOf') return undefined;
  const names = classesIn(type).flatMap((one) => pathsOf(modelOf(one)).map(([, path]) => path[0]!));
  return new Set(type.kind === 'oneOf' ? [type.property, ...names] : names);
}

/** Reads `_field` and `!field`, unless a field has that very name. A marker for no field, such as `_csrf`, is dropped. */
function withRoles(entries: readonly FormEntry[], names: ReadonlySet<string>): FormEntry[] {
  return entries.flatMap((entry) => {
    const first = entry.path[0] ?? '';
    if ((first[0] !== '_' && first[0] !== '!') || names.has(first)) return entry;
    if (!names.has(first.slice(1))) return [];
    return { ...entry, path: entry.path.with(0, first.slice(1)), role: first[0] === '_' ? 'marker' : 'default' };
  });
}

function groupBy<K>(entries: readonly FormEntry[], keyOf: (entry: FormEntry) => K): Map<K, FormEntry[]> {
  const groups = new Map<K, FormEntry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}

/** What a marker stands for, as when no box was ticked. */
function emptyValue(type: ResolvedType | undefined): unknown {
  if (type?.kind === 'container') return isListType(type) ? [] : {};
  return type?.kind === 'scalar' && type.name === 'Boolean' ? false : null;
}

function conflict(values: unknown[]): unknown[] {
  conflicts.add(values);
  return values;
}

/** Repeats of one value count once, and a blank beside a value does not count unless the field is text. */
function singleValue(own: readonly FormEntry[], type: ResolvedType): unknown {
  if (own.length === 1) return own[0]!.value;
  const values = [...new Set(own.map(({ value }) => value))];
  const told = type.name === 'String' ? values : values.filter((value) => !isBlank(value));
  return told.length > 1 ? conflict(told) : (told[0] ?? values[0]);
}

function listedValues(own: readonly FormEntry[], element: ResolvedType | undefined, options: FieldOptions): unknown[] {
  if (element?.name === 'File') return own.map(({ value }) => value).filter((value) => !isBlank(value));
  const splits = splitsOnCommas(element, options);
  const [lone] = own;
  if (own.length === 1 && (lone!.value === '' || (splits && isBlank(lone!.value)))) return [];
  if (splits) return own.flatMap(({ value }): unknown[] => (typeof value === 'string' ? value.split(',') : [value]));
  const pieces =
    own.length === 1 && options.locale === undefined && options.format === undefined ? lone!.pieces : undefined;
  return pieces?.map((piece) => piece.trim()) ?? own.map(({ value }) => value);
}

/** Gives the entries of a query or form the shape that JSON for the same type would have. */
export class FormShaper {
  private gaps = 0;

  constructor(private readonly limits: Limits) {}

  /** `depth` is how many names of each path lead to this value. Without a type, the keys alone decide the shape. */
  shape(all: readonly FormEntry[], depth: number, type: ResolvedType | undefined, options: FieldOptions = {}): unknown {
    const lone = all.length === 1 ? all[0]! : undefined;
    if (lone?.path.length === depth && !lone.role && type?.kind === 'scalar' && type.name !== 'Json') return lone.value;
    const [sent, deeper] = ownAndDeeper(all, depth);
    let own = sent;
    if (own.some(({ role }) => role)) {
      const role = all.some((entry) => !entry.role) ? undefined : 'default';
      own = own.filter((entry) => entry.role === role);
      if (own.length + deeper.length === 0) return emptyValue(type);
    }
    if (deeper.length > 0 && depth >= this.limits.depth) throw new LimitExceededError('depth', this.limits);
    const isUntyped = !type || type.kind === 'schema' || type.name === 'Json';
    const hasIndexes = deeper.every(({ path }) => isIndex(path[depth]!));
    if (isListType(type) && hasIndexes) {
      return this.list(own, deeper, depth, type, options);
    }
    if (isUntyped && looksLikeList(own, deeper, depth)) return this.list(own, deeper, depth, undefined, options);
    if (deeper.length === 0) return isUntyped ? own[0]!.value : singleValue(own, type);
    const members = this.members(deeper, depth, type, options);
    const told = own.map(({ value }) => value).filter((value) => !isBlank(value));
    return told.length > 0 ? conflict([...told, members]) : members;
  }

  members(
    entries: readonly FormEntry[],
    depth: number,
    type: ResolvedType | undefined,
    options: FieldOptions = {},
  ): object {
    const groups = groupBy(entries, ({ path }) => path[depth] ?? '');
    const model =
      type?.kind === 'model' ? modelOf(type.type) : type?.kind === 'oneOf' ? chosenModel(type, groups) : undefined;
    const members: Record<string, unknown> = {};
    const taken = new Set<string>();
    for (const [field, path] of model ? pathsOf(model) : []) {
      const group = groups.get(path[0]!);
      const named =
        path.length === 1
          ? group
          : group?.filter((entry) => path.every((name, index) => entry.path[depth + index] === name));
      if (!named?.length) continue;
      taken.add(path[0]!);
      const inside = depth + path.length;
      const isRaw = field.transformer?.transform && field.transformsFirst && named.every(({ role }) => !role);
      const isList = field.mayBeList && looksLikeList(...ownAndDeeper(named, inside), inside);
      const fieldType = isRaw ? undefined : isList ? listOf(field.type!) : field.type;
      setOwn(members, field.wireName, this.shape(named, inside, fieldType, field.options));
    }
    const hasKeys = isKeyedType(type);
    for (const [name, named] of groups) {
      if (taken.has(name) || (model && named.every(({ role }) => role === 'marker'))) continue;
      setOwn(
        members,
        name,
        hasKeys ? this.shape(named, depth + 1, type.element.type, options) : this.untyped(named, depth + 1, model),
      );
    }
    return members;
  }

  /** What no field takes is only ever named in an error, so its indexes cost nothing. */
  private untyped(entries: readonly FormEntry[], depth: number, owner: Model | undefined): unknown {
    if (!owner) return this.shape(entries, depth, undefined);
    if (entries.some(({ path }) => path.length > this.limits.depth)) throw new LimitExceededError('depth', this.limits);
    return entries[0]!.value;
  }

  private list(
    own: readonly FormEntry[],
    indexed: readonly FormEntry[],
    depth: number,
    type: ContainerType | undefined,
    options: FieldOptions,
  ): unknown[] {
    const element = type?.element.type;
    const loose = type ? listedValues(own, element, options) : own.map(({ value }) => value);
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
      else if (type?.name !== 'Set')
        list.push(element?.kind === 'model' ? {} : element?.kind === 'container' ? emptyValue(element) : null);
    }
    return list;
  }
}

/** The entries that end at `depth`, and those that go on. */
const ownAndDeeper = (entries: readonly FormEntry[], depth: number): [FormEntry[], FormEntry[]] => [
  entries.filter(({ path }) => path.length === depth),
  entries.filter(({ path }) => path.length > depth),
];

const looksLikeList = (own: readonly FormEntry[], deeper: readonly FormEntry[], depth: number): boolean =>
  deeper.length > 0 ? deeper.every(({ path }) => isIndex(path[depth]!)) : own.length > 1 || own[0]?.isListed === true;

const listOf = (type: ResolvedType): ContainerType =>
  ({ kind: 'container', name: 'List', element: { type } }) as ContainerType;

function chosenModel(type: OneOfType, groups: ReadonlyMap<string, readonly FormEntry[]>): Model | undefined {
  const named = groups.get(type.property) ?? [];
  const tag = choiceOf(type, (named.find(({ role }) => !role) ?? named[0])?.value);
  return tag === undefined ? undefined : modelOf(type.variants.get(tag)!);
}

/** The data that a whole query or form stands for. */
export function shapeForm(entries: readonly FormEntry[], type: ResolvedType | undefined, limits: Limits): unknown {
  if (entries.length > limits.keys) throw new LimitExceededError('keys', limits);
  const names = rootNames(type);
  const shaper = new FormShaper(limits);
  if (isListType(type)) return shaper.shape(entries, 0, type);
  return shaper.members(names ? withRoles(entries, names) : entries, 0, type);
}
