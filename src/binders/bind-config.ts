import { BindingPlan } from '../binding/binding-plan.js';
import { verifyConstructible } from '../binding/constructible.js';
import type { FormEntry } from '../binding/forms/form-entry.js';
import { formInput } from '../binding/forms/form-shaper.js';
import { warnOfUnreachedRules } from '../binding/unreached-rules.js';
import { refuseUnknownOptions } from '../core/declaration-error.js';
import { type Members, isPlainObject, setOwn } from '../core/values.js';
import { annotation } from '../declarations/annotation.js';
import type { Group } from '../declarations/groups.js';
import { groupsAmong, validatedDeclaration } from '../declarations/markers.js';
import { sampleOf } from '../declarations/reflection.js';
import { boundFields, modelOf } from '../model/model.js';
import { type ModelField, sentNames } from '../model/model-fields.js';
import { type ContainerType, type MaybeType, classesIn, isKeyedType } from '../model/resolved-type.js';
import { refuses } from '../model/rule.js';
import { rootSlot } from '../model/slot.js';
import { isFieldStep, wireKey } from '../paths/property-path.js';
import type { BindingResult } from '../results/binding-result.js';
import type { ObjectError } from '../results/field-error.js';
import type { Class } from '../types/type.js';
import { type GroupSet, groupSetFor } from '../validation/order.js';
import { inGroupSet } from '../validation/plan.js';
import type { Validator } from '../validation/validator.js';

type Variables = Readonly<Record<string, string | undefined>>;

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

/** The field or the element of a type that a part of a variable's name stands for. */
function memberNamed(name: string, type: MaybeType): { key: string; type: MaybeType } | undefined {
  if (type?.kind === 'container') {
    const isElement = isKeyedType(type) || /^\d+$/.test(name);
    return isElement ? { key: name.toLowerCase(), type: (type as ContainerType).element.type } : undefined;
  }
  const matches = (sent: string): boolean => toVariable(sent).replaceAll('_', '') === name.replaceAll('_', '');
  const fields = classesIn(type).flatMap((one) => boundFields(modelOf(one)));
  const field = fields.find((one) => sentNames(one).some(matches));
  return field && { key: field.wireName, type: field.type };
}

/** The path that the words of a variable's name spell, trying `MAX_SIZE` and `MAXSIZE` for `maxSize`. */
function pathFor(words: readonly string[], type: MaybeType): string[] | undefined {
  if (words.length === 0) return type?.kind === 'model' || type?.kind === 'oneOf' ? undefined : [];
  if (type?.kind === 'oneOf' && toVariable(type.property) === words.join('_')) return [type.property];
  for (let count = words.length; count > 0; count--) {
    const member = memberNamed(words.slice(0, count).join('_'), type);
    const rest = member && pathFor(words.slice(count), member.type);
    if (rest) return [member.key, ...rest];
  }
  return undefined;
}

/** A required section that no variable mentions is bound empty, so that the report names each variable that it needs. */
function addRequiredSections(data: Members, type: Class, groupSet: GroupSet, open: readonly Class[]): void {
  const isRequired = (field: ModelField): boolean =>
    field.rules.some((rule) => refuses(rule, undefined) && inGroupSet(groupSet)(rule));
  for (const field of boundFields(modelOf(type))) {
    if (field.type?.kind !== 'model' || open.includes(field.type.type)) continue;
    const isAbsent = !Object.hasOwn(data, field.wireName);
    if (isAbsent && (!isRequired(field) || sampleOf(type)[field.property] !== undefined)) continue;
    if (isAbsent) setOwn(data, field.wireName, {});
    const section = data[field.wireName];
    // A section with a default keeps that default's own sections.
    if (isPlainObject(section) && sampleOf(type)[field.property] === undefined)
      addRequiredSections(section, field.type.type, groupSet, [...open, type]);
  }
}

function entriesOf(env: Variables, prefix: string, type: MaybeType): FormEntry[] {
  return Object.entries(env).flatMap(([name, value]) => {
    // Node 20 leaves a byte order mark or a line break in front of some names from a .env file.
    const variable = name.trim().toUpperCase();
    if (value === undefined || !variable.startsWith(prefix)) return [];
    const path = pathFor(variable.slice(prefix.length).split(/_+/), type);
    return path ? { path, value, pieces: value.includes(',') ? value.split(',') : undefined } : [];
  });
}

/** Binds environment variables to a class and validates it: `APP_DB_PORT` is `db.port`. Throws a `ConfigError`. */
export function bindConfig<T extends object>(type: Class<T>, env: Variables, options: ConfigOptions = {}): T {
  refuseUnknownOptions('bindConfig', options, ['prefix', 'groups', 'validator']);
  const { groups = [], validator } = options;
  const prefix = options.prefix ? `${toVariable(options.prefix).replace(/_$/, '')}_` : '';
  const plan = new BindingPlan(rootSlot('bindConfig', type, [annotation(validatedDeclaration(groups))]), {
    validator,
    hidesValues: true,
  });
  verifyConstructible(plan.slot.type!, 'all');
  warnOfUnreachedRules(plan.slot);
  const input = formInput(entriesOf(env, prefix, plan.slot.type), plan);
  addRequiredSections(input.data as Members, type, groupSetFor(groupsAmong(groups)), []);
  // A section that has a default keeps the settings that no variable names.
  const setup = {
    target: modelOf(type).hasCreator ? undefined : (Reflect.construct(type, []) as object),
    keeps: () => true,
  };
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
