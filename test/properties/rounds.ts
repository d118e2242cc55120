// PROPERTY_SEED and PROPERTY_ROUNDS try other programs, or repeat the one of a finding.
import { expect } from 'vitest';

const { PROPERTY_SEED = 0, PROPERTY_ROUNDS } = process.env;

/** The seeds to try, of which there are usually `count`. Four in a row cover every host. */
export const seedsOf = (count) =>
  Array.from({ length: Number(PROPERTY_ROUNDS ?? count) }, (_, index) => Number(PROPERTY_SEED) + index);

/** A long search has no time limit. */
export const timeout = PROPERTY_ROUNDS ? 0 : undefined;

/** Fails with the shortest request for which two runs of one round differ. */
export function expectSameOutcomes(seed, { exchanges: actual }, { exchanges: expected }) {
  expect(actual.map(({ sent }) => sent)).toEqual(expected.map(({ sent }) => sent));
  const [shortest] = expected
    .map((exchange, index) => ({ ...exchange, other: actual[index].outcome }))
    .filter(({ outcome, other }) => JSON.stringify(outcome) !== JSON.stringify(other))
    .toSorted((one, other) => one.sent.length + one.route.length - other.sent.length - other.route.length);
  expect.soft(shortest?.other, `seed ${seed}\n${shortest?.route}\n${shortest?.sent}\n`).toEqual(shortest?.outcome);
}
