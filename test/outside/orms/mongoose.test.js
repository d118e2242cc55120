import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Field,
  Int,
  ListOf,
  MapOf,
  Min,
  Model,
  NotBlank,
  RequestBody,
  RequestParam,
  Size,
  Valid,
  toJson,
} from 'bindwell';
import { bind } from 'bindwell/express';
import mongoose from 'mongoose';
import * as entities from './build/entities/mongoose.js';
import * as recipe from './build/generated/mongoose.js';
import { AUTHORS, DUNE, testRecipe } from './support/every-orm.js';
import { refusal, send, submit } from './support/http.js';
import { connect, fill, mongodb } from './support/mongodb.js';

const { Author, Book } = entities;
const { key } = mongodb;
const { Schema } = mongoose;

const Order = mongoose.model(
  'Order',
  new Schema({
    address: { city: String, street: String },
    buyer: new Schema({ name: String, role: String }, { _id: false }),
    lines: [new Schema({ sku: String, count: Number }, { _id: false })],
    roles: [String],
    stock: { type: Map, of: Number },
  }),
);
await connect();

testRecipe({ entities, recipe, database: mongodb, create: (fields) => Book.create({ ...fields }) });

test("a model's declared fields count, although it is a Standard Schema too", async () => {
  assert.deepEqual(refusal(await submit(Author, {}, { name: ' ' })), [400, 'name NotBlank']);
  const answer = await submit(Author, {}, { name: 'Eve', password: 'first', role: 'admin' });
  assert.deepEqual(answer, { status: 200, body: { name: 'Eve' } });
  const { name, password, role } = (await mongodb.all('Author'))[2];
  assert.deepEqual([name, password, role], ['Eve', 'hash(first)', undefined]);
});

test('a setter that hashes runs once, and not for a refused request', async () => {
  const author = await Author.findById(key(1));
  assert.deepEqual(refusal(await submit(Author, { target: () => author }, { name: '', password: 'new' })), [
    400,
    'name NotBlank',
  ]);
  assert.deepEqual(author.$getChanges(), {});
  await submit(Author, { target: () => author }, { password: 'new' });
  assert.deepEqual(await mongodb.authors(), [{ name: 'Ada', password: 'hash(new)' }, AUTHORS[1]]);
});

test('a later bind that refuses does not hash the old password again', async () => {
  const author = await Author.findById(key(1));
  const route = [
    bind({ author: RequestBody(Author, Valid(), { target: () => author }) }),
    bind({ page: RequestParam(Int) }),
  ];
  assert.equal((await send(route, 'PATCH', '/', { password: 'new' })).status, 400);
  await author.save();
  assert.deepEqual(await mongodb.authors(), AUTHORS);
});

test('assign can be set()', async () => {
  const options = { target: () => recipe.find(key(1)), assign: (book, changes) => book.set(changes) };
  await submit(recipe.BookFields, options, { settings: { theme: 'light' }, tags: [key(3)] });
  assert.deepEqual(await mongodb.books(), [{ ...DUNE, settings: { ...DUNE.settings, theme: 'light' }, tags: [3] }]);
});

const WithAuthor = Model({ author: [Author, Valid()] });

test('a reference that is not populated is written as its key', async () => {
  const book = await recipe.find(key(1));
  assert.equal(toJson(book, WithAuthor), `{"author":"${key(1)}"}`);
  assert.equal(toJson(book, Model({ tags: ListOf(Model({ name: String })) })), `{"tags":["${key(1)}","${key(2)}"]}`);
});

test('a reference that is not populated does not fail the rules of its class', async () => {
  const type = Model({ title: String, author: [Author, Valid()] });
  const answer = await submit(type, { target: () => recipe.find(key(1)) }, { title: 'Emma' });
  assert.deepEqual(answer, { status: 200, body: { title: 'Emma', author: key(1) } });
});

test('a write through a reference that is not populated is an error that names assign', async () => {
  const { status, body } = await submit(WithAuthor, { target: () => recipe.find(key(1)) }, { author: { name: 'Eve' } });
  assert.equal(status, 500);
  assert.match(body, /an assign option/);
  assert.deepEqual(await mongodb.books(), [DUNE]);
});

test('populated references, and a lean row, are written as their ids by a lookup', async () => {
  for (const book of [await Book.findById(key(1)).populate(['author', 'tags']), await Book.findById(key(1)).lean()]) {
    const { author, tags, price } = JSON.parse(toJson(book, recipe.BookFields));
    assert.deepEqual([author, tags, price], [key(1), [key(1), key(2)], '1.50']);
  }
});

test('with no type, a document is written by its toJSON(), less what is hidden at any depth', async () => {
  const book = await Book.findById(key(1)).populate('author');
  assert.deepEqual(JSON.parse(toJson(book.author)), { _id: key(1), name: 'Ada' });
  assert.deepEqual(JSON.parse(toJson([book]))[0].author, { _id: key(1), name: 'Ada' });
  assert.doesNotMatch(toJson(book), /hash|_doc/);
});

const ORDER = {
  address: { city: 'Oslo', street: 'High' },
  buyer: { name: 'Ada', role: 'user' },
  lines: [{ sku: 'a', count: 1 }],
  roles: ['user', 'admin'],
  stock: { a: 1, b: 2 },
};
const OrderFields = Model({
  address: [Model({ city: [String, NotBlank()], street: [String, NotBlank()] }), Valid()],
  buyer: [Model({ name: [String, NotBlank()] }), Valid()],
  lines: ListOf(Model({ sku: String, count: [Field(Int), Min(1)] }), Valid()),
  roles: [ListOf(String, NotBlank()), Size({ max: 2 })],
  stock: [MapOf(Int, Min(0)), Size({ max: 2 })],
});

for (const [name, assign] of Object.entries({
  'no assign': undefined,
  'set()': (order, changes) => order.set(changes),
})) {
  for (const [what, body, changes = body] of [
    ['a nested path', { address: { city: 'Rome' } }, { address: { city: 'Rome', street: 'High' } }],
    ['a subdocument', { buyer: { name: 'Eve', role: 'admin' } }, { buyer: { name: 'Eve', role: 'user' } }],
    ['a list of subdocuments', { lines: [{ sku: 'b', count: 2 }] }],
    ['a list of text', { roles: ['user'] }],
    ['a map', { stock: { c: 3 } }],
  ]) {
    test(`${what} is saved with ${name}`, async () => {
      await fill('Order', [{ ...ORDER, __v: 0 }]);
      const answer = await submit(OrderFields, { target: () => Order.findById(key(1)), assign }, body);
      const expected = { ...ORDER, ...changes };
      assert.deepEqual(answer, { status: 200, body: { ...expected, buyer: { name: expected.buyer.name } } });
      const [{ _id, __v, ...held }] = await mongodb.all('Order');
      assert.deepEqual(held, expected);
    });
  }
}

test('a value that may not be set stays in a list of subdocuments and in a map', async () => {
  await fill('Order', [{ ...ORDER, __v: 0 }]);
  const initBinder = (binder) => binder.setDisallowedFields('lines[*].count', 'stock[b]');
  const route = bind(
    { order: RequestBody(OrderFields, Valid(), { target: () => Order.findById(key(1)) }) },
    { initBinder },
  );
  const handle = async (_req, res) => res.json(await res.locals.args.order.save());
  const answer = await send([route, handle], 'PATCH', '/', { lines: [{ sku: 'b', count: 9 }], stock: { c: 3 } });
  assert.equal(answer.status, 200, JSON.stringify(answer.body));
  const [{ lines, stock }] = await mongodb.all('Order');
  assert.deepEqual({ lines, stock }, { lines: [{ sku: 'b', count: 1 }], stock: { b: 2, c: 3 } });
});

const hashed = { type: String, set: (text) => `hash(${text})` };
const Login = mongoose.model(
  'Login',
  new Schema({ path: { password: hashed }, sub: new Schema({ name: String, role: String, password: hashed }) }),
);

test('a later bind that refuses does not hash the old password in a nested path again', async () => {
  const login = Login.hydrate({ _id: key(1), path: { password: 'hash(old)' } });
  const route = [
    bind({ login: RequestBody(Model({ path: Model({ password: String }) }), { target: () => login }) }),
    bind({ page: RequestParam(Int) }),
  ];
  assert.equal((await send(route, 'PATCH', '/', { path: { password: 'new' } })).status, 400);
  assert.equal(login.path.password, 'hash(old)');
});

test('a later bind that refuses puts nested values back', async () => {
  await fill('Order', [{ ...ORDER, __v: 0 }]);
  const order = await Order.findById(key(1));
  const route = [
    bind({ order: RequestBody(OrderFields, Valid(), { target: () => order }) }),
    bind({ page: RequestParam(Int) }),
  ];
  const body = { address: { city: 'Rome' }, buyer: { name: 'Eve' }, lines: [], roles: [], stock: {} };
  assert.equal((await send(route, 'PATCH', '/', body)).status, 400);
  await order.save();
  const [{ _id, __v, ...held }] = await mongodb.all('Order');
  assert.deepEqual(held, ORDER);
});
