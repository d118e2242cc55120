import { getOrSet } from '../core/cache.js';
import { LimitExceededError } from '../core/limits.js';
import { ignoreRejection } from '../core/promises.js';
import { HttpMessageNotReadableError } from '../core/request-errors.js';
import { TaskQueue } from '../core/task-queue.js';
import type { FieldInBean } from '../validation/rules-that-run.js';
import type { BindingContext } from './binding-context.js';

/**
 * Stands for a value that waits for async converters. Whoever gets one keeps it out of the target and gives its own
 * caller one in turn. Once the lookups are over, the outermost is finished, and finishes those inside it. Finishing may
 * give another `Deferred`, for another round.
 */
export abstract class Deferred {
  abstract finish(context: BindingContext): unknown;
}

class Continuation extends Deferred {
  constructor(readonly finish: () => unknown) {
    super();
  }
}

/** Defers what has to be done with deferred values. */
export const defer = (finish: () => unknown): Deferred => new Continuation(finish);

/** How the values of one type are looked up. */
export interface AsyncConverter {
  /** For a lookup by text, its type. Each distinct text is then looked up once, and counts towards `limits.lookups`. */
  readonly keyedBy?: object;
  start(sent: unknown, context: BindingContext): unknown;
  /** Gives the value for what `start` resolved to. */
  finish(outcome: unknown, sent: unknown, context: BindingContext): unknown;
  /** Whether an outcome is a refusal. */
  refuses(outcome: unknown): boolean;
}

const NOT_RUN = Symbol('not run');

class Lookup extends Deferred {
  outcome: unknown = NOT_RUN;

  constructor(
    readonly converter: AsyncConverter,
    readonly sent: unknown,
    readonly started: PromiseLike<unknown> | undefined,
    private readonly index: number,
    /** The lookup of the same text that runs in place of this one. */
    private readonly first: Lookup | undefined,
  ) {
    super();
  }

  finish(context: BindingContext): unknown {
    const { outcome } = this.first ?? this;
    context.lookups!.position = this.index + 0.5;
    return outcome === NOT_RUN ? undefined : this.converter.finish(outcome, this.sent, context);
  }
}

/** What one request has looked up, by type and text. */
export class LookupMemory {
  readonly byType = new Map<object, Map<string, Lookup>>();
  count = 0;
}

/** How many lookups are in the queue at a time. The others hold no promise yet, so a long list takes little memory. */
const BATCH = 256;

/** How many values may wait in one round. The objects around them take more memory than the request does. */
const MAX_BACKLOG = 10_000;

/** The lookups of one binding. */
export class Lookups {
  /** How many values were ever deferred. */
  count = 0;
  /** Where among the lookups an error that is found now belongs, so that errors keep the order of the fields. */
  position = 0;
  /** While deferred values are finished, the fields that lead to the current one. */
  readonly path: FieldInBean[] = [];
  /** The converters that have turned out to be async. */
  readonly converters = new Set<AsyncConverter>();
  private readonly waiting: Lookup[] = [];
  private backlog = 0;

  constructor(private readonly memory: LookupMemory) {}

  /** Whether the rest of a collection is left for the next round. */
  get isBusy(): boolean {
    return this.backlog >= MAX_BACKLOG;
  }

  /** Counts a deferred value, and gives its place among the others. */
  reserve(): number {
    this.position = ++this.count;
    return this.count - 1;
  }

  add(converter: AsyncConverter, sent: unknown, context: BindingContext, started?: PromiseLike<unknown>): Deferred {
    const { keyedBy } = converter;
    const { byType } = this.memory;
    const known = keyedBy && getOrSet(byType, keyedBy, () => new Map());
    const first = known?.get(String(sent));
    const lookup = new Lookup(converter, sent, started, this.reserve(), first);
    this.backlog++;
    if (first) return lookup;
    if (known && ++this.memory.count > context.limits.lookups) throw new LimitExceededError('lookups', context.limits);
    known?.set(String(sent), lookup);
    this.waiting.push(lookup);
    return lookup;
  }

  /** Runs them a few at a time. No more are started once one has rejected, the report is full, or the client has left. */
  async run(context: BindingContext): Promise<void> {
    const waiting = this.waiting.splice(0);
    this.backlog = 0;
    const queue = new TaskQueue();
    let refusals = 0;
    const isOver = (): boolean => refusals > context.limits.errors || context.isFull;
    async function runOne(lookup: Lookup): Promise<void> {
      if (isOver()) return;
      if (context.caller.hasClientLeft)
        throw new HttpMessageNotReadableError('The connection closed before the request was bound.');
      lookup.outcome = await (lookup.started ?? lookup.converter.start(lookup.sent, context));
      if (lookup.converter.refuses(lookup.outcome)) refusals++;
    }
    for (let from = 0; from < waiting.length && !isOver(); from += BATCH)
      await Promise.all(waiting.slice(from, from + BATCH).map((lookup) => queue.add(() => runOne(lookup))));
    // Another argument may still want what was never looked up.
    for (const { outcome, converter, sent } of waiting)
      if (outcome === NOT_RUN && converter.keyedBy) this.memory.byType.get(converter.keyedBy)!.delete(String(sent));
  }
}

/** The lookups of a binding, which from now on has to wait, and to be validated in full. */
export function lookupsOf(context: BindingContext): Lookups {
  context.needsValidation = true;
  return (context.lookups ??= new Lookups(context.caller.lookupMemory ?? new LookupMemory()));
}

/** Queues a lookup, or waits for one that has `started`. In a collection that breaks a size rule, it halts the binding instead. */
export function lookUp(
  converter: AsyncConverter,
  sent: unknown,
  context: BindingContext,
  started?: PromiseLike<unknown>,
): Deferred | undefined {
  // Until it is awaited, or if binding ends early, a rejection would count as unhandled.
  if (started) ignoreRejection(started);
  const lookups = lookupsOf(context);
  lookups.converters.add(converter);
  if (context.gate === 'open') return lookups.add(converter, sent, context, started);
  context.gate = 'halted';
  return undefined;
}

/** Goes on with a value at once, or when it is finished. */
export function whenFinished(value: unknown, context: BindingContext, next: (value: unknown) => unknown): unknown {
  return value instanceof Deferred ? defer(() => whenFinished(value.finish(context), context, next)) : next(value);
}
