import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';
import { brief, make, model, violations, warnings } from '../support/outcomes.js';

class Line {
  @b.NotBlank() sku = '';
}

class Bag {
  #items;
  constructor(...items) {
    this.#items = items;
  }
  *[Symbol.iterator]() {
    for (const item of this.#items.values()) yield item;
  }
}

const holding = (value, ...declared) => violations(make(model({ it: declared }), { it: value }));

describe('Valid on a collection', () => {
  test.each([
    ['no type', []],
    ['a list', [b.Field(b.ListOf(Line))]],
    ['its own class', [b.Field(Bag)]],
  ])('checks the elements of any iterable, declared with %s', (_, declared) => {
    expect(holding(new Bag(make(Line, { sku: 'a' }), new Line()), b.Valid(), ...declared)).toEqual([
      'it[1].sku NotBlank',
    ]);
  });

  @b.Check((lines) => lines.length > 1)
  class Lines extends Array {
    @b.NotBlank() title = '';
  }
  class Shelves extends Map {
    @b.NotBlank() title = '';
  }

  test.each([[[]], [[b.Field(b.ListOf(Line))]]])('checks the rules of a subclass of Array %#', (declared) => {
    expect(holding(Lines.of(new Line()), b.Valid(), ...declared).toSorted()).toEqual([
      'it Check',
      'it.title NotBlank',
      'it[0].sku NotBlank',
    ]);
  });

  test.each([[[]], [[b.Field(b.MapOf(Line))]]])('checks the rules of a subclass of Map %#', (declared) => {
    expect(holding(new Shelves([['a', new Line()]]), b.Valid(), ...declared).toSorted()).toEqual([
      'it.title NotBlank',
      'it[a].sku NotBlank',
    ]);
  });

  test('reports an element once if the iterable also has it in a field with Valid', () => {
    class Cart {
      @b.Valid() lines = [new Line()];
      [Symbol.iterator]() {
        return this.lines.values();
      }
    }
    expect(violations(new Cart())).toEqual(['lines[0].sku NotBlank']);
  });

  test('does not use an iterator up, and warns', () => {
    const said = warnings();
    const lines = [new Line()].values();
    expect([holding(lines, b.Valid()), [...lines].length, said]).toEqual([
      [],
      1,
      [expect.stringContaining('an iterator')],
    ]);
  });

  test('runs no async rule on the elements if a size rule fails, even with no type', async () => {
    let calls = 0;
    const Item = model({ id: b.Check(async () => ++calls > 0, { async: true }) });
    const type = model({ it: [b.When(() => true, b.Size({ max: 1 })), b.Valid()] });
    const it = new Set([1, 2].map((id) => make(Item, { id })));
    expect([brief(await b.createValidator().validateAsync(make(type, { it }))), calls]).toEqual([['it Size'], 0]);
  });
});

describe('several markers under When', () => {
  const [Person, Company] = [b.group('Person'), b.group('Company')];
  const Party = model({
    name: b.NotBlank({ groups: [Person] }),
    vat: b.NotBlank({ groups: [Company] }),
    city: b.NotBlank({ groups: [b.Default, Person, Company] }),
  });
  const when = (kind, group) => b.When(({ kinds }) => kinds.includes(kind), b.Validated(group));

  test.each([
    ['p', ['name', 'city']],
    ['c', ['vat', 'city']],
    ['pc', ['name', 'vat', 'city']],
    ['x', []],
  ])('each hold under their own condition: %s', (kinds, wrong) => {
    const markers = [when('p', Person), when('c', Company)];
    const type = model({
      kinds: b.Field(String),
      one: [b.Field(Party), ...markers],
      all: [b.Field(b.ListOf(Party)), ...markers],
    });
    expect(brief(b.createBinder(type, b.Valid())({ kinds, one: {}, all: [{}] }))).toEqual(
      ['one', 'all[0]'].flatMap((path) => wrong.map((field) => `${path}.${field} NotBlank`)),
    );
  });

  test('add to a marker that always holds', () => {
    const type = model({ kinds: b.Field(String), one: [b.Field(Party), b.Valid(), when('c', Company)] });
    const bind = (kinds) => brief(b.createBinder(type, b.Valid())({ kinds, one: {} }));
    expect([bind('x'), bind('c')]).toEqual([['one.city NotBlank'], ['one.vat NotBlank', 'one.city NotBlank']]);
  });
});

describe('a value that is held in another form', () => {
  const decimal = (text) => ({ toJSON: () => text, toString: () => text });
  const Row = model({
    price: [b.Field(b.Decimal), b.Positive()],
    seen: [b.Field(Date), b.Past()],
    tags: [b.Field(b.ListOf(b.Decimal, b.Max(5))), b.Size({ max: 2 })],
  });

  test('is read through its type, in a field and in a list', () => {
    const good = { price: decimal('1.5'), seen: '2020-01-31T10:00:00Z', tags: new Bag(decimal('5')) };
    const bad = { price: decimal('-1'), seen: '9020-01-31T10:00:00Z', tags: new Bag(decimal('6'), '1', '2') };
    expect(violations([make(Row, good), make(Row, bad)])).toEqual([
      '[1].price Positive',
      '[1].seen Past',
      '[1].tags Size',
      '[1].tags[0] Max',
    ]);
  });

  test('reaches a rule of your own as it is held, unless a request is bound onto it', () => {
    const seen = [];
    const type = model({ price: [b.Field(b.Decimal), b.Check((price) => seen.push(typeof price) > 0)] });
    const row = make(type, { price: decimal('1.5') });
    violations(row);
    const binder = new b.DataBinder(row);
    binder.bind({});
    binder.validate();
    expect(seen).toEqual(['object', 'string']);
  });
});

test('a readOnly field is not required in a request, but is in an object that the program validates', () => {
  const type = model({ id: [b.Field(b.Int, { readOnly: true }), b.NotNull()] });
  expect(brief(b.createBinder(b.ListOf(type), b.Valid())([{}]))).toEqual([]);
  expect(violations(new type())).toEqual(['id NotNull']);
});

test("a readOnly field's default is not held against a request", () => {
  class Post {
    @b.Field(b.Int, { readOnly: true }) @b.Positive() id = 0;
    @b.Field(String, { readOnly: true }) @b.NotBlank() slug = '';
  }
  expect(b.createBinder(Post, b.Valid())({}).allErrors).toEqual([]);
  expect(b.createValidator().validate(new Post())).toHaveLength(2);
});

test('a binder checks the rules of a default that is a subclass of Array', () => {
  @b.Check<unknown[]>((lines) => lines.length > 0)
  class Lines extends Array {}
  class Cart {
    @b.Field(b.ListOf(Line)) @b.Valid() lines = new Lines();
  }
  expect(
    b
      .createBinder(
        Cart,
        b.Valid(),
      )({})
      .fieldErrors.map(({ field }) => field),
  ).toEqual(['lines']);
});

test('Valid warns of a promise, which it cannot check', () => {
  const said = warnings();
  expect(violations(make(model({ owner: b.Valid() }), { owner: Promise.resolve({}) }))).toEqual([]);
  expect(said).toEqual([expect.stringContaining('has Valid, but got a promise')]);
});
