import { setOwn } from '../../core/values.js';
import { copyForeignDeclarations } from '../../interop/class-transformer/foreign-declarations.js';
import { sampleOf } from '../reflection.js';
import { type Declaration, declaredAt, lineage } from '../store.js';
import { sourceToAdopt } from './adopted-source.js';
import { type Source, copyDeclarations, mappedNaming, mappedPresence } from './mapped-declarations.js';

type Members = Record<string, unknown>;
type Constructor = new () => object;

const keepsInitial = ({ includes, isPartial }: Source, key: string, value: unknown): boolean =>
  includes(key) && (!isPartial || typeof value === 'function');

/** Turns an instance of the source into one of the mapped class. */
function adopt(source: Source, prototype: object): Members {
  const bean = sampleOf(source.type);
  for (const [key, value] of Object.entries(bean)) if (!keepsInitial(source, key, value)) delete bean[key];
  return Object.setPrototypeOf(bean, prototype);
}

function copyInitialValues(source: Source, bean: Members): void {
  const sample = sampleOf(source.type);
  for (const key of Object.keys(sample)) {
    const value = sample[key];
    // A function that the bean has already holds on to the bean, and the sample's would not.
    const hidesOwn = (value === undefined || typeof value === 'function') && Object.hasOwn(bean, key);
    if (keepsInitial(source, key, value) && !hidesOwn) setOwn(bean, key, value);
  }
}

/** The root of a mapped class, whose constructor gives each instance fresh defaults from the sources' own. */
function rootClass(sources: readonly Source[]): Constructor {
  let plan: { readonly adopted: Source | undefined; readonly copied: readonly Source[] } | undefined;
  function planConstruction(): NonNullable<typeof plan> {
    const adopted = sourceToAdopt(sources);
    return { adopted, copied: sources.filter((source) => source !== adopted && !source.isPartial) };
  }
  return class {
    constructor() {
      const { adopted, copied } = (plan ??= planConstruction());
      const bean = adopted ? adopt(adopted, new.target.prototype) : (this as Members);
      for (const source of copied) copyInitialValues(source, bean);
      return bean;
    }
  };
}

/** Makes a class from parts of others. It has an ancestor for each of theirs, so that inheritance means what it did. */
export function mappedClass(prefix: string, sources: readonly Source[], ...declarations: Declaration[]): never {
  let base = rootClass(sources);
  for (const source of sources) {
    for (const ancestor of lineage(source.type)) {
      base = class extends base {};
      copyDeclarations(source, ancestor, base);
    }
  }
  const mapped = class extends base {};
  for (const source of sources) copyForeignDeclarations(source.type, mapped, source);
  declaredAt(mapped.prototype).declarations.push(mappedPresence(sources), ...mappedNaming(sources), ...declarations);
  const name = prefix + sources.map(({ type }) => type.name).join('And');
  return Object.defineProperty(mapped, 'name', { value: name }) as never;
}
