// `npm run fuzz` runs for minutes from a new seed. FUZZ_SEED and FUZZ_ROUNDS repeat the round of a finding.
import { expect, test } from 'vitest';
import { warnings } from '../support/outcomes.js';
import { runRound } from './round.js';

const { FUZZ_SECONDS, FUZZ_SEED, FUZZ_ROUNDS } = process.env;
const seconds = Number(FUZZ_SECONDS ?? Infinity);
const first = Number(FUZZ_SEED ?? (FUZZ_SECONDS ? Date.now() % 1e9 : 0));
const rounds = Number(FUZZ_ROUNDS ?? (FUZZ_SECONDS ? Infinity : 12));

/** The shortest request for each kind of fault. */
function distinct(findings) {
  const kindOf = ({ fault }) =>
    fault
      .split('\n', 2)
      .join()
      .replace(/"[^"]*"|'[^']*'|\d+/g, '')
      .slice(0, 120);
  const longestFirst = findings.toSorted((one, other) => other.sent.length - one.sent.length);
  return [...new Map(longestFirst.map((finding) => [kindOf(finding), finding])).values()];
}

// Vitest fails a run that has an unhandled rejection or an uncaught exception.
test(
  'no request gets a 500, no answer or a far larger answer, or pollutes a prototype',
  async () => {
    warnings();
    const end = Date.now() + seconds * 1000;
    const [counts, findings] = [{}, []];
    let seed = first;
    for (; seed < first + rounds && Date.now() < end; seed++) {
      const round = await runRound(seed);
      for (const { outcome } of round.exchanges) counts[outcome.status] = (counts[outcome.status] ?? 0) + 1;
      findings.push(...round.findings);
    }
    if (FUZZ_SECONDS) console.log(`Seeds ${first} to ${seed - 1}. Answers by status:`, counts);
    const report = distinct(findings).map((finding) =>
      Object.entries(finding).map(([name, text]) => `${name}: ${String(text).slice(0, 700)}\n`),
    );
    expect(findings.length, report.map((lines) => `\n${lines.join('')}`).join('')).toBe(0);
    // Requests that are all refused at the door would show nothing.
    expect(counts[200]).toBeGreaterThan(counts[400] / 4);
  },
  FUZZ_SECONDS || FUZZ_ROUNDS ? 0 : undefined,
);
