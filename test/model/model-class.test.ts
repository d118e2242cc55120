import { expect, test } from 'vitest';
import * as b from 'bindwell';

const problems = (result) => result.allErrors.map(({ field, code }) => `${field} ${code}`);
const bind = (type, values) => b.createBinder(type, b.Valid())(values);

class Search extends b.Model({
  q: [String, b.NotBlank()],
  page: [b.Field(b.Int, { default: 1, name: 'p' }), b.Min(1)],
  since: [b.LocalDate, b.Optional()],
}) {}

test('a Model binds to an instance of its subclass, with its defaults', () => {
  const search = bind(Search, new URLSearchParams('q=cats')).throwIfErrors();
  expect(search).toBeInstanceOf(Search);
  expect({ ...search }).toStrictEqual({ q: 'cats', page: 1, since: undefined });
});

test('its fields are required by default, and have their options and rules', () => {
  expect(problems(bind(Search, { p: 0 }))).toEqual(['q NotNull', 'p Min']);
});

test('class-level rules follow the fields', () => {
  const Span = b.Model(
    { from: b.Int, to: b.Int },
    b.Check(({ from, to }) => from <= to, { path: 'to' }),
  );
  expect(problems(bind(Span, { from: 2, to: 1 }))).toEqual(['to Check']);
});

test('a decorated class can extend it and hold it', () => {
  class Saved extends Search {
    @b.Field(Search) @b.Valid() previous;
  }
  expect(problems(bind(Saved, { q: 'a', previous: { q: '' } }))).toEqual(['previous.q NotBlank']);
});

test('it can contain itself', () => {
  class Tree extends b.Model({
    name: String,
    children: [
      b.Field(
        b.ListOf(() => Tree),
        { default: [] },
      ),
      b.Valid(),
    ],
  }) {}
  const sent = { name: 'a', children: [{ name: 'b', children: [{}] }] };
  expect(problems(bind(Tree, sent))).toEqual(['children[0].children[0].name NotNull']);
});

test('no two instances share any part of a default', () => {
  const given = { list: [[1]], set: new Set([new Date(0)]), map: new Map([['a', {}]]) };
  const type = b.Model({ value: b.Field(b.Json, { default: given }) });
  const { value } = new type();
  value.list[0].push(2);
  for (const date of value.set) date.setTime(5);
  value.map.get('a').changed = true;
  expect(new type().value).toEqual({ list: [[1]], set: new Set([new Date(0)]), map: new Map([['a', {}]]) });
});

test('a function as the default is called for each instance', () => {
  let last = 0;
  const type = b.Model({ id: b.Field(b.Int, { default: () => ++last }) });
  expect([new type().id, new type().id]).toEqual([1, 2]);
});

test('one Field can serve several models', () => {
  const page = b.Field(b.Int, { default: 1 });
  expect([b.Model({ page }), b.Model({ page })].map((type) => new type().page)).toEqual([1, 1]);
});

test('a field may have a name that every object has', () => {
  const type = b.Model({ toString: String, constructor: b.Field(b.Int, { default: 1 }) });
  expect(problems(bind(type, {}))).toEqual(['toString NotNull']);
});

test.each([
  [() => b.Model([]), 'as an object'],
  [() => b.Model({ name: b.NotBlank() }), 'takes its type first'],
  [() => b.Model({ name: [String, b.NotBlank] }), 'Call it'],
  [() => b.Model({ name: [String, b.Field(String)] }), 'takes its type first'],
  [() => b.Model({ name: b.Field(String, { default: null }) }), 'Add Nullable()'],
  [() => b.Model({ last: b.Field(Search, { default: new Search() }) }), 'default: () => value'],
  [() => bind(class Typo extends b.Model({ age: [b.Int, b.Email()] }) {}, {}), 'Typo.age: Email cannot check'],
  [
    () => bind(b.defineModel(class Old {}, { n: b.Field(b.Int, { default: 1 }) }), {}),
    'give the field an initial value',
  ],
])('a mistake names its fix (%#)', (declare, message) => {
  expect(declare).toThrow(message);
});

test('two fields cannot share an alias', () => {
  const type = b.Model({ mail: b.Field(String, { aliases: ['email'] }), email: String });
  expect(() => bind(type, {})).toThrow('are both named "email"');
});
