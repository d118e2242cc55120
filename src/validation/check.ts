import { DeclarationError } from '../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import type { AddedViolation, ConstraintContext } from '../model/constraint.js';
import type { Rule } from '../model/rule.js';
import { type Run, failureOf } from './run.js';

/** One item for each violation, `undefined` being the rule's default one. */
type Findings = readonly (AddedViolation | undefined)[];

const PASSED: Findings = [];
const FAILED: Findings = [undefined];

class Context implements ConstraintContext {
  readonly added: AddedViolation[] = [];
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  readonly addViolation = (violation: AddedViolation = {}): void => void this.added.push(violation);

  get request(): unknown {
    return this.#run.caller.request;
  }

  get locale(): string {
    return this.#run.wording.locale;
  }

  get now(): Date {
    return this.#run.now;
  }

  get partial(): boolean {
    return this.#run.settings.partial === true;
  }

  get canWait(): boolean {
    return this.#run.isAsync;
  }

  get hints(): readonly unknown[] {
    return this.#run.settings.hints;
  }
}

function runOwnCheck(rule: Rule, value: unknown, run: Run): Findings | Promise<Findings> {
  const context = new Context(run);
  const verdict = rule.check!(value, context, run.engine.instances);
  const findings = (isValid: unknown): Findings =>
    context.added.length > 0 ? context.added : isValid ? PASSED : FAILED;
  if (!isThenable(verdict)) return findings(verdict);
  if (rule.constraint.isAsync?.(rule.attributes)) return Promise.resolve(verdict).then(findings);
  ignoreRejection(verdict);
  throw new DeclarationError(`${rule.place.where}: ${rule.code} returned a promise. Declare it with async: true.`);
}

const ignores = (rule: Rule, value: unknown): boolean => (value === undefined || value === null) && !rule.checksNull;

/** Asks the parts from `index` on, the synchronous ones first, until the verdict is known. */
function quorumFrom(
  index: number,
  parts: readonly Rule[],
  rule: Rule,
  value: unknown,
  run: Run,
): Findings | Promise<Findings> {
  const { quorum } = rule.constraint;
  const part = parts[index];
  if (!part) {
    if (quorum === 'any') return FAILED;
    const skipsOwn = !rule.check || ((value === undefined || value === null) && !rule.constraint.checksNull);
    return skipsOwn ? PASSED : runOwnCheck(rule, value, run);
  }
  const goOn = (holds: boolean): Findings | Promise<Findings> => {
    if (holds === (quorum === 'all')) return quorumFrom(index + 1, parts, rule, value, run);
    return quorum === 'any' ? PASSED : FAILED;
  };
  if (ignores(part, value)) return goOn(quorum !== 'none');
  const findings = evaluate(part, value, run);
  return isThenable(findings) ? findings.then(({ length }) => goOn(length === 0)) : goOn(findings.length === 0);
}

function evaluate(rule: Rule, value: unknown, run: Run): Findings | Promise<Findings> {
  if (rule.test) return rule.test(value, run) ? PASSED : FAILED;
  if (!rule.constraint.quorum) return runOwnCheck(rule, value, run);
  const parts = rule.parts.toSorted((a, b) => Number(a.isAsync) - Number(b.isAsync));
  return quorumFrom(0, parts, rule, value, run);
}

/** Runs a synchronous rule that has the user's code in it. */
export function runCheck(rule: Rule, value: unknown, bean: unknown, run: Run): void {
  if (run.stopped) return;
  const findings = run.once([rule, bean, value], () => evaluate(rule, value, run)) as Findings;
  for (const added of findings) run.fail(rule, value, bean, added);
}

/** Queues an async rule, which starts when the walk is over. */
export function queueCheck(rule: Rule, value: unknown, bean: unknown, run: Run): void {
  if (!run.isAsync) {
    if (rule.constraint.foreign?.canRunAtOnce()) return runCheck(rule, value, bean, run);
    throw new DeclarationError(
      `${rule.place.where}: ${rule.code} is async, so it cannot be checked here. Use validateAsync, a binder's async, or an async method.`,
    );
  }
  const settle = async () => {
    if (run.stopped) return [];
    const findings = await run.once([rule, bean, value], () =>
      run.queue.add(async () => {
        const found = run.hasAsyncFailure ? PASSED : await evaluate(rule, value, run);
        run.hasAsyncFailure ||= run.engine.failFast && found.length > 0;
        return found;
      }),
    );
    return findings.map((added) => failureOf(rule, value, bean, added));
  };
  run.found.push({ steps: [], settle });
}
