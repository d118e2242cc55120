import 'bindwell/class-validator';
import { plainToInstance } from 'class-transformer';
import { getMetadataStorage, validate } from 'class-validator';
import { Validated, Valid, createBinder } from 'bindwell';
import { expect, test } from 'vitest';
import { randomDto, randomSource } from './random-dtos.js';

// For a long run: BRIDGE_SEEDS=5000 npx vitest run --project generated class-validator-differential
const SEEDS = Number(process.env.BRIDGE_SEEDS ?? 300);

function flatErrors(errors, parent = '') {
  return errors.flatMap(({ target, property, value, constraints = {}, children = [] }) => {
    const step = Array.isArray(target) ? `[${property}]` : `${parent && '.'}${property}`;
    const field = property === undefined ? parent : parent + step;
    const own = Object.entries(constraints).map(([code, message]) => ({ field, code, message, value }));
    return [...own, ...flatErrors(children, field)];
  });
}

/** Two errors are worded by bindwell. */
function line({ field, code, message }) {
  if (code === 'whitelistValidation' || code === 'unknownField') return `${field} unknownField`;
  return code === 'unknownValue' ? `${field} ${code}` : `${field} ${code}: ${message}`;
}

const isWithin = (path, outer) => path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

/** The data with its classes, but for properties that are `undefined`. */
function outline(value) {
  if (Array.isArray(value)) return value.map(outline);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return [value.constructor, Object.fromEntries(entries.map(([key, item]) => [key, outline(item)]))];
}

/** The errors that the two report differently, as the manual says. */
function knownDifferences(theirs) {
  const hasOthers = (error) => theirs.some(({ field, code }) => field === error.field && code !== error.code);
  const isSkippedLookup = (error) => error.code === 'isFree' && hasOthers(error);
  const isUnsetKey = ({ code, value }) => code === 'whitelistValidation' && value === undefined;
  return theirs.filter((error) => isSkippedLookup(error) || isUnsetKey(error)).map(line);
}

/** A `typeMismatch` stands for all of class-validator's errors on its field. Every other error is the same. */
function expectSameErrors(ours, theirs, label) {
  const mismatched = ours.filter(({ code }) => code === 'typeMismatch').map(({ field }) => field);
  const fields = mismatched.map((field) => field.replace(/\[\d+\]$/, ''));
  const known = knownDifferences(theirs);
  const others = (errors) =>
    errors
      .filter(({ field }) => !fields.some((outer) => isWithin(field, outer)))
      .map(line)
      .filter((text) => !known.includes(text))
      .toSorted();
  expect(others(ours), label).toEqual(others(theirs));
  expect(
    fields.filter((outer) => !theirs.some(({ field }) => isWithin(field, outer))),
    label,
  ).toEqual([]);
}

async function compare(seed, outcomes) {
  const random = randomSource(seed);
  const { type, data } = randomDto(random);
  const groups = random.pick([[], [], ['a'], ['b'], ['a', 'b']]);
  const [rejects, partial] = [random.chance(0.3), random.chance(0.15)];
  const marker = groups.length > 0 ? Validated(...groups) : Valid();
  const binder = createBinder(type, marker, { unknownFields: rejects ? 'reject' : 'ignore', partial });
  for (const faults of [0, 0, 0.05, 0.1, 0.3]) {
    const json = JSON.stringify(
      data({ groups, onlyListed: rejects && faults === 0, isFaulty: () => random.chance(faults) }),
    );
    const label = `seed ${seed}, groups [${groups}], ${json}`;
    const expected = plainToInstance(type, JSON.parse(json));
    const options = { groups, whitelist: true, forbidNonWhitelisted: rejects, skipUndefinedProperties: partial };
    const errors = flatErrors(await validate(expected, options));
    const result = await binder.async(JSON.parse(json));
    const ours = result.allErrors.map(({ field, code, message }) => ({
      field: field.replaceAll('_sent', ''),
      code,
      message,
    }));
    expectSameErrors(ours, errors, label);
    // A partial binding drops the defaults.
    if (errors.length === 0 && !partial) expect(outline(result.target), label).toEqual(outline(expected));
    outcomes[errors.length === 0 ? 'accepted' : 'refused']++;
  }
}

test(
  'random DTOs get the errors and the values that plainToInstance and validate give',
  { timeout: 600_000 },
  async () => {
    const outcomes = { accepted: 0, refused: 0 };
    for (let seed = 1; seed <= SEEDS; seed++) {
      await compare(seed, outcomes);
      // class-validator looks through every class that it knows, for each object.
      getMetadataStorage().validationMetadatas.clear();
    }
    expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(SEEDS);
  },
);
