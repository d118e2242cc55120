import { getOrSet } from '../core/cache.js';
import { warnOfHiddenError } from '../core/warnings.js';
import { PathTree } from '../paths/path-tree.js';
import { type Step, isFieldStep, valueAt } from '../paths/property-path.js';
import type { Violation } from '../validation/validation-context.js';
import type { BindingResult } from './binding-result.js';
import { type ObjectError, violationError } from './field-error.js';

const isContainer = (value: unknown, step: Step): boolean => typeof value === 'object' && !isFieldStep(step);

/** The containers that have a refused element, or hold a container that has. */
export function incompleteContainers(result: BindingResult): Set<unknown> {
  const incomplete = new Set<unknown>();
  // Finding a position in a set takes a walk, and there may be an error at each of its last ones.
  const lists = new Map<unknown, unknown[]>();
  const indexed = (owner: unknown): unknown =>
    owner instanceof Set ? getOrSet(lists, owner, () => [...owner]) : owner;
  for (const { steps } of result.allErrors.filter(isUnboundValue)) {
    let around: unknown[] = [];
    let value = result.target;
    for (const [index, step] of steps.entries()) {
      if (value === undefined || value === null) break;
      around = isContainer(value, step) ? [...around, value] : [];
      value = index + 1 < steps.length ? valueAt(indexed(value), step) : undefined;
    }
    for (const container of around) incomplete.add(container);
  }
  return incomplete;
}

const isIntoSet = (step: Step): boolean => typeof step === 'object' && 'position' in step;

/** Whether a path is at or under a value that could not be bound. */
function isUnbound(steps: readonly Step[], failures: PathTree | undefined, target: unknown): boolean {
  if (failures === undefined) return false;
  const inSet = steps.findIndex(isIntoSet);
  // A refused element is not in its set, so another has its position.
  if (inSet !== -1) return failures.hasStartOf(steps.slice(0, inSet), 1) || failures.hasStartOf(steps, inSet + 2);
  if (failures.hasStartOf(steps, 1)) return true;
  // A refused discriminator, or an issue inside a schema's value, leaves the whole field without a value.
  return failures.hasAtOrUnder(steps) && (steps.reduce(valueAt, target) ?? null) === null;
}

/** In a set, a binding error has the index that was sent, and a violation the position that the element got. */
function outsideSets(path: readonly Step[]): readonly Step[] {
  const inSet = path.findIndex(isIntoSet);
  return inSet === -1 ? path : path.slice(0, inSet);
}

/** The path of the object that the user's code was reading when it threw. */
function pathRead({ steps, thrown }: Violation): readonly Step[] {
  return thrown!.read === 'value' ? steps : steps.slice(0, Math.max(steps.findLastIndex(isFieldStep), 0));
}

/** Whether an error left its place without a value. Where a `Creator` threw, the plain fields stand in for the instance. */
const isUnboundValue = ({ bindingFailure, code }: ObjectError): boolean =>
  bindingFailure && code !== 'unknownField' && code !== 'creationFailed';

function addViolations(result: BindingResult, violations: readonly Violation[], failures: PathTree | undefined): void {
  const { errorSubject: subject, messageSource, engine } = result;
  for (const violation of engine.failFast ? violations.slice(0, 1) : violations) {
    if (isUnbound(violation.steps, failures, result.target)) continue;
    result.add(violationError(subject, messageSource, violation));
  }
}

/** What the user's code threw is a server error, unless the object that it read has errors of its own, which explain it. */
function addBesideThrown(result: BindingResult, found: readonly Violation[], failures: PathTree | undefined): void {
  const thrown = found.filter((violation) => violation.thrown);
  // A getter that threw has no value to judge.
  const unread = PathTree.of(thrown.filter((one) => one.thrown!.read === 'bean'));
  const violations = found.filter((violation) => !violation.thrown && !unread.hasStartOf(violation.steps));
  addViolations(result, violations, failures);
  // A report that was cut short may lack the errors that are there.
  const isCutShort = result.truncated || (result.engine.failFast && result.hasErrors());
  const errors = PathTree.of(result.allErrors);
  const isExplained = (path: readonly Step[]): boolean =>
    isUnbound(path, failures, result.target) || errors.hasAtOrUnder(outsideSets(path));
  const unexplained = isCutShort ? undefined : thrown.find((one) => !isExplained(pathRead(one)));
  if (unexplained) throw unexplained.thrown!.error;
  const oneOfEach = new Map(thrown.map((one) => [one.thrown!.thrower, one.thrown!]));
  for (const { thrower, where, error } of oneOfEach.values()) warnOfHiddenError(thrower, where, error);
}

/** Adds what validation found to a result, except on fields that could not be bound. */
export function reportViolations(result: BindingResult, found: readonly Violation[]): BindingResult {
  const failures =
    found.length > 0 && result.hasErrors() ? PathTree.of(result.allErrors.filter(isUnboundValue)) : undefined;
  let hasThrown = false;
  for (const { steps, thrown } of found) {
    steps.reverse();
    hasThrown ||= thrown !== undefined;
  }
  if (hasThrown) addBesideThrown(result, found, failures);
  else addViolations(result, found, failures);
  return result;
}
