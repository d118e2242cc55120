import type { Catalog, Wording } from '../messages/catalog.js';
import type { AddedViolation, Clock, Instances } from '../model/constraint.js';
import { type Step, resolvePath, valueAt } from '../model/property-path.js';
import type { Rule } from '../model/rule.js';

/** A rule that did not hold. It learns its path on the way back out, so `steps` has the innermost first. */
export interface Failure {
  readonly steps: Step[];
  readonly rule: Rule;
  readonly value: unknown;
  /** The object that has the failed field. */
  readonly bean: unknown;
  readonly added: AddedViolation | undefined;
}

/** Holds the place of failures that are not known yet, which keeps their order stable. */
export interface Pending {
  readonly steps: Step[];
  readonly settle: () => Promise<Failure[]>;
}

export type Entry = Failure | Pending;

export const isPending = (entry: Entry): entry is Pending => 'settle' in entry;

export async function settle(entries: readonly Entry[]): Promise<Failure[]> {
  const settled = entries.map(async (entry) => {
    if (!isPending(entry)) return [entry];
    return (await entry.settle()).map((failure) => ({ ...failure, steps: [...failure.steps, ...entry.steps] }));
  });
  return (await Promise.all(settled)).flat();
}

export function failureOf(rule: Rule, value: unknown, bean: unknown, added?: AddedViolation): Failure {
  const path = added?.path ?? rule.path;
  if (!path) return { steps: [], rule, value, bean, added };
  const steps = resolvePath(path, rule.place.names ? { ...(value as object) } : value);
  return { value: steps.reduce(valueAt, value), steps: steps.toReversed(), rule, bean, added };
}

/** What a validator is made of. */
export interface Engine {
  readonly catalog: Catalog;
  readonly clock: () => Date;
  readonly timeZone: string;
  readonly failFast: boolean;
  readonly instances: Instances;
}

/** What stays the same from one validation of an argument to the next. */
export interface RunSettings {
  readonly hints: readonly unknown[];
  /** Skips the rules of absent fields. */
  readonly partial?: boolean | undefined;
  readonly timeZone?: string | undefined;
  /** The walk stops at this many failures. */
  readonly maxFailures?: number;
}

/** Who asks for a validation. */
export interface Caller {
  /** A locale or an `Accept-Language` header. */
  readonly locale?: string | undefined;
  readonly request?: unknown;
}

const MAX_CONCURRENT = 16;

/** Runs async rules, a few at a time, and starts no more once one has thrown. */
class Queue {
  private running = 0;
  private readonly waiting: (() => void)[] = [];
  private next = 0;
  private thrown: { error: unknown } | undefined;

  async add<T>(task: () => Promise<T>): Promise<T> {
    if (this.running < MAX_CONCURRENT) this.running++;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      if (this.thrown) throw this.thrown.error;
      return await task();
    } catch (error) {
      this.thrown ??= { error };
      throw error;
    } finally {
      if (this.next < this.waiting.length) this.waiting[this.next++]!();
      else this.running--;
    }
  }
}

/** The state of one validation. */
export class Run implements Clock {
  readonly found: Entry[] = [];
  /** Under `failFast`, set once an async rule has failed, so that no more are started. */
  hasAsyncFailure = false;
  /** How many more failures are wanted. */
  private room: number;
  private time: Date | undefined;
  private memory: Map<unknown, unknown> | undefined;
  private tasks: Queue | undefined;

  constructor(
    readonly engine: Engine,
    readonly settings: RunSettings,
    readonly caller: Caller,
    readonly isAsync: boolean,
  ) {
    this.room = engine.failFast ? 1 : (settings.maxFailures ?? 0x3fff_ffff);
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

  get wording(): Wording {
    return this.engine.catalog.wordingFor(this.caller.locale);
  }

  get queue(): Queue {
    return (this.tasks ??= new Queue());
  }

  fail(rule: Rule, value: unknown, bean: unknown, added?: AddedViolation): void {
    if (this.room-- > 0) this.found.push(failureOf(rule, value, bean, added));
  }

  /** Puts all that was found since `start` under `step`, and tells whether the walk is over. */
  under(start: number, step: Step): boolean {
    for (let index = start; index < this.found.length; index++) this.found[index]!.steps.push(step);
    return this.room <= 0;
  }

  /** From here on the same values are walked again, so what the user's code returns is kept. */
  remember(): void {
    this.memory ??= new Map();
  }

  once<T>(keys: readonly unknown[], compute: () => T): T {
    let node = this.memory;
    if (!node) return compute();
    for (const key of keys) node = (node.get(key) ?? node.set(key, new Map()).get(key)) as Map<unknown, unknown>;
    if (!node.has(this)) node.set(this, compute());
    return node.get(this) as T;
  }

  readGetter(bean: object, property: string): unknown {
    return this.once([bean, property], () => (bean as Record<string, unknown>)[property]);
  }
}
