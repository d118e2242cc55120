import { isIterable, isIterator, isMap, isSet, setOwn } from '../core/values.js';
import type { FromStored } from './definition.js';
import { distinctSet } from './distinct.js';
import { type AnnotationFor, type Infer, type IsLazy, type LazyTypeLike, type Type, TypeToken } from './type.js';

/** All that is known about one kind of collection. */
export interface ContainerDefinition {
  /** Stands in message codes, and is what the `fits` of a constraint is matched against. */
  readonly name: string;
  /** Whether it is sent as an object, and not as an array. */
  readonly isKeyed: boolean;
  /** Whether an element that is skipped or refused leaves a gap, so that the others keep their indexes. */
  readonly keepsIndexes: boolean;
  /** Makes the collection from its converted elements, and their keys if it has any. */
  collect(elements: unknown[], keys: readonly string[]): unknown;
  /** Gives an array, a `Set` or a `Map` of this realm for a collection of another kind, such as an ORM's. */
  readonly fromStored: FromStored;
}

/** An iterator is left alone, since reading it would use it up. */
function storedElements(held: unknown, collect: (elements: Iterable<unknown>) => unknown): unknown {
  if (isSet(held)) return held instanceof Set ? held : new Set(held);
  return isIterable(held) && !isMap(held) && !isIterator(held) ? collect(held) : held;
}

const storedEntries: FromStored = (held) => (isMap(held) && !(held instanceof Map) ? new Map(held) : held);

/** What `ListOf` makes. */
export const listContainer: ContainerDefinition = {
  name: 'List',
  isKeyed: false,
  keepsIndexes: true,
  collect: (elements) => elements,
  fromStored: (held) => (Array.isArray(held) ? held : storedElements(held, Array.from)),
};

const setContainer: ContainerDefinition = {
  name: 'Set',
  isKeyed: false,
  keepsIndexes: false,
  collect: distinctSet,
  fromStored: (held) => (Array.isArray(held) ? held : storedElements(held, (elements) => new Set(elements))),
};

const mapContainer: ContainerDefinition = {
  name: 'Map',
  isKeyed: true,
  keepsIndexes: false,
  collect: (values, keys) => new Map(keys.map((key, index) => [key, values[index]])),
  fromStored: storedEntries,
};

const recordContainer: ContainerDefinition = {
  name: 'Record',
  isKeyed: true,
  keepsIndexes: false,
  collect(values, keys) {
    const record = {};
    for (let index = 0; index < keys.length; index++) setOwn(record, keys[index]!, values[index]);
    return record;
  },
  fromStored: storedEntries,
};

const containerOf = (container: ContainerDefinition, element: unknown, annotations: readonly unknown[]): never =>
  new TypeToken({ kind: 'container', container, element, annotations }) as never;

// In an alias, the compiler works out the type of the elements only when it is needed, so a Model can contain itself.
type ListType<T, N> = Type<(Infer<T> | (N & null))[]> & IsLazy<T>;
type SetType<T, N> = Type<Set<Infer<T> | (N & null)>> & IsLazy<T>;
type MapType<T, N> = Type<Map<string, Infer<T> | (N & null)>> & IsLazy<T>;
type RecordType<T, N> = Type<{ [key: string]: Infer<T> | (N & null) }> & IsLazy<T>;

/** An array. The rules apply to each element. */
export const ListOf = <T extends LazyTypeLike, N = never>(
  element: T,
  ...rules: AnnotationFor<T, N>[]
): ListType<T, NoInfer<N>> => containerOf(listContainer, element, rules);

/** A `Set`. The rules apply to each element. */
export const SetOf = <T extends LazyTypeLike, N = never>(
  element: T,
  ...rules: AnnotationFor<T, N>[]
): SetType<T, NoInfer<N>> => containerOf(setContainer, element, rules);

/** A `Map` with text keys. The rules apply to each value, and `Keys(...)` to each key. */
export const MapOf = <T extends LazyTypeLike, N = never>(
  value: T,
  ...rules: AnnotationFor<T, N>[]
): MapType<T, NoInfer<N>> => containerOf(mapContainer, value, rules);

/** A plain object with any keys. The rules apply to each value, and `Keys(...)` to each key. */
export const RecordOf = <T extends LazyTypeLike, N = never>(
  value: T,
  ...rules: AnnotationFor<T, N>[]
): RecordType<T, NoInfer<N>> => containerOf(recordContainer, value, rules);
