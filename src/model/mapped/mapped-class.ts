import { DeclarationError } from '../../core/declaration-error.js';
import { setOwn } from '../../core/values.js';
import { copyForeignDeclarations } from '../foreign/foreign-declarations.js';
import { sampleOf } from '../reflection.js';
import { type Declaration, declaredAt, lineage } from '../store.js';
import { type Source, copyDeclarations, mappedPresence, membersOf } from './mapped-declarations.js';

type Members = Record<string, unknown>;
type Constructor = new () => object;

const methodsOf = (source: Source): unknown[] =>
  lineage(source.type)
    .flatMap((ancestor) => membersOf(ancestor, source))
    .flatMap(([, { value, get, set }]) => [value, get, set]);

const functionFieldsOf = ({ type, includes }: Source): unknown[] =>
  Object.entries(sampleOf(type)).flatMap(([key, value]) => (includes(key) && typeof value === 'function' ? value : []));

/** Whether code comes along, which may use private state or hold on to the object that the source's constructor made. */
const hasBehaviour = (source: Source): boolean => methodsOf(source).length + functionFieldsOf(source).length > 0;

/** As it is written, and as tsc, esbuild and Babel lower it. */
const PRIVATE_MEMBER = /\bthis\.#|_(?:classP|p)rivate\w+\(/;
const OWN_OBJECT = /\b_?this\b|\[native code\]/;

const codeOf = (members: readonly unknown[], sign: RegExp): string[] =>
  members
    .map((member) => (typeof member === 'function' ? Function.prototype.toString.call(member) : ''))
    .filter((code) => sign.test(code));

/** The part of that code which shows that it works only on an object from the source's own constructor. */
const tiedCode = (source: Source): string[] => [
  ...codeOf(methodsOf(source), PRIVATE_MEMBER),
  ...codeOf(functionFieldsOf(source), OWN_OBJECT),
];

/** The source whose constructor makes the instances. */
function sourceToAdopt(sources: readonly Source[]): Source | undefined {
  const first = sources.toSorted((a, b) => tiedCode(b).length - tiedCode(a).length)[0]!;
  const own = tiedCode(first);
  if (own.length === 0) return sources.find(hasBehaviour);
  // Two classes may have the same code from a common ancestor.
  const second = sources.find((source) => tiedCode(source).some((code) => !own.includes(code)));
  if (!second) return first;
  throw new DeclarationError(
    `IntersectionType cannot join ${first.type.name} and ${second.type.name}, since both have #private members or functions in fields. In one of them, use plain fields and methods.`,
  );
}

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
  declaredAt(mapped.prototype).declarations.push(mappedPresence(sources), ...declarations);
  const name = prefix + sources.map(({ type }) => type.name).join('And');
  return Object.defineProperty(mapped, 'name', { value: name }) as never;
}
