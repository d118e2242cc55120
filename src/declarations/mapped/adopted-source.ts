import { DeclarationError } from '../../core/declaration-error.js';
import { sampleOf } from '../reflection.js';
import { lineage } from '../store.js';
import { type Source, membersOf } from './mapped-declarations.js';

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
export function sourceToAdopt(sources: readonly Source[]): Source | undefined {
  const tied = sources.map((source) => ({ source, code: tiedCode(source) }));
  const mostTied = tied.toSorted((a, b) => b.code.length - a.code.length)[0]!;
  if (mostTied.code.length === 0) return sources.find(hasBehaviour);
  // Two classes may have the same code from a common ancestor.
  const rival = tied.find(({ code }) => code.some((member) => !mostTied.code.includes(member)));
  if (!rival) return mostTied.source;
  throw new DeclarationError(
    `IntersectionType cannot join ${mostTied.source.type.name} and ${rival.source.type.name}, since both have #private members or functions in fields. In one of them, use plain fields and methods.`,
  );
}
