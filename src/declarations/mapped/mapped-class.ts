import { constructingSource, moveToClass } from '../../compat/mapped-instances.js';
import { Source, generatesCode, quote } from '../../core/code-generation.js';
import { type Members, setOwn } from '../../core/values.js';
import { copyForeignDeclarations } from '../../interop/class-transformer/foreign-declarations.js';
import { takeFields } from '../creator.js';
import { sampleOf, trySample } from '../reflection.js';
import { type Declaration, declaredAt, lineage } from '../store.js';
import {
  type MappedSource,
  copyDeclarations,
  fieldNames,
  mappedNaming,
  mappedPresence,
  membersOf,
} from './mapped-declarations.js';

type Constructor = new () => object;

/** Makes an instance from the one that the engine has prepared, or in its place. */
type Construct = (prepared: Members, prototype: object) => Members;

/** Whether a value that the source's constructor sets is part of an instance. A partial class has no defaults. */
const keepsInitial = ({ includes, isPartial }: MappedSource, key: string, value: unknown): boolean =>
  includes(key) && (!isPartial || typeof value === 'function');

/** The code that a source brings along, which may need the object that its own constructor made. */
function codeOf(source: MappedSource): {
  source: MappedSource;
  name: string;
  methods: unknown[];
  functionFields: unknown[];
} {
  const members = lineage(source.type).flatMap((ancestor) => membersOf(ancestor, source));
  const initial = Object.entries(sampleOf(source.type)).filter(([key]) => source.includes(key));
  return {
    source,
    name: source.type.name,
    methods: members.flatMap(([, { value, get, set }]) => [value, get, set]),
    functionFields: initial.map(([, value]) => value).filter((value) => typeof value === 'function'),
  };
}

/** Makes a function that gives a new instance of a source, or an empty object if it has no usable constructor. */
function samplerOf({ type }: MappedSource): () => Members {
  if (!trySample(type)) return () => ({});
  return () => new (type as Constructor)() as Members;
}

/** Makes a function that copies a source's initial values onto an instance. One that is `undefined` hides no other's. */
function defaultsCopier(source: MappedSource): (bean: Members) => void {
  const makeSample = samplerOf(source);
  function copy(bean: Members, sample: Members, key: string): void {
    if (!source.includes(key) || !Object.hasOwn(sample, key)) return;
    const value = sample[key];
    // A function that the instance has already holds on to the instance, and the sample's would not.
    const hidesOwn = (value === undefined || typeof value === 'function') && Object.hasOwn(bean, key);
    if (!hidesOwn) setOwn(bean, key, value);
  }
  if (!generatesCode()) {
    return (bean) => {
      const sample = makeSample();
      for (const key of Object.keys(sample)) copy(bean, sample, key);
    };
  }
  // The same loop, in which each declared field has a read and a write of its own, which the engine can specialise.
  const code = new Source();
  const general = `${code.ref(copy)}(bean, sample, key);`;
  const cases = fieldNames(source.type)
    .filter((name) => !(name in Object.prototype || name in source.type.prototype))
    .map((name) => {
      const key = quote(name);
      const write = `const value = sample[${key}];
        if ((value === undefined || typeof value === 'function') && ${key} in bean) ${general} else bean[${key}] = value;`;
      return `case ${key}: { ${source.includes(name) ? write : ''} break; }`;
    });
  return code.build(
    'bean',
    `const sample = ${code.ref(makeSample)}(); for (const key in sample) switch (key) { ${cases.join('\n')} default: ${general} }`,
  );
}

/** Has a source's own constructor make the instance, and takes off what the mapped class does not have. */
function constructedBy(source: MappedSource): Construct {
  const makeSample = samplerOf(source);
  return (_, prototype) => {
    const bean = moveToClass(makeSample(), prototype);
    for (const key of Object.keys(bean)) if (!keepsInitial(source, key, bean[key])) delete bean[key];
    return bean;
  };
}

/** A source that brings code along makes the instance. The others only give their defaults. */
function planConstruction(sources: readonly MappedSource[]): Construct {
  const withCode = sources.map(codeOf).filter((code) => code.methods.length + code.functionFields.length > 0);
  const maker = (withCode.length > 1 ? constructingSource(withCode) : withCode[0])?.source;
  const start = maker && constructedBy(maker);
  const copiers = sources.filter((source) => source !== maker && !source.isPartial).map(defaultsCopier);
  return (prepared, prototype) => {
    const bean = start ? start(prepared, prototype) : prepared;
    for (const copy of copiers) copy(bean);
    return bean;
  };
}

/** The root of a mapped class. It plans at the first instance, since a source's defaults may name classes that load later. */
function rootClass(sources: readonly MappedSource[]): Constructor {
  let construct: Construct | undefined;
  return class {
    constructor(given?: object) {
      const bean = (construct ??= planConstruction(sources))(this as Members, new.target.prototype);
      if (given !== undefined) takeFields(bean, given, new.target);
      return bean;
    }
  };
}

/** Makes a class from parts of others. It has an ancestor for each of theirs, so that inheritance means what it did. */
export function mappedClass(prefix: string, sources: readonly MappedSource[], ...declarations: Declaration[]): never {
  let base = rootClass(sources);
  for (const source of sources) {
    for (const ancestor of lineage(source.type)) {
      base = class extends base {};
      copyDeclarations(source, ancestor, base);
    }
  }
  const name = prefix + sources.map(({ type }) => type.name).join('And');
  // The key names the class. Redefining `name` afterwards would make each `new` several times slower.
  const mapped = { [name]: class extends base {} }[name]!;
  for (const source of sources) copyForeignDeclarations(source.type, mapped, source);
  declaredAt(mapped.prototype).declarations.push(mappedPresence(sources), ...mappedNaming(sources), ...declarations);
  return mapped as never;
}
