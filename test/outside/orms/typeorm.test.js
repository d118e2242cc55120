import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, Int, Model, NotBlank, Valid, toJson } from 'bindwell';
import * as entities from './build/entities/typeorm.js';
import * as recipe from './build/generated/typeorm.js';
import { AUTHORS, testRecipe } from './support/every-orm.js';
import { submit } from './support/http.js';
import { postgres } from './support/postgres.js';

const { Author, Book, LazyBook, dataSource } = entities;
const { manager } = dataSource;
const save = (entity) => manager.save(entity);

testRecipe({
  entities,
  recipe,
  database: postgres,
  create: (fields) => save(manager.create(Book, fields)),
  close: () => dataSource.destroy(),
});

const WithAuthor = Model({ author: [Author, Valid()] });

test('a nested object edits the loaded relation', async () => {
  const answer = await submit(WithAuthor, { target: () => recipe.find(1), save }, { author: { name: 'Eve' } });
  assert.deepEqual(answer, { status: 200, body: { author: { name: 'Eve' } } });
  assert.deepEqual(await postgres.authors(), [{ ...AUTHORS[0], name: 'Eve' }, AUTHORS[1]]);
});

test("the manual's trap: an id in a nested object overwrites the other author", async () => {
  const type = Model({ author: [Model({ id: Field(Int) }), Valid()] });
  await submit(type, { target: () => recipe.find(1), save }, { author: { id: 2 } });
  assert.deepEqual(await postgres.authors(), [AUTHORS[0], AUTHORS[0]]);
});

test('a write through a lazy relation is an error that names assign', async () => {
  const target = () => manager.findOneBy(LazyBook, { id: 1 });
  const { status, body } = await submit(WithAuthor, { target, save }, { author: { name: 'Eve' } });
  assert.equal(status, 500);
  assert.match(body, /an assign option/);
  assert.deepEqual(await postgres.authors(), AUTHORS);
});

test('a lazy relation does not fail the rules of its class', async () => {
  const target = () => manager.findOneBy(LazyBook, { id: 1 });
  await submit(Model({ title: [String, NotBlank()], author: [Author, Valid()] }), { target, save }, { title: 'Emma' });
  assert.equal((await postgres.books())[0].title, 'Emma');
});

test('with no type, the hidden field of a related entity is left out', async () => {
  const book = await manager.findOne(Book, { where: { id: 1 }, relations: { author: true } });
  assert.deepEqual(JSON.parse(toJson(book.author)), { id: 1, name: 'Ada' });
  assert.doesNotMatch(toJson(book), /hash/);
});
