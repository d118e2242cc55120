import { memoize } from '../../core/cache.js';
import { type Model, boundFields, modelOf } from '../../model/model.js';
import { type ModelField, sentNames } from '../../model/model-fields.js';
import {
  type MaybeType,
  classesIn,
  definitionOf,
  isUploadType,
  leafType,
  takesAnyShape,
} from '../../model/resolved-type.js';
import { isIndex } from '../../paths/property-path.js';
import { formEntry } from './form-entry.js';

/** One name under which a field can be sent in a form. */
export interface FormName {
  readonly field: ModelField;
  /** The field's wire name, or one of its aliases. */
  readonly key: string;
  /** The key as a path, since a name such as `page[size]` has several parts. */
  readonly path: readonly string[];
  /** The number of the path's first name in `firstNames`. */
  readonly group: number;
  /** Whether every object inherits a member of that name, such as `constructor`. */
  readonly isInherited: boolean;
}

/** The names under which a class's bound fields stand in a form. */
export interface FormFields {
  readonly names: readonly FormName[];
  /** The first name of every path, numbered from 0. */
  readonly firstNames: ReadonlyMap<string, number>;
  /** The groups with a path of several names. There a key such as `page[other]` may still belong to no field. */
  readonly nestedGroups: readonly number[];
}

/** Whether a field's transform gets what was sent as it is, so that the keys alone decide the shape. */
export const takesRaw = (field: ModelField): boolean => field.transform !== undefined && field.transformsFirst;

/** Whether a type is an upload or a list of them, by our declaration or by another library's schema. */
export const takesFiles = (type: MaybeType): boolean =>
  isUploadType(type) || (type !== undefined && definitionOf(leafType(type))?.textShape?.().isFile === true);

function planFormFields(model: Model): FormFields {
  const firstNames = new Map<string, number>();
  const nameOf = (field: ModelField, key: string): FormName => {
    const { path } = formEntry(key, '');
    if (!firstNames.has(path[0]!)) firstNames.set(path[0]!, firstNames.size);
    return { field, key, path, group: firstNames.get(path[0]!)!, isInherited: key in Object.prototype };
  };
  const names = boundFields(model).flatMap((field) => sentNames(field).map((key) => nameOf(field, key)));
  const nestedGroups = [...new Set(names.filter(({ path }) => path.length > 1).map(({ group }) => group))];
  return { names, firstNames, nestedGroups };
}

/** How the keys of a form name the fields of a class. */
export const formFieldsOf = /* @__PURE__ */ memoize(planFormFields);

/** The names that keys for a type can start with, or `undefined` if it has no declared fields. */
export function rootNames(type: MaybeType): Set<string> | undefined {
  if (type?.kind !== 'model' && type?.kind !== 'oneOf') return undefined;
  const names = classesIn(type).flatMap((one) => [...formFieldsOf(modelOf(one)).firstNames.keys()]);
  return new Set(type.kind === 'oneOf' ? [type.property, ...names] : names);
}

/** The types that a key may be meant for, from the name at `depth` on. Below an untyped value, it is that type. */
export function typesAtKey(type: MaybeType, path: readonly string[], depth = 0): MaybeType[] {
  if (depth >= path.length || takesAnyShape(type)) return [type];
  if (type?.kind === 'container') return typesAtKey(type.element.type, path, depth + 1);
  const types: MaybeType[] = [];
  for (const one of classesIn(type)) {
    for (const { field, path: name } of formFieldsOf(modelOf(one)).names) {
      if (!name.every((part, index) => path[depth + index] === part)) continue;
      const inside = depth + name.length;
      const skipsIndex = field.mayBeList && isIndex(path[inside] ?? '');
      types.push(...(takesRaw(field) ? [undefined] : typesAtKey(field.type, path, skipsIndex ? inside + 1 : inside)));
    }
  }
  return types;
}
