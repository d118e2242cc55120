import { backend } from '#binding-backend';
import { lazy } from '../core/cache.js';
import type { MaybePromise, Mode } from '../core/promises.js';
import { Default } from '../declarations/groups.js';
import { groupsAmong } from '../declarations/markers.js';
import type { Slot } from '../model/resolved-type.js';
import { cascades } from '../model/slot.js';
import { isModelField } from '../paths/property-path.js';
import type { BindingResult } from '../results/binding-result.js';
import { incompleteContainers, reportViolations } from '../results/report.js';
import { type Order, groupSetFor, orderOf } from '../validation/order.js';
import type { Walk } from '../validation/plan.js';
import {
  ValidationContext,
  type ValidationSettings,
  type Violation,
  whenSettled,
} from '../validation/validation-context.js';
import { slotWalker } from '../validation/walkers.js';
import type { SplitChecks } from './backend.js';
import type { BindingCaller, BindingContext, BindingSettings, ValidatedSlot } from './binding-context.js';

interface Checks extends ValidatedSlot {
  readonly settings: ValidationSettings;
  walk?: Walk;
}

const uncreatedIn = new WeakMap<BindingResult, ReadonlySet<unknown>>();

/** Notes the plain objects in a result's target that stand in for instances. Only the rules of their bound fields run. */
export const noteUncreated = (result: BindingResult, objects: ReadonlySet<unknown>): void =>
  void uncreatedIn.set(result, objects);

/** How one argument is validated. Its own rules always run, and those inside it only if there are hints, even none. */
export class ValidationPlan {
  /** The hints of the argument's marker, or `undefined` if it is not to be validated. */
  readonly hints: readonly unknown[] | undefined;
  readonly split: () => SplitChecks;
  private readonly slotsByOrder = new WeakMap<Order, Slot>();
  /** The checks that the marker asks for. */
  readonly marked: Checks;
  /** The argument's own rules alone. */
  readonly unmarked = lazy(() => this.checksFor(undefined));
  private unhinted: Checks | undefined;

  constructor(
    private readonly slot: Slot,
    private readonly binding: BindingSettings,
  ) {
    this.hints = cascades(slot) ? slot.marker!.hints : undefined;
    const marked = (this.marked = this.checksFor(this.hints));
    this.split = lazy(() => backend().split(marked.slot, marked.groupSet));
  }

  private checksFor(hints: readonly unknown[] | undefined): Checks {
    const groups = groupsAmong(hints ?? []);
    const order = orderOf(groups);
    if (hints && !this.slotsByOrder.has(order)) {
      this.slotsByOrder.set(order, { ...this.slot, marker: { kind: 'marker', name: 'Validated', hints: groups } });
    }
    const { partial, timeZone, limits } = this.binding;
    // A field that was not bound may break its rules too, and those violations are dropped.
    const maxViolations = Math.min(limits.errors * 4 + 1, 0x3fff_ffff);
    return {
      slot: hints ? this.slotsByOrder.get(order)! : { ...this.slot, marker: undefined },
      groupSet: groupSetFor([Default, ...groups]),
      settings: { hints: hints ?? [], partial, timeZone, maxViolations, keepsThrown: true },
    };
  }

  /** Runs what is left to check in a value that has passed its early checks. */
  validateRemaining(result: BindingResult, { caller, mode, time }: BindingContext): MaybePromise<BindingResult> {
    const { remaining } = this.split();
    if (!remaining) return result;
    const context = new ValidationContext(result.engine, settingsFor(this.marked, caller), caller, mode);
    context.time = time;
    return walk(remaining, result, context);
  }

  /** Validates with the marker's hints. */
  validate(result: BindingResult, caller: BindingCaller, mode: Mode): MaybePromise<BindingResult> {
    return this.validateWith(this.hints, result, caller, mode);
  }

  /** Validates with other hints, or with `undefined` for the argument's own rules alone. */
  validateWith(
    hints: readonly unknown[] | undefined,
    result: BindingResult,
    caller: BindingCaller,
    mode: Mode,
  ): MaybePromise<BindingResult> {
    if (result.hasErrors() && (result.truncated || result.target === undefined)) return result;
    const checks = hints === this.hints ? this.marked : this.cachedChecks(hints);
    const context = new ValidationContext(result.engine, settingsFor(checks, caller), caller, mode);
    const hasErrors = result.hasErrors();
    if (hasErrors || result.isStored) {
      context.binding = {
        hasErrors,
        isStored: result.isStored,
        incomplete: hasErrors
          ? new Set([...incompleteContainers(result), ...(uncreatedIn.get(result) ?? [])])
          : undefined,
      };
    }
    return walk((checks.walk ??= slotWalker(checks.slot, checks.groupSet)), result, context);
  }

  private cachedChecks(hints: readonly unknown[] | undefined): Checks {
    if (!hints) return this.unmarked();
    return hints.length === 0 ? (this.unhinted ??= this.checksFor([])) : this.checksFor(hints);
  }
}

const settingsFor = ({ settings }: Checks, { requestTimeZone }: BindingCaller): ValidationSettings =>
  requestTimeZone === undefined ? settings : { ...settings, timeZone: settings.timeZone ?? requestTimeZone };

/** Leaves out what was found on the getters of an instance that was never made. */
function withoutUncreated(violations: Violation[], uncreated: ReadonlySet<unknown> | undefined): Violation[] {
  if (!uncreated) return violations;
  return violations.filter(
    ({ bean, steps: [step] }) => !(uncreated.has(bean) && step !== undefined && isModelField(step) && !step.isBound),
  );
}

function walk(walker: Walk, result: BindingResult, context: ValidationContext): MaybePromise<BindingResult> {
  walker(result.target, context);
  if (context.violations.length === 0) return result;
  return whenSettled(context, (violations) => {
    if (context.stopped && !context.engine.failFast) result.markTruncated();
    return reportViolations(
      result,
      result.hasErrors() ? withoutUncreated(violations, uncreatedIn.get(result)) : violations,
    );
  });
}
