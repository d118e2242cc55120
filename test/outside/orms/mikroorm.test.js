import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FlushMode, RequestContext } from '@mikro-orm/postgresql';
import { BindingResultOf, Check, Model, ModelAttribute, Valid, toJson } from 'bindwell';
import { bind } from 'bindwell/express';
import * as entities from './build/entities/mikroorm.js';
import * as recipe from './build/generated/mikroorm.js';
import { AUTHORS, DUNE, testRecipe } from './support/every-orm.js';
import { refusal, send, submit } from './support/http.js';
import { postgres } from './support/postgres.js';

const { Author, AuthorById, Book, RefBook, orm } = entities;
const { BookFields, assign, save } = recipe;
const before = (_req, _res, next) => RequestContext.create(orm.em, next);
const target = () => recipe.find(1);

testRecipe({
  entities,
  recipe,
  database: postgres,
  before,
  create: (fields) => save(orm.em.create(Book, { ...fields })),
  close: () => orm.close(),
});

function assertNamesAssign({ status, body }) {
  assert.equal(status, 500);
  assert.match(body, /an assign option/);
}

test('without assign, columns and a relation are saved', async () => {
  await submit(BookFields, { before, target, save }, { title: 'Emma', author: 2, settings: { theme: 'light' } });
  assert.deepEqual(await postgres.books(), [
    { ...DUNE, title: 'Emma', author: 2, settings: { ...DUNE.settings, theme: 'light' } },
  ]);
});

test('without assign, a collection is an error that names assign', async () => {
  assertNamesAssign(await submit(BookFields, { before, target, save }, { title: 'Emma', tags: [3] }));
  assert.deepEqual(await postgres.books(), [DUNE]);
});

test('a rule that queries does not flush the value that it refuses', async () => {
  const isFree = async (title) => (await orm.em.find(Book, { title })).length === 0 && title !== 'Taken';
  const type = Model({ title: [String, Check(isFree, { async: true })] });
  assert.deepEqual(refusal(await submit(type, { before, target, save }, { title: 'Taken' })), [400, 'title Check']);
  assert.deepEqual(await postgres.books(), [DUNE]);
  assert.equal((await submit(type, { before, target, save }, { title: 'Free' })).status, 200);
  assert.deepEqual(await postgres.books(), [{ ...DUNE, title: 'Free' }]);
});

const WithAuthor = Model({ author: [Author, Valid()] });
const withRef = { before, save, target: () => orm.em.findOne(RefBook, 1, { populate: ['author'] }) };

test('a write through a Ref is an error that names assign', async () => {
  assertNamesAssign(await submit(WithAuthor, withRef, { author: { name: 'Eve' } }));
  assert.deepEqual(await postgres.authors(), AUTHORS);
});

test('with assign, a write through a Ref is saved', async () => {
  const answer = await submit(WithAuthor, { ...withRef, assign }, { author: { name: 'Eve' } });
  assert.deepEqual(answer, { status: 200, body: { author: { name: 'Eve' } } });
  assert.deepEqual(await postgres.authors(), [{ ...AUTHORS[0], name: 'Eve' }, AUTHORS[1]]);
});

test('the entity behind a Ref passes the rules of its class', async () => {
  const answer = await submit(Model({ title: String, author: [Author, Valid()] }), withRef, { title: 'Emma' });
  assert.deepEqual(answer, { status: 200, body: { title: 'Emma', author: { name: 'Ada' } } });
});

for (const [name, options] of Object.entries({ 'no assign': {}, assign: { assign } })) {
  test(`an embeddable keeps what was not sent with ${name}`, async () => {
    await submit(
      Model({ settings: [recipe.Settings, Valid()] }),
      { ...withRef, ...options },
      { settings: { columns: 3 } },
    );
    assert.deepEqual(await postgres.books(), [{ ...DUNE, settings: { ...DUNE.settings, columns: 3 } }]);
  });

  test(`a lookup replaces a Ref with ${name}`, async () => {
    const answer = await submit(Model({ author: AuthorById }), { ...withRef, ...options }, { author: 2 });
    assert.deepEqual(answer, { status: 200, body: { author: '2' } });
    assert.deepEqual(await postgres.books(), [{ ...DUNE, author: 2 }]);
  });
}

test('the hidden field of an entity behind a Ref is left out', async () => {
  const book = await orm.em.fork().findOne(RefBook, 1, { populate: ['author'] });
  assert.equal(toJson(book, WithAuthor), '{"author":{"name":"Ada"}}');
  assert.equal(toJson(book, Model({ author: Model({ name: String, password: String }) })), '{"author":{"name":"Ada"}}');
  assert.deepEqual(JSON.parse(toJson(book)).author, { id: 1, name: 'Ada' });
  assert.deepEqual(JSON.parse(toJson(book.author)), { id: 1, name: 'Ada' });
});

for (const [flushMode, title] of [
  [FlushMode.AUTO, ' '],
  [FlushMode.COMMIT, 'Dune'],
]) {
  test(`the manual's traps: after a GET with an invalid query, flush mode ${flushMode} leaves the title "${title}"`, async () => {
    const route = [
      (_req, _res, next) => RequestContext.create(orm.em.fork({ flushMode }), next),
      bind({ book: ModelAttribute(BookFields, Valid(), { target, assign }), form: BindingResultOf('book') }),
      async (_req, res) => res.json((await orm.em.find(Book, {})).length),
    ];
    assert.deepEqual(await send(route, 'GET', '/?title=+'), { status: 200, body: 1 });
    assert.deepEqual(await postgres.books(), [{ ...DUNE, title }]);
  });
}
