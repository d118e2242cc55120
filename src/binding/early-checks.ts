import type { Rule } from '../model/rule.js';
import type { GroupSet } from '../validation/order.js';

/** The built-in tests that are tried on a value as it is bound. */
export interface EarlyChecks {
  readonly rules: readonly Rule[];
  readonly element?: EarlyChecks | undefined;
  /** The groups that the object in the value is checked for. */
  readonly groupSet?: GroupSet | undefined;
}

/** Whether the checks go on into the elements or the fields of the value. */
export const checksInside = (checks: EarlyChecks | undefined): boolean => Boolean(checks?.element ?? checks?.groupSet);
