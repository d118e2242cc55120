import { INSPECT } from '../core/inspect.js';
import { decapitalize } from '../core/text.js';
import type { AddedViolation, Attributes } from '../declarations/constraint.js';
import { namedFields } from '../declarations/naming.js';
import type { MessageSource } from '../messages/catalog.js';
import { labelKeys, messageCodes } from '../messages/codes.js';
import { modelOf } from '../model/model.js';
import { modelType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { visibleTypesAt, writeForStringify } from '../output/hidden-paths.js';
import {
  type Step,
  clipped,
  isFieldStep,
  isModelField,
  namedStep,
  parsePath,
  typeAt,
  writePath,
} from '../paths/property-path.js';
import type { Class } from '../types/type.js';
import { type ErrorRoot, WITHHELD, isHiddenAt } from './hidden-values.js';
import type { ValidationContext, Violation } from './validation-context.js';

/** One rule that did not hold. */
export interface ConstraintViolation {
  /** By property names, such as `lines[1].count`; empty for a rule on the root's class. */
  readonly path: string;
  /** The constraint's name, such as `Min`. */
  readonly code: string;
  readonly message: string;
  readonly messageTemplate: string;
  readonly invalidValue: unknown;
  readonly attributes: Attributes;
  readonly payload: unknown;
  /** The object that was validated, or whose method was called. */
  readonly rootBean: unknown;
  /** The object that has the field. */
  readonly leafBean: unknown;
}

const SHOWN = 10;

/** Thrown when the parameters or the result of a method, or a bean at start-up, break their rules. */
export class ConstraintViolationError extends Error {
  override name = 'ConstraintViolationError';
  /** Not enumerable, so that logging the error does not print the values. */
  declare readonly violations: readonly ConstraintViolation[];

  constructor(
    violations: readonly ConstraintViolation[],
    /** What was being checked. */
    readonly subject: 'parameters' | 'returnValue' | 'bean' = 'bean',
    heading?: string,
  ) {
    const lines = violations.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    const short = lines.length > SHOWN ? [...lines.slice(0, SHOWN), `and ${lines.length - SHOWN} more`] : lines;
    super(heading === undefined ? short.join(', ') : [heading, ...lines].join('\n  '));
    Object.defineProperty(this, 'violations', { value: violations });
  }
}

/** What message codes are made from, beside a path. */
export interface MessageSubject extends ErrorRoot {
  readonly objectName: string;
  /** Whether paths start with a method's name, and then a parameter's. */
  readonly isCall?: boolean | undefined;
}

/** Each key or index adds a code with a copy of the path. Beyond these limits they are left out, since no bundle names them. */
const [MAX_KEY_IN_CODES, MAX_INDEXES_IN_CODES] = [64, 6];

function pathForCodes(steps: readonly Step[]): string {
  const isPlain = (name: string): boolean => name.length <= MAX_KEY_IN_CODES && !/[[\]]/.test(name);
  const hasManyIndexes = steps.filter((step) => !isFieldStep(step)).length > MAX_INDEXES_IN_CODES;
  const kept = steps.filter((step) => {
    if (isFieldStep(step)) return isModelField(step) || isPlain(step.property);
    return !hasManyIndexes && (typeof step === 'number' || isPlain(step.key));
  });
  return writePath(kept, 'property');
}

/** The keys of the field at a path, the most specific first. As in Spring, a parameter names the object in it too. */
function keysAt(steps: readonly Step[], { objectName, isCall }: MessageSubject): string[] {
  const keys = labelKeys(objectName, pathForCodes(steps));
  const parameter = steps[1];
  if (!isCall || steps.length < 3 || !isFieldStep(parameter)) return keys;
  const ofMethod = keys.filter((key) => key.includes(`.${parameter.property}`));
  return [...new Set([...ofMethod, ...labelKeys(parameter.property, pathForCodes(steps.slice(2))), ...keys])];
}

/** Spring's codes for an error at a path, by property names. */
export function codesAt(code: string, steps: readonly Step[], subject: MessageSubject): string[] {
  const type = typeAt(steps, subject.type);
  const isGlobal = steps.length === 0 && (type?.kind === 'model' || type?.kind === 'oneOf');
  return messageCodes(code, keysAt(steps, subject), isGlobal ? undefined : type?.name);
}

/** The label that the bundles have for the field at a path, or else `otherwise`. */
export function labelAt(
  steps: readonly Step[],
  otherwise: string,
  subject: MessageSubject,
  messageSource: MessageSource,
): string {
  return messageSource.label(() => keysAt(steps, subject)) ?? otherwise;
}

/** Whether an attribute of a class-level or cross-parameter rule is the name of a field or a parameter. */
const namesField = ({ place: { type, names } }: Rule, attribute: unknown): attribute is string =>
  typeof attribute === 'string' &&
  (names?.includes(attribute) ??
    (type !== undefined && modelOf(type).fields.some(({ property }) => property === attribute)));

/** A rule's attributes, with a label for each that names a field, as those of `Same` do. */
function labelledAttributes(
  { rule, added }: Violation,
  steps: readonly Step[],
  subject: MessageSubject,
  messageSource: MessageSource,
): Attributes {
  const fields = Object.entries(rule.attributes).filter(([, attribute]) => namesField(rule, attribute));
  if (fields.length === 0) return rule.attributes;
  const reportedAt = added?.segments ?? parsePath(added?.path ?? rule.path ?? '');
  const owner = rule.place.names ? steps.slice(0, 1) : steps.slice(0, steps.length - reportedAt.length);
  const wireNames = rule.place.type && !rule.place.names ? namedFields(rule.place.type) : undefined;
  const labelOf = (name: string): string =>
    labelAt([...owner, namedStep(name)], wireNames?.get(name) ?? name, subject, messageSource);
  return { ...rule.attributes, ...Object.fromEntries(fields.map(([key, name]) => [key, labelOf(name as string)])) };
}

/** As in Spring: the field, then the attributes in the order of their names. */
export const messageArguments = (field: string, attributes: Attributes): unknown[] => [
  field,
  ...Object.keys(attributes)
    .toSorted()
    .map((name) => attributes[name]),
];

/** The code that a violation is reported under. */
export const violationCode = ({ rule, added }: Violation): string => added?.code ?? rule.code;

/** A violation whose message another library has worded, perhaps with the value in it. */
export interface WordedViolation extends AddedViolation {
  readonly messageWithoutValue?: () => string;
}

const templateOf = ({ rule, added }: Violation, isHidden: boolean): string =>
  (isHidden ? (added as WordedViolation | undefined)?.messageWithoutValue?.() : undefined) ??
  added?.message ??
  rule.template;

/** The message of a violation, in the locale of `messageSource`. */
export function violationMessage(
  violation: Violation,
  steps: readonly Step[],
  subject: MessageSubject,
  messageSource: MessageSource,
): string {
  const { rule, added } = violation;
  const known = added ? undefined : messageSource.fixed.get(rule);
  if (known !== undefined) return known;
  const { value } = violation;
  const isHidden = isHiddenAt(steps, subject);
  const attributes = labelledAttributes(violation, steps, subject, messageSource);
  const parameters = Object.entries(added?.parameters ?? {}).map(([name, one]) => [
    name,
    isHidden && one === value ? WITHHELD : one,
  ]);
  const { text, isFixed } = messageSource.getMessage({
    template: templateOf(violation, isHidden),
    code: violationCode(violation),
    codes: () => codesAt(violationCode(violation), steps, subject),
    named: parameters.length > 0 ? { ...attributes, ...Object.fromEntries(parameters) } : attributes,
    positional: () =>
      messageArguments(
        labelAt(steps, writePath(clipped(steps), 'wireName') || subject.objectName, subject, messageSource),
        attributes,
      ),
    validatedValue: isHidden ? WITHHELD : value,
  });
  // A label depends on the path, but only the user's bundles have any.
  const hasLabels = attributes !== rule.attributes && messageSource.hasOwnMessages;
  if (isFixed && !added && !hasLabels) messageSource.fixed.set(rule, text);
  return text;
}

/** A violation with its values as `toPlain` would write them in their places. */
function withoutHidden(violation: ConstraintViolation, steps: readonly Step[], subject: MessageSubject): object {
  const { rootBean, leafBean, invalidValue } = violation;
  function written(value: unknown, length: number): unknown {
    const declared = visibleTypesAt(steps.slice(0, length), subject);
    return declared && writeForStringify(value, declared);
  }
  const leafLength = leafBean === invalidValue ? steps.length : Math.max(steps.findLastIndex(isFieldStep), 0);
  return {
    ...violation,
    invalidValue: isHiddenAt(steps, subject) ? undefined : written(invalidValue, steps.length),
    rootBean: written(rootBean, 0),
    leafBean: isHiddenAt(steps.slice(0, leafLength), subject) ? undefined : written(leafBean, leafLength),
  };
}

function toViolation(violation: Violation, subject: MessageSubject, messageSource: MessageSource): ConstraintViolation {
  const { rule, added } = violation;
  const steps = violation.steps.toReversed();
  const found = {
    path: writePath(steps, 'property'),
    code: violationCode(violation),
    message: violationMessage(violation, steps, subject, messageSource),
    messageTemplate: templateOf(violation, added !== undefined && isHiddenAt(steps, subject)),
    invalidValue: violation.value,
    attributes: rule.attributes,
    payload: rule.payload,
    rootBean: subject.root,
    leafBean: violation.bean,
  };
  // Not enumerable, so that a violation still compares and spreads as plain data.
  const shown = { value: () => withoutHidden(found, steps, subject), writable: true };
  return Object.defineProperty(Object.defineProperty(found, 'toJSON', shown), INSPECT, shown);
}

/** Turns what a validation found into the violations that users get. */
export function violationsOf(
  violations: readonly Violation[],
  context: ValidationContext,
  rootBean: unknown,
  type: Class | undefined,
  isCall = false,
): ConstraintViolation[] {
  if (violations.length === 0) return [];
  const subject = {
    objectName: decapitalize(type?.name ?? ''),
    root: rootBean,
    rootType: type && modelType(type),
    isCall,
  };
  const { messageSource } = context;
  return (context.engine.failFast ? violations.slice(0, 1) : violations).map((violation) =>
    toViolation(violation, subject, messageSource),
  );
}
