import { createHmac } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import { config } from '../../examples/library/config.js';
import { books } from '../../examples/library/data/books.js';
import { database } from '../../examples/library/data/database.js';
import { loans } from '../../examples/library/data/loans.js';
import { members } from '../../examples/library/data/members.js';
import { librarian } from '../../examples/library/data/seed.js';
import { listen } from '../support/hosts.js';
import { libraryApps } from './library.js';

const details = { title: 'Ulysses', author: 'James Joyce', shelf: 1, price: '12.50', acquiredOn: '2020-06-16' };
const addBook = (more) => books.add({ ...details, shelf: { id: 1 }, ...more });
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const refusal = ({ status, body }) => [status, body.error, ...body.details.map(({ field }) => field)];
const signatureOf = (body) => `sha256=${createHmac('sha256', config.webhookSecret).update(body).digest('hex')}`;

describe.each(libraryApps())('%s', (host, app) => {
  const reader = { name: 'Rea', email: `rea@${host}.example.org`, password: 'a long password' };
  const send = async (path, request) => (await listen(app))(`/api${path}`, request);
  let asLibrarian, asReader, member;

  beforeAll(async () => {
    member = await members.add(reader);
    asReader = bearer((await members.signIn(reader.email, reader.password)).token);
    asLibrarian = bearer((await members.signIn(librarian.email, librarian.password)).token);
  });

  describe('members', () => {
    test('a new member is a reader, whatever role was sent, and no response has the password or its hash', async () => {
      const json = { ...reader, email: `new@${host}.example.org`, role: 'librarian' };
      const added = await send('/members', { json });
      const session = await send('/tokens', { json });
      const me = await send('/me', { headers: bearer(session.body.token) });
      const shown = { id: expect.any(Number), name: 'Rea', email: json.email, role: 'reader' };
      expect([added.status, added.body, session.body.member, me.body]).toEqual([201, shown, shown, shown]);
    });

    test('the database holds neither a password nor a token', () => {
      const stored = JSON.stringify([database.all('SELECT * FROM members'), database.all('SELECT * FROM tokens')]);
      expect(stored).toContain(reader.email);
      expect(stored).not.toContain(reader.password);
      expect(stored).not.toContain(asReader.authorization.split(' ')[1]);
    });

    test('an address is taken in any letter case', async () => {
      const json = { ...reader, email: reader.email.toUpperCase() };
      expect(refusal(await send('/members', { json }))).toEqual([409, 'EmailTaken']);
    });

    test('a wrong password and an unknown address get the same answer', async () => {
      const wrong = await send('/tokens', { json: { ...reader, password: 'another' } });
      const unknown = await send('/tokens', { json: { ...reader, email: 'nobody@example.org' } });
      expect([wrong.status, unknown.status, wrong.body]).toEqual([401, 401, unknown.body]);
    });

    test.each([{}, bearer('unknown'), { authorization: 'Basic YTpi' }])('%j is asked to sign in', async (headers) => {
      const answer = await send('/me', { headers });
      expect([...refusal(answer), answer.headers['www-authenticate']]).toEqual([401, 'Unauthorized', 'Bearer']);
    });

    test('a token expires', async () => {
      const { token } = await members.signIn(reader.email, reader.password);
      database.run("UPDATE tokens SET expiresAt = datetime('now', '-1 second') WHERE rowid = last_insert_rowid()");
      expect((await send('/me', { headers: bearer(token) })).status).toBe(401);
    });
  });

  describe('books', () => {
    const patch = (id, json, headers = asLibrarian) => send(`/books/${id}`, { method: 'PATCH', json, headers });

    test('a search comes in pages, the newest first', async () => {
      const [oldest] = [1, 2, 3].map((number) => addBook({ title: `${host} saga ${number}` }));
      const { body } = await send(`/books?q=${host}+SAGA&size=2&page=1`);
      expect(body).toMatchObject({ items: [{ id: oldest }], page: 1, pages: 2, total: 3 });
    });

    test('a librarian adds a book, whose shelf is looked up', async () => {
      const { status, body } = await send('/books', { json: { ...details, id: 1, cover: 'x' }, headers: asLibrarian });
      const wanted = { ...details, id: body.id, shelf: { id: 1, genre: 'fiction' }, cover: null, dueOn: null };
      expect([status, body, (await send(`/books/${body.id}`)).body]).toEqual([201, wanted, wanted]);
    });

    test.each([[99], ['x'], [true], [{ toString: 'x' }], [[1, 2]]])('the shelf %j is refused', async (shelf) => {
      const answer = await send('/books', { json: { ...details, shelf }, headers: asLibrarian });
      expect(refusal(answer)).toEqual([422, 'MethodArgumentNotValid', 'shelf']);
    });

    test('PATCH changes what was sent, clears what is null, and keeps the rest', async () => {
      const id = addBook();
      const { body } = await patch(id, { shelf: 2, acquiredOn: null, id: 1 });
      expect(body).toMatchObject({ ...details, id, shelf: { id: 2, genre: 'poetry' }, acquiredOn: null });
      expect((await send(`/books/${id}`)).body).toEqual(body);
    });

    test('a refused PATCH changes nothing', async () => {
      const id = addBook();
      const answer = await patch(id, { author: 'Someone', title: null, price: -1 });
      expect(new Set(refusal(answer))).toEqual(new Set([422, 'MethodArgumentNotValid', 'title', 'price']));
      expect(books.find(id).author).toBe(details.author);
    });

    test('who is asking is checked before the book and the body are', async () => {
      const answers = [await patch(9999, [], {}), await patch(9999, [], asReader), await patch(9999, {})];
      expect(answers.map(refusal)).toEqual([
        [401, 'Unauthorized'],
        [403, 'Forbidden'],
        [404, 'NotFound'],
      ]);
    });
  });

  describe('loans', () => {
    const borrow = (bookId) => send('/loans', { json: { bookId }, headers: asReader });

    test('a book is lent once', async () => {
      const id = addBook();
      const { status, body } = await borrow(id);
      expect([status, body.book.dueOn, Object.keys(body.member)]).toEqual([
        201,
        body.dueOn,
        ['id', 'name', 'email', 'role'],
      ]);
      expect(refusal(await borrow(id))).toEqual([409, 'OnLoan']);
    });

    test('a member sees only their own loans', async () => {
      const { id } = loans.add(addBook(), member);
      const idsOf = async (headers) => (await send('/loans', { headers })).body.map((loan) => loan.id);
      expect(await idsOf(asReader)).toContain(id);
      expect(await idsOf(asLibrarian)).not.toContain(id);
    });
  });

  describe('the webhook', () => {
    const deliver = (body, signature) =>
      send('/webhooks/returns', {
        body,
        headers: { 'content-type': 'application/json', ...(signature && { 'x-signature': signature }) },
      });

    test('ends a loan if its bytes are signed', async () => {
      const { id, book } = loans.add(addBook(), member);
      const body = `{ "loanId" : ${id}, "note": "\\u00e9 é" }`;
      expect([(await deliver(body, signatureOf(body))).status, books.find(book.id).dueOn]).toEqual([204, null]);
    });

    test('does not end a later loan when it is delivered again', async () => {
      const { id, book } = loans.add(addBook(), member);
      const body = `{"loanId":${id}}`;
      await deliver(body, signatureOf(body));
      const { dueOn } = loans.add(book.id, member);
      expect([(await deliver(body, signatureOf(body))).status, books.find(book.id).dueOn]).toEqual([204, dueOn]);
    });

    test.each([undefined, 'sha256=é', signatureOf('{}')])('refuses the signature %s', async (signature) => {
      const { id, book } = loans.add(addBook(), member);
      expect(refusal(await deliver(`{"loanId":${id}}`, signature))).toEqual([403, 'BadSignature']);
      expect(books.find(book.id).dueOn).toBe(book.dueOn);
    });

    test('parses a body only once it is signed', async () => {
      const answers = [
        await deliver('{', 'x'),
        await deliver('{', signatureOf('{')),
        await deliver('{}', signatureOf('{}')),
      ];
      expect(answers.map(refusal)).toEqual([
        [403, 'BadSignature'],
        [400, 'HttpMessageNotReadable'],
        [422, 'MethodArgumentNotValid', 'loanId'],
      ]);
    });
  });

  test.each([
    ['/books?page=-1&size=x', {}, [422, 'MethodArgumentNotValid', 'size', 'page']],
    ['/books/9999', {}, [404, 'NotFound']],
    ['/tokens', { form: 'email=a' }, [415, 'HttpMediaTypeNotSupported']],
    ['/tokens', { json: { email: null } }, [422, 'MethodArgumentNotValid', 'email', 'password']],
  ])("%s with %j is refused in the API's format", async (path, request, wanted) => {
    expect(refusal(await send(path, request))).toEqual(wanted);
  });
});
