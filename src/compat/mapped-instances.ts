import { DeclarationError } from '../core/declaration-error.js';
import { warn } from '../core/warnings.js';

// A mapped type keeps the methods and getters of its source without extending it. They may use `#private` members, which
// only the source's constructor can install, and an arrow function in a field holds on to the object that it was made for.
// The language has no way to ask for either, so what released programs need of them is here.

/**
 * Makes a new instance of a source, which nothing else has seen yet, an instance of the mapped class. `Reflect.construct`
 * cannot do this: the source's constructor may use its static members, and methods that the mapped class leaves out.
 */
export const moveToClass = <T extends object>(instance: T, prototype: object): T =>
  Object.setPrototypeOf(instance, prototype);

/** The code that one class brings to an intersection. */
export interface SourceCode {
  readonly name: string;
  readonly methods: readonly unknown[];
  readonly functionFields: readonly unknown[];
}

/** As it is written, and as tsc, esbuild, SWC and Babel lower it. */
const PRIVATE_MEMBER = /\bthis\.#|_(?:classP|class_p|p)rivate\w+\(/;
const OWN_OBJECT = /\b_?this\b|\[native code\]/;

const textsOf = (members: readonly unknown[]): string[] =>
  members.flatMap((member) => (typeof member === 'function' ? Function.prototype.toString.call(member) : []));

/** The part of a class's code that shows that it works only on an object from its own constructor. */
const tiedCode = ({ methods, functionFields }: SourceCode): string[] => [
  ...textsOf(methods).filter((text) => PRIVATE_MEMBER.test(text)),
  ...textsOf(functionFields).filter((text) => OWN_OBJECT.test(text)),
];

function mostTied<S extends SourceCode>(sources: readonly S[]): S {
  const [most, ...others] = sources
    .map((source) => ({ source, code: tiedCode(source) }))
    .toSorted(
      (a, b) => b.code.length - a.code.length || b.source.functionFields.length - a.source.functionFields.length,
    );
  // Two classes may have the same code from a common ancestor.
  const rival = others.find(({ code }) => code.some((text) => !most!.code.includes(text)));
  if (!rival) return most!.source;
  const names = sources.filter((one) => one === most!.source || one === rival.source).map(({ name }) => name);
  throw new DeclarationError(
    `IntersectionType cannot join ${names.join(' and ')}, since both have #private members or functions in fields. In one of them, use plain fields and methods.`,
  );
}

/**
 * Of several classes that bring code to an intersection, the one whose constructor makes the instances. It reads their
 * source, which a minifier can disguise. A `#private` member that it misses throws when it is used. A function in a field
 * would go wrong in silence, so each that is left to another class's instance gets a warning.
 */
export function constructingSource<S extends SourceCode>(sources: readonly S[]): S {
  const chosen = mostTied(sources);
  const own = textsOf(chosen.functionFields);
  for (const { name, functionFields } of sources) {
    if (textsOf(functionFields).every((text) => own.includes(text))) continue;
    warn(
      `IntersectionType makes its instances with the constructor of ${chosen.name}, so a function in a field of ${name} cannot see them as "this". Write it as a method.`,
    );
  }
  return chosen;
}
