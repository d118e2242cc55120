import * as library from 'class-validator';
import { ignoreRejection, isThenable } from '../core/promises.js';

// class-validator makes a new anonymous class for each use of a rule, so its own rules have no identity but their codes,
// and released programs have custom rules under those codes too. A rule counts as built in if it has the code of one of
// the library's exported tests, and agrees with that test on a value of each kind. Its message plays no part.

/** One use of one of class-validator's decorators. */
export type Metadata = ReturnType<library.MetadataStorage['getTargetValidationMetadatas']>[number];

type Predicate = (value: unknown, ...constraints: unknown[]) => boolean;

/** The tests that bindwell takes a type or a keyword from, by the codes of their rules. */
const predicates = {
  arrayContains: library.arrayContains,
  arrayMaxSize: library.arrayMaxSize,
  arrayMinSize: library.arrayMinSize,
  arrayNotContains: library.arrayNotContains,
  arrayNotEmpty: library.arrayNotEmpty,
  arrayUnique: library.arrayUnique,
  contains: library.contains,
  equals: library.equals,
  isArray: library.isArray,
  isBoolean: library.isBoolean,
  isBooleanString: library.isBooleanString,
  isDate: library.isDate,
  isDateString: library.isDateString,
  isDefined: library.isDefined,
  isDivisibleBy: library.isDivisibleBy,
  isEmail: library.isEmail,
  isEnum: library.isEnum,
  isIn: library.isIn,
  isInt: library.isInt,
  isIp: library.isIP,
  isIso8601: library.isISO8601,
  isLength: library.length,
  isNegative: library.isNegative,
  isNotEmpty: library.isNotEmpty,
  isNotIn: library.isNotIn,
  isNumber: library.isNumber,
  isNumberString: library.isNumberString,
  isObject: library.isObject,
  isPositive: library.isPositive,
  isString: library.isString,
  isUrl: library.isURL,
  isUuid: library.isUUID,
  matches: library.matches,
  max: library.max,
  maxDate: library.maxDate,
  maxLength: library.maxLength,
  min: library.min,
  minDate: library.minDate,
  minLength: library.minLength,
};

/** The code of a built-in rule that bindwell knows. */
export type RuleCode = keyof typeof predicates;

const SAMPLES = [null, '', 'a', '1', 'true', '2020-01-01', 0, 1, -1.5, 1e9, true, [], {}];

/** What a rule says of a value that is in no object. It is false if the rule throws or has to wait. */
export function accepts({ constraintCls, constraints, propertyName }: Metadata, value: unknown): boolean {
  const [validator] = library.getMetadataStorage().getTargetValidatorConstraints(constraintCls);
  const args = { value, constraints, property: propertyName, targetName: '', object: {} };
  try {
    const verdict = !validator?.async && validator?.instance.validate(value, args);
    if (isThenable(verdict)) ignoreRejection(verdict);
    return verdict === true;
  } catch {
    return false;
  }
}

function agrees(metadata: Metadata, predicate: Predicate): boolean {
  const [validator] = library.getMetadataStorage().getTargetValidatorConstraints(metadata.constraintCls);
  try {
    const verdictOn = (value: unknown): boolean => predicate(value, ...(metadata.constraints ?? []));
    return !validator?.async && [...SAMPLES, new Date(0)].every((one) => accepts(metadata, one) === verdictOn(one));
  } catch {
    // The rule does not have the arguments of the built-in one.
    return false;
  }
}

const known = new WeakMap<Metadata, boolean>();

/** The code of a rule, if it is one of the built-in rules that bindwell knows. */
export function builtInCode(metadata: Metadata): RuleCode | undefined {
  const code = metadata.name as RuleCode;
  if (!Object.hasOwn(predicates, code)) return undefined;
  if (!known.has(metadata)) known.set(metadata, agrees(metadata, predicates[code] as Predicate));
  return known.get(metadata) ? code : undefined;
}

let optionalSample: Metadata | undefined;

/** Whether a condition is `IsOptional`. Early releases of class-validator give it no name, so there its source tells. */
export function isOptional({ name, constraints }: Metadata): boolean {
  if (name !== undefined) return name === 'isOptional';
  if (!optionalSample) {
    class Sample {}
    library.IsOptional()(Sample.prototype, 'sample');
    [optionalSample] = library.getMetadataStorage().getTargetValidationMetadatas(Sample, '', true, false);
  }
  return optionalSample!.name === undefined && String(constraints[0]) === String(optionalSample!.constraints[0]);
}
