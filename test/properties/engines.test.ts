// The same random programs, with every feature that the fuzzer knows, run as generated code and in the interpreter.
import { expect, test, vi } from 'vitest';
import { warnings } from '../support/outcomes.js';
import { expectSameOutcomes, seedsOf, timeout } from './rounds.js';

/** Loads bindwell and the fuzzer anew, since the engine is chosen once. */
async function runnerFor({ generates }) {
  vi.resetModules();
  vi.stubEnv('BINDWELL_INTERPRET', generates ? '' : '1');
  expect((await import('../../src/core/code-generation.js')).generatesCode()).toBe(generates);
  vi.unstubAllEnvs();
  return (await import('../fuzz/round.js')).runRound;
}

// It runs both engines itself, so once is enough.
test.skipIf(process.env.BINDWELL_INTERPRET)('generated code and the interpreter agree', { timeout }, async () => {
  warnings();
  const generated = await runnerFor({ generates: true });
  const interpreted = await runnerFor({ generates: false });
  for (const seed of seedsOf(12)) expectSameOutcomes(seed, await generated(seed, {}), await interpreted(seed, {}));
});
