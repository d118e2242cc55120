import { ignoreRejection } from '../core/promises.js';
import { MAX_CONCURRENT } from '../core/task-queue.js';
import type { BindingContext } from './binding-context.js';

/**
 * Stands for a value that waits for async converters. Whoever gets one keeps it out of the target and gives its own
 * caller one in turn. Once every lookup is over, the outermost is finished, and finishes those inside it.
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
  ) {
    super();
  }

  finish(context: BindingContext): unknown {
    context.lookups!.position = this.index + 0.5;
    return this.outcome === NOT_RUN ? undefined : this.converter.finish(this.outcome, this.sent, context);
  }
}

/** The lookups of one binding. They hold no promise until they run, so a long list takes little memory. */
export class Lookups {
  private readonly waiting: Lookup[] = [];
  private readonly converters = new Set<AsyncConverter>();
  /** How many were ever added. */
  count = 0;
  /** Where among the lookups an error that is found now belongs, so that errors keep the order of the fields. */
  position = 0;

  add(converter: AsyncConverter, sent: unknown, started?: PromiseLike<unknown>): Deferred {
    // Until it is awaited, or if binding ends early, a rejection would count as unhandled.
    if (started) ignoreRejection(started);
    const lookup = new Lookup(converter, sent, started, this.count);
    this.waiting.push(lookup);
    this.converters.add(converter);
    this.position = ++this.count;
    return lookup;
  }

  /** Whether a converter has turned out to be async. */
  has(converter: AsyncConverter): boolean {
    return this.converters.has(converter);
  }

  /** Runs them a few at a time. No more are started once one has rejected, or the report is full. */
  async run(context: BindingContext): Promise<void> {
    const waiting = this.waiting.splice(0);
    let next = 0;
    let refusals = 0;
    async function work(): Promise<void> {
      while (next < waiting.length && refusals <= context.limits.errors && !context.isFull) {
        const lookup = waiting[next++]!;
        lookup.outcome = await (lookup.started ?? lookup.converter.start(lookup.sent, context));
        if (lookup.converter.refuses(lookup.outcome)) refusals++;
      }
    }
    try {
      await Promise.all(Array.from({ length: MAX_CONCURRENT }, work));
    } finally {
      next = waiting.length;
    }
  }
}

/** Queues a lookup, or waits for one that has `started`. */
export function lookUp(
  converter: AsyncConverter,
  sent: unknown,
  context: BindingContext,
  started?: PromiseLike<unknown>,
): Deferred {
  context.needsValidation = true;
  return (context.lookups ??= new Lookups()).add(converter, sent, started);
}

/** Goes on with a value at once, or when it is finished. */
export function whenFinished(value: unknown, context: BindingContext, next: (value: unknown) => unknown): unknown {
  return value instanceof Deferred ? defer(() => next(value.finish(context))) : next(value);
}
