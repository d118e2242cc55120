import { generatesCode } from '../../core/code-generation.js';
import { lazy } from '../../core/lazy.js';
import { type Model, type ModelField, boundFields, modelOf, sentNames } from '../../model/model.js';
import { isIndex } from '../../paths/property-path.js';
import { type ResolvedType, classesIn, takesAnyShape, takesList } from '../../model/resolved-type.js';
import { formEntry } from './form-entry.js';
import { type PlainFieldReader, generatePlainFieldReader } from './plain-fields.js';

/** The names under which a class's fields stand in a form. */
export interface FormFields {
  /** Each bound field with its names as paths, since a name such as `page[size]` has several parts. */
  readonly paths: readonly (readonly [ModelField, paths: readonly (readonly string[])[]])[];
  /** The first name of every path. */
  readonly firstNames: ReadonlySet<string>;
  /** A short cut for the fields that take one piece of text, where code is generated. */
  readonly plainFieldReader: () => PlainFieldReader | undefined;
}

/** Whether a field's transform gets what was sent as it is, so that the keys alone decide the shape. */
export const takesRaw = (field: ModelField): boolean => Boolean(field.transformer?.transform && field.transformsFirst);

const takesOneText = (field: ModelField): boolean =>
  field.type?.kind === 'value' && !takesList(field.type) && !field.options.aliases && !field.mayBeList;

function planFormFields(model: Model): FormFields {
  const pathsOf = (field: ModelField): (readonly string[])[] =>
    sentNames(field).map((name) => formEntry(name, '').path);
  const paths = boundFields(model).map((field) => [field, pathsOf(field)] as const);
  const firstNames = paths.flatMap(([, own]) => own.map(([first]) => first!));
  const isOwnKey = (name: string): boolean =>
    !(name in Object.prototype) && firstNames.filter((first) => first === name).length === 1;
  const plainNames = (): string[] =>
    paths.flatMap(([field, [path]]) => (takesOneText(field) && path![0] === field.wireName ? field.wireName : []));
  return {
    paths,
    firstNames: new Set(firstNames),
    plainFieldReader: lazy(() =>
      generatesCode() ? generatePlainFieldReader(plainNames().filter(isOwnKey)) : undefined,
    ),
  };
}

const known = new WeakMap<Model, FormFields>();

/** How the keys of a form name the fields of a class. */
export const formFieldsOf = (model: Model): FormFields =>
  known.get(model) ?? known.set(model, planFormFields(model)).get(model)!;

/** The names that keys for a type can start with, or `undefined` if it has no declared fields. */
export function rootNames(type: ResolvedType | undefined): Set<string> | undefined {
  if (type?.kind !== 'model' && type?.kind !== 'oneOf') return undefined;
  const names = classesIn(type).flatMap((one) => [...formFieldsOf(modelOf(one)).firstNames]);
  return new Set(type.kind === 'oneOf' ? [type.property, ...names] : names);
}

/** The types that a key may be meant for, from the name at `depth` on. Below an untyped value, it is that type. */
export function typesAtKey(
  type: ResolvedType | undefined,
  path: readonly string[],
  depth = 0,
): (ResolvedType | undefined)[] {
  if (depth >= path.length || takesAnyShape(type)) return [type];
  if (type?.kind === 'container') return typesAtKey(type.element.type, path, depth + 1);
  return classesIn(type)
    .flatMap((one) => formFieldsOf(modelOf(one)).paths)
    .flatMap(([field, own]) => {
      const found = own.find((names) => names.every((name, index) => path[depth + index] === name));
      if (!found) return [];
      const inside = depth + found.length;
      const skipsIndex = field.mayBeList && isIndex(path[inside] ?? '');
      return takesRaw(field) ? [undefined] : typesAtKey(field.type, path, skipsIndex ? inside + 1 : inside);
    });
}
