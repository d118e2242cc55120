import {
  AssertTrue,
  BindingResultOf,
  Check,
  Creator,
  DataBinder,
  Field,
  Int,
  ListOf,
  Min,
  ModelAttribute,
  Naming,
  NotBlank,
  NotNull,
  OmitType,
  OneOf,
  PartialType,
  RequestBody,
  Valid,
  bindConfig,
  createBinder,
  defineModel,
  defineType,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, model, warnings } from '../support/outcomes.js';

const made = vi.fn();

@Creator()
@Check((money) => money.format() !== '13 EUR')
class Money {
  @Field(Int) @Min(0) readonly amount;
  @NotBlank() readonly currency;

  constructor({ amount, currency = 'EUR' }) {
    if (amount > 999) throw new RangeError('secret reason');
    Object.freeze(Object.assign(this, { amount, currency }));
    made();
  }

  format() {
    return `${this.amount} ${this.currency}`;
  }

  @AssertTrue() get isKnown() {
    return this.currency !== 'XXX';
  }
}

const Product = model({ name: Field(String), price: [Field(Money), Valid()], others: [Field(ListOf(Money)), Valid()] });
const bindMoney = createBinder(Money, Valid());

test('the instance is made once, from the bound fields, and then validated', () => {
  made.mockClear();
  const { target } = bindMoney({ amount: '5', other: 1 });
  expect([target instanceof Money, target.format(), made.mock.calls.length]).toEqual([true, '5 EUR', 1]);
  expect(brief(bindMoney({ amount: -1, currency: 'XXX' }))).toEqual(['amount Min', 'isKnown AssertTrue']);
  expect(brief(bindMoney({ amount: 13 }))).toEqual(['Check']);
});

test('a field that cannot be converted leaves no instance, and the rules of the others still run', () => {
  const warned = warnings();
  made.mockClear();
  const result = bindMoney({ amount: 'x', currency: ' ' });
  expect([brief(result), result.getFieldValue('currency')]).toEqual([
    ['amount typeMismatch', 'currency NotBlank'],
    ' ',
  ]);
  const nested = createBinder(Product, Valid())({ others: [{ amount: 'x', currency: '' }] });
  expect(brief(nested)).toEqual(['others[0].amount typeMismatch', 'others[0].currency NotBlank']);
  expect([made.mock.calls, warned]).toEqual([[], []]);
});

test('what the creator throws is an error of the object, without its text', () => {
  const { globalErrors } = bindMoney({ amount: 1000, currency: 'EUR' });
  expect(globalErrors.map(({ code, message }) => [code, message])).toEqual([
    ['creationFailed', 'is not a valid Money'],
  ]);
  const nested = createBinder(Product, Valid())({ price: { amount: 1000, currency: '' } });
  expect(brief(nested)).toEqual(['price creationFailed', 'price.currency NotBlank']);
});

test('a function makes a class whose fields are private', () => {
  class Point {
    #x;
    constructor(x) {
      this.#x = x;
    }
    get xValue() {
      return this.#x;
    }
  }
  defineModel(
    Point,
    { xValue: [Field(Int), Min(1)] },
    Naming('snake_case'),
    Creator(({ xValue }) => new Point(xValue)),
  );
  const bind = createBinder(OneOf('kind', { point: Point }), Valid());
  expect(bind({ kind: 'point', x_value: '2' }).target.xValue).toBe(2);
  expect(brief(bind({ kind: 'point', x_value: 0 }))).toEqual(['x_value Min']);
});

test('a field that the instance does not keep is checked as it was sent', () => {
  class Account {
    constructor({ name, pin }) {
      this.name = name;
      this.hash = `#${pin}`;
    }
  }
  defineModel(Account, { name: NotBlank(), pin: [Field(Int), NotNull(), Min(1000)] }, Creator());
  const bind = createBinder(ListOf(Account), Valid());
  const result = bind([{ name: 'a', pin: 1234 }, { name: 'b', pin: 1 }, { name: 'c' }]);
  expect([brief(result), { ...result.target[0] }]).toEqual([
    ['[1].pin Min', '[2].pin NotNull'],
    { name: 'a', hash: '#1234' },
  ]);
});

test('under partial, a nested instance still has to be whole', () => {
  const Box = model({ width: [Field(Int), NotNull()], height: [Field(Int), NotNull()] });
  class Size {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  defineModel(Size, { width: [Field(Int), NotNull()], height: [Field(Int), NotNull()] }, Creator());
  const Item = model({ box: [Field(Box), Valid()], size: [Field(Size), NotNull(), Valid()] });
  const bind = createBinder(Item, Valid(), { partial: true });
  expect([brief(bind({ box: { width: 1 } })), brief(bind({ size: { width: 1 } }))]).toEqual([
    [],
    ['size.height NotNull'],
  ]);
});

test('the creator waits for lookups, and is not called if one finds nothing', async () => {
  const Owner = defineType({ name: 'Owner', async: true, convert: async (id) => (id === '1' ? { id } : undefined) });
  class Pet {
    constructor({ owner }) {
      this.owner = owner;
      this.ownerId = owner.id;
    }
  }
  const bind = createBinder(ListOf(defineModel(Pet, { owner: Field(Owner) }, Creator())));
  const result = await bind.async([{ owner: 1 }, { owner: 2 }]);
  expect([result.target[0].ownerId, brief(result)]).toEqual(['1', ['[1].owner typeMismatch']]);
});

test('a restriction keeps a field from the creator, and a second bind makes a new instance', () => {
  const binder = new DataBinder(Money);
  binder.setDisallowedFields('currency');
  expect(binder.target).toBeUndefined();
  expect(binder.bind({ amount: 1, currency: 'USD' }).target.format()).toBe('1 EUR');
  expect(binder.bind({ amount: 2 }).target.format()).toBe('2 EUR');
});

test('mapped types and configurations bind', () => {
  expect(brief(createBinder(PartialType(Product), Valid())({ price: { amount: -1 } }))).toEqual(['price.amount Min']);
  expect(createBinder(OmitType(Product, ['name']), Valid())({ price: { amount: 1 } }).target.price.format()).toBe(
    '1 EUR',
  );
  expect(bindConfig(Money, { AMOUNT: '3' }).format()).toBe('3 EUR');
});

test.each([
  [() => createBinder(Money, Valid(), { partial: true }), /PartialType\(Money\)/],
  [() => hosts[0].bind({ it: RequestBody(Money, Valid(), { target: () => ({}) }) }), /Add assign/],
  [() => new DataBinder(new Money({ amount: 1 })), /new DataBinder\(Money\)/],
])('combination %# is refused with its fix', (mount, fix) => {
  expect(mount).toThrow(fix);
});

test('a class with nothing but getters is warned of', () => {
  const warned = warnings();
  class Reading {
    @Field(Int) get value() {
      return 1;
    }
  }
  createBinder(Reading);
  expect(warned).toEqual([expect.stringMatching(/Reading has only getters.*@Creator/)]);
});

describe.each(hosts)('$name', (host) => {
  test('a stored instance is replaced by one with the sent fields, and only if that can be made', async () => {
    const stored = { price: new Money({ amount: 1, currency: 'USD' }) };
    const args = { it: ModelAttribute(Product, Valid(), { target: () => stored }), result: BindingResultOf() };
    const send = await host.route(args, { handler: ({ result }) => brief(result) });
    expect([(await send('/', { form: 'price.amount=2' })).body, stored.price.format()]).toEqual([[], '2 USD']);
    expect((await send('/', { form: 'price.amount=x&name=n' })).body).toEqual(['price.amount typeMismatch']);
    expect([stored.price.format(), stored.name]).toEqual(['2 USD', 'n']);
  });

  test('assign applies the changes to an immutable target', async () => {
    let stored = new Money({ amount: 1, currency: 'USD' });
    const assign = (money, changes) => (stored = new Money({ ...money, ...changes }));
    const send = await host.route({ it: RequestBody(Money, Valid(), { target: () => stored, assign }) });
    expect((await send('/', { json: { amount: -1 } })).errors).toEqual(['amount Min']);
    expect([(await send('/', { json: { amount: 2 } })).status, stored.format()]).toEqual([200, '2 USD']);
  });
});
