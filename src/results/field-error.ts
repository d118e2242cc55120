import { INSPECT, type Inspect } from '../core/inspect.js';
import type { MessageSource } from '../messages/catalog.js';
import type { Attributes } from '../declarations/constraint.js';
import { type Step, clipped, namedStep, wireKey, wirePath } from '../paths/property-path.js';
import type { BindingFailure } from '../types/binding-failure.js';
import { WITHHELD, isHiddenAt, mayShow, withoutHiddenKeys } from '../validation/hidden-values.js';
import type { Violation } from '../validation/validation-context.js';
import {
  type MessageSubject,
  codesAt,
  labelAt,
  messageArguments,
  violationCode,
  violationMessage,
} from '../validation/violation.js';

/** What the errors of one binding have in common. */
export interface ErrorSubject extends MessageSubject {
  /** For an argument that is one named value, such as a query parameter, the name that its paths start with. */
  readonly prefix?: string | undefined;
}

type ErrorDetails = Pick<ObjectError, 'code' | 'message' | 'rejectedValue' | 'bindingFailure'> & {
  readonly args: Attributes | readonly unknown[];
};

/** An error about the target as a whole. A `FieldError` is one about a part of it. */
export class ObjectError {
  declare readonly objectName: string;
  /** The path as the client spells it, such as `lines[1].unit_price`. Only a `FieldError` has one. */
  declare readonly field: string | undefined;
  declare readonly code: string;
  declare readonly message: string;
  /** `undefined` for a field that is `writeOnly`, or inside one. */
  declare readonly rejectedValue: unknown;
  /** True if the value could not be bound, false if it was bound and then broke a rule. */
  declare readonly bindingFailure: boolean;
  readonly #subject: ErrorSubject;
  readonly #steps: readonly Step[];
  readonly #arguments: Attributes | readonly unknown[];

  /** @internal */
  constructor(subject: ErrorSubject, steps: readonly Step[], details: ErrorDetails) {
    this.objectName = subject.objectName;
    this.field = fieldOf(subject, steps);
    this.code = details.code;
    this.message = details.message;
    this.rejectedValue = isHiddenAt(steps, subject) ? undefined : details.rejectedValue;
    this.bindingFailure = details.bindingFailure;
    this.#subject = subject;
    this.#steps = steps;
    this.#arguments = details.args;
  }

  /** Spring's message codes, the most specific first: `Min.user.age`, `Min.age`, `Min.Int`, `Min`. */
  get codes(): string[] {
    return codesAt(this.code, this.#steps, this.#subject);
  }

  /** What `{0}`, `{1}` and so on stand for. For a constraint: the field, then the attributes by name. */
  get arguments(): readonly unknown[] {
    const given = this.#arguments;
    return Array.isArray(given) ? given : messageArguments(this.field ?? this.objectName, given as Attributes);
  }

  /** @internal */
  get steps(): readonly Step[] {
    return this.#steps;
  }

  /** @internal The keys that lead to the value in what was sent. */
  get keys(): (string | number)[] {
    return withPrefix(this.#subject, clipped(this.#steps)).map(wireKey);
  }

  /** Leaves out the rejected value, which may be a secret, and may not be JSON. */
  toJSON(): object {
    const { objectName, field, code, codes, message, bindingFailure } = this;
    return { objectName, field, code, codes, message, bindingFailure };
  }

  /** @internal Leaves out a rejected object or its JSON text, which may have a hidden field. */
  [INSPECT](_depth: number, options: object, inspect: Inspect): string {
    const { rejectedValue, ...rest } = this;
    const isPlain =
      typeof rejectedValue === 'string'
        ? !/^\s*[[{]/.test(rejectedValue)
        : typeof rejectedValue !== 'object' || rejectedValue === null;
    return `${this.field === undefined ? 'ObjectError' : 'FieldError'} ${inspect(isPlain ? { ...this } : rest, options)}`;
  }
}

/** An error about one field, element or named argument. */
export interface FieldError extends ObjectError {
  readonly field: string;
}

const withPrefix = ({ prefix }: ErrorSubject, steps: readonly Step[]): readonly Step[] =>
  prefix === undefined ? steps : [namedStep(prefix), ...steps];

function fieldOf(subject: ErrorSubject, steps: readonly Step[]): string | undefined {
  const all = withPrefix(subject, steps);
  return all.length === 0 ? undefined : wirePath(all);
}

/** The error for a value that could not be bound. */
export function bindingError(
  subject: ErrorSubject,
  messageSource: MessageSource,
  steps: readonly Step[],
  failure: BindingFailure,
  value: unknown,
): ObjectError {
  const { code, parameters } = failure;
  const isHidden = (): boolean => isHiddenAt(steps, subject);
  // A schema's message is finished text, in which the value cannot be replaced.
  const template =
    code === 'Schema' && isHidden() && mayShow(failure.template, [value, failure.judged])
      ? '{Check}'
      : failure.template;
  let message = messageSource.fixed.get(failure);
  if (message === undefined) {
    const label = (): string => labelAt(steps, fieldOf(subject, steps) ?? subject.objectName, subject, messageSource);
    const { text, isFixed } = messageSource.getMessage({
      template,
      code,
      codes: () => codesAt(code, steps, subject),
      named: parameters,
      positional: () => messageArguments(label(), parameters),
      validatedValue: isHidden() ? WITHHELD : value,
    });
    if (isFixed && code !== 'Schema') messageSource.fixed.set(failure, text);
    message = text;
  }
  return new ObjectError(subject, steps, {
    code,
    message,
    rejectedValue: value,
    bindingFailure: true,
    args: parameters,
  });
}

/** The error for a rule that did not hold, perhaps before its value was bound. The violation's steps start at the root. */
export function violationError(
  subject: ErrorSubject,
  messageSource: MessageSource,
  violation: Violation,
  bindingFailure = false,
): ObjectError {
  const steps = withoutHiddenKeys(violation.steps, subject);
  return new ObjectError(subject, steps, {
    code: violationCode(violation),
    message: violationMessage(violation, steps, subject, messageSource),
    rejectedValue: violation.value,
    bindingFailure,
    args: violation.rule.attributes,
  });
}

/** The error for a value that the program itself rejects. */
export function programError(
  subject: ErrorSubject,
  messageSource: MessageSource,
  steps: readonly Step[],
  { code, template, args: given }: { code: string; template: string; args: readonly unknown[] },
  value: unknown,
): ObjectError {
  const isHidden = isHiddenAt(steps, subject);
  const args = isHidden ? given.map((arg) => (arg === value ? WITHHELD : arg)) : given;
  const { text } = messageSource.getMessage({
    template,
    code,
    codes: () => codesAt(code, steps, subject),
    named: {},
    positional: () => args,
    validatedValue: isHidden ? WITHHELD : value,
  });
  return new ObjectError(subject, steps, { code, message: text, rejectedValue: value, bindingFailure: false, args });
}
