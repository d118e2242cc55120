import { INSPECT, type Inspect } from '../core/inspect.js';
import { RequestError } from '../core/request-errors.js';
import { decapitalize } from '../core/text.js';
import { classOf } from '../core/values.js';
import type { MessageSource } from '../messages/catalog.js';
import { isKeyedType } from '../model/resolved-type.js';
import { visibleTypesAt } from '../output/hidden-paths.js';
import {
  type Step,
  clipped,
  isModelField,
  isSamePath,
  resolvePath,
  startsWithPath,
  typeAt,
  valueAt,
  writePath,
} from '../paths/property-path.js';
import { isHiddenAt } from '../validation/hidden-values.js';
import type { Caller, Engine } from '../validation/validation-context.js';
import { type Validator, engineOf } from '../validation/validator.js';
import { type ErrorSubject, type FieldError, type ObjectError, programError } from './field-error.js';
import { hasHiddenFields, shownValue, typedText } from './printing.js';

/** What all results of one argument share. */
export interface ResultSubject extends ErrorSubject {
  readonly maxErrors: number;
  readonly validator?: Validator | undefined;
  readonly timeZone?: string | undefined;
}

/** Where in a request an error is. */
export interface ErrorLocation {
  readonly in?: 'body' | 'query' | 'path' | 'header' | 'cookie' | undefined;
  /** The name of the multipart part, for a `RequestPart`. */
  readonly part?: string;
}

/** The state that few results have. It is made on first use, so that a valid result stays small. */
interface Notes {
  truncated?: boolean;
  /** Each gives the paths that one binding suppressed, which are written only if someone asks. */
  suppressed?: (() => readonly string[])[];
  suppressedPaths?: readonly string[] | undefined;
  nestedPaths?: string[];
  engine?: Engine;
  isForm?: boolean;
  isStored?: boolean;
  locate?: (error: ObjectError) => ErrorLocation;
}

const isFieldError = (error: ObjectError): error is FieldError => error.field !== undefined;
const subjectOf = (target: unknown, objectName = decapitalize(classOf(Object(target)).name)): ResultSubject => ({
  objectName,
  maxErrors: Infinity,
});
const NONE: readonly never[] = Object.freeze([]);

/** The outcome of binding and validating one target: the target, and every error. */
export class BindingResult<T = unknown> {
  /** The bound value. If there are errors, some of its fields may be missing or break their rules. */
  declare target: T;
  #errors: ObjectError[] | undefined;
  #notes: Notes | undefined;
  readonly #subject: ResultSubject;
  readonly #caller: Caller | undefined;

  /** Makes an empty result for an object, to reject its values by hand. */
  constructor(target: T, objectName?: string);
  /** @internal */
  constructor(target: T, subject: ResultSubject, caller: Caller);
  constructor(target: T, subject?: string | ResultSubject, caller?: Caller) {
    this.target = target;
    this.#subject = caller ? (subject as ResultSubject) : subjectOf(target, subject as string | undefined);
    this.#caller = caller;
  }

  get objectName(): string {
    return this.#subject.objectName;
  }

  /** The locale that the messages are worded in. */
  get locale(): string {
    return this.messageSource.locale;
  }

  /** Whether there were more errors than `limits.errors`. */
  get truncated(): boolean {
    return this.#notes?.truncated === true;
  }

  /** The fields that were sent, but are disallowed or not allowed. */
  get suppressedFields(): readonly string[] {
    const notes = this.#notes;
    return notes?.suppressed
      ? (notes.suppressedPaths ??= [...new Set(notes.suppressed.flatMap((paths) => paths()))])
      : NONE;
  }

  hasErrors(): boolean {
    return this.#errors !== undefined;
  }

  get errorCount(): number {
    return this.#errors?.length ?? 0;
  }

  get allErrors(): ObjectError[] {
    return this.#errors?.slice() ?? [];
  }

  get fieldErrors(): FieldError[] {
    return this.#errors?.filter(isFieldError) ?? [];
  }

  get globalErrors(): ObjectError[] {
    return this.#errors?.filter((error) => !isFieldError(error)) ?? [];
  }

  hasGlobalErrors(): boolean {
    return this.globalErrors.length > 0;
  }

  hasFieldErrors(field?: string): boolean {
    return this.getFieldErrors(field).length > 0;
  }

  /** The errors at a path, by wire names or property names. A trailing `*` stands for any ending. */
  getFieldErrors(field?: string): FieldError[] {
    if (field === undefined) return this.fieldErrors;
    if (field.endsWith('*')) {
      const start = this.fullPath(field.slice(0, -1));
      return this.fieldErrors.filter(
        (error) => error.field.startsWith(start) || writePath(clipped(error.steps), 'property').startsWith(start),
      );
    }
    const path = this.fullPath(field);
    const steps = this.stepsTo(path);
    return this.fieldErrors.filter((error) => error.field === path || isSamePath(error.steps, steps));
  }

  getFieldError(field?: string): FieldError | undefined {
    return this.getFieldErrors(field)[0];
  }

  /**
   * What a form should show again: what was rejected at a path, else the bound value as its field's type prints it. For a
   * `writeOnly` field it is `undefined`.
   */
  getFieldValue(field: string): unknown {
    const error = this.getFieldError(field);
    const asSent = (rejected: unknown): unknown => (this.#notes?.isForm ? typedText(rejected) : rejected);
    const path = error?.steps ?? this.stepsTo(this.fullPath(field));
    if (isHiddenAt(path, this.errorSubject)) return undefined;
    const { type, options = {}, timeZone = this.engine.timeZone } = this.#subject;
    // In a map, what was rejected may be the key.
    const isInMap = path.length > 0 && isKeyedType(typeAt(path.slice(0, -1), type));
    const bound = error && !isInMap ? error.rejectedValue : this.valueAt(path, timeZone);
    const place = {
      // Inside a `standardSchema`, the steps have no types.
      type: typeAt(path, type) ?? visibleTypesAt(path, { root: this.target, rootType: type })?.types[0],
      options: path.findLast(isModelField)?.options ?? options,
      context: { locale: this.locale, timeZone },
    };
    // In what could not be bound, the hidden fields cannot be told from the others.
    if (error?.bindingFailure) return hasHiddenFields(place.type) ? undefined : asSent(error.rejectedValue);
    return shownValue(bound, place, () => {
      const refused = this.allErrors.filter(
        ({ bindingFailure, steps }) =>
          bindingFailure && steps.length === path.length + 1 && startsWithPath(steps, path),
      );
      return new Map(refused.map(({ steps, rejectedValue }) => [steps.at(-1), asSent(rejectedValue)]));
    });
  }

  /** Adds an error about the whole target. The message is the user's bundle's for `code`, else `message`. */
  reject(code: string, message?: string): void;
  reject(code: string, args?: readonly unknown[] | null, message?: string): void;
  reject(code: string, args?: readonly unknown[] | string | null, message?: string): void {
    this.rejectAt([], code, args, message);
  }

  /** Adds an error about a field. `{0}`, `{1}` and so on in its message are taken from `args`. */
  rejectValue(field: string, code: string, message?: string): void;
  rejectValue(field: string, code: string, args?: readonly unknown[] | null, message?: string): void;
  rejectValue(field: string, code: string, args?: readonly unknown[] | string | null, message?: string): void {
    this.rejectAt(this.stepsTo(this.fullPath(field ?? '')), code, args, message);
  }

  /** Until the matching `popNestedPath`, paths are read as below this one. */
  pushNestedPath(path: string): void {
    const full = this.fullPath(path.replace(/\.$/, ''));
    ((this.#notes ??= {}).nestedPaths ??= []).push(full);
  }

  popNestedPath(): void {
    if (this.#notes?.nestedPaths?.pop() === undefined) throw new Error('popNestedPath has no pushNestedPath to undo.');
  }

  /** Copies the errors of another result into this one. */
  addAllErrors(other: BindingResult): void {
    for (const error of other.allErrors) this.add(error);
    if (other.truncated) this.markTruncated();
  }

  /** Gives the target, or throws the `MethodArgumentNotValidError` that `problems()` answers with a 400. */
  throwIfErrors(): T {
    if (this.hasErrors()) throw new MethodArgumentNotValidError([this]);
    return this.target;
  }

  toJSON(): object {
    return { objectName: this.objectName, errors: this.allErrors };
  }

  /** @internal Node prints this. It leaves out the target, which may have secrets. */
  [INSPECT](_depth: number, options: object, inspect: Inspect): string {
    return `BindingResult ${inspect(this.toJSON(), options)}`;
  }

  /** @internal The subject for new errors. The class of a stored object may hide fields that the declared one does not. */
  get errorSubject(): ErrorSubject {
    return this.isStored ? { ...this.#subject, root: this.target } : this.#subject;
  }

  /** @internal */
  get messageSource(): MessageSource {
    return this.engine.catalog.messagesFor(this.#caller?.locale);
  }

  /** @internal */
  get subject(): ResultSubject {
    return this.#subject;
  }

  /** @internal */
  get engine(): Engine {
    return this.#notes?.engine ?? engineOf(this.#subject.validator);
  }

  /** @internal */
  set engine(engine: Engine) {
    (this.#notes ??= {}).engine = engine;
  }

  /** @internal */
  add(error: ObjectError): void {
    if (this.errorCount >= this.#subject.maxErrors) this.markTruncated();
    else (this.#errors ??= []).push(error);
  }

  /** @internal */
  clearErrors(): void {
    this.#errors = undefined;
  }

  /** @internal */
  markTruncated(): void {
    (this.#notes ??= {}).truncated = true;
  }

  /** @internal */
  addSuppressed(paths: () => readonly string[]): void {
    const notes = (this.#notes ??= {});
    (notes.suppressed ??= []).push(paths);
    notes.suppressedPaths = undefined;
  }

  /** @internal */
  get caller(): Caller {
    return this.#caller ?? {};
  }

  /** @internal Notes that the rejected values are those of a form. */
  markForm(): void {
    (this.#notes ??= {}).isForm = true;
  }

  /** @internal Notes that the target is a stored object. */
  markStored(): void {
    (this.#notes ??= {}).isStored = true;
  }

  /** @internal */
  get isStored(): boolean {
    return this.#notes?.isStored === true;
  }

  /** @internal Says where in the request each error is. */
  locateBy(locate: (error: ObjectError) => ErrorLocation): void {
    (this.#notes ??= {}).locate = locate;
  }

  /** @internal */
  locate(error: ObjectError): ErrorLocation {
    return this.#notes?.locate?.(error) ?? { in: 'body' };
  }

  private fullPath(field: string): string {
    const nested = this.#notes?.nestedPaths?.at(-1) ?? '';
    return nested === '' || field === '' || field.startsWith('[') ? nested + field : `${nested}.${field}`;
  }

  /** The value at a path. A collection of another kind, such as an ORM's, is read as its type says. */
  private valueAt(path: readonly Step[], timeZone: string): unknown {
    return path.reduce((owner: unknown, step, index) => {
      const type = typeAt(path.slice(0, index), this.#subject.type);
      return valueAt(type?.kind === 'container' ? type.container.fromStored(owner, timeZone) : owner, step);
    }, this.target);
  }

  private stepsTo(path: string): Step[] {
    const { prefix, type } = this.#subject;
    const hasPrefix = prefix !== undefined && path.startsWith(prefix) && /^(?:$|[.[])/.test(path.slice(prefix.length));
    return resolvePath(hasPrefix ? path.slice(prefix.length).replace(/^\./, '') : path, this.target, type);
  }

  private rejectAt(
    steps: readonly Step[],
    code: string,
    given: readonly unknown[] | string | null | undefined,
    message?: string,
  ): void {
    const [args, template] = typeof given === 'string' ? [[], given] : [given ?? [], message ?? `{${code}}`];
    const refused = this.#errors?.find((error) => error.bindingFailure && isSamePath(error.steps, steps));
    const value = refused ? refused.rejectedValue : steps.reduce(valueAt, this.target as unknown);
    this.add(programError(this.errorSubject, this.messageSource, steps, { code, template, args }, value));
  }
}

/** One or more arguments have errors, and no handler asked for them. It is answered with a 400. */
export class MethodArgumentNotValidError extends RequestError {
  /** Not enumerable, so that logging the error does not print the values. */
  declare readonly bindingResults: readonly BindingResult[];

  constructor(bindingResults: readonly BindingResult[]) {
    const errors = bindingResults.flatMap((result) => result.allErrors);
    const shown = errors
      .slice(0, 3)
      .map(({ field, objectName, message }) => `${(field ?? objectName).slice(0, 100)}: ${message}`);
    super(
      400,
      'MethodArgumentNotValid',
      [...shown, ...(errors.length > 3 ? [`and ${errors.length - 3} more`] : [])].join(', '),
    );
    Object.defineProperty(this, 'bindingResults', { value: bindingResults });
  }
}
