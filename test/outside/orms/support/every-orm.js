import assert from 'node:assert/strict';
import { once } from 'node:events';
import { after, beforeEach, test } from 'node:test';
import * as b from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';
import { refusal, send, submit } from './http.js';

/** The one book that the database starts with. */
export const DUNE = {
  title: 'Dune',
  price: '1.50',
  published: '2020-01-31',
  checked: '2021-06-01T10:00:00.000Z',
  settings: { theme: 'dark', columns: 2, plan: 'pro' },
  secret: 'hush',
  author: 1,
  tags: [1, 2],
};

/** The authors that the database starts with. */
export const AUTHORS = [
  { name: 'Ada', password: 'hash(old)' },
  { name: 'Bob', password: 'hash(other)' },
];

/** The declarations of the manual's `BookFields`, on the entity class itself. */
function declareOn({ Book, AuthorById, TagById }, Settings) {
  const fields = {
    title: b.NotBlank(),
    price: [b.Field(b.Decimal), b.Positive()],
    published: [b.Field(b.LocalDate), b.Past()],
    checked: [b.Field(Date), b.Past()],
    settings: [b.Field(Settings), b.Valid()],
    secret: [b.Field(String, { writeOnly: true }), b.Nullable(), b.Optional()],
    author: b.Field(AuthorById),
    tags: [b.Field(b.ListOf(TagById)), b.Size({ max: 2 })],
  };
  return b.defineModel(Book, fields, b.RequiredByDefault());
}

/** The tests that each ORM must pass with its recipe from the manual. `create` stores a new book from bound fields. */
export function testRecipe({ entities, recipe, database, create, close, before = [] }) {
  const { find, assign, save } = recipe;
  const { key } = database;
  const isOnEntity = process.env.DECLARE_ON_ENTITY && entities.Book;
  const type = isOnEntity ? declareOn(entities, recipe.Settings) : recipe.BookFields;
  const stored = { target: () => find(key(1)), assign };
  const patch = (body) =>
    isOnEntity
      ? submit(type, { ...stored, save, before }, body)
      : send([before, recipe.app], 'PATCH', `/books/${key(1)}`, body);
  const assertHolds = async (changes) => assert.deepEqual(await database.books(), [{ ...DUNE, ...changes }]);

  async function assertSaves(body, changes = body) {
    const answer = await patch(body);
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    await assertHolds(changes);
    assert.deepEqual(await database.authors(), AUTHORS);
    return answer.body;
  }

  const boxes = [
    'title',
    'price',
    'published',
    'checked',
    'settings.theme',
    'settings.columns',
    'secret',
    'author',
    'tags',
  ];
  const formArguments = bind({ book: b.ModelAttribute(type, b.Valid(), stored), form: b.BindingResultOf('book') });
  const formPage = express.Router().all('/', before, formArguments, async (req, res) => {
    const { book, form } = res.locals.args;
    if (req.method === 'POST' && !form.hasErrors()) await save(book);
    res
      .status(form.hasErrors() ? 422 : 200)
      .json(Object.fromEntries(boxes.map((box) => [box, form.getFieldValue(box)])));
  });

  /** What a browser sends for the page, with some boxes changed. The page has no box for the secret. */
  async function postForm(typed) {
    const { secret: _, ...shown } = (await send(formPage, 'GET', '/')).body;
    const pairs = Object.entries({ ...shown, ...typed }).flatMap(([box, value]) =>
      [value].flat().map((one) => [box, one]),
    );
    return send(formPage, 'POST', '/', new URLSearchParams([['_tags', 'on'], ...pairs]));
  }

  beforeEach(() => database.reset());
  after(() => Promise.all([database.close(), close?.()]));

  test('a new book is stored with every field', async () => {
    const fields = { ...DUNE, title: 'Emma', price: '19.90', settings: { theme: 'light', columns: 1 }, secret: 'new' };
    const body = { ...fields, id: 77, author: key(2), tags: [key(1), key(3)] };
    const answer = await submit(type, { before, save: isOnEntity ? save : create }, body);
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    assert.deepEqual(await database.books(), [DUNE, { ...fields, author: 2, tags: [1, 3] }]);
  });

  test('a new book that lacks fields is refused', async () => {
    const body = { price: 1, published: '2020-01-31', checked: DUNE.checked, author: key(1), tags: [] };
    const answer = await submit(type, { before, save: isOnEntity ? save : create }, body);
    assert.deepEqual(refusal(answer), [400, 'settings NotNull', 'title NotNull']);
    await assertHolds({});
  });

  test('a PATCH changes what was sent, and the answer has the declared fields that are not hidden', async () => {
    const { price, ...written } = await assertSaves({ title: 'Emma' });
    assert.match(price, /^1\.50?$/);
    assert.deepEqual(written, {
      title: 'Emma',
      published: '2020-01-31',
      checked: DUNE.checked,
      settings: { theme: 'dark', columns: 2 },
      author: `${key(1)}`,
      tags: [`${key(1)}`, `${key(2)}`],
    });
  });

  test('an empty PATCH changes nothing', () => assertSaves({}));
  test('the id cannot be set', () => assertSaves({ id: key(9) }, {}));

  test('a readOnly id is written, and never bound', async () => {
    const withId = b.Model({ id: b.Field(entities.Id, { readOnly: true }), title: String });
    const answer = await submit(withId, { ...stored, save, before }, { id: key(9), title: 'Emma' });
    assert.deepEqual(answer, { status: 200, body: { id: key(1), title: 'Emma' } });
    await assertHolds({ title: 'Emma' });
  });

  test('a decimal keeps its digits', () => assertSaves({ price: '12345678.91' }));
  test('a day stays that day', async () =>
    assert.equal((await assertSaves({ published: '2019-03-31' })).published, '2019-03-31'));
  test('an instant stays that instant', () =>
    assertSaves({ checked: '2022-01-01T00:30:00+02:00' }, { checked: '2021-12-31T22:30:00.000Z' }));

  test('a JSON column keeps the members that were not sent, declared or not', () =>
    assertSaves({ settings: { theme: 'light', plan: 'free' } }, { settings: { ...DUNE.settings, theme: 'light' } }));

  test('a relation is replaced by its id', async () => {
    assert.equal((await assertSaves({ author: key(2) }, { author: 2 })).author, `${key(2)}`);
  });

  test('a collection is replaced', async () => {
    assert.deepEqual((await assertSaves({ tags: [key(3)] }, { tags: [3] })).tags, [`${key(3)}`]);
  });

  test('a collection is emptied', () => assertSaves({ tags: [] }));

  test('a hidden field is set and cleared, and never written', async () => {
    assert.equal('secret' in (await assertSaves({ secret: 'new' })), false);
    await assertSaves({ secret: null });
  });

  test('a request is refused for each fault', async () => {
    const answer = await patch({
      title: ' ',
      price: -1,
      author: key(9),
      tags: [1, 2, 3].map(key),
      settings: { theme: '' },
    });
    const errors = ['author typeMismatch', 'price Positive', 'settings.theme NotBlank', 'tags Size', 'title NotBlank'];
    assert.deepEqual(refusal(answer), [400, ...errors]);
    await assertHolds({});
  });

  test('after a refused request, saving the loaded entity changes nothing', async () => {
    let saved;
    const body = { title: ' ', price: 2, secret: 'new', author: key(2), tags: [key(3)], settings: { theme: 'light' } };
    async function target(request) {
      const book = await find(key(1));
      saved = once(request.res, 'finish').then(() => save(book));
      return book;
    }
    assert.deepEqual(refusal(await submit(type, { target, assign, before }, body)), [400, 'title NotBlank']);
    await saved;
    await assertHolds({});
  });

  test('a later bind that refuses puts the old values back', async () => {
    let saved;
    function saveAnyway(_req, res, next) {
      const { book } = res.locals.args;
      saved = once(res, 'finish').then(() => save(book));
      next();
    }
    const route = [
      before,
      bind({ book: b.RequestBody(type, b.Valid(), stored) }),
      saveAnyway,
      bind({ page: b.RequestParam(b.Int) }),
    ];
    const body = { title: 'Emma', price: 2, author: key(2), tags: [key(3)], settings: { theme: 'light' } };
    assert.equal((await send(route, 'PATCH', '/?page=x', body)).status, 400);
    await saved;
    await assertHolds({});
  });

  test('a member that may not be set stays when its parent is sent', async () => {
    const initBinder = (binder) => binder.setDisallowedFields('settings.columns', 'author');
    const route = bind({ book: b.RequestBody(type, b.Valid(), stored) }, { initBinder });
    const handle = async (_req, res) => res.json(Boolean(await save(res.locals.args.book)));
    const answer = await send([before, route, handle], 'PATCH', '/', {
      author: key(2),
      settings: { theme: 'light', columns: 9 },
    });
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    await assertHolds({ settings: { ...DUNE.settings, theme: 'light' } });
  });

  test('a rule of the class sees the id, the stored values and the new ones, before any is assigned', async () => {
    let book;
    const seen = [];
    const looks = b.Check((view) => seen.push([String(view.id), view.title, { ...view.settings }, book.title]) > 0);
    const withRule = b.defineModel(
      class Edit {},
      { title: b.NotBlank(), settings: b.Field(b.Model({ theme: String })) },
      looks,
    );
    const target = async () => (book = await find(key(1)));
    await submit(withRule, { target, assign, save, before }, { title: 'Emma', settings: { theme: 'light' } });
    assert.deepEqual(seen[0], [`${key(1)}`, 'Emma', { ...DUNE.settings, theme: 'light' }, 'Dune']);
  });

  test('a change deep in a JSON column is saved, and so is the next one', async () => {
    const deep = b.Model({ settings: b.Model({ page: b.Model({ size: b.Int, font: String }) }) });
    await submit(deep, { ...stored, save, before }, { settings: { page: { size: 1, font: 'serif' } } });
    await submit(deep, { ...stored, save, before }, { settings: { page: { size: 2 } } });
    await assertHolds({ settings: { ...DUNE.settings, page: { size: 2, font: 'serif' } } });
  });

  test('a book that is not there is a 404', async () => {
    assert.equal((await send([before, recipe.app], 'PATCH', `/books/${key(9)}`, {})).status, 404);
  });

  test('an edit form shows the stored values, but not the hidden one', async () => {
    const { status, body } = await send(formPage, 'GET', '/');
    assert.equal(status, 200, JSON.stringify(body));
    const { price, secret, ...shown } = body;
    assert.match(price, /^1\.50?$/);
    assert.ok(!secret);
    assert.deepEqual(shown, {
      title: 'Dune',
      published: '2020-01-31',
      checked: DUNE.checked,
      'settings.theme': 'dark',
      'settings.columns': 2,
      author: `${key(1)}`,
      tags: [`${key(1)}`, `${key(2)}`],
    });
  });

  test('an edit form is saved with what was changed in it', async () => {
    const answer = await postForm({ title: 'Emma', 'settings.columns': 3, author: key(2), tags: [] });
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    await assertHolds({ title: 'Emma', settings: { ...DUNE.settings, columns: 3 }, author: 2, tags: [] });
  });

  test('an edit form with errors shows what was typed', async () => {
    const { status, body } = await postForm({ title: '', price: 'cheap', published: '2999-01-01', tags: key(3) });
    assert.equal(status, 422, JSON.stringify(body));
    assert.deepEqual([body.title, body.price, body.published, body.tags], ['', 'cheap', '2999-01-01', [`${key(3)}`]]);
    await assertHolds({});
  });
}
