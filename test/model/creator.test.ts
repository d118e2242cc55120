import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';
import { brief, warnings } from '../support/outcomes.js';

const bind = (type, values) => b.createBinder(type, b.Valid())(values);

@b.RequiredByDefault()
@b.Creator(({ amount, currency }) => new Money(amount, currency))
class Money {
  #amount;
  @b.Length({ min: 3, max: 3 }) currency;
  @b.Field(b.Int) @b.Min(1) get amount() {
    return this.#amount;
  }
  constructor(amount, currency) {
    this.#amount = amount;
    this.currency = currency.toUpperCase();
  }
}

describe('a mapped type of a class with Creator', () => {
  test('is a plain class with its fields and rules', () => {
    expect({ ...bind(b.PickType(Money, ['amount']), { amount: '5' }).throwIfErrors() }).toEqual({ amount: 5 });
    expect(brief(bind(b.PartialType(Money), { amount: 0 }))).toEqual(['amount Min']);
    expect(brief(bind(b.OmitType(Money, ['amount']), {}))).toEqual(['currency NotNull']);
  });

  test('can be joined with another', () => {
    const Priced = b.IntersectionType(Money, b.Model({ count: b.Field(b.Int, { default: 1 }) }));
    expect({ ...bind(Priced, { amount: 5, currency: 'eur' }).throwIfErrors() }).toEqual({
      amount: 5,
      currency: 'eur',
      count: 1,
    });
  });
});

test('without Creator, the constructor of a Model ignores its arguments', () => {
  const Page = b.Model({ size: b.Field(b.Int, { default: 20 }) });
  expect([new Page({ size: 1 }).size, new (b.OmitType(Page, []))({ size: 1 }).size]).toEqual([20, 20]);
});

test.each([
  ['without its brackets', () => b.Creator(Money, { kind: 'class' }), /Write @Creator\(\)/],
  ['twice', () => b.Model({ a: String }, b.Creator(), b.Creator()), /has Creator twice/],
  ['on a field', () => b.Model({ a: [String, b.Creator()] }), /Creator goes on a class/],
])('Creator is refused %s', (_, make, message) => {
  expect(() => b.createBinder(make(), b.Valid())).toThrow(message);
});

describe('binding', () => {
  test('a getter with a Field gets its value from the creator', () => {
    const money = bind(Money, { amount: '5', currency: 'eur' }).throwIfErrors();
    expect([money instanceof Money, money.amount, money.currency]).toEqual([true, 5, 'EUR']);
  });

  const fields = { size: b.Field(b.Int, { default: 20 }), sortBy: b.Field(String, { default: 'id' }) };
  const subclass = (base) => b.defineModel(class extends base {}, {}, b.Creator());
  test.each([
    ['a Model', b.Model(fields, b.Creator())],
    ['a subclass of a Model', subclass(b.Model(fields))],
    ['a subclass of a mapped type', subclass(b.OmitType(b.Model({ ...fields, id: b.Int }), ['id']))],
  ])('%s takes its fields, and keeps the defaults of the others', (_, type) => {
    expect({ ...bind(type, { size: '5' }).throwIfErrors() }).toEqual({ size: 5, sortBy: 'id' });
  });

  test('a subclass inherits Creator(), with its own fields', () => {
    @b.Creator()
    class Frozen {
      constructor(values) {
        Object.freeze(Object.assign(this, values));
      }
    }
    const Point = b.defineModel(class extends Frozen {}, { x: [b.Field(b.Int), b.Min(0)] });
    const { target } = bind(Point, { x: '1', y: 2 });
    expect([target instanceof Point, { ...target }, brief(bind(Point, { x: -1 }))]).toEqual([
      true,
      { x: 1 },
      ['x Min'],
    ]);
  });

  test("a subclass that adds a field cannot use its parent's function", () => {
    class Fee extends Money {
      @b.Field(String) reason;
    }
    expect(() => b.createBinder(Fee, b.Valid())).toThrow('Give Fee a Creator of its own');
  });

  test.each([
    ['a plain object', (values) => values],
    ['a promise', async () => Promise.reject(new Error('later'))],
  ])('a function that returns %s is a mistake in the program', (_, create) => {
    const type = b.defineModel(class Row {}, { a: b.Field(String) }, b.Creator(create));
    expect(() => bind(type, { a: 'x' })).toThrow('must return an instance of Row');
  });

  test('a constructor that ignores the fields gets one warning', () => {
    const said = warnings();
    const type = b.defineModel(class Row {}, { a: b.Field(String) }, b.Creator());
    for (const sent of [{}, { a: 'x' }, { a: 'y' }]) bind(type, sent);
    expect(said).toEqual([expect.stringContaining('new Row(fields) kept none of the fields')]);
  });
});
