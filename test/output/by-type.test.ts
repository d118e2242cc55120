import { type } from 'arktype';
import {
  AssertTrue,
  DataBinder,
  Decimal,
  Duration,
  Field,
  Int,
  Json,
  ListOf,
  MapOf,
  Model,
  OneOf,
  Optional,
  PickType,
  RecordOf,
  SetOf,
  defineType,
  toJson,
  toPlain,
} from 'bindwell';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as yup from 'yup';
import * as z from 'zod';

class Account {
  @Field(Int) id;
  @Field(String, { name: 'user_name' }) name;
  @Field(String, { writeOnly: true }) password;
}

const row = { id: 1, name: 'ada', password: 'p', hash: 'h' };
const shown = { id: 1, user_name: 'ada' };

class Card {
  @Field(String) last4;
}
class Bank {
  @Field(String) kind;
  @Field(String) iban;
}

describe.each([
  ['toPlain', (value, as) => toPlain(value, as)],
  ['toJson', (value, as) => JSON.parse(toJson(value, as))],
])('%s by type', (_, write) => {
  class WithGetters {
    #data = row;
    get id() {
      return this.#data.id;
    }
    get name() {
      return this.#data.name;
    }
    toJSON() {
      return { ...this.#data, name: 'not this' };
    }
  }
  class WithAttributes {
    attributes = row;
    toJSON() {
      return this.attributes;
    }
  }
  class Admin extends Account {
    @Field(String) level = 'root';
  }

  test.each([
    ['a row', row],
    ['a row with no prototype', Object.assign(Object.create(null), row)],
    ['a row with a column named constructor', { ...row, constructor: 'x' }],
    ['an instance', Object.assign(new Account(), row)],
    ['an instance of a subclass', Object.assign(new Admin(), row)],
    ['an entity with getters', new WithGetters()],
    ['an entity whose data only toJSON finds', new WithAttributes()],
  ])('%s gives the declared fields', (_name, value) => {
    expect(write(value, Account)).toStrictEqual(shown);
  });

  test.each([
    ['a list', [row, null], ListOf(Account), [shown, null]],
    ['a list under the type of its elements', [row], Account, [shown]],
    [
      'any iterable as a list',
      {
        *[Symbol.iterator]() {
          yield row;
        },
      },
      ListOf(Account),
      [shown],
    ],
    ['a set', new Set([row]), SetOf(Account), [shown]],
    ['a map', new Map([['a', [row]]]), MapOf(ListOf(() => Account)), { a: [shown] }],
    ['a record', { a: row, b: undefined }, RecordOf(Account), { a: shown }],
    ['Json', { a: [Object.assign(new Account(), row)] }, Json, { a: [{ ...shown, hash: 'h' }] }],
    ['a mapped type', row, PickType(Account, ['id']), { id: 1 }],
    ['a Model', row, Model({ id: Int, nick: [String, Optional()] }), { id: 1 }],
    ['the key of a relation that is not loaded', [7], ListOf(Account), [7]],
  ])('%s is written', (_name, value, as, wanted) => {
    expect(write(value, as)).toStrictEqual(wanted);
  });

  test('null is written, and neither undefined nor a default is', () => {
    class Page {
      @Field(Int) size = 20;
      @Field(String) next;
    }
    expect(write({ next: null }, Page)).toStrictEqual({ next: null });
  });

  test('a OneOf is written as its choice, with the discriminator', () => {
    const Payment = OneOf('kind', { card: Card, bank: Bank });
    const card = Object.assign(new Card(), { last4: '1', pan: 'x' });
    const rows = [
      { kind: 'bank', iban: 'i', pin: 1 },
      { kind: 'card', last4: '2', iban: 'x' },
      { kind: 'cash', sum: 1 },
    ];
    expect(write([card, ...rows], ListOf(Payment))).toStrictEqual([
      { last4: '1', kind: 'card' },
      { kind: 'bank', iban: 'i' },
      { last4: '2', kind: 'card' },
      { kind: 'cash' },
    ]);
  });

  test('a cycle that the type does not follow is written', () => {
    class Book {
      @Field(Account) author;
    }
    class Author {
      @Field(ListOf(Book)) books;
    }
    const author = { ...row, books: [] };
    author.books.push({ author });
    expect(write(author, Author)).toStrictEqual({ books: [{ author: shown }] });
  });

  describe('a type that contains itself', () => {
    class Link {
      @Field(() => Link) next;
    }

    test('is followed to any depth', () => {
      const chain = Array.from({ length: 300 }).reduce((next) => ({ next }), null);
      expect(write(chain, Link)).toStrictEqual(chain);
    });

    test('refuses a cycle', () => {
      const link = {};
      link.next = link;
      expect(() => write(link, Link)).toThrow('contains itself');
    });
  });

  test('each type writes its own JSON, whatever its spelling in a form', () => {
    const Money = defineType({
      name: 'Money',
      convert: (text) => ({ cents: text * 100 }),
      print: ({ cents }) => `${cents / 100}`,
    });
    class Fare {
      @Field(BigInt) id = 2n ** 64n;
      @Field(ListOf(Money)) prices = [{ cents: 150 }];
      @Field(Duration) wait = 90_000;
      @Field(Decimal, { locale: 'de' }) rate = '1.250';
      @Field(Date, { epoch: 'seconds' }) sold = new Date(2000);
      @Field(Date, { format: 'dd/MM/yyyy' }) due = new Date(0);
    }
    const wanted = {
      id: '18446744073709551616',
      prices: ['1.5'],
      wait: 'PT1M30S',
      rate: '1.250',
      sold: 2,
      due: '1970-01-01T00:00:00.000Z',
    };
    expect(JSON.parse(JSON.stringify(write({ ...new Fare() }, Fare)))).toEqual(wanted);
    expect(JSON.parse(JSON.stringify(write(new Fare(), undefined)))).toEqual(wanted);
  });

  test('a getter with Field is computed for a row, and one with only rules is not written', () => {
    class Name {
      @Field(String) accessor first;
      @Field(String) get initial() {
        return this.first[0];
      }
      @AssertTrue() get isKnown() {
        return true;
      }
    }
    expect([write({ first: 'Ada' }, Name), write({}, Name)]).toStrictEqual([{ first: 'Ada', initial: 'A' }, {}]);
  });

  test('an object in a field of text is written by its toJSON', () => {
    expect(write({ name: new URL('http://a.example/') }, Account)).toStrictEqual({ user_name: 'http://a.example/' });
  });

  test('an entity in a field of text is an error that names the field', () => {
    expect(() => write({ name: row }, Account)).toThrow('Account.name holds an object');
  });

  test('a promise in place of an object is an error', () => {
    expect(() => write([Promise.resolve(row)], ListOf(Account))).toThrow('Await it');
  });

  describe.each([
    ['Zod', z.object({ id: z.number(), at: z.date(), tags: z.array(z.object({ name: z.string() })) })],
    ['ArkType', type({ id: 'number', at: 'Date', tags: type({ name: 'string' }).array() })],
    ['Valibot', v.object({ id: v.number(), at: v.date(), tags: v.array(v.object({ name: v.string() })) })],
    ['Yup', yup.object({ id: yup.number(), at: yup.date(), tags: yup.array(yup.object({ name: yup.string() })) })],
  ])('a schema of %s', (_name, schema) => {
    test('gives the fields that it declares', () => {
      const written = write({ ...row, at: new Date(0), tags: [row] }, schema);
      expect(JSON.stringify(written, ['id', 'at', 'tags', 'name', 'hash', 'password'])).toBe(
        '{"id":1,"at":"1970-01-01T00:00:00.000Z","tags":[{"name":"ada"}]}',
      );
    });
  });

  test("a schema's unions, records, tuples and recursion are followed", () => {
    const Tree = z.object({
      leaf: z
        .discriminatedUnion('kind', [
          z.object({ kind: z.literal('a'), id: z.number() }),
          z.object({ kind: z.literal('b'), name: z.string() }),
        ])
        .nullable(),
      byKey: z.record(z.string(), z.tuple([z.object({ id: z.number() }), z.string()])).optional(),
      get children() {
        return z.array(Tree);
      },
    });
    const child = { leaf: { ...row, kind: 'b' }, children: [], hash: 'h' };
    expect(write({ leaf: null, byKey: { a: [row, 'x'] }, children: [child] }, Tree)).toStrictEqual({
      leaf: null,
      byKey: { a: [{ id: 1 }, 'x'] },
      children: [{ leaf: { kind: 'b', name: 'ada' }, children: [] }],
    });
  });

  test('a schema cannot bring out what the class hides', () => {
    expect(write(Object.assign(new Account(), row), z.looseObject({ password: z.string() }))).toStrictEqual({
      id: 1,
      name: 'ada',
      hash: 'h',
    });
  });
});

test('toPlain and toJson can be given to map', () => {
  const accounts = [0, 1].map((id) => Object.assign(new Account(), { id, password: 'p' }));
  expect(accounts.map(toPlain)).toEqual([{ id: 0 }, { id: 1 }]);
  expect(accounts.map(toJson)).toEqual(['{"id":0}', '{"id":1}']);
});

test('with no type, a declared field keeps its wire name against an undeclared property', () => {
  const account = Object.assign(new Account(), { name: 'ada', user_name: 'other' });
  expect(toJson(account)).toBe('{"user_name":"ada"}');
});

test('toJson of nothing is null', () => {
  expect([toJson(undefined), toJson(undefined, Account)]).toEqual(['null', 'null']);
});

test('with no type, a toJSON gets the key that JSON.stringify would give it', () => {
  const named = { toJSON: (key) => ({ key }) };
  const value = { one: named, list: [named] };
  expect(toPlain(value)).toEqual(JSON.parse(JSON.stringify(value)));
});

test('a row that holds only the key of what a lookup finds writes and shows that key', () => {
  const doctor = defineType({
    name: 'Doctor',
    async: true,
    convert: async (id) => ({ id }),
    print: ({ id }) => `${id}`,
  });
  const Visit = Model({ doctor });
  expect([7, { id: 7 }].map((held) => toJson({ doctor: held }, Visit))).toEqual(Array(2).fill('{"doctor":"7"}'));
  const binder = new DataBinder(Object.assign(new Visit(), { doctor: 7 }));
  expect(binder.validate().getFieldValue('doctor')).toBe('7');
});

test('an object in a Duration field is an error that names the field', () => {
  const Trip = Model({ length: Duration });
  for (const write of [toJson, toPlain])
    expect(() => write({ length: { minutes: 5 } }, Trip)).toThrow('length holds an object');
});
