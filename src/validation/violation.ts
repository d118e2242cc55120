import { decapitalize } from '../core/values.js';
import type { MessageSource } from '../messages/catalog.js';
import { labelKeys, messageCodes } from '../messages/codes.js';
import type { Attributes } from '../declarations/constraint.js';
import { type Step, clipped, isFieldStep, isModelField, typeAt, writePath } from '../paths/property-path.js';
import { type ResolvedType, modelType } from '../model/resolved-type.js';
import { type PathRoot, visibleTypesAt } from '../output/hidden-paths.js';
import { writeForStringify } from '../output/untyped.js';
import type { Class } from '../types/type.js';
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
export interface Subject extends PathRoot {
  readonly objectName: string;
  readonly type?: ResolvedType | undefined;
  /** Whether the values may be secrets, which not even `{validatedValue}` shows. */
  readonly hidesValues?: boolean | undefined;
}

/** Longer keys, and more indexes, are in no bundle, and each would add a copy of the path to the codes. */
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

/** Spring's codes for an error at a path, by property names. */
export function codesAt(code: string, steps: readonly Step[], subject: Subject): string[] {
  const type = typeAt(steps, subject.type);
  const isGlobal = steps.length === 0 && (type?.kind === 'model' || type?.kind === 'oneOf');
  return messageCodes(code, subject.objectName, pathForCodes(steps), isGlobal ? undefined : type?.name);
}

/** What `{0}` stands for: the field's label if the bundle has one, else `path`. */
export function labelAt(steps: readonly Step[], path: string, subject: Subject, messageSource: MessageSource): string {
  return messageSource.label(() => labelKeys(subject.objectName, pathForCodes(steps))) ?? path;
}

/** As in Spring: the field, then the attributes in the order of their names. */
export const messageArguments = (field: string, attributes: Attributes): unknown[] => [
  field,
  ...Object.keys(attributes)
    .toSorted()
    .map((name) => attributes[name]),
];

/** What `{validatedValue}` stands for. A message is sent and logged, so it never shows a hidden field. */
export function valueForMessage(value: unknown, steps: readonly Step[], subject: Subject): unknown {
  const { hidesValues, root, type, rootType = type } = subject;
  return hidesValues || !visibleTypesAt(steps, { root, rootType }) ? '…' : value;
}

/** The code that a violation is reported under. */
export const violationCode = ({ rule, added }: Violation): string => added?.code ?? rule.code;

/** The message of a violation, in the locale of `messageSource`. */
export function violationMessage(
  violation: Violation,
  steps: readonly Step[],
  subject: Subject,
  messageSource: MessageSource,
): string {
  const { rule, added } = violation;
  const known = added ? undefined : messageSource.fixed.get(rule);
  if (known !== undefined) return known;
  const { text, isFixed } = messageSource.getMessage({
    template: added?.message ?? rule.template,
    code: violationCode(violation),
    codes: () => codesAt(violationCode(violation), steps, subject),
    named: added?.parameters ? { ...rule.attributes, ...added.parameters } : rule.attributes,
    positional: () =>
      messageArguments(
        labelAt(steps, writePath(clipped(steps), 'wireName') || subject.objectName, subject, messageSource),
        rule.attributes,
      ),
    get validatedValue() {
      return valueForMessage(violation.value, steps, subject);
    },
  });
  if (isFixed && !added) messageSource.fixed.set(rule, text);
  return text;
}

/** A violation with its values as `toPlain` would write them in their places. */
function withoutHidden(violation: ConstraintViolation, steps: readonly Step[], subject: Subject): object {
  const { rootBean, leafBean, invalidValue } = violation;
  function written(value: unknown, length: number): unknown {
    const declared = visibleTypesAt(steps.slice(0, length), subject);
    return declared && writeForStringify(value, declared);
  }
  const leafLength = leafBean === invalidValue ? steps.length : Math.max(steps.findLastIndex(isFieldStep), 0);
  return {
    ...violation,
    invalidValue: written(invalidValue, steps.length),
    rootBean: written(rootBean, 0),
    leafBean: written(leafBean, leafLength),
  };
}

function toViolation(violation: Violation, subject: Subject, messageSource: MessageSource): ConstraintViolation {
  const { rule, added } = violation;
  const steps = violation.steps.toReversed();
  const found = {
    path: writePath(steps, 'property'),
    code: violationCode(violation),
    message: violationMessage(violation, steps, subject, messageSource),
    messageTemplate: added?.message ?? rule.template,
    invalidValue: violation.value,
    attributes: rule.attributes,
    payload: rule.payload,
    rootBean: subject.root,
    leafBean: violation.bean,
  };
  // Not enumerable, so that a violation still compares and spreads as plain data.
  return Object.defineProperty(found, 'toJSON', { value: () => withoutHidden(found, steps, subject), writable: true });
}

/** Turns what a validation found into the violations that users get. */
export function violationsOf(
  violations: readonly Violation[],
  context: ValidationContext,
  rootBean: unknown,
  type: Class | undefined,
): ConstraintViolation[] {
  if (violations.length === 0) return [];
  const subject = { objectName: decapitalize(type?.name ?? ''), root: rootBean, rootType: type && modelType(type) };
  const { messageSource } = context;
  return (context.engine.failFast ? violations.slice(0, 1) : violations).map((violation) =>
    toViolation(violation, subject, messageSource),
  );
}
