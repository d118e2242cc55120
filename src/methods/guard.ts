import { type Mode, isThenable } from '../core/promises.js';
import { type Method, unwrapped } from '../core/wrappers.js';
import type { Group } from '../declarations/groups.js';
import type { Class } from '../types/type.js';
import { parametersWalker, returnValueWalker } from '../validation/call-walkers.js';
import { orderOf } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import type { Signature } from '../validation/signature.js';
import {
  type Caller,
  ValidationContext,
  type ValidationSettings,
  type Violation,
  whenSettled,
} from '../validation/validation-context.js';
import { type Validator, engineOf } from '../validation/validator.js';
import { ConstraintViolationError, violationsOf } from '../validation/violation.js';

type CheckedPart = ConstraintViolationError['subject'];

const NO_CALLER: Caller = {};

/** Whether a function, or the one that it wraps, is written `async`. */
export const isAsyncFunction = (fn: object): boolean =>
  (unwrapped(fn) as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction';

/** Checks the calls of one method, constructor or function. */
export class Guard {
  private readonly parameters: Walk;
  private readonly returnValue: Walk | undefined;
  private readonly settings: ValidationSettings;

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
    subject: CheckedPart,
    value: unknown,
    self: unknown,
    mode: Mode,
  ): Promise<void> | undefined {
    const context = new ValidationContext(engineOf(this.validator), this.settings, NO_CALLER, mode);
    walk(value, context, undefined, self);
    if (context.violations.length === 0) return undefined;
    const refuse = (violations: readonly Violation[]): undefined => {
      if (violations.length > 0)
        throw new ConstraintViolationError(violationsOf(violations, context, self, this.type, true), subject);
    };
    return whenSettled(context, refuse);
  }

  checkParameters(self: unknown, args: readonly unknown[], mode: Mode = 'sync'): Promise<void> | undefined {
    return this.check(this.parameters, 'parameters', args, self, mode);
  }

  private checkResult(self: unknown, result: unknown): unknown {
    const walk = this.returnValue;
    if (!walk) return result;
    if (!isThenable(result)) return this.check(walk, 'returnValue', result, self, 'sync') ?? result;
    return Promise.resolve(result).then(async (value) => {
      await this.check(walk, 'returnValue', value, self, 'async');
      return value;
    });
  }

  call(method: Method, self: unknown, args: unknown[]): unknown {
    void this.checkParameters(self, args);
    return this.checkResult(self, method.apply(self, args));
  }

  /** Rejects where `call` throws, and still starts the method at once unless a rule has to be waited for. */
  async callAsync(method: Method, self: unknown, args: unknown[]): Promise<unknown> {
    const waiting = this.checkParameters(self, args, 'async');
    if (waiting) await waiting;
    return this.checkResult(self, method.apply(self, args));
  }
}
