import type { Wording } from '../messages/catalog.js';
import type { Attributes } from '../model/constraint.js';
import { type Step, namedStep, wireKey, writePath } from '../model/property-path.js';
import { type Subject, codesAt, messageArguments } from '../validation/violation.js';

/** What the errors of one binding have in common. */
export interface ErrorSubject extends Subject {
  /** For an argument that is one named value, such as a query parameter, the name that its paths start with. */
  readonly prefix?: string | undefined;
}

/** An error about the target as a whole. A `FieldError` is one about a part of it. */
export class ObjectError {
  declare readonly objectName: string;
  /** The path as the client spells it, such as `lines[1].unit_price`. Only a `FieldError` has one. */
  declare readonly field: string | undefined;
  declare readonly code: string;
  declare readonly message: string;
  declare readonly rejectedValue: unknown;
  /** True if the value could not be bound, false if it was bound and then broke a rule. */
  declare readonly bindingFailure: boolean;
  readonly #subject: ErrorSubject;
  readonly #steps: readonly Step[];
  readonly #arguments: Attributes | readonly unknown[];

  /** @internal */
  constructor(
    subject: ErrorSubject,
    steps: readonly Step[],
    code: string,
    message: string,
    rejectedValue: unknown,
    bindingFailure: boolean,
    args: Attributes | readonly unknown[],
  ) {
    this.objectName = subject.objectName;
    this.field = fieldOf(subject, steps);
    this.code = code;
    this.message = message;
    this.rejectedValue = rejectedValue;
    this.bindingFailure = bindingFailure;
    this.#subject = subject;
    this.#steps = steps;
    this.#arguments = args;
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
    return withPrefix(this.#subject, this.#steps).map(wireKey);
  }

  /** Leaves out the rejected value, which may be a secret, and may not be JSON. */
  toJSON(): object {
    const { objectName, field, code, codes, message, bindingFailure } = this;
    return { objectName, field, code, codes, message, bindingFailure };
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
  return all.length === 0 ? undefined : writePath(all, 'wireName');
}

/** An error that no constraint made: a refused value, or one that the program rejects. */
export function worded(
  subject: ErrorSubject,
  wording: Wording,
  steps: readonly Step[],
  error: { code: string; template: string; parameters?: Attributes; args?: readonly unknown[] },
  value: unknown,
): ObjectError {
  const { code, template, parameters = {}, args } = error;
  const { text } = wording.word({
    template,
    codes: () => codesAt(code, steps, subject),
    named: parameters,
    positional: () => args ?? messageArguments(fieldOf(subject, steps) ?? subject.objectName, parameters),
    validatedValue: subject.hidesValues ? '…' : value,
  });
  return new ObjectError(subject, steps, code, text, value, args === undefined, args ?? parameters);
}
