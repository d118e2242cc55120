import { checkDepth } from '../core/limits.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { setOwn } from '../core/values.js';
import { literal } from '../messages/template.js';
import { type Step, isFieldStep, namedStep, valueAt, wireKey } from '../model/property-path.js';
import type { StandardIssue, StandardResult, StandardSchema } from '../types/standard-schema.js';
import { type Awaited, type Conversion, type Convert, Converted, NOT_AN_OBJECT } from './conversion.js';

const issueSteps = ({ path = [] }: StandardIssue): Step[] =>
  path
    .map((segment) => (typeof segment === 'object' ? segment.key : segment))
    .map((key) => (typeof key === 'number' ? key : namedStep(String(key))));

/** The schema's value, or `undefined` once its issues are recorded below `outer`. */
function outcome(result: StandardResult<unknown>, sent: unknown, run: Conversion, outer: readonly Step[]): unknown {
  if (!result.issues) return result.value;
  for (const issue of result.issues) {
    const steps = issueSteps(issue);
    const reason = { code: 'Schema', template: literal(issue.message), parameters: {} };
    run.refuse(steps.reduce(valueAt, sent), reason, [...steps.toReversed(), ...outer]);
  }
  return undefined;
}

/** Lets a Standard Schema, such as Zod's or Valibot's, convert and check a value. */
export const schemaConverter =
  (schema: StandardSchema): Convert =>
  (sent, run, depth) => {
    if (sent instanceof Converted) return run.mismatch(sent, NOT_AN_OBJECT);
    checkDepth(sent, depth, run.settings.limits);
    const result = schema['~standard'].validate(sent);
    if (!isThenable(result)) return outcome(result, sent, run, []);
    // Until it is awaited, or if binding ends early, a rejection would count as unhandled.
    ignoreRejection(result);
    run.found.push({ steps: [], result, value: sent });
    return undefined;
  };

/** What a schema makes of no value, such as its default, if it accepts that at once. */
export function outcomeWithout(schema: StandardSchema, nothing: unknown): { readonly value: unknown } | undefined {
  const result = schema['~standard'].validate(nothing);
  if (!isThenable(result)) return result.issues ? undefined : result;
  ignoreRejection(result);
  return undefined;
}

export const isAwaited = (entry: object): entry is Awaited => 'result' in entry;

function store(owner: unknown, step: Step, value: unknown): void {
  if (owner instanceof Set) owner.add(value);
  else if (owner instanceof Map) owner.set(wireKey(step), value);
  else if (owner)
    setOwn(owner as Record<string, unknown>, isFieldStep(step) ? step.property : String(wireKey(step)), value);
}

/** Waits for the async schemas of a binding, puts their values in place, and gives the target. */
export async function finishSchemas(run: Conversion, target: unknown): Promise<unknown> {
  for (const entry of run.found.splice(0)) {
    if (!isAwaited(entry)) {
      run.found.push(entry);
      continue;
    }
    const value = outcome(await entry.result, entry.value, run, entry.steps);
    const [last, ...outer] = entry.steps;
    if (last === undefined) return value;
    if (value !== undefined) store(outer.reduceRight(valueAt, target), last, value);
  }
  return target;
}
