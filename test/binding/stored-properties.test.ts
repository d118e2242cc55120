import {
  Check,
  Creator,
  Field,
  Int,
  Json,
  ListOf,
  Min,
  Naming,
  RecordOf,
  RequestBody,
  Valid,
  defineModel,
} from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';

// A shape is a random model. Its leaves are whole numbers, which are 1 in the stored object and never 1 in a request.

const NAMES = ['firstOne', 'secondOne', 'thirdOne'];
const KEYS = ['j', 'k'];

const objectOf = (member) =>
  fc.record({
    kind: fc.constant('object'),
    members: fc.dictionary(fc.constantFrom(...NAMES), member, { minKeys: 1, noNullPrototype: true }),
    isSnake: fc.boolean(),
    isCreated: fc.boolean(),
    isInstance: fc.boolean(),
  });
const leaf = fc.record({ kind: fc.constant('int'), isReadOnly: fc.constantFrom(false, false, false, true) });
const around = (inner) =>
  fc.oneof(
    leaf,
    fc.constant({ kind: 'json' }),
    inner,
    fc.record({ kind: fc.constantFrom('list', 'record'), element: fc.oneof(inner, fc.constant({ kind: 'int' })) }),
  );
const shapes = objectOf(around(objectOf(around(objectOf(leaf))))).map((root) => ({ ...root, isCreated: false }));

const wireName = ({ isSnake }, name) => (isSnake ? name.replace('One', '_one') : name);

/** The parts of a value of a shape, each as its key, its key on the wire, and its own shape. */
function partsOf(shape) {
  if (shape.kind === 'object')
    return Object.entries(shape.members).map(([name, one]) => [name, wireName(shape, name), one]);
  if (shape.kind === 'int') return [];
  return (shape.kind === 'list' ? [0, 1] : KEYS).map((key) => [key, key, shape.element ?? { kind: 'int' }]);
}

function typeOf(shape, classes, ...onClass) {
  if (shape.kind === 'int') return Int;
  if (shape.kind === 'json') return Json;
  if (shape.element) return (shape.kind === 'list' ? ListOf : RecordOf)(typeOf(shape.element, classes));
  const members = partsOf(shape).map(([name, , one]) => [
    name,
    [Field(typeOf(one, classes), { readOnly: one.isReadOnly === true }), one.kind === 'int' ? Min(0) : Valid()],
  ]);
  class Part {
    constructor(fields) {
      if (shape.isCreated) Object.freeze(Object.assign(this, fields));
    }
  }
  classes.set(shape, Part);
  return defineModel(
    Part,
    Object.fromEntries(members),
    ...(shape.isSnake ? [Naming('snake_case')] : []),
    ...(shape.isCreated ? [Creator()] : []),
    ...onClass,
  );
}

function storedFor(shape, classes) {
  if (shape.kind === 'int') return 1;
  const entries = partsOf(shape).map(([key, , one]) => [key, storedFor(one, classes)]);
  if (shape.kind === 'list') return entries.map(([, value]) => value);
  const data = Object.fromEntries(entries);
  if (!shape.isInstance) return data;
  return shape.isCreated ? new (classes.get(shape))(data) : Object.assign(new (classes.get(shape))(), data);
}

function requestsFor(shape, isRoot = false) {
  const often = (arbitrary, rare) => fc.oneof({ arbitrary, weight: 10 }, { arbitrary: rare, weight: 1 });
  if (shape.kind === 'int') return often(fc.constant(2), fc.constantFrom(null, -1, 'x'));
  const parts = partsOf(shape).map(([, wire, one]) => [wire, requestsFor(one)]);
  const whole =
    shape.kind === 'list'
      ? fc.array(parts[0][1], { maxLength: 3 })
      : fc.record(Object.fromEntries(parts), { requiredKeys: [], noNullPrototype: true });
  return isRoot ? whole : often(whole, fc.constant(null));
}

/** Every leaf of the stored object, as the parts that lead to it, each with the shape that has it. */
const leavesOf = (shape) =>
  shape.kind === 'int'
    ? [[]]
    : partsOf(shape).flatMap(([key, wire, one]) =>
        leavesOf(one).map((rest) => [{ key, wire, owner: shape, shape: one }, ...rest]),
      );

const patternOf = (path, spelling) =>
  path
    .map((step) => (step.owner.kind === 'object' ? `.${step[spelling]}` : `[${step.key}]`))
    .join('')
    .slice(1);
const at = (value, path, spelling = 'key') => path.reduce((owner, step) => owner?.[step[spelling]], value);

const cases = shapes.chain((shape) =>
  fc.record({
    shape: fc.constant(shape),
    json: requestsFor(shape, true),
    named: fc.subarray(leavesOf(shape), { maxLength: Math.min(2, leavesOf(shape).length) }),
    isAllowList: fc.boolean(),
    spelling: fc.constantFrom('key', 'wire'),
  }),
);

test.each(hosts)(
  'on $name, a request changes only what it may set and has sent, and only if it is accepted',
  async (host) => {
    let current;
    const send = await host.app({ routes: [{ use: [(...args) => current(...args)], handler: () => 'ok' }] });
    const statuses = new Set();
    const property = fc.asyncProperty(cases, async ({ shape, json, named, isAllowList, spelling }) => {
      const classes = new Map();
      const whileValidating = [];
      const type = typeOf(
        shape,
        classes,
        Check(async () => whileValidating.push(JSON.stringify(stored)), { async: true }),
      );
      const stored = storedFor(shape, classes);
      const before = JSON.stringify(stored);
      const patterns = named.map((path) => patternOf(path, spelling));
      const initBinder = (binder) =>
        isAllowList ? binder.setAllowedFields(patterns) : binder.setDisallowedFields(patterns);
      current = host.bind({ it: RequestBody(type, Valid(), { target: () => stored }) }, { initBinder });

      const { status } = await send('/', { json });
      statuses.add(status);
      for (const seen of whileValidating) expect(seen).toBe(before);
      if (status !== 200) return void expect([status, JSON.stringify(stored)]).toEqual([400, before]);
      for (const path of leavesOf(shape)) {
        const isNamed = patterns.includes(patternOf(path, spelling));
        const isRestricted = patterns.length > 0 && isNamed !== isAllowList;
        const sent = path.map((_, index) => at(json, path.slice(0, index + 1), 'wire'));
        const firstUnsent = sent.findIndex((value) => value === undefined || value === null);
        const isLeftOut =
          sent[firstUnsent] === undefined &&
          firstUnsent >= 0 &&
          path.slice(0, firstUnsent + 1).every(({ owner }) => owner.kind === 'object');
        // A readOnly field goes with the object that has it.
        const isReadOnly = path.at(-1).shape.isReadOnly && at(stored, path.slice(0, -1)) != null;
        const expected = isRestricted || isLeftOut || isReadOnly ? 1 : firstUnsent < 0 ? sent.at(-1) : undefined;
        if (expected !== undefined)
          expect([patternOf(path, 'key'), at(stored, path)]).toEqual([patternOf(path, 'key'), expected]);
      }
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 18) + hosts.indexOf(host),
      numRuns: Number(process.env.RUNS ?? 120),
    });
    expect(statuses).toEqual(new Set([200, 400]));
  },
);
