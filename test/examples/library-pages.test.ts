import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { dataFolder } from '../../examples/library/config.js';
import { books } from '../../examples/library/data/books.js';
import { librarian } from '../../examples/library/data/seed.js';
import { messages } from '../../examples/library/pages/languages.js';
import { listen } from '../support/hosts.js';
import { libraryApps } from './library.js';

const typed = { title: 'Ulysses', author: 'James Joyce', shelf: '1', price: '12', acquiredOn: '' };
const addBook = (more) =>
  books.add({ ...typed, shelf: { id: 2 }, price: '1250.50', acquiredOn: '2020-03-01', ...more });
const savedBook = ({ headers }) => books.find(Number(/saved=(\d+)$/.exec(headers.location)[1]));
const valueOf = ({ text }, name) => new RegExp(`name="${name}"[^>]*value="([^"]*)"`).exec(text)[1];
const errorsOf = ({ text }) =>
  Object.fromEntries([...text.matchAll(/id="(\w+)-error"[^>]*>([^<]+)</g)].map(([, name, message]) => [name, message]));
const picture = (content, type = 'image/png') => new File([content], '../cover.html', { type });

function bookForm(fields) {
  const multipart = new FormData();
  for (const [name, value] of Object.entries({ ...typed, ...fields })) multipart.append(name, value);
  return { multipart };
}

test('both bundles have the same keys', () => {
  expect(Object.keys(messages.de)).toEqual(Object.keys(messages.en));
});

describe.each(libraryApps())('%s', (host, app) => {
  const send = async (path, request) => (await listen(app))(path, request);

  test.each([
    ['de-CH, en;q=0.5', '/de/books'],
    ['fr', '/books'],
    ['', '/books'],
  ])('a browser that asks for "%s" starts at %s', async (language, path) => {
    expect((await send('/', { headers: { 'accept-language': language } })).headers.location).toBe(path);
  });

  describe.each([
    ['English', '', { price: '1,250.50', acquiredOn: '1 Mar 2020' }, '1250.50'],
    ['German', '/de', { price: '1.250,50', acquiredOn: '01.03.2020' }, '1250,50'],
  ])('in %s', (_, base, spelled, shownPrice) => {
    test('a new book is read in that spelling, and the answer is a redirect', async () => {
      const answer = await send(`${base}/books/new`, bookForm(spelled));
      const book = savedBook(answer);
      expect([answer.status, answer.headers.location]).toEqual([303, `${base}/books?saved=${book.id}`]);
      expect(book).toMatchObject({ price: '1250.50', acquiredOn: '2020-03-01', shelf: { genre: 'fiction' } });
    });

    test('the edit form shows a stored book in that spelling', async () => {
      const page = await send(`${base}/books/${addBook()}/edit`);
      expect([valueOf(page, 'price'), valueOf(page, 'acquiredOn')]).toEqual([shownPrice, spelled.acquiredOn]);
      expect(page.text.match(/value="\d" selected/g)).toEqual(['value="2" selected']);
    });

    test('a refused form keeps that spelling', async () => {
      const page = await send(`${base}/books/new`, bookForm({ ...spelled, title: '' }));
      expect([page.status, valueOf(page, 'price'), valueOf(page, 'acquiredOn')]).toEqual([
        422,
        shownPrice,
        spelled.acquiredOn,
      ]);
    });
  });

  test("errors have labels, in the page's language whatever the browser's", async () => {
    const form = bookForm({ title: ' ', shelf: '99', price: 'viel', acquiredOn: '01.01.2999' });
    expect(errorsOf(await send('/de/books/new', { ...form, headers: { 'accept-language': 'fr' } }))).toEqual({
      title: 'Titel ist ein Pflichtfeld.',
      shelf: 'Wählen Sie eines der Regale.',
      price: 'Preis muss eine Zahl wie 1.250,50 sein.',
      acquiredOn: 'Kaufdatum darf nicht in der Zukunft liegen.',
    });
  });

  test.each(['new', '1/edit'])('a blank form at %s asks for each required field', async (path) => {
    const page = await send(`/books/${path}`, { form: 'title=&author=&shelf=&price=&acquiredOn=' });
    expect(errorsOf(page)).toEqual({
      title: 'Title is required.',
      author: 'Author is required.',
      shelf: 'Shelf is required.',
      price: 'Price is required.',
    });
  });

  test('the inherited rules hold for a field with its own spelling', async () => {
    expect(errorsOf(await send('/de/books/new', bookForm({ price: '1,999' })))).toHaveProperty('price');
  });

  test("an edit clears a blank date, and cannot reach the book's other fields", async () => {
    const id = addBook();
    await send(`/books/${id}/edit`, bookForm({ id: '1', cover: 'x.png' }));
    expect(books.find(id)).toMatchObject({ price: '12', acquiredOn: null, shelf: { id: 1 }, cover: null });
  });

  test('text that SQLite would cut off is refused', async () => {
    const page = await send('/books/new', bookForm({ title: '\0Ulysses' }));
    expect(errorsOf(page)).toEqual({ title: 'Title cannot contain control characters.' });
  });

  test('a stored book that breaks a rule can still be opened', async () => {
    expect((await send(`/books/${addBook({ author: '' })}/edit`)).status).toBe(200);
  });

  test('a refused edit stores nothing', async () => {
    const id = addBook();
    const page = await send(`/books/${id}/edit`, bookForm({ title: 'Changed', price: '-1' }));
    expect([valueOf(page, 'title'), books.find(id).title]).toEqual(['Changed', 'Ulysses']);
  });

  test.each([
    ['/sign-up', 'name'],
    ['/de/sign-up', 'confirmation'],
    ...['title', 'shelf', 'price', 'acquiredOn', 'picture'].flatMap((name) => [
      ['/books/new', name],
      ['/de/books/1/edit', name],
    ]),
  ])('%s gives the form again for %s.toString=x', async (path, name) => {
    const page = await send(path, { form: `${name}.toString=x` });
    expect([page.status, name in errorsOf(page)]).toEqual([422, true]);
    expect(page.text).not.toContain('[object');
  });

  test('markup stays text in the list and in the search box', async () => {
    const title = '"><img src=x>';
    const { text } = await send(`/books?saved=${addBook({ title })}&q=${encodeURIComponent(title)}`);
    expect(text).toContain('&quot;&gt;&lt;img src=x&gt;</a>');
    expect(text).not.toContain('<img src=x');
  });

  test('the links between pages keep the search', async () => {
    for (const number of [1, 2, 3]) addBook({ title: `${host}saga ${number}` });
    const { text } = await send(`/books?q=${host}saga&size=1&page=1`);
    expect(text.match(/(?<=href=")\?[^"]*/g)).toEqual(
      [0, 2].map((page) => `?q=${host}saga&amp;page=${page}&amp;size=1`),
    );
  });

  describe('a cover', () => {
    test('is served as the picture that it claims to be, whatever its name', async () => {
      const { cover } = savedBook(await send('/books/new', bookForm({ picture: picture('<script>') })));
      const { headers, text } = await send(`/covers/${cover}`);
      expect([headers['content-type'], headers['x-content-type-options'], text]).toEqual([
        'image/png',
        'nosniff',
        '<script>',
      ]);
    });

    test('stays until another replaces it', async () => {
      const { id, cover } = savedBook(await send('/books/new', bookForm({ picture: picture('old') })));
      const edit = async (file) => savedBook(await send(`/books/${id}/edit`, bookForm({ picture: file }))).cover;
      expect(await edit(new File([], ''))).toBe(cover);
      const replaced = await edit(picture('new', 'image/jpeg'));
      expect([(await send(`/covers/${cover}`)).status, (await send(`/covers/${replaced}`)).text]).toEqual([404, 'new']);
    });

    test.each([
      [picture('x', 'image/svg+xml'), 'Cover must be a PNG or a JPEG.'],
      [picture(Buffer.alloc(2_000_001)), 'Cover can be up to 2 MB.'],
    ])('is refused, and leaves no file (%#)', async (file, message) => {
      expect(errorsOf(await send('/books/new', bookForm({ picture: file })))).toEqual({ picture: message });
      await vi.waitFor(() => expect(readdirSync(join(dataFolder, 'uploads'))).toEqual([]));
    });

    test('cannot be a file outside its folder', async () => {
      expect((await send('/covers/..%2Flibrary.db')).errors).toEqual(['name Pattern']);
    });
  });

  test.each([
    ['/de/books/9999/edit', {}, 404, 'Dieses Buch gibt es nicht.'],
    ['/books/9999/edit', bookForm(), 404, 'There is no such book.'],
    ['/books?page=x', {}, 400, 'could not be understood'],
    ['/books/new', { form: `title=${'x'.repeat(1_100_000)}` }, 413, 'too large'],
  ])('an error that no form can show is a page: %s', async (path, request, status, message) => {
    const page = await send(path, request);
    expect([page.status, page.headers['content-type']]).toEqual([status, 'text/html; charset=utf-8']);
    expect(page.text).toContain(message);
  });

  describe('signing up', () => {
    const password = 'a long password';
    const signUp = (email) =>
      send('/sign-up', { form: String(new URLSearchParams({ name: 'Rea', email, password, confirmation: password })) });

    test('makes an account for the API', async () => {
      const email = `rea@${host}.example.org`;
      expect((await signUp(email)).headers.location).toBe('/sign-up/done');
      expect((await send('/api/tokens', { json: { email, password } })).status).toBe(201);
    });

    test('with a taken address gives the form again, without the password', async () => {
      const page = await signUp(librarian.email);
      expect(errorsOf(page)).toEqual({ email: 'A member has this address already.' });
      expect(page.text).not.toContain(password);
    });
  });
});
