import { generatesCode } from '../../src/core/code-generation.js';
import {
  AnyOf,
  DecimalMin,
  Email,
  Check,
  Default,
  Field,
  Int,
  ListOf,
  Min,
  NotBlank,
  NotNull,
  Valid,
  Validated,
  createBinder,
  createValidator,
  defaultValidator,
  group,
  groupSequence,
  setDefaultValidator,
} from 'bindwell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { brief, make, model, passes, violations } from '../support/outcomes.js';

const [Create, Strict] = [group('Create'), group('Strict')];

test('each test project runs the engine that it names', ({ task }) => {
  expect(generatesCode()).toBe(task.file.projectName === 'generated');
  let stack;
  violations(make(model({ value: Check(() => (stack = new Error().stack)) }), { value: 1 }));
  expect(/at generated\d+/.test(stack)).toBe(generatesCode());
});

test('a violation says all that is known about it', () => {
  const Line = model({ count: Min(1, { payload: 'severe' }) });
  const order = make(model({ lines: Valid() }), { lines: [make(Line, { count: 0 })] });
  expect(createValidator().validate(order)).toEqual([
    {
      path: 'lines[0].count',
      code: 'Min',
      message: 'must be at least 1',
      messageTemplate: '{Min}',
      invalidValue: 0,
      attributes: { value: 1 },
      payload: 'severe',
      rootBean: order,
      leafBean: order.lines[0],
    },
  ]);
});

test('Valid goes into every kind of container, by the class of each value, and survives cycles', () => {
  class Pet {
    @NotNull() name;
    @Valid() friend;
  }
  class Dog extends Pet {
    @NotNull() breed;
  }
  class Home {
    @Valid() list;
    @Valid() set;
    @Valid() map;
    @Valid() record;
  }
  const dog = make(Dog, { name: 'Rex' });
  dog.friend = dog;
  const list = [null, [dog]];
  list.push(list);
  expect(violations(make(Home, { list, set: new Set([dog]), map: new Map([['a', dog]]), record: { b: dog } }))).toEqual(
    ['list[1][0].breed NotNull', 'set[].breed NotNull', 'map[a].breed NotNull', 'record[b].breed NotNull'],
  );
});

test('a plain object in a typed field is checked as the declared class', () => {
  class Address {
    @NotBlank() city;
  }
  expect(violations(make(model({ address: [Field(Address), Valid()] }), { address: { city: '' } }))).toEqual([
    'address.city NotBlank',
  ]);
});

test('Validated on a field cascades with its own groups', () => {
  class Inner {
    @NotNull() a;
    @NotNull({ groups: [Create] }) b;
  }
  expect(violations(make(model({ inner: Validated(Create) }), { inner: new Inner() }))).toEqual(['inner.b NotNull']);
});

test('a cyclic sequence throws', () => {
  const Loop = groupSequence('Loop', () => [Default, groupSequence('Back', [Loop])]);
  expect(() => violations({}, { groups: [Loop] })).toThrow(/Loop → Back → Loop/);
});

test("the user's code runs once for a value, however many groups ask for it", () => {
  const check = vi.fn(() => true);
  const read = vi.fn(() => 1);
  class Bean {
    @Check(check, { groups: [Default, Create, Strict] }) get value() {
      return read();
    }
  }
  expect(violations(new Bean(), { groups: [Strict, groupSequence('Both', [Default, Create])] })).toEqual([]);
  expect([check.mock.calls.length, read.mock.calls.length]).toEqual([1, 1]);
});

test('failFast stops at the first violation', () => {
  const check = vi.fn(() => false);
  const bean = make(model({ a: [Min(1), Check(check)], b: Check(check) }), { a: 0, b: 0 });
  expect(brief(createValidator({ failFast: true }).validate(bean))).toEqual(['a Min']);
  expect(check).not.toHaveBeenCalled();
});

describe('async rules', () => {
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  test('run 16 at a time, and are reported in the order of the fields', async () => {
    let [running, most] = [0, 0];
    const slow = async (value) => {
      most = Math.max(most, ++running);
      await pause(40 - value);
      running--;
      return value % 13 !== 0;
    };
    const bean = make(model({ ids: Field(ListOf(Int, Check(slow, { async: true }))), name: NotNull() }), {
      ids: [...Array(40).keys()],
    });
    expect(brief(await createValidator().validateAsync(bean))).toEqual([
      'ids[0] Check',
      'ids[13] Check',
      'ids[26] Check',
      'ids[39] Check',
      'name NotNull',
    ]);
    expect(most).toBe(16);
  });

  test('finish before the next group of a sequence', async () => {
    const type = model({ a: Check(async (value) => value > 0, { async: true }), b: NotNull({ groups: [Create] }) });
    const options = { groups: [groupSequence('Ordered', [Default, Create])] };
    expect(brief(await createValidator().validateAsync(make(type, { a: 0 }), options))).toEqual(['a Check']);
    expect(brief(await createValidator().validateAsync(make(type, { a: 1 }), options))).toEqual(['b NotNull']);
  });
});

describe('single fields', () => {
  class Address {
    @NotBlank() city = '';
  }
  class User {
    @Min(18) age = 1;
    @Field(Address) @Valid() address = new Address();
    note = '';
  }
  const validator = createValidator();

  test('validateProperty checks one path and does not cascade', () => {
    expect(
      ['age', 'address', 'address.city', 'note'].map((path) => brief(validator.validateProperty(new User(), path))),
    ).toEqual([['age Min'], [], ['address.city NotBlank'], []]);
    expect(() => validator.validateProperty(new User(), 'aeg')).toThrow(/no declared field/);
  });

  test('validateValue needs no instance', () => {
    expect(brief(validator.validateValue(User, 'address.city', ' '))).toEqual(['address.city NotBlank']);
    expect(validator.validateValue(User, 'age', 18)).toEqual([]);
  });

  test('describe lists what is declared', () => {
    expect(validator.describe(User).properties).toMatchObject({
      age: { constraints: [{ code: 'Min', attributes: { value: 18 }, groups: [Default] }] },
      address: { type: 'Address', cascades: true },
    });
  });
});

test('the default validator also serves binders that were made before it was replaced', () => {
  const binder = createBinder(model({ name: NotBlank() }), Valid());
  const before = defaultValidator();
  onTestFinished(() => setDefaultValidator(before));
  setDefaultValidator(createValidator({ messages: { en: { NotBlank: 'say something' } } }));
  expect(binder({}).allErrors[0].message).toBe('say something');
});

test('under failFast, no more async rules start once one has failed', async () => {
  const check = vi.fn(async () => false);
  const bean = make(model({ ids: Field(ListOf(Int, Check(check, { async: true }))) }), { ids: [...Array(200).keys()] });
  expect(brief(await createValidator({ failFast: true }).validateAsync(bean))).toEqual(['ids[0] Check']);
  expect(check).toHaveBeenCalledTimes(16);
});

test.each([
  [() => violations({}, { group: [Create] }), /no option "group"/],
  [() => violations(Promise.resolve()), /not a promise/],
  [() => group('Update', { extend: [Default] }), /no option "extend"/],
  [
    () =>
      passes(
        Check(() => true, { group: [Create] }),
        1,
      ),
    /no option "group"/,
  ],
  [() => passes(AnyOf(Email({ groups: [Create] })), ''), /Give the groups to AnyOf/],
  [() => passes(DecimalMin('1', { inclusive: 'false' }), 1), /true or false/],
])('a slip that would switch rules off is refused: %#', (slip, message) => {
  expect(slip).toThrow(message);
});
