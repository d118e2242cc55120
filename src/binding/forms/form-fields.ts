import { type Model, type ModelField, boundFields, modelOf, sentNames } from '../../model/model.js';
import { isIndex } from '../../model/property-path.js';
import { type ResolvedType, classesIn, takesAnyShape } from '../../model/resolved-type.js';
import { formEntry } from './form-entry.js';

/** The names under which a class's fields stand in a form. */
export interface FormFields {
  /** Each bound field with its names as paths, since a name such as `page[size]` has several parts. */
  readonly paths: readonly (readonly [ModelField, paths: readonly (readonly string[])[]])[];
  /** The first name of every path. Where one piece of text is all that its field takes, it leads to the wire name. */
  readonly firstNames: ReadonlyMap<string, string | undefined>;
}

/** Whether a field's transform gets what was sent as it is, so that the keys alone decide the shape. */
export const takesRaw = (field: ModelField): boolean => Boolean(field.transformer?.transform && field.transformsFirst);

const known = new WeakMap<Model, FormFields>();

/** How the keys of a form name the fields of a class. */
export function formFieldsOf(model: Model): FormFields {
  let fields = known.get(model);
  if (fields) return fields;
  const paths = boundFields(model).map(
    (field) => [field, sentNames(field).map((name) => formEntry(name, '').path)] as const,
  );
  const firstNames = new Map<string, string | undefined>();
  for (const [field, own] of paths) {
    const isSimple =
      field.type?.kind === 'value' &&
      own.length === 1 &&
      own[0]![0] === field.wireName &&
      !(field.wireName in Object.prototype);
    for (const [first] of own) firstNames.set(first!, isSimple && !firstNames.has(first!) ? field.wireName : undefined);
  }
  known.set(model, (fields = { paths, firstNames }));
  return fields;
}

/** The names that keys for a type can start with, or `undefined` if it has no declared fields. */
export function rootNames(type: ResolvedType | undefined): Set<string> | undefined {
  if (type?.kind !== 'model' && type?.kind !== 'oneOf') return undefined;
  const names = classesIn(type).flatMap((one) => [...formFieldsOf(modelOf(one)).firstNames.keys()]);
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
