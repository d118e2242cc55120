import { setOwn } from '../core/values.js';
import type { ElementAnnotation } from './element-annotation.js';
import { type Infer, type Type, type TypeLike, TypeToken } from './type.js';

/** All that is known about one kind of collection. */
export interface ContainerDefinition {
  /** Stands in message codes, and is what the `fits` of a constraint is matched against. */
  readonly name: string;
  /** Its key in `defineSchemas`. */
  readonly dataName: string;
  /** Whether it is sent as an object, and not as an array. */
  readonly isKeyed: boolean;
  /** Whether an element that is skipped or refused leaves a gap, so that the others keep their indexes. */
  readonly keepsIndexes: boolean;
  /** Makes the collection from its converted elements, and their keys if it has any. */
  collect(elements: unknown[], keys: readonly string[]): unknown;
}

/** What `ListOf` makes. */
export const listContainer: ContainerDefinition = {
  name: 'List',
  dataName: 'list',
  isKeyed: false,
  keepsIndexes: true,
  collect: (elements) => elements,
};

/** A `Set` tells dates apart by identity. */
function distinct(elements: readonly unknown[]): unknown[] {
  const times = new Set<number>();
  return elements.filter((element) => !(element instanceof Date) || times.size < times.add(element.getTime()).size);
}

const setContainer: ContainerDefinition = {
  name: 'Set',
  dataName: 'set',
  isKeyed: false,
  keepsIndexes: false,
  collect: (elements) => new Set(distinct(elements)),
};

const mapContainer: ContainerDefinition = {
  name: 'Map',
  dataName: 'map',
  isKeyed: true,
  keepsIndexes: false,
  collect: (values, keys) => new Map(keys.map((key, index) => [key, values[index]])),
};

const recordContainer: ContainerDefinition = {
  name: 'Record',
  dataName: 'record',
  isKeyed: true,
  keepsIndexes: false,
  collect(values, keys) {
    const record = {};
    for (let index = 0; index < keys.length; index++) setOwn(record, keys[index]!, values[index]);
    return record;
  },
};

const containerOf = <T>(container: ContainerDefinition, element: unknown, annotations: readonly unknown[]): Type<T> =>
  new TypeToken({ kind: 'container', container, element, annotations });

type ElementRules<T> = ElementAnnotation<NonNullable<Infer<T>>>[];

/** An array. The rules apply to each element. */
export const ListOf = <T extends TypeLike>(element: T, ...rules: ElementRules<T>): Type<Infer<T>[]> =>
  containerOf(listContainer, element, rules);

/** A `Set`. The rules apply to each element. */
export const SetOf = <T extends TypeLike>(element: T, ...rules: ElementRules<T>): Type<Set<Infer<T>>> =>
  containerOf(setContainer, element, rules);

/** A `Map` with text keys. The rules apply to each value, and `Keys(...)` to each key. */
export const MapOf = <T extends TypeLike>(value: T, ...rules: ElementRules<T>): Type<Map<string, Infer<T>>> =>
  containerOf(mapContainer, value, rules);

/** A plain object with any keys. The rules apply to each value, and `Keys(...)` to each key. */
export const RecordOf = <T extends TypeLike>(value: T, ...rules: ElementRules<T>): Type<Record<string, Infer<T>>> =>
  containerOf(recordContainer, value, rules);
