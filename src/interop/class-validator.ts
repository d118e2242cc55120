import {
  type ValidationError,
  type ValidatorOptions,
  getMetadataStorage,
  validate,
  validateSync,
} from 'class-validator';
import { DeclarationError } from '../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { classOf } from '../core/values.js';
import { literal } from '../messages/template.js';
import { declarationsOf } from '../model/annotation.js';
import { type ConstraintContext, constraintOf } from '../model/constraint.js';
import type { ForeignField } from '../model/field-type.js';
import { Default, Group, flatten, withAncestors } from '../model/groups.js';
import { type ForeignModel, findField, modelOf, modelsIn } from '../model/model.js';
import { modelType } from '../model/resolved-type.js';
import { cascades } from '../model/slot.js';
import { EnumOf } from '../types/enum.js';
import { Int } from '../types/int.js';
import type { Class, TypeLike } from '../types/type.js';

type Metadata = ReturnType<ReturnType<typeof getMetadataStorage>['getTargetValidationMetadatas']>[number];

const metadataOf = (type: Class): Metadata[] =>
  getMetadataStorage().getTargetValidationMetadatas(type, '', true, false);

/** The rules that only a value of one type can pass, the most telling first. */
const impliedTypes: readonly (readonly [RegExp, (metadata: Metadata) => TypeLike])[] = [
  [/^isEnum$/, ({ constraints }) => EnumOf(constraints[0])],
  [/^isInt$/, () => Int],
  [/^(?:isNumber|min|max|isPositive|isNegative|isDivisibleBy)$/, () => Number],
  [/^isBoolean$/, () => Boolean],
  [/^(?:isDate|minDate|maxDate)$/, () => Date],
  [/^(?:is\w*String|isEmail|isUrl|isUuid|isIso8601|isLength|minLength|maxLength|matches|contains)$/, () => String],
];

function foreignField(rules: readonly Metadata[]): ForeignField {
  const implied = impliedTypes.flatMap(([names, type]) => rules.filter(({ name = '' }) => names.test(name)).map(type));
  return {
    type: implied[0],
    isList: rules.some(({ each, name = '' }) => each || /^(?:isArray$|array)/.test(name)),
    isNested: rules.some(({ type }) => type === 'nestedValidation'),
  };
}

/** Text hints, and the names of groups, are class-validator's groups. `Default` brings in the rules that have none. */
function optionsFor({ hints, partial }: ConstraintContext): ValidatorOptions {
  const groups = withAncestors(flatten(hints.filter((hint) => hint instanceof Group)));
  const names = [
    ...hints.filter((hint) => typeof hint === 'string'),
    ...groups.filter((one) => one !== Default).map(String),
  ];
  return {
    groups: names,
    always: groups.includes(Default),
    skipUndefinedProperties: partial,
    forbidUnknownValues: false,
  };
}

function report(errors: readonly ValidationError[], parent: string, context: ConstraintContext): boolean {
  for (const { target, property, constraints = {}, children = [] } of errors) {
    const isElement = Array.isArray(target) || target instanceof Set || target instanceof Map;
    const path = isElement ? `${parent}[${property}]` : parent ? `${parent}.${property}` : property;
    for (const [code, message] of Object.entries(constraints))
      context.addViolation({ path, code, message: literal(message) });
    // Beyond Valid, the nested class reports for itself.
    const field = !parent && target ? findField(modelOf(classOf(target)), property) : undefined;
    if (!field || !cascades(field)) report(children, path, context);
  }
  return true;
}

const validatorsIn = (type: Class) =>
  modelsIn(modelType(type))
    .flatMap((model) => metadataOf(model.type))
    .flatMap(({ constraintCls }) => getMetadataStorage().getTargetValidatorConstraints(constraintCls));

/** `validateSync` takes a promise for a pass, so while it runs, each validator is watched for one. */
function validateAtOnce(type: Class, bean: object, options: ValidatorOptions): ValidationError[] {
  const watched = [...new Set(validatorsIn(type).map(({ instance }) => instance))].map((instance) => {
    const { validate: own } = instance;
    instance.validate = (...args) => {
      const verdict = own.apply(instance, args);
      if (!isThenable(verdict)) return verdict;
      ignoreRejection(verdict);
      throw new DeclarationError(
        `${type.name} has a validator that returned a promise. Use the binder's async, or validateAsync.`,
      );
    };
    return () => (instance.validate = own);
  });
  try {
    return validateSync(bean, options);
  } finally {
    for (const restore of watched) restore();
  }
}

/** Declares each decorated property as a field, and one class-level rule that runs class-validator. */
export function readClassValidator(type: Class): ForeignModel | undefined {
  const byProperty = Object.entries(getMetadataStorage().groupByPropertyName(metadataOf(type)));
  if (byProperty.length === 0) return undefined;
  const canRunAtOnce = (): boolean => !validatorsIn(type).some((validator) => validator.async);
  const check = (bean: unknown, context: ConstraintContext): unknown => {
    // class-validator finds the rules by the object's class, which a plain object in a typed field does not have.
    const instance = bean instanceof type ? bean : Object.assign(Object.create(type.prototype), bean);
    return context.canWait
      ? validate(instance, optionsFor(context)).then((errors) => report(errors, '', context))
      : report(validateAtOnce(type, instance, optionsFor(context)), '', context);
  };
  const rule = constraintOf(
    { name: 'ClassValidator', isAsync: () => true, foreign: { canRunAtOnce }, check: () => check },
    {},
  );
  return {
    fields: new Map(byProperty.map(([property, rules]) => [property, foreignField(rules)])),
    declarations: declarationsOf(type.name, rule),
  };
}
