import { LimitExceededError } from '../../core/limits.js';
import { isDate, isPlainObject } from '../../core/values.js';
import { type ResolvedType, definitionOf, isKeyedType, isListType, isObjectType } from '../../model/resolved-type.js';
import type { BindingPlan } from '../binding-plan.js';
import { Input } from '../input.js';
import { type FormEntry, dataEntry, formEntry } from './form-entry.js';
import { typesAtKey } from './form-fields.js';
import { formInput } from './form-shaper.js';

type Types = readonly (ResolvedType | undefined)[];

const isFileList = (value: unknown): value is Iterable<File> =>
  (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === 'FileList';

const isListWithoutBooleans = (type: ResolvedType | undefined): boolean =>
  isListType(type) && definitionOf(type.element.type)?.checkedAs !== 'Boolean';

/** Form libraries give `NaN` for an empty number box, an invalid date for an empty date box, and `false` for unticked boxes. */
const isLeftEmpty = (value: unknown, types: Types): boolean =>
  Number.isNaN(isDate(value) ? value.getTime() : value) || (value === false && types.some(isListWithoutBooleans));

/**
 * Reads the values that a form library holds as the form that they stand for. Dotted keys are paths, text is read as
 * in a form, and numbers, booleans, dates and files are taken as they are.
 */
export function formObjectInput(values: unknown, plan: BindingPlan): Input {
  const { type } = plan.slot;
  const { limits } = plan.settings;
  const entries: FormEntry[] = [];

  function addMembers(members: object, path: readonly string[], areKeysPaths: boolean): void {
    if (path.length >= limits.depth) throw new LimitExceededError('depth', limits);
    for (const [key, value] of Object.entries(members)) {
      const { path: names, isListed = false } = areKeysPaths ? formEntry(key, '') : { path: [key] };
      if (value !== undefined) add({ path: [...path, ...names], value: '', isListed }, value);
    }
  }

  function add(blank: FormEntry, value: unknown): void {
    if (entries.length > limits.keys) throw new LimitExceededError('keys', limits);
    const types = typesAtKey(type, blank.path);
    const isFilled = Array.isArray(value) ? types.some(isListType) : isPlainObject(value) && types.some(isObjectType);
    if (isFilled && Object.values(value as object).some((member) => member !== undefined)) {
      addMembers(value as object, blank.path, !types.some(isKeyedType));
    } else if (isFileList(value)) for (const file of value) entries.push({ ...blank, value: file });
    else entries.push(isLeftEmpty(value, types) ? blank : dataEntry(blank, value));
  }

  if (!isPlainObject(values) || !isObjectType(type)) return Input.ofForm(isLeftEmpty(values, [type]) ? '' : values);
  addMembers(values, [], !isKeyedType(type));
  return formInput(entries, plan);
}
