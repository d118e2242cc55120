import type { Class } from '../../types/type.js';
import { lineage } from '../../declarations/store.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { type Store, defaultMetadataStorage } from '#transformer-storage';

/** Each of class-transformer's decorators has a store of its own. */
export type StoreName = `_${'type' | 'transform' | 'expose' | 'exclude'}Metadatas`;

const found: { [name in StoreName]?: Store } = {};

function storeNamed(name: StoreName): Store {
  const store = (found[name] ??= defaultMetadataStorage[name]);
  if (store) return store;
  throw new DeclarationError('The metadata of class-transformer cannot be read. Use class-transformer 0.5.');
}

/** Adds an entry to one of class-transformer's stores, as its decorator would. */
export function addEntry(name: StoreName, type: unknown, property: string, entry: unknown): void {
  const store = storeNamed(name);
  store.set(type, (store.get(type) ?? new Map()).set(property, entry));
}

/** What one class itself has in one of class-transformer's stores, by property; `undefined` is the class. */
export function storedFor<T>(name: StoreName, type: unknown): ReadonlyMap<string | undefined, T> {
  // @Type throws until reflect-metadata is loaded, so nothing can be stored yet.
  if (name === '_typeMetadatas' && !('getMetadata' in Reflect)) return new Map();
  return (storeNamed(name).get(type) ?? new Map()) as Map<string | undefined, T>;
}

/** From a request to an instance, or from an instance to a response. */
export type Direction = 'toClass' | 'toPlain';

interface StoredOptions {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

/** What `@Type` has stored. */
export interface StoredType {
  readonly reflectedType?: unknown;
  readonly typeFunction?: (options?: { newObject: object; object: object; property: string }) => unknown;
  readonly options?: {
    readonly discriminator?: { property: string; subTypes: readonly { name: string; value: Class }[] };
    readonly keepDiscriminatorProperty?: boolean;
  };
}

type Transform = (parameters: { value: unknown; key: string; obj: object; type: number; options: object }) => unknown;

interface Stored {
  readonly options?: StoredOptions;
  readonly transformFn: Transform;
}

/** What class-transformer's decorators say of one property, in one direction. */
export interface TransformerProperty {
  readonly type: StoredType | undefined;
  readonly name: string | undefined;
  readonly isExposed: boolean;
  readonly isExcluded: boolean;
  /** All of its `@Transform` functions in one, if it has any. */
  readonly transform: ((value: unknown, source: object) => unknown) | undefined;
}

/** What class-transformer's decorators say of a class, in one direction. */
export interface TransformerClass {
  /** Whether `@Exclude()` on the class hides every property that is not exposed. */
  readonly excludesOthers: boolean;
  readonly properties: ReadonlyMap<string, TransformerProperty>;
}

/** The options that class-transformer hands to a `@Transform` when the caller gives none. */
const defaultOptions = Object.freeze({
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  ignoreDecorators: false,
});

function appliesTo(direction: Direction, { options = {} }: Stored): boolean {
  const { toClassOnly = false, toPlainOnly = false } = options;
  return toClassOnly === toPlainOnly || toClassOnly === (direction === 'toClass');
}

const needsGroups = (stored: Stored | undefined): boolean => Boolean(stored?.options?.groups?.length);

function chain(steps: readonly Stored[], key: string, direction: Direction): TransformerProperty['transform'] {
  if (steps.length === 0) return undefined;
  const type = direction === 'toClass' ? 0 : 1;
  return (first, obj) =>
    steps.reduce((value, { transformFn }) => transformFn({ value, key, obj, type, options: defaultOptions }), first);
}

/** Reads a class's `@Type`, `@Transform`, `@Expose` and `@Exclude` as class-transformer does when given no options. */
export function readTransformer(type: Class, direction: Direction): TransformerClass {
  const classes = lineage(type);
  const read = <T>(name: StoreName): ReadonlyMap<string | undefined, T>[] =>
    classes.map((one) => storedFor<T>(name, one));
  const types = read<StoredType>('_typeMetadatas');
  const transforms = read<Stored[]>('_transformMetadatas');
  const exposes = read<Stored>('_exposeMetadatas');
  const excludes = read<Stored>('_excludeMetadatas');
  const excludesOthers = excludes.at(-1)?.has(undefined) === true && !exposes.at(-1)?.has(undefined);
  const properties = new Map<string, TransformerProperty>();
  for (const key of [...exposes, ...types, ...transforms, ...excludes].flatMap((map) => [...map.keys()])) {
    if (key === undefined || properties.has(key)) continue;
    const all = <T>(maps: ReadonlyMap<string | undefined, T>[]): T[] => maps.flatMap((map) => map.get(key) ?? []);
    const applying = (stored: Stored): boolean => appliesTo(direction, stored);
    const expose = all(exposes).at(-1);
    const isExposed = all(exposes).some(applying);
    const steps = transforms.flatMap((map) => map.get(key)?.toReversed() ?? []);
    properties.set(key, {
      type: all(types).at(-1),
      name: direction === 'toPlain' || isExposed ? expose?.options?.name : undefined,
      isExposed,
      isExcluded: all(excludes).some(applying) || needsGroups(expose) || (excludesOthers && !isExposed),
      transform: chain(
        steps.filter((step) => applying(step) && !needsGroups(step)),
        key,
        direction,
      ),
    });
  }
  return { excludesOthers, properties };
}
