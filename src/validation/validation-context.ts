import { type LackableField, failedOnAbsentField } from '../core/absent-fields.js';
import { getOrSet } from '../core/cache.js';
import { DeclarationError } from '../core/declaration-error.js';
import { type MaybePromise, type Mode, ignoreRejection, isThenable } from '../core/promises.js';
import { TaskQueue } from '../core/task-queue.js';
import { classOf, isCollection, isPlainObject } from '../core/values.js';
import type { AddedViolation, Clock, Condition, Instances } from '../declarations/constraint.js';
import type { Catalog, MessageSource } from '../messages/catalog.js';
import { modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import type { Rule } from '../model/rule.js';
import { type Step, resolvePath, valueAt } from '../paths/property-path.js';

/** A rule that did not hold. It learns its path on the way back out, so `steps` has the innermost first. */
export interface Violation {
  readonly steps: Step[];
  readonly rule: Rule;
  readonly value: unknown;
  /** The object that has the failed field. */
  readonly bean: unknown;
  readonly added: AddedViolation | undefined;
  /** Present if the user's code threw, which may be the doing of other errors in what it read. */
  readonly thrown?: Thrown;
}

/** What a rule, a getter or a condition of the user's threw. */
export interface Thrown {
  readonly error: unknown;
  /** Whether the code was given the value at the violation's path, or the object that has that field. */
  readonly read: 'value' | 'bean';
  readonly thrower: object;
  /** Names the code in a warning. */
  readonly where: string;
}

/** A violation of a rule, at the path that the rule names if it names one. */
export function violationOf(rule: Rule, value: unknown, bean: unknown, added?: AddedViolation): Violation {
  const path = added?.segments ?? added?.path ?? rule.path;
  if (!path) return { steps: [], rule, value, bean, added };
  const steps = resolvePath(path, rule.place.names ? { ...(value as object) } : value);
  return { value: steps.reduce(valueAt, value), steps: steps.toReversed(), rule, bean, added };
}

/** The settings and the state behind a `Validator`. */
export interface Engine {
  readonly catalog: Catalog;
  readonly clock: () => Date;
  readonly timeZone: string;
  readonly failFast: boolean;
  readonly instances: Instances;
}

/** What stays the same from one validation of an argument to the next. */
export interface ValidationSettings {
  readonly hints: readonly unknown[];
  /** Skips the rules of absent fields. */
  readonly partial?: boolean | undefined;
  readonly timeZone?: string | undefined;
  /** The walk stops at this many violations. */
  readonly maxViolations?: number;
  /** Whether what the user's code throws is kept among the violations, for the binder to judge. */
  readonly keepsThrown?: boolean;
}

/** What a binding tells the validation that follows it. */
export interface BindingFacts {
  readonly hasErrors: boolean;
  /** The containers that have a refused element. */
  readonly incomplete?: ReadonlySet<unknown> | undefined;
  /** Whether the value is a stored object, which is checked as the declared class even if it has another. */
  readonly isStored?: boolean | undefined;
}

/** Who asks for a validation. */
export interface Caller {
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string | undefined;
  readonly request?: unknown;
}

/** How many async checks may wait before the walk pauses, so that a long list takes flat memory. */
const MAX_BACKLOG = 256;

/** The key under which `once` keeps the values of getters and conditions, apart from the verdicts of rules. */
const READS = {};

/** The declared fields of an object and of the objects in it. No getter is called to find them. */
function* declaredFieldsIn(value: unknown, seen = new Set<unknown>()): Generator<LackableField> {
  if (typeof value !== 'object' || value === null || seen.has(value)) return;
  seen.add(value);
  const elements = isCollection(value) ? value.values() : isPlainObject(value) ? Object.values(value) : [];
  for (const element of elements) yield* declaredFieldsIn(element, seen);
  for (const { property } of modelOf(classOf(value)).fields) {
    const held: unknown = Object.getOwnPropertyDescriptor(value, property)?.value;
    if (held === undefined) yield [value, property];
    else yield* declaredFieldsIn(held, seen);
  }
}

/** A partial object lacks fields that its type promises, so a condition that fails on one does not hold. */
function ask(condition: Condition, bean: unknown, { partial }: ValidationSettings): unknown {
  try {
    return condition(bean as never);
  } catch (error) {
    if (partial && failedOnAbsentField(error, () => condition(bean as never), declaredFieldsIn(bean))) return false;
    throw error;
  }
}

/** The state of one validation. */
export class ValidationContext implements Clock {
  readonly violations: ViolationOrPending[] = [];
  /** Under `failFast`, set once an async rule has failed, so that no more are started. */
  hasAsyncFailure = false;
  /** The async checks that the walk has found, and that are not yet in the queue. */
  backlog = 0;
  /** Another library's validators that have given a promise. Once there is one, its rules are queued like any async rule. */
  knownAsync: Set<object> | undefined;
  /** How many of the containers around the walk have broken a rule of their own. */
  failedContainers = 0;
  /** What the binder knows of the value, if a binder made it. */
  binding: BindingFacts | undefined;
  /** How many more violations are wanted. */
  room: number;
  /** The validator's clock, once it has been read. */
  time: Date | undefined;
  private memory: Map<unknown, unknown> | undefined;
  private failedValues: Set<unknown> | undefined;
  private conditions: Map<Condition, readonly [bean: unknown, holds: boolean]> | undefined;
  private hasViolations = false;
  private tasks: TaskQueue | undefined;

  constructor(
    readonly engine: Engine,
    readonly settings: ValidationSettings,
    readonly caller: Caller,
    readonly mode: Mode,
  ) {
    this.room = engine.failFast ? 1 : (settings.maxViolations ?? 0x3fff_ffff);
  }

  get stopped(): boolean {
    return this.room <= 0;
  }

  get now(): Date {
    return (this.time ??= new Date(this.engine.clock()));
  }

  get timeZone(): string {
    return this.settings.timeZone ?? this.engine.timeZone;
  }

  get messageSource(): MessageSource {
    return this.engine.catalog.messagesFor(this.caller.locale);
  }

  get queue(): TaskQueue {
    return (this.tasks ??= new TaskQueue());
  }

  /** Whether so many async checks wait that the rest of a container is left until they are over. */
  get mustPause(): boolean {
    return this.failedContainers === 0 && this.backlog + (this.tasks?.size ?? 0) >= MAX_BACKLOG;
  }

  /** Whether a binder asked for the validation, and not the program. */
  get isBinding(): boolean {
    return this.settings.keepsThrown === true;
  }

  /** Whether the value is a stored object, whose values the user's rules too get as the fields' types read them. */
  get isStored(): boolean {
    return this.binding?.isStored === true;
  }

  /** Whether a `readOnly` field goes unchecked. No request can give it a value, or change a new object's default. */
  skipsReadOnly({ isAccessor }: ModelField, held: unknown): boolean {
    return this.isBinding && (held === undefined || held === null || !(isAccessor || this.isStored));
  }

  fail(rule: Rule, value: unknown, bean: unknown, added?: AddedViolation): void {
    if (rule.constraint.readsElements && this.isIncomplete(value)) return;
    this.hasViolations = true;
    if (this.memory) (this.failedValues ??= new Set()).add(value);
    if (this.room-- > 0) this.violations.push(violationOf(rule, value, bean, added));
  }

  /** Whether a value has broken a rule in an earlier walk, such as one for a step of a sequence. */
  failedEarlier(value: unknown): boolean {
    return this.failedValues?.has(value) === true;
  }

  /** Counts the violations of an async rule, so that the walk ends when the report is full. */
  countAsync(violations: number): void {
    if (this.engine.failFast) this.hasAsyncFailure ||= violations > 0;
    else this.room -= violations;
  }

  isIncomplete(value: unknown): boolean {
    return this.binding?.incomplete?.has(value) === true;
  }

  /** Whether anything is known to be wrong with the value. */
  get hasErrors(): boolean {
    return this.hasViolations || this.binding?.hasErrors === true;
  }

  /** Records what the user's code threw as a violation, for the binder to judge. With no binder, it throws it again. */
  thrownAs(thrown: Thrown): Violation {
    if (!this.isBinding || thrown.error instanceof DeclarationError) throw thrown.error;
    return { steps: [] as Step[], thrown } as Violation;
  }

  /** Puts all that was found since `start` under `step`, and tells whether the walk is over. */
  prependStep(start: number, step: Step): boolean {
    for (let index = start; index < this.violations.length; index++) this.violations[index]!.steps.push(step);
    return this.room <= 0;
  }

  /** Makes `once` keep what the user's code returns, since a sequence walks the same values several times. */
  remember(): void {
    this.memory ??= new Map();
  }

  get remembers(): boolean {
    return this.memory !== undefined;
  }

  once<T>(keys: readonly unknown[], compute: () => T): T {
    let node = this.memory;
    if (!node) return compute();
    for (const key of keys.slice(0, -1)) node = getOrSet(node, key, () => new Map()) as Map<unknown, unknown>;
    return getOrSet(node, keys.at(-1), () => compute()) as T;
  }

  private readBean(bean: unknown, thrower: ModelField | Condition, read: () => unknown): unknown {
    try {
      return this.memory ? this.once([READS, bean, thrower], read) : read();
    } catch (error) {
      const where =
        typeof thrower === 'function' ? `A condition of When in ${classOf(Object(bean)).name}` : thrower.where;
      this.violations.push(this.thrownAs({ error, read: 'bean', thrower, where }));
      return undefined;
    }
  }

  readGetter(bean: object, field: ModelField): unknown {
    return this.readBean(bean, field, () => (bean as Record<string, unknown>)[field.property]);
  }

  /** Asks a `When` once for an object, however many rules it has. */
  holds(condition: Condition, bean: unknown): boolean {
    const known = this.conditions?.get(condition);
    if (known && known[0] === bean) return known[1];
    const answer = answerOf(this.readBean(bean, condition, () => ask(condition, bean, this.settings)));
    (this.conditions ??= new Map()).set(condition, [bean, answer]);
    return answer;
  }
}

/** Holds the place of violations that are not known yet, which keeps their order stable. */
export interface PendingViolations {
  readonly steps: Step[];
  readonly settle: () => Promise<Violation[]>;
  /** Whether it stands for the rest of a container, which is walked only once the checks before it are over. */
  readonly isRest?: boolean;
}

/** One entry in what a validation has found so far. */
export type ViolationOrPending = Violation | PendingViolations;

/** Whether an entry stands for violations that are not known yet. */
export const isPending = (entry: ViolationOrPending): entry is PendingViolations => 'settle' in entry;

/** Waits for what is pending, and gives every violation in the order of the walk. */
export async function settle(entries: readonly ViolationOrPending[]): Promise<Violation[]> {
  const settled = await Promise.all(
    entries.map((entry) => (isPending(entry) && !entry.isRest ? entry.settle() : undefined)),
  );
  const violations: Violation[] = [];
  for (const [index, entry] of entries.entries()) {
    if (!isPending(entry)) violations.push(entry);
    else
      for (const one of settled[index] ?? (await entry.settle()))
        violations.push({ ...one, steps: [...one.steps, ...entry.steps] });
  }
  return violations;
}

/** Hands over the violations of a finished walk: at once, unless there are async rules to wait for. */
export function whenSettled<T>(
  { violations }: ValidationContext,
  finish: (violations: Violation[]) => T,
): MaybePromise<T> {
  return violations.some(isPending) ? settle(violations.splice(0)).then(finish) : finish(violations as Violation[]);
}

/** Whether what the condition of a `When` gave counts as true. Throws for a promise. */
export function answerOf(given: unknown): boolean {
  if (!isThenable(given)) return Boolean(given);
  ignoreRejection(given);
  throw new DeclarationError('The condition of When returned a promise. Look things up in an async rule instead.');
}
