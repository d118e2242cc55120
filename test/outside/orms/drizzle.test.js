import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, LocalDate, Model, Past } from 'bindwell';
import * as entities from './build/entities/drizzle.js';
import * as recipe from './build/generated/drizzle.js';
import { DUNE, testRecipe } from './support/every-orm.js';
import { refusal, submit } from './support/http.js';
import { postgres, sql } from './support/postgres.js';

const { books, db, eq, links, textBooks } = entities;

async function create({ author, tags, ...columns }) {
  const [{ id }] = await db
    .insert(books)
    .values({ ...columns, authorId: author.id })
    .returning();
  await db.insert(links).values(tags.map((tag) => ({ bookId: id, tagId: tag.id })));
}

testRecipe({ entities, recipe, database: postgres, create, close: () => db.$client.end() });

test('timestamp text passes Past, and assign can be an UPDATE of what was sent', async () => {
  const type = Model({ title: String, checked: [Date, Past()] });
  const options = {
    target: async () => (await db.select().from(textBooks))[0],
    assign: (book, changes) => db.update(textBooks).set(changes).where(eq(textBooks.id, book.id)),
    save() {},
  };
  assert.deepEqual(refusal(await submit(type, options, { title: 'Lost', checked: '2999-01-01' })), [
    400,
    'checked Past',
  ]);
  assert.deepEqual(await postgres.books(), [DUNE]);
  assert.equal((await submit(type, options, { title: 'Emma' })).body.checked, DUNE.checked);
  assert.deepEqual(await postgres.books(), [{ ...DUNE, title: 'Emma' }]);
});

test("with no ORM, node-postgres's Date at local midnight is its day", async () => {
  const [row] = await sql('select published from book');
  assert.equal(row.published.toISOString(), '2020-01-30T23:00:00.000Z');
  const answer = await submit(Model({ published: [Field(LocalDate), Past()] }), { target: () => row, save() {} }, {});
  assert.deepEqual(answer, { status: 200, body: { published: '2020-01-31' } });
});
