import {
  AnyOf,
  Check,
  Duration,
  Email,
  Field,
  Int,
  Length,
  LocalTime,
  NotNull,
  Pattern,
  Same,
  Valid,
  createBinder,
  createValidator,
  defineConstraint,
  defineType,
  group,
} from 'bindwell';
import { expect, test, vi } from 'vitest';
import { brief, make, model, violations } from '../support/outcomes.js';

test('a user can write Same, reporting on a field from the class level', () => {
  const Matches = defineConstraint({
    name: 'Matches',
    validate(bean, { field, other }, context) {
      if (bean[field] !== bean[other])
        context.addViolation({ path: field, message: 'differs from {other}{end}', parameters: { end: '!' } });
      return true;
    },
  });
  for (const rule of [
    Matches({ field: 'again', other: 'password' }),
    Same({ field: 'again', comparingField: 'password', message: 'differs from password!' }),
  ]) {
    const type = model({ password: Field(String), again: Field(String, { name: 'pw_2' }) }, rule);
    expect(createBinder(type, Valid())({ password: 'a', pw_2: 'b' }).fieldErrors).toMatchObject([
      { field: 'pw_2', message: 'differs from password!', rejectedValue: 'b' },
    ]);
    expect(violations(make(type, { password: 'a', again: 'a' }))).toEqual([]);
  }
});

test('Same refuses a field that the class does not have', () => {
  expect(() => createBinder(model({ a: Field(String) }, Same({ field: 'a', comparingField: 'b' })), Valid())).toThrow(
    /no "b"/,
  );
});

test('validatedBy classes are built through resolve, initialised once, and chosen by type', () => {
  class ForText {
    constructor(readonly words) {}
    initialize({ value }) {
      this.words.push(value);
    }
    isValid(text) {
      return !this.words.includes(text);
    }
  }
  class ForLists {
    isValid = (list) => list.length > 0;
  }
  const Allowed = defineConstraint({
    name: 'Allowed',
    validatedBy: [
      [String, ForText],
      [Array, ForLists],
    ],
  });
  const words = ['root'];
  const validator = createValidator({ resolve: (type) => new type(words) });
  const type = model({ value: Allowed('admin') });
  expect(['root', 'admin', 'bob', [], [1]].map((value) => validator.validate(make(type, { value })).length)).toEqual([
    1, 1, 0, 1, 0,
  ]);
  expect(words).toEqual(['root', 'admin']);
  expect(() => createBinder(model({ value: [Field(Int), Allowed()] }), Valid())).toThrow(
    /no validator for a value of type Int/,
  );
});

test('one instance from a container serves uses with different attributes', () => {
  class AtLeast {
    initialize({ value }) {
      this.least = value;
    }
    isValid(number) {
      return number >= this.least;
    }
  }
  const Least = defineConstraint({ name: 'Least', validatedBy: AtLeast });
  const singleton = new AtLeast();
  const validator = createValidator({ resolve: () => singleton });
  const bean = make(model({ a: Least(1), b: Least(9) }), { a: 5, b: 5 });
  for (const _ of [1, 2]) expect(brief(validator.validate(bean))).toEqual(['b Least']);
});

test('a composed constraint reports its parts, or itself once, in its own groups', () => {
  const composedOf = ({ min }) => [NotNull(), Length({ min }), Pattern(/\d+/)];
  const Create = group('Create');
  const Zip = defineConstraint({ name: 'Zip', composedOf, defaults: { min: 5 } });
  const OneZip = defineConstraint({ name: 'OneZip', composedOf, reportAsSingleViolation: true });
  const type = model({ a: Zip({ groups: [Create] }), b: OneZip({ min: 5, groups: [Create] }) });
  expect(violations(make(type, { a: 'x', b: 'x' }), { groups: [Create] })).toEqual([
    'a Length',
    'a Pattern',
    'b OneZip',
  ]);
  expect(violations(new type(), { groups: [Create] })).toEqual(['a NotNull', 'b OneZip']);
  expect(violations(new type())).toEqual([]);
});

test('a rule that throws is an error, and so is a promise that was not declared', async () => {
  const validator = createValidator();
  const beanWith = (rule) => make(model({ value: rule }), { value: 1 });
  expect(() =>
    validator.validate(
      beanWith(
        Check(() => {
          throw new Error('down');
        }),
      ),
    ),
  ).toThrow('down');
  await expect(validator.validateAsync(beanWith(Check(async () => true)))).rejects.toThrow(/async: true/);
  expect(() => validator.validate(beanWith(Check(async () => true, { async: true })))).toThrow(/validateAsync/);
});

test('AnyOf asks an async alternative only if the others fail', async () => {
  const lookUp = vi.fn(async (value) => value === 'known');
  const type = model({ value: AnyOf(Check(lookUp, { async: true }), Email()) });
  const counts = await Promise.all(
    ['a@b.c', 'known', 'x'].map(async (value) => (await createValidator().validateAsync(make(type, { value }))).length),
  );
  expect(counts).toEqual([0, 0, 1]);
  expect(lookUp).toHaveBeenCalledTimes(2);
});

test('Check on a class reports on its path, under its code', () => {
  const type = model(
    { to: Field(Int) },
    Check(({ to }) => to > 1, { path: 'to', code: 'TooEarly' }),
  );
  expect(violations(make(type, { to: 1 }))).toEqual(['to TooEarly']);
});

test.each([
  [LocalTime, String, '14:05'],
  [Duration, Number, '5s'],
])('a validator for the wider type of a value fits it', (type, wider, sent) => {
  class Refusing {
    isValid = () => false;
  }
  const Never = defineConstraint({ name: 'Never', validatedBy: [[wider, Refusing]] });
  expect(brief(createBinder(type, Never())(sent))).toEqual(['Never']);
});

const answering = (answer) =>
  class {
    isValid = () => answer;
  };
const named = (name) => ({ [name]: class {} })[name];

test('validatedBy tells two classes of one name apart', () => {
  const [Good, Bad] = [named('Item'), named('Item')];
  const validatedBy = [
    [Good, answering(true)],
    [Bad, answering(false)],
  ];
  const type = model({ value: defineConstraint({ name: 'Fine', validatedBy })() });
  expect([Good, Bad].map((Item) => violations(make(type, { value: new Item() })))).toEqual([[], ['value Fine']]);
});

test.each(['Date', 'date', 'String', 'Array'])('a class named %s is not taken for the built-in type', (name) => {
  const validatedBy = [Date, String, Array].map((type) => [type, answering(true)]);
  const type = model({ value: defineConstraint({ name: 'Fine', validatedBy })() });
  expect(() => violations(make(type, { value: new (named(name))() }))).toThrow('has no validator');
});

test('validatedBy takes a type of your own, and names that are written as text', () => {
  const Code = defineType({ name: 'Code', convert: (text) => text });
  const pairs = [
    [Code, answering(false)],
    [String, answering(true)],
  ];
  expect(brief(createBinder(Code, defineConstraint({ name: 'A', validatedBy: pairs })())('x'))).toEqual(['A']);
  const byName = defineConstraint({ name: 'B', validatedBy: { string: answering(false) } });
  expect(brief(createBinder(String, byName())('x'))).toEqual(['B']);
});
