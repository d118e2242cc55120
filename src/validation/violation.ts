import { decapitalize } from '../core/values.js';
import type { Wording } from '../messages/catalog.js';
import { messageCodes } from '../messages/codes.js';
import type { Attributes } from '../model/constraint.js';
import { type Step, isFieldStep, writePath } from '../model/property-path.js';
import type { ResolvedType } from '../model/slot.js';
import type { Class } from '../types/type.js';
import type { Failure, Run } from './run.js';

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
export interface Subject {
  readonly objectName: string;
  readonly type?: ResolvedType | undefined;
  /** Whether the values may be secrets, which not even `{validatedValue}` shows. */
  readonly hidesValues?: boolean | undefined;
}

/** Spring's codes for an error at a path, by property names. */
export function codesAt(code: string, steps: readonly Step[], subject: Subject): string[] {
  let { type } = subject;
  for (const step of steps)
    type = isFieldStep(step) ? step.type : type?.kind === 'container' ? type.element.type : undefined;
  const isGlobal = steps.length === 0 && (type?.kind === 'model' || type?.kind === 'oneOf');
  return messageCodes(code, subject.objectName, writePath(steps, 'property'), isGlobal ? undefined : type?.name);
}

/** As in Spring: the field, then the attributes in the order of their names. */
export const messageArguments = (field: string, attributes: Attributes): unknown[] => [
  field,
  ...Object.keys(attributes)
    .toSorted()
    .map((name) => attributes[name]),
];

export const failureCode = ({ rule, added }: Failure): string => added?.code ?? rule.code;

export function wordFailure(failure: Failure, steps: readonly Step[], subject: Subject, wording: Wording): string {
  const { rule, added } = failure;
  const known = added ? undefined : wording.fixed.get(rule);
  if (known !== undefined) return known;
  const { text, isFixed } = wording.word({
    template: added?.message ?? rule.template,
    codes: () => codesAt(failureCode(failure), steps, subject),
    named: added?.parameters ? { ...rule.attributes, ...added.parameters } : rule.attributes,
    positional: () => messageArguments(writePath(steps, 'wireName') || subject.objectName, rule.attributes),
    validatedValue: subject.hidesValues ? '…' : failure.value,
  });
  if (isFixed && !added) wording.fixed.set(rule, text);
  return text;
}

function toViolation(failure: Failure, rootBean: unknown, subject: Subject, wording: Wording): ConstraintViolation {
  const { rule, added } = failure;
  const steps = failure.steps.toReversed();
  return {
    path: writePath(steps, 'property'),
    code: failureCode(failure),
    message: wordFailure(failure, steps, subject, wording),
    messageTemplate: added?.message ?? rule.template,
    invalidValue: failure.value,
    attributes: rule.attributes,
    payload: rule.payload,
    rootBean,
    leafBean: failure.bean,
  };
}

export function violationsOf(
  failures: readonly Failure[],
  run: Run,
  rootBean: unknown,
  type: Class | undefined,
): ConstraintViolation[] {
  if (failures.length === 0) return [];
  const subject = { objectName: decapitalize(type?.name ?? '') };
  const { wording } = run;
  return (run.engine.failFast ? failures.slice(0, 1) : failures).map((failure) =>
    toViolation(failure, rootBean, subject, wording),
  );
}
