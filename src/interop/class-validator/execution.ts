import type { ValidationArguments } from 'class-validator';
import type { Metadata } from '../../compat/built-in-rules.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { type MaybePromise, ignoreRejection, isThenable } from '../../core/promises.js';
import { MAX_CONCURRENT } from '../../core/task-queue.js';
import { isCollection } from '../../core/values.js';
import { literal } from '../../messages/template.js';
import type { ModelField } from '../../model/model-fields.js';
import { cascades } from '../../model/slot.js';
import type { Class } from '../../types/type.js';
import type { RuleContext } from '../../validation/check.js';
import { ErrorList, type Position } from './error-list.js';
import { wordingOf } from './messages.js';
import {
  type PropertyCheck,
  type PropertyRules,
  type ValidatorEntry,
  fieldOf,
  nestedClass,
  rulesOf,
} from './metadata.js';

// class-validator's own `validate` keeps an error object for every property of every element, valid or not, and starts
// every async check at once, so a body of 1 MiB can exhaust the heap. This walk calls the same validators in flat memory.

/** A walk that pauses until the pending checks are over. */
type Steps = Generator<void, void, void>;

/** The rules that can judge a list that has a refused element. */
const IGNORES_ELEMENTS = /^(?:array(?:MinSize|MaxSize|NotEmpty)|isArray|isDefined|isNotEmpty)$/;

const codeOf = ({ metadata, validator }: PropertyCheck): string => validator.name || metadata.type;

/** A property of an object, with its value. */
interface CheckedProperty {
  readonly type: Class;
  readonly object: object;
  readonly value: unknown;
  readonly position: Position;
}

function argumentsOf(
  { type, object, value }: CheckedProperty,
  { propertyName, constraints }: Metadata,
): ValidationArguments {
  return { targetName: type.name, property: propertyName, object, value, constraints };
}

class Execution {
  private readonly errors: ErrorList;
  private readonly pending: PromiseLike<unknown>[] = [];
  /** The objects that the walk is inside of, by which it knows a cycle. */
  private readonly open: object[] = [];

  constructor(private readonly context: RuleContext) {
    this.errors = new ErrorList(context);
  }

  run(bean: object, type: Class): MaybePromise<void> {
    const steps = this.checkObject(bean, type, undefined);
    steps.next();
    return this.pending.length === 0 ? this.errors.report() : this.finish(steps);
  }

  private async finish(steps: Steps): Promise<void> {
    while (this.pending.length > 0) {
      // oxlint-disable-next-line no-await-in-loop
      await Promise.all(this.pending.splice(0));
      steps.next();
    }
    this.errors.report();
  }

  private waitFor(promise: PromiseLike<unknown>, { name }: Class): void {
    ignoreRejection(promise);
    if (this.context.canWait) return void this.pending.push(promise);
    throw new DeclarationError(
      `${name} has a validator that returned a promise. Use the binder's async, or validateAsync.`,
    );
  }

  private *checkObject(bean: object, type: Class, parent: Position | undefined): Steps {
    // A condition may call the methods of the class, which a plain object in a typed field does not have.
    const object = bean instanceof type ? bean : Object.assign(Object.create(type.prototype), bean);
    for (const rules of rulesOf(type, this.context.hints).values()) {
      let value: unknown = object[rules.property];
      if (rules.isPromised && value instanceof Promise) {
        if (!this.context.canWait) continue;
        this.pending.push(value.then((resolved) => (value = resolved)));
        yield;
      }
      if (!holds(rules, object, value)) continue;
      const subject = { type, object, value, position: this.errors.propertyOf(parent, rules.property) };
      for (const check of rules.checks) {
        if (!this.applies(check, subject)) continue;
        if (check.metadata.each && isCollection(value)) yield* this.checkEach(check, subject, value.values());
        else this.check(check, subject, value);
      }
      if (this.pending.length >= MAX_CONCURRENT) yield;
      if (!rules.nested || value === undefined) continue;
      const field = fieldOf(type, rules.property);
      // If the field has Valid too, bindwell's own cascade checks the nested object.
      if (parent || !field || !cascades(field)) yield* this.checkNested(rules.nested, subject, field);
    }
  }

  private applies(check: PropertyCheck, { object, value }: CheckedProperty): boolean {
    const { type, each, validateIf } = check.metadata;
    if (value === undefined && this.context.partial && type !== 'isDefined') return false;
    if (!each && this.context.isIncomplete(value) && !IGNORES_ELEMENTS.test(codeOf(check))) return false;
    return !validateIf || validateIf(object, value);
  }

  /** Whether a validator is declared async, or has returned a promise in this validation. */
  private isAsync(validator: ValidatorEntry): boolean {
    return validator.async || this.context.knownAsync.has(validator);
  }

  private check(check: PropertyCheck, subject: CheckedProperty, value: unknown): void {
    const { validator, metadata } = check;
    if (subject.position.isInFailedCollection && this.isAsync(validator)) return;
    const verdict = validator.instance.validate(value, argumentsOf(subject, metadata));
    if (!verdict) return this.fail(check, subject);
    if (!isThenable(verdict)) return;
    this.context.knownAsync.add(validator);
    this.waitFor(
      verdict.then((isValid) => isValid || this.fail(check, subject)),
      subject.type,
    );
  }

  private fail(check: PropertyCheck, subject: CheckedProperty): void {
    const wording = wordingOf(check.metadata, check.validator, argumentsOf(subject, check.metadata));
    this.errors.add(subject.position, codeOf(check), wording, check.order);
  }

  private *checkEach(check: PropertyCheck, subject: CheckedProperty, elements: Iterable<unknown>): Steps {
    const { position } = subject;
    const hasGaps = this.context.isIncomplete(subject.value);
    for (const element of elements) {
      const hasFailed = position.errors?.get(codeOf(check))?.order === check.order;
      if (hasFailed || (position.errors && this.isAsync(check.validator))) return;
      if (element !== null || !hasGaps) this.check(check, subject, element);
      if (this.pending.length >= MAX_CONCURRENT) yield;
    }
  }

  private *checkNested(metadata: Metadata, subject: CheckedProperty, field: ModelField | undefined): Steps {
    const { value, position } = subject;
    if (Object(value) !== value)
      return this.errors.add(position, metadata.type, wordingOf(metadata, undefined, argumentsOf(subject, metadata)));
    if (this.open.includes(value as object)) return;
    this.open.push(value as object);
    if (isCollection(value)) {
      for (const [key, element] of (value instanceof Set ? [...value] : value).entries()) {
        if (this.errors.isFull) break;
        const inside = this.errors.elementOf(position, typeof key === 'number' ? key : String(key));
        if (element !== undefined)
          yield* this.checkNested(metadata, { ...subject, value: element, position: inside }, field);
      }
    } else {
      const type = nestedClass(value as object, field);
      if (type) yield* this.checkObject(value as object, type, position);
      else
        this.errors.add(position, 'unknownValue', {
          message: literal(`${metadata.propertyName} is an object that no rules describe`),
        });
    }
    this.open.pop();
  }
}

function holds({ conditions }: PropertyRules, object: object, value: unknown): boolean {
  for (const { constraints } of conditions) if (!constraints[0](object, value)) return false;
  return true;
}

/** Runs class-validator's rules on an object and on what it nests, and adds their violations to the context. */
export const runRules = (bean: object, type: Class, context: RuleContext): MaybePromise<void> =>
  new Execution(context).run(bean, type);
