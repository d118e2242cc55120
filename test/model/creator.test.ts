import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';
import { brief } from '../support/outcomes.js';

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
