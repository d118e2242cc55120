import { LimitExceededError } from '../../core/limits.js';
import { isDate } from '../../core/values.js';
import { sampleOf } from '../../declarations/reflection.js';
import { boundFields, modelOf } from '../../model/model.js';
import { type ModelField, sentNames } from '../../model/model-fields.js';
import {
  type MaybeType,
  classesIn,
  definitionOf,
  isKeyedType,
  isListType,
  isObjectType,
} from '../../model/resolved-type.js';
import type { BindingPlan } from '../binding-plan.js';
import { Input } from '../input.js';
import { type FormEntry, dataEntry, formEntry } from './form-entry.js';
import { typesAtKey } from './form-fields.js';
import { formInput } from './form-shaper.js';

type Types = readonly MaybeType[];

/** Whether a value is only its members, whatever its prototype: a literal, an instance, or a query as Fastify parses it. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

const isContainerOf = (types: Types, value: unknown): value is object =>
  Array.isArray(value) ? types.some(isListType) : isRecord(value) && types.some(isObjectType);

const isFileList = (value: unknown): value is Iterable<File> =>
  (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === 'FileList';

const isListWithoutBooleans = (type: MaybeType): boolean =>
  isListType(type) && definitionOf(type.element.type)?.checkedAs !== 'Boolean';

/** Form libraries give `NaN` for an empty number box, an invalid date for an empty date box, and `false` for unticked boxes. */
const isLeftEmpty = (value: unknown, types: Types): boolean =>
  Number.isNaN(isDate(value) ? value.getTime() : value) || (value === false && types.some(isListWithoutBooleans));

const optionalFields = new WeakMap<ModelField, boolean>();

/** Whether leaving a field out gives it no value and no error: under `Optional` or `IsOptional`, or if no rule asks for it. */
function isOptional(field: ModelField): boolean {
  if (!optionalFields.has(field)) {
    const { foreign, rules, presence, type, owner, property } = field;
    const mayLack = field.clearsToUndefined || (foreign?.mayLackValue ?? !rules.some(({ checksNull }) => checksNull));
    const getsValue = presence.nullableLevel >= 0 || isListType(type) || sampleOf(owner)[property] !== undefined;
    optionalFields.set(field, mayLack && !getsValue);
  }
  return optionalFields.get(field)!;
}

function leadsToOptionalField(root: MaybeType, path: readonly string[]): boolean {
  const fields = typesAtKey(root, path.slice(0, -1))
    .flatMap((type) => (type?.kind === 'container' ? [] : classesIn(type)))
    .flatMap((owner) => boundFields(modelOf(owner)))
    .filter((field) => sentNames(field).includes(path.at(-1)!));
  return fields.length > 0 && fields.every(isOptional);
}

/**
 * Reads the values that a form library holds as the form that they stand for. Dotted keys are paths, text is read as
 * in a form, and numbers, booleans, dates and files are taken as they are.
 */
export function formObjectInput(values: unknown, plan: BindingPlan): Input {
  const { type } = plan.slot;
  const { limits, partial } = plan.settings;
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
    if (isContainerOf(types, value) && Object.values(value).some((member) => member !== undefined)) {
      addMembers(value, blank.path, !types.some(isKeyedType));
    } else if (value === '' && leadsToOptionalField(type, blank.path)) {
      entries.push({ ...blank, data: partial ? null : undefined });
    } else if (isFileList(value)) for (const file of value) entries.push({ ...blank, value: file });
    else entries.push(isLeftEmpty(value, types) ? blank : dataEntry(blank, value));
  }

  if (!isContainerOf([type], values)) return Input.ofForm(isLeftEmpty(values, [type]) ? '' : values);
  addMembers(values, [], !isKeyedType(type));
  return formInput(entries, plan);
}
