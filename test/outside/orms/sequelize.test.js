import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  DataBinder,
  Field,
  Int,
  Json,
  ListOf,
  Model,
  RecordOf,
  RequestBody,
  RequestParam,
  Valid,
  toJson,
} from 'bindwell';
import { bind } from 'bindwell/express';
import * as entities from './build/entities/sequelize.js';
import * as recipe from './build/generated/sequelize.js';
import { AUTHORS, DUNE, testRecipe } from './support/every-orm.js';
import { refusal, send, submit } from './support/http.js';
import { postgres } from './support/postgres.js';

const { Author, Book, sequelize } = entities;

testRecipe({
  entities,
  recipe,
  database: postgres,
  create: ({ author, tags, ...columns }) => recipe.save(Object.assign(Book.build(columns), { author, tags })),
  close: () => sequelize.close(),
});

test('a setter that hashes runs once for a new entity, and once for a stored one', async () => {
  await submit(Author, {}, { name: 'Eve', password: 'first' });
  const answer = await submit(Author, { target: () => Author.findByPk(1) }, { password: 'new' });
  assert.deepEqual(answer, { status: 200, body: { name: 'Ada' } });
  const expected = [{ name: 'Ada', password: 'hash(new)' }, AUTHORS[1], { name: 'Eve', password: 'hash(first)' }];
  assert.deepEqual(await postgres.authors(), expected);
});

test('a setter that hashes does not run for a refused request', async () => {
  const author = await Author.findByPk(1);
  assert.deepEqual(refusal(await submit(Author, { target: () => author }, { name: '', password: 'new' })), [
    400,
    'name NotBlank',
  ]);
  assert.equal(author.changed(), false);
  await author.save();
  assert.deepEqual(await postgres.authors(), AUTHORS);
});

test('a DataBinder edits an entity outside a route', async () => {
  const binder = new DataBinder(await Author.findByPk(1));
  binder.bind({ name: 'Eve', password: 'new' });
  await binder.validate().throwIfErrors().save();
  assert.deepEqual(await postgres.authors(), [{ name: 'Eve', password: 'hash(new)' }, AUTHORS[1]]);
});

test('a later bind that refuses does not hash the old password again', async () => {
  const author = await Author.findByPk(1);
  const route = [
    bind({ author: RequestBody(Author, Valid(), { target: () => author }) }),
    bind({ page: RequestParam(Int) }),
  ];
  assert.equal((await send(route, 'PATCH', '/', { password: 'new' })).status, 400);
  await author.save();
  assert.deepEqual(await postgres.authors(), AUTHORS);
});

test('assign can be set()', async () => {
  const options = { target: () => recipe.find(1), assign: (book, changes) => book.set(changes) };
  await submit(recipe.BookFields, options, { title: 'Emma', settings: { theme: 'light' } });
  assert.deepEqual(await postgres.books(), [
    { ...DUNE, title: 'Emma', settings: { ...DUNE.settings, theme: 'light' } },
  ]);
});

for (const [name, type] of Object.entries({ Json, 'a record': RecordOf(Json) })) {
  test(`a JSON column that is declared as ${name} is replaced`, async () => {
    await submit(Model({ settings: Field(type) }), { target: () => Book.findByPk(1) }, { settings: { a: [1] } });
    assert.deepEqual(await postgres.books(), [{ ...DUNE, settings: { a: [1] } }]);
  });
}

test('an association that is set without assign is a warning, since save() ignores it', async (context) => {
  const warned = context.mock.method(process, 'emitWarning', () => {});
  const type = Model({ settings: Json, author: entities.AuthorById, tags: ListOf(entities.TagById) });
  await submit(type, { target: () => recipe.find(1) }, { settings: {}, author: 2, tags: [3] });
  const named = warned.mock.calls.map(({ arguments: [text] }) => /\.(\w+) .*an assign option/.exec(text)?.[1]);
  assert.deepEqual(named, ['author', 'tags']);
});

test('a nested object edits the included entity', async () => {
  const options = { target: () => recipe.find(1), save: (book) => book.author.save() };
  await submit(Model({ author: [Author, Valid()] }), options, { author: { name: 'Eve' } });
  assert.deepEqual(await postgres.authors(), [{ ...AUTHORS[0], name: 'Eve' }, AUTHORS[1]]);
});

test('with no type, an entity is written by its toJSON(), less what is hidden at any depth', async () => {
  const book = await recipe.find(1);
  assert.deepEqual(JSON.parse(toJson(book.author)), { id: 1, name: 'Ada' });
  assert.deepEqual(JSON.parse(toJson({ rows: [book] })).rows[0].author, { id: 1, name: 'Ada' });
  assert.doesNotMatch(toJson(book), /hash|dataValues/);
});
