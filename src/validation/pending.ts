import type { MaybePromise } from '../core/promises.js';
import type { Step } from '../paths/property-path.js';
import type { ValidationContext, Violation } from './validation-context.js';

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
