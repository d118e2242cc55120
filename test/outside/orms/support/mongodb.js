import assert from 'node:assert/strict';
import mongoose from 'mongoose';

const { BSON, Decimal128, ObjectId } = mongoose.mongo;
const copy = (document) => BSON.deserialize(BSON.serialize(document));

function apply(document, update) {
  for (const [operator, paths] of Object.entries(copy(update))) {
    assert.match(operator, /^\$(?:set|unset|inc)$/);
    for (const [path, value] of Object.entries(paths)) {
      const names = path.split('.');
      const last = names.pop();
      const owner = names.reduce((object, name) => (object[name] ??= {}), document);
      if (operator === '$unset') delete owner[last];
      else owner[last] = operator === '$set' ? value : (owner[last] ?? 0) + value;
    }
  }
}

/** Takes the place of the driver's collection: it keeps documents as BSON would, and applies the updates that are sent. */
function keepInMemory(collection) {
  const documents = [];
  const matching = ({ _id }) => documents.filter((one) => !_id || (_id.$in ?? [_id]).some((id) => one._id.equals(id)));
  Object.assign(collection, {
    buffer: false,
    find: (filter) => ({ toArray: async () => matching(filter).map(copy) }),
    findOne: async (filter) => matching(filter).map(copy)[0] ?? null,
    insertOne: async (document) => documents.push(copy(document)),
    deleteMany: async () => documents.splice(0),
    async updateOne(filter, update) {
      const found = matching(filter);
      for (const document of found) apply(document, update);
      return { matchedCount: found.length };
    },
  });
}

const key = (number) => String(number).padStart(24, '0');
const id = (number) => new ObjectId(key(number));
const all = async (name) => (await mongoose.model(name).collection.find({})).toArray();

/** Connects every model so far to the server at `MONGODB_URL`, or else to collections in memory. */
export async function connect() {
  if (process.env.MONGODB_URL) return mongoose.connect(process.env.MONGODB_URL, { dbName: 'bindwell_test' });
  mongoose.set({ bufferCommands: false, autoCreate: false, autoIndex: false });
  for (const { collection } of Object.values(mongoose.models)) keepInMemory(collection);
}

/** Replaces a model's documents, past Mongoose's casting. */
export async function fill(name, documents) {
  const { collection } = mongoose.model(name);
  await collection.deleteMany({});
  for (const [index, document] of documents.entries()) await collection.insertOne({ _id: id(index + 1), ...document });
}

/** Fills the database and reads it back, in the shape that `postgres` does. */
export const mongodb = {
  key,
  all,
  async reset() {
    await fill('Author', [
      { name: 'Ada', password: 'hash(old)' },
      { name: 'Bob', password: 'hash(other)' },
    ]);
    await fill('Tag', [{ name: 'one' }, { name: 'two' }, { name: 'three' }]);
    await fill('Book', [
      {
        title: 'Dune',
        price: new Decimal128('1.50'),
        published: new Date('2020-01-31'),
        checked: new Date('2021-06-01T10:00:00Z'),
        settings: { theme: 'dark', columns: 2, plan: 'pro' },
        secret: 'hush',
        author: id(1),
        tags: [id(1), id(2)],
        __v: 0,
      },
    ]);
  },
  books: async () =>
    (await all('Book')).map(({ title, price, published, checked, settings, secret, author, tags }) => ({
      title,
      price: price.toString(),
      published: published.toISOString().replace('T00:00:00.000Z', ''),
      checked: checked.toISOString(),
      settings,
      secret,
      author: Number(author.toHexString()),
      tags: tags.map((tag) => Number(tag.toHexString())),
    })),
  authors: async () => (await all('Author')).map(({ name, password }) => ({ name, password })),
  close: () => mongoose.disconnect(),
};
