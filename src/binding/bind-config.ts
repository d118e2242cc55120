import { refuseUnknownOptions } from '../core/declaration-error.js';
import { isPlainObject, setOwn } from '../core/values.js';
import type { Group } from '../model/groups.js';
import { Validated } from '../model/markers.js';
import { type ModelField, boundFields, modelOf, sampleOf, sentNames } from '../model/model.js';
import { isFieldStep, wireKey } from '../model/property-path.js';
import { type ResolvedType, classesIn, isKeyedType } from '../model/resolved-type.js';
import { rootSlot } from '../model/slot.js';
import type { Class } from '../types/type.js';
import type { Validator } from '../validation/validator.js';
import { BindingPlan } from './binding-plan.js';
import type { BindingResult } from './binding-result.js';
import { verifyConstructible } from './constructible.js';
import type { ObjectError } from './field-error.js';
import type { FormEntry } from './forms/form-entry.js';
import { formInput } from './forms/form-shaper.js';
import type { Members } from './sent-values.js';
import { warnOfUnreachedRules } from './unreached-rules.js';

/** What `bindConfig` takes. */
export interface ConfigOptions {
  /** With `APP`, only variables that start with `APP_` are read. */
  readonly prefix?: string;
  readonly groups?: readonly Group[];
  readonly validator?: Validator;
}

/** One thing that is wrong with a configuration. It never has the value, which may be a secret. */
export interface ConfigProblem {
  /** The variable to set. Absent for a class-level rule. */
  readonly variable: string | undefined;
  readonly field: string | undefined;
  readonly code: string;
  readonly message: string;
}

/** A configuration is not valid. The message is the whole report. */
export class ConfigError extends Error {
  override name = 'ConfigError';

  constructor(
    typeName: string,
    readonly problems: readonly ConfigProblem[],
  ) {
    const lines = problems.map(({ variable, field, message }) =>
      field ? `${variable} (${field}): ${message}` : message,
    );
    super([`The configuration ${typeName} is not valid:`, ...lines].join('\n  '));
  }
}

const toVariable = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3_$2$4')
    .replace(/[^\p{L}\d]+/gu, '_')
    .toUpperCase();

/** The path that the words of a variable's name spell, trying `MAX_SIZE` and `MAXSIZE` for `maxSize`. */
function pathFor(words: readonly string[], type: ResolvedType | undefined): string[] | undefined {
  if (words.length === 0) return type?.kind === 'model' || type?.kind === 'oneOf' ? undefined : [];
  if (type?.kind === 'oneOf' && toVariable(type.property) === words.join('_')) return [type.property];
  const fields = type?.kind === 'container' ? [] : classesIn(type).flatMap((one) => boundFields(modelOf(one)));
  for (let count = words.length; count > 0; count--) {
    const name = words.slice(0, count).join('_');
    const field = fields.find((one) =>
      sentNames(one).some((sent) => toVariable(sent).replaceAll('_', '') === name.replaceAll('_', '')),
    );
    const isElement = type?.kind === 'container' && (isKeyedType(type) || /^\d+$/.test(name));
    const rest =
      field || isElement ? pathFor(words.slice(count), isElement ? type.element.type : field!.type) : undefined;
    if (rest) return [field?.wireName ?? name.toLowerCase(), ...rest];
  }
  return undefined;
}

/** A required section that no variable mentions is bound empty, so that the report names each variable that it needs. */
function addRequiredSections(data: Record<string, unknown>, type: Class, open: readonly Class[]): void {
  const isRequired = (field: ModelField): boolean => field.rules.some(({ code }) => code === 'NotNull');
  for (const field of boundFields(modelOf(type))) {
    if (field.type?.kind !== 'model' || open.includes(field.type.type)) continue;
    const isAbsent = !Object.hasOwn(data, field.wireName);
    if (isAbsent && (!isRequired(field) || sampleOf(type)[field.property] !== undefined)) continue;
    if (isAbsent) setOwn(data, field.wireName, {});
    const section = data[field.wireName];
    if (isPlainObject(section)) addRequiredSections(section, field.type.type, [...open, type]);
  }
}

/** Binds environment variables to a class and validates it: `APP_DB_PORT` is `db.port`. Throws a `ConfigError`. */
export function bindConfig<T extends object>(
  type: Class<T>,
  env: Readonly<Record<string, string | undefined>>,
  options: ConfigOptions = {},
): T {
  refuseUnknownOptions('bindConfig', options, ['prefix', 'groups', 'validator']);
  const { groups = [], validator } = options;
  const prefix = options.prefix ? `${toVariable(options.prefix).replace(/_$/, '')}_` : '';
  const plan = new BindingPlan(rootSlot('bindConfig', type, [Validated(...groups)]), { validator, hidesValues: true });
  verifyConstructible(plan.slot.type!, 'all');
  warnOfUnreachedRules(plan.slot);
  const entries = Object.entries(env).flatMap(([name, value]): FormEntry[] => {
    // Node 20 leaves a byte order mark or a line break in front of some names from a .env file.
    const variable = name.trim().toUpperCase();
    const path = variable.startsWith(prefix) && pathFor(variable.slice(prefix.length).split(/_+/), plan.slot.type);
    return path && value !== undefined
      ? [{ path, value, pieces: value.includes(',') ? value.split(',') : undefined }]
      : [];
  });
  const input = formInput(entries, plan.slot, plan.settings.limits);
  addRequiredSections(input.data as Members, type, []);
  const setup = { target: Reflect.construct(type, []) as object };
  const result = plan.bindAndValidate(input, {}, 'sync', setup) as BindingResult<T>;
  if (!result.hasErrors()) return result.target;
  const variableOf = ({ steps }: ObjectError): string =>
    prefix + steps.map((step) => toVariable(isFieldStep(step) ? step.wireName : String(wireKey(step)))).join('_');
  throw new ConfigError(
    type.name,
    result.allErrors.map((error) => ({
      variable: error.field && variableOf(error),
      field: error.field,
      code: error.code,
      message: error.message,
    })),
  );
}
