import { Source, generatesCode, quote } from '../core/code-generation.js';
import { DeclarationError } from '../core/declaration-error.js';
import { type Members, classOf, isPlainObject, setOwn } from '../core/values.js';
import type { ElementAnnotation, TypeLike } from '../types/type.js';
import { annotation, declarationsOf, findDeclaration } from './annotation.js';
import { takeFields } from './creator.js';
import { Field, type FieldDeclaration, defineModel } from './field.js';
import type { CheckedFields, FieldsOf } from './inferred-fields.js';
import { RequiredByDefault } from './presence-markers.js';

/** A class whose instances are `T`, and whose constructor needs no arguments. */
export type ModelClass<T> = new () => T;

/** A field of a `Model`, with its default taken out of its options. */
interface DeclaredField {
  readonly property: string;
  readonly annotations: readonly unknown[];
  /** A primitive value, or a function that gives a value. */
  readonly initial: unknown;
}

/** A default must not be shared, or one handler's change would reach the next request. */
function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (classOf(value) === Date) return new Date(value as Date);
  if (classOf(value) === Set) return new Set([...(value as Set<unknown>)].map(copyOf));
  if (classOf(value) === Map) return new Map(copyOf([...(value as Map<unknown, unknown>)]) as []);
  if (!isPlainObject(value)) throw new TypeError(`A ${classOf(value).name} cannot be copied.`);
  return Object.fromEntries(copyOf(Object.entries(value)) as []);
}

function initialOf(where: string, given: unknown): unknown {
  if (typeof given !== 'object' || given === null) return given;
  if (Array.isArray(given) && given.length === 0) return () => [];
  try {
    const kept = copyOf(given);
    return () => copyOf(kept);
  } catch (cause) {
    throw new DeclarationError(`${where}: each instance needs a default of its own. Write default: () => value.`, {
      cause,
    });
  }
}

function declareField(property: string, written: unknown): DeclaredField {
  const where = `The field ${property} of Model`;
  const [first, ...rules] = Array.isArray(written) ? written : [written];
  const field = (findDeclaration(first) ?? findDeclaration(Field(first as TypeLike))) as FieldDeclaration;
  const kinds = declarationsOf(where, rules).map(({ kind }) => kind);
  if (field.kind !== 'field' || kinds.includes('field')) {
    throw new DeclarationError(`${where} takes its type first, then rules: [String, NotBlank()].`);
  }
  const { default: given, ...options } = field.options as Members;
  if (given === null && !kinds.includes('nullable')) {
    throw new DeclarationError(`${where} has the default null. Add Nullable().`);
  }
  return { property, annotations: [annotation({ ...field, options }), ...rules], initial: initialOf(where, given) };
}

/** Every instance gets every field, in one order, so that the engine gives them all one shape. */
function generateClass(fields: readonly DeclaredField[]): ModelClass<Members> {
  const source = new Source();
  const assignments = fields.map(({ property, initial }) => {
    const value = `${source.ref(initial)}${typeof initial === 'function' ? '()' : ''}`;
    if (property in Object.prototype) return `${source.ref(setOwn)}(this, ${quote(property)}, ${value});`;
    return `this[${quote(property)}] = ${initial === undefined ? 'undefined' : value};`;
  });
  const body = `${assignments.join('\n')} if (given !== undefined) ${source.ref(takeFields)}(this, given, new.target);`;
  return source.build<() => ModelClass<Members>>('', `return class Model { constructor(given) { ${body} } };`)();
}

function interpretClass(fields: readonly DeclaredField[]): ModelClass<object> {
  class Interpreted {
    constructor(given?: object) {
      for (const { property, initial } of fields) {
        setOwn(this as Members, property, typeof initial === 'function' ? initial() : initial);
      }
      if (given !== undefined) takeFields(this, given, new.target);
    }
  }
  return Object.defineProperty(Interpreted, 'name', { value: 'Model' });
}

/**
 * Makes a `RequiredByDefault` class with no decorators, and infers the types of its fields. A field is a type, or a type
 * and its rules in an array. Class-level rules follow the fields.
 */
export function Model<const F extends object>(
  fields: CheckedFields<F>,
  ...rules: NoInfer<ElementAnnotation<FieldsOf<F>>>[]
): ModelClass<FieldsOf<F>>;
export function Model(fields: unknown, ...rules: unknown[]): ModelClass<object> {
  if (!isPlainObject(fields)) {
    throw new DeclarationError('Model takes the fields as an object: Model({ name: [String, NotBlank()] }).');
  }
  declarationsOf('Model', rules);
  const declared = Object.entries(fields).map(([property, written]) => declareField(property, written));
  const type = generatesCode() ? generateClass(declared) : interpretClass(declared);
  const members = Object.fromEntries(declared.map(({ property, annotations }) => [property, annotations]));
  return defineModel(type, members as never, RequiredByDefault(), ...(rules as never[]));
}
