import { DeclarationError } from '../core/declaration-error.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import type { AddedViolation, ConstraintContext } from '../declarations/constraint.js';
import type { Rule } from '../model/rule.js';
import { type ValidationContext, type Violation, violationOf } from './validation-context.js';

/** One item for each violation, `undefined` being the rule's default one. */
type RuleVerdict = readonly (AddedViolation | undefined)[];

const PASSED: RuleVerdict = [];
const FAILED: RuleVerdict = [undefined];

/** The context that a rule gets. The class-validator bridge reads more of it than users see. */
export class RuleContext implements ConstraintContext {
  #added: AddedViolation[] | undefined;
  readonly #context: ValidationContext;

  constructor(context: ValidationContext) {
    this.#context = context;
  }

  /** A function of its own, so that a rule can take it out of the context. */
  get addViolation(): ConstraintContext['addViolation'] {
    return (violation = {}) => void (this.#added ??= []).push(violation);
  }

  verdictFor(isValid: unknown): RuleVerdict {
    return this.#added ?? (isValid ? PASSED : FAILED);
  }

  get request(): unknown {
    return this.#context.caller.request;
  }

  get locale(): string {
    return this.#context.messageSource.locale;
  }

  get now(): Date {
    return this.#context.now;
  }

  get partial(): boolean {
    return this.#context.settings.partial === true;
  }

  get canWait(): boolean {
    return this.#context.mode === 'async';
  }

  /** Whether a container around the value has broken a rule, so that nothing is looked up for its elements. */
  get skipsAsync(): boolean {
    return this.#context.failedContainers > 0;
  }

  get knownAsync(): Set<object> {
    return (this.#context.knownAsync ??= new Set());
  }

  get room(): number {
    return this.#context.room;
  }

  isIncomplete(value: unknown): boolean {
    return this.#context.isIncomplete(value);
  }

  get hints(): readonly unknown[] {
    return this.#context.settings.hints;
  }
}

function runOwnCheck(rule: Rule, value: unknown, context: ValidationContext): RuleVerdict | Promise<RuleVerdict> {
  const own = new RuleContext(context);
  const answer = rule.check!(value, own, context.engine.instances);
  if (answer === true || !isThenable(answer)) return own.verdictFor(answer);
  if (rule.constraint.isAsync?.(rule.attributes))
    return Promise.resolve(answer).then((isValid) => own.verdictFor(isValid));
  ignoreRejection(answer);
  throw new DeclarationError(`${rule.place.where}: ${rule.code} returned a promise. Declare it with async: true.`);
}

const ignores = (rule: Rule, value: unknown): boolean => (value === undefined || value === null) && !rule.checksNull;

/** Asks the parts from `index` on, the synchronous ones first, until the verdict is known. */
function quorumFrom(
  index: number,
  parts: readonly Rule[],
  rule: Rule,
  value: unknown,
  context: ValidationContext,
): RuleVerdict | Promise<RuleVerdict> {
  const { quorum } = rule.constraint;
  const part = parts[index];
  if (!part) {
    if (quorum === 'any') return FAILED;
    const skipsOwn = !rule.check || ((value === undefined || value === null) && !rule.constraint.checksNull);
    return skipsOwn ? PASSED : runOwnCheck(rule, value, context);
  }
  const goOn = (holds: boolean): RuleVerdict | Promise<RuleVerdict> => {
    if (holds === (quorum === 'all')) return quorumFrom(index + 1, parts, rule, value, context);
    return quorum === 'any' ? PASSED : FAILED;
  };
  if (ignores(part, value)) return goOn(quorum !== 'none');
  const verdict = evaluate(part, value, context);
  return isThenable(verdict) ? verdict.then(({ length }) => goOn(length === 0)) : goOn(verdict.length === 0);
}

function evaluate(rule: Rule, value: unknown, context: ValidationContext): RuleVerdict | Promise<RuleVerdict> {
  if (rule.test) return rule.test(value, context) ? PASSED : FAILED;
  if (value === undefined ? rule.allowsAbsent : value === null && rule.allowsNull) return PASSED;
  if (!rule.constraint.quorum) return runOwnCheck(rule, value, context);
  const parts = rule.parts.toSorted((a, b) => Number(a.isAsync) - Number(b.isAsync));
  return quorumFrom(0, parts, rule, value, context);
}

const thrownBy = (rule: Rule, error: unknown, context: ValidationContext): Violation =>
  context.thrownAs({ error, read: 'value', thrower: rule, where: `${rule.place.where}: ${rule.code}` });

/** Runs a rule that has the user's code in it. It gives a promise only for another library's rule that turns out to be async. */
export function runCheck(
  rule: Rule,
  value: unknown,
  bean: unknown,
  context: ValidationContext,
): Promise<RuleVerdict> | void {
  if (context.stopped || context.isIncomplete(value)) return;
  let verdict: RuleVerdict | Promise<RuleVerdict>;
  try {
    verdict = context.remembers
      ? context.once([rule, bean, value], () => evaluate(rule, value, context))
      : evaluate(rule, value, context);
  } catch (error) {
    return void context.violations.push(thrownBy(rule, error, context));
  }
  if (!Array.isArray(verdict)) return verdict as Promise<RuleVerdict>;
  for (const added of verdict) context.fail(rule, value, bean, added);
}

async function runAsyncCheck(
  rule: Rule,
  value: unknown,
  bean: unknown,
  context: ValidationContext,
  started: Promise<RuleVerdict> | void,
): Promise<Violation[]> {
  if (context.stopped || context.hasAsyncFailure) return [];
  try {
    const verdict = await (started ?? evaluate(rule, value, context));
    context.countAsync(verdict.length);
    return verdict.map((added) => violationOf(rule, value, bean, added));
  } catch (error) {
    // With nothing wrong in the value, the error is the server's, and no more checks are started.
    if (!context.hasErrors) throw error;
    return [thrownBy(rule, error, context)];
  }
}

/** Queues an async rule, which starts when the walk is over or pauses. */
export function queueCheck(rule: Rule, value: unknown, bean: unknown, context: ValidationContext): void {
  const { foreign } = rule.constraint;
  if (context.mode === 'sync') {
    if (foreign?.canRunAtOnce()) return void runCheck(rule, value, bean, context);
    throw new DeclarationError(
      `${rule.place.where}: ${rule.code} is async, so it cannot be checked here. Use validateAsync, a binder's async, or an async method.`,
    );
  }
  const isInFailedContainer = context.failedContainers > 0;
  if (context.isIncomplete(value) || (isInFailedContainer && !foreign)) return;
  // Another library's rules seldom wait, and a promise for each object would cost more than they do. In a container that
  // has failed, only their synchronous ones run.
  const mayNotWait = !context.knownAsync?.size && !context.remembers && foreign?.canRunAtOnce();
  const startsNow = isInFailedContainer || mayNotWait;
  const started = startsNow ? runCheck(rule, value, bean, context) : undefined;
  if (startsNow && !started) return;
  if (started) ignoreRejection(started);
  context.backlog++;
  const run = (): Promise<Violation[]> => context.queue.add(() => runAsyncCheck(rule, value, bean, context, started));
  function settle(): Promise<Violation[]> {
    context.backlog--;
    return context.remembers ? context.once([context.queue, rule, bean, value], run) : run();
  }
  context.violations.push({ steps: [], settle });
}
