// A result depends on the declarations and the request, and on nothing else. Each change here rewrites a random program
// in a way that must not matter, and the answers, the bound objects and the number of lookups have to stay the same.
import { Default, Field, GroupSequence, Optional, Validated, defaultValidator, group, groupSequence } from 'bindwell';
import { expect, test } from 'vitest';
import { runRound } from '../fuzz/round.js';
import { warnings } from '../support/outcomes.js';
import { expectSameOutcomes, seedsOf, timeout } from './rounds.js';

const Unused = group('Unused');
const addAccessor = (type, accessor) => void Object.defineProperty(type.prototype, 'unrelated', accessor);

const changes = {
  'adding a getter': { prepare: (type) => addAccessor(type, { get: () => undefined }) },
  'adding a field with a setter': {
    prepare: (type) => addAccessor(type, { get: () => undefined, set() {} }),
    members: () => ({ unrelated: [Field(String), Optional()] }),
  },
  'reading binder.target': { initBinder: (binder) => void binder.target },
  'wrapping each function': {
    wrap:
      (work) =>
      (...given) =>
        work(...given),
  },
  'giving all classes one name': { className: () => 'Sent' },
  'minifying names': {
    className: (count) => 'etnr'[count % 4],
    wrap: (work) => Object.defineProperty(work.bind(undefined), 'name', { value: 'e' }),
  },
  'validating an argument for a sequence with the same rules': {
    marker: () => Validated(groupSequence('Ordered', [Default, Unused])),
  },
  'giving each class a sequence with the same rules': {
    annotations: () => [GroupSequence([Default, Unused])],
    reordersErrors: true,
  },
  'mounting and calling another route': { hasOtherRoute: true },
  // A binder that is given a validator binds first, and validates afterwards.
  'switching the early checks off': {
    initBinder: (binder, { validator = defaultValidator() }) => binder.setValidator(validator),
  },
};

/** A class's sequence reports group by group, and nested objects apart. That also decides which errors a full report keeps. */
function withErrorsSorted({ exchanges }) {
  const sorted = (text) => {
    const { errors = [], truncated } = JSON.parse(text || '{}');
    return truncated
      ? ''
      : errors
          .map((error) => JSON.stringify(error))
          .sort()
          .join();
  };
  return {
    exchanges: exchanges.map((one) => ({ ...one, outcome: { ...one.outcome, text: sorted(one.outcome.text) } })),
  };
}

const seeds = seedsOf(4);
const rounds = new Map();
const usualRound = (seed) => rounds.get(seed) ?? rounds.set(seed, runRound(seed, {})).get(seed);

test('the programs accept and refuse requests, and look values up', { timeout }, async () => {
  warnings();
  const outcomes = [];
  for (const seed of seeds) outcomes.push(...(await usualRound(seed)).exchanges.map(({ outcome }) => outcome));
  const shareOf = (isCounted) => outcomes.filter(isCounted).length / outcomes.length;
  expect(shareOf(({ status }) => status === 200)).toBeGreaterThan(0.2);
  expect(shareOf(({ text }) => text.includes('"field"'))).toBeGreaterThan(0.2);
  expect(shareOf(({ lookups }) => lookups > 0)).toBeGreaterThan(0.03);
});

test.for(Object.entries(changes))('%s keeps every result', { timeout }, async ([, style]) => {
  warnings();
  const comparable = style.reordersErrors ? withErrorsSorted : (round) => round;
  for (const seed of seeds)
    expectSameOutcomes(seed, comparable(await runRound(seed, style)), comparable(await usualRound(seed)));
});
