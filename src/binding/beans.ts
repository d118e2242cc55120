import { ignoreRejection, isThenable } from '../core/promises.js';
import { isPlainObject, readProperty } from '../core/values.js';
import type { Model, ModelField } from '../model/model.js';
import { namedStep } from '../model/property-path.js';
import { enter, hasMembers } from './containers.js';
import { type Conversion, type Convert, NOT_AN_OBJECT, UNKNOWN_FIELD, mismatchOf } from './conversion.js';
import { outcomeWithout } from './foreign-schema.js';

type Members = Record<string, unknown>;

/** Gives a converter. It is asked only when the converter is needed, since a class may contain itself. */
export type LazyConvert = () => Convert;

export interface FieldBinding {
  readonly field: ModelField;
  readonly converter: LazyConvert;
  /** For a `@Type` that chooses by the data. */
  readonly choose?: ((source: Members, bean: Members) => Convert) | undefined;
}

/** How the instances of one class are bound. */
export interface BeanBinding {
  readonly model: Model;
  readonly fields: readonly FieldBinding[];
  readonly knownKeys: ReadonlySet<string>;
}

const NOT_TRANSFORMED = mismatchOf('transform');

/** An instance, a `Set` or a `Map` that a transform made is its finished work. */
const isFinished = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.length > 0 && value.every(isFinished)
    : Object(value) === value && !isPlainObject(value) && !(value instanceof Date);

function fieldValue(
  { field, converter, choose }: FieldBinding,
  source: Members,
  bean: Members,
  run: Conversion,
  depth: number,
): unknown {
  const sent = readProperty(source, field.wireName);
  const convert = (value: unknown): unknown =>
    value === undefined || value === null ? value : (choose?.(source, bean) ?? converter())(value, run, depth);
  if (sent === undefined && field.type?.kind === 'schema' && !run.settings.partial && !field.isAccessor) {
    if (readProperty(bean, field.property) === undefined) return outcomeWithout(field.type.schema, undefined)?.value;
  }
  const { transform, isExposed } = field.transformer ?? {};
  // As in class-transformer, an exposed field's transform also runs when its key is absent.
  if (!transform || (sent === undefined && (!isExposed || run.settings.partial))) return convert(sent);
  const start = run.found.length;
  const input = field.transformsFirst ? sent : convert(sent);
  if (input === undefined && run.found.length !== start) return undefined;
  let output: unknown;
  try {
    output = transform(input, source);
  } catch {
    return input === undefined ? undefined : run.refuse(sent, NOT_TRANSFORMED);
  }
  if (isThenable(output)) {
    ignoreRejection(output);
    throw new TypeError(
      `${field.where}: @Transform returned a promise. Look things up in an async constraint instead.`,
    );
  }
  return field.transformsFirst && !isFinished(output) ? convert(output) : output;
}

export function bindField(binding: FieldBinding, source: Members, bean: Members, run: Conversion, depth: number): void {
  const { field } = binding;
  const start = run.found.length;
  const value = fieldValue(binding, source, bean, run, depth);
  if (run.found.length !== start) run.under(start, field);
  const isCleared =
    run.settings.partial && run.found.length === start && readProperty(source, field.wireName) !== undefined;
  if (value === undefined && !isCleared) return;
  try {
    bean[field.property] = value ?? null;
  } catch (error) {
    // As in Spring, a setter that throws refuses the value.
    if (!field.isAccessor) throw error;
    run.refuse(readProperty(source, field.wireName), NOT_TRANSFORMED, [field]);
  }
}

/** For a partial update, which holds only what was sent. */
export function dropDefaults(bean: Members): Members {
  for (const key of Object.keys(bean)) if (typeof bean[key] !== 'function') delete bean[key];
  return bean;
}

export function refuseUnknownKeys({ knownKeys }: BeanBinding, source: Members, run: Conversion): void {
  for (const key of Object.keys(source))
    if (!knownKeys.has(key)) run.refuse(source[key], UNKNOWN_FIELD, [namedStep(key)]);
}

/** Binds onto `into` if it is given, else onto a new instance. */
export function interpretBean(
  binding: BeanBinding,
  source: unknown,
  run: Conversion,
  depth: number,
  into?: object,
): unknown {
  if (!hasMembers(source)) return run.mismatch(source, NOT_AN_OBJECT);
  const inside = enter(depth, run);
  const bean = (into ?? Reflect.construct(binding.model.type, [])) as Members;
  if (run.settings.partial && !into) dropDefaults(bean);
  for (const field of binding.fields) bindField(field, source, bean, run, inside);
  if (run.settings.rejectsUnknown) refuseUnknownKeys(binding, source, run);
  return bean;
}
