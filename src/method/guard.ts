import { isThenable } from '../core/promises.js';
import type { Group } from '../model/groups.js';
import type { Class } from '../types/type.js';
import { parametersWalker, returnValueWalker } from '../validation/call-walkers.js';
import { orderOf } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import { type Caller, type Failure, Run, type RunSettings, isPending, settle } from '../validation/run.js';
import { type Signature, unwrapped } from '../validation/signature.js';
import { type Validator, engineOf } from '../validation/validator.js';
import { ConstraintViolationError, violationsOf } from '../validation/violation.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

type Subject = ConstraintViolationError['subject'];

const NO_CALLER: Caller = {};

export const isAsyncFunction = (fn: object): boolean =>
  (unwrapped(fn) as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction';

/** Checks the calls of one method, constructor or function. */
export class Guard {
  private readonly parameters: Walk;
  private readonly returnValue: Walk | undefined;
  private readonly settings: RunSettings;

  constructor(
    signature: Signature,
    groups: readonly Group[],
    private readonly type: Class | undefined,
    private readonly validator: Validator | undefined,
  ) {
    this.parameters = parametersWalker(signature, orderOf(groups));
    this.returnValue = returnValueWalker(signature, orderOf(groups));
    this.settings = { hints: groups };
  }

  /** Throws for a violation. Gives a promise only if there are async rules to wait for. */
  private check(
    walk: Walk,
    subject: Subject,
    value: unknown,
    self: unknown,
    isAsync: boolean,
  ): Promise<void> | undefined {
    const run = new Run(engineOf(this.validator), this.settings, NO_CALLER, isAsync);
    walk(value, run, undefined, self);
    if (run.found.length === 0) return undefined;
    const refuse = (failures: readonly Failure[]): undefined => {
      if (failures.length > 0)
        throw new ConstraintViolationError(violationsOf(failures, run, self, this.type), subject);
    };
    return run.found.some(isPending) ? settle(run.found.splice(0)).then(refuse) : refuse(run.found as Failure[]);
  }

  checkParameters(self: unknown, args: readonly unknown[], isAsync = false): Promise<void> | undefined {
    return this.check(this.parameters, 'parameters', args, self, isAsync);
  }

  private checkResult(self: unknown, result: unknown): unknown {
    const walk = this.returnValue;
    if (!walk) return result;
    if (!isThenable(result)) return this.check(walk, 'returnValue', result, self, false) ?? result;
    return Promise.resolve(result).then(async (value) => {
      await this.check(walk, 'returnValue', value, self, true);
      return value;
    });
  }

  call(method: Method, self: unknown, args: unknown[]): unknown {
    void this.checkParameters(self, args);
    return this.checkResult(self, method.apply(self, args));
  }

  /** Rejects where `call` throws, and still starts the method at once unless a rule has to be waited for. */
  async callAsync(method: Method, self: unknown, args: unknown[]): Promise<unknown> {
    const waiting = this.checkParameters(self, args, true);
    if (waiting) await waiting;
    return this.checkResult(self, method.apply(self, args));
  }
}
