import { Decimal, Field, Int, ListOf, LocalDate, Model, toJson, toPlain } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { make, model } from '../support/outcomes.js';

class Author {
  @Field(Int) id;
  @Field(String, { writeOnly: true }) password;
}

/** A decimal or an id, as database drivers give them. */
class Wrapped {
  #text;
  constructor(text) {
    this.#text = text;
  }
  toString() {
    return this.#text;
  }
  toJSON() {
    return this.#text;
  }
}

class Collection {
  #items = [make(Author, { id: 1, password: 'secret' })];
  [Symbol.iterator]() {
    return this.#items.values();
  }
  toJSON() {
    return this.#items.map((item) => ({ ...item }));
  }
}

/** A lazy reference, which copies its entity into a plain object. */
class Reference {
  entity = make(Author, { id: 1, password: 'secret' });
  toJSON() {
    return { ...this.entity };
  }
}

class OwnText extends Date {
  toISOString() {
    return 'own text';
  }
}

class OwnJson extends Date {
  toJSON(key) {
    return { key };
  }
}

describe.each([
  ['toPlain', (value, type?) => JSON.stringify(toPlain(value, type))],
  ['toJson', toJson],
])('%s', (_, write) => {
  test.each([
    ['a decimal object', Decimal, new Wrapped('1.50'), '1.50'],
    ['an id object', String, new Wrapped('5f1d'), '5f1d'],
    ['a day at midnight in UTC', LocalDate, new Date('2030-01-31T00:00:00Z'), '2030-01-31'],
    ['a day at local midnight', LocalDate, new Date(2030, 0, 31), '2030-01-31'],
    ['a collection', ListOf(Author), new Collection(), [{ id: 1 }]],
    ['a reference', Author, new Reference(), { id: 1 }],
    ['the id object of a relation that is not loaded', Author, new Wrapped('5f1d'), '5f1d'],
    ['a list of such ids', ListOf(Author), [new Wrapped('5f1d'), 7], ['5f1d', 7]],
    ['a Date with its own toISOString', Date, new OwnText(0), 'own text'],
    ['a Date with its own toJSON', Date, new OwnJson(0), { key: 'held' }],
    ['an invalid Date', Date, new Date(NaN), null],
  ])('writes %s by the type of its field, whether or not it is given the class', (_name, type, held, written) => {
    const Owner = model({ held: Field(type) });
    expect([write({ held }, Owner), write(make(Owner, { held }))]).toEqual(
      Array(2).fill(JSON.stringify({ held: written })),
    );
  });

  test("hides a field of an entity's own class behind a reference or a collection that no class declares", () => {
    expect(write({ one: new Reference(), many: new Collection() })).toBe('{"one":{"id":1},"many":[{"id":1}]}');
  });
});

test('an option or a value that does not exist is an error', () => {
  expect(() => toJson({}, Model({ id: Int }), { nulls: 'drop' })).toThrow("'omit' or 'keep'");
  expect(() => toPlain({}, Model({ id: Int }), { null: 'omit' })).toThrow('null');
});
