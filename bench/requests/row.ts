import assert from 'node:assert/strict';
import { type Outcome, accepted, outcomeOf, refused } from '../outcome.js';
import { type Loop, loopOver } from '../timing.js';
import type { Check } from '../workloads.js';
import { type Middleware, type Sent, loopOverRequests, serve } from './host.js';

export interface Entry {
  readonly name: string;
  readonly loop: Loop;
  /** For the timed inputs, and then for the probes. */
  outcomes(): Promise<Outcome[]>;
}

/** One job, and all the ways to do it that are timed together. */
export interface Row {
  readonly id: string;
  readonly title: string;
  readonly ours: readonly Entry[];
  readonly peers: readonly Entry[];
  /** For each outcome, whether it must have errors. */
  readonly refusals: readonly boolean[];
}

interface Declared<Input, Work> {
  readonly id: string;
  readonly title: string;
  /** What is timed. */
  readonly inputs: readonly Input[];
  /** Whether the timed inputs have errors. */
  readonly isInvalid?: boolean;
  /** Not timed: inputs that break every rule between them. */
  readonly invalid?: readonly Input[];
  /** Not timed: valid inputs with fields that must be dropped. */
  readonly padded?: readonly Input[];
  readonly ours: Readonly<Record<string, Work>>;
  readonly peers: Readonly<Record<string, Work>>;
}

function rowOf<Input, Work>(
  { id, title, inputs, isInvalid = false, invalid = [], padded = [], ours, peers }: Declared<Input, Work>,
  loopOf: (work: Work, inputs: readonly Input[]) => Loop,
  outcome: (work: Work, input: Input) => Outcome | Promise<Outcome>,
): Row {
  const entry = (name: string, work: Work): Entry => ({
    name,
    loop: loopOf(work, inputs),
    outcomes: () => Promise.all([...inputs, ...invalid, ...padded].map((input) => outcome(work, input))),
  });
  return {
    id,
    title,
    ours: Object.entries(ours).map(([name, work]) => entry(name, work)),
    peers: Object.entries(peers).map(([name, work]) => entry(name, work)),
    refusals: [...inputs.map(() => isInvalid), ...invalid.map(() => true), ...padded.map(() => false)],
  };
}

/** A row that starts from a parsed value. */
export const callRow = (declared: Declared<object, Check>): Row => rowOf(declared, loopOver, outcomeOf);

/** A row that writes JSON text. */
export const textRow = (declared: Declared<object, (value: object) => string>): Row =>
  rowOf(declared, loopOver, (write, value) => ({ value: write(value) }));

interface DeclaredRoute extends Declared<Sent, Middleware> {
  /** Makes what the handler got comparable. By default that is the argument `value`, or else all the arguments. */
  comparable?(value: never): unknown;
}

/** A row that starts from a raw message, and ends at the handler or with the text of a 400. */
export function routeRow({ comparable = (value) => value, ...declared }: DeclaredRoute): Row {
  return rowOf(declared, loopOverRequests, async (middleware, sent) => {
    const { text, statusCode, locals } = await serve(middleware, sent);
    if (text === undefined) return accepted(await comparable((locals.args!.value ?? locals.args) as never));
    assert.equal(statusCode, 400, text);
    const { errors } = JSON.parse(text) as { errors: { field: string; message: string }[] };
    return refused(errors.map(({ field, message }) => ({ path: field, message })));
  });
}

/** Throws unless all the contenders give the same values and the same error paths. */
export async function checkAgreement({ id, ours, peers, refusals }: Row): Promise<void> {
  const [reference, ...others] = [...peers, ...ours];
  const wanted = await reference!.outcomes();
  assert.deepEqual(
    wanted.map((outcome) => 'errors' in outcome),
    refusals,
    `${id}: ${reference!.name} refuses the wrong inputs`,
  );
  for (const { name, outcomes } of others) {
    for (const [index, outcome] of (await outcomes()).entries()) {
      const both = `${name} gives ${JSON.stringify(outcome)}\n${reference!.name} gives ${JSON.stringify(wanted[index])}`;
      assert.deepEqual(outcome, wanted[index], `${id}, input ${index}:\n${both}`);
    }
  }
}
