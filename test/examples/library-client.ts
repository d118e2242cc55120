// Compiled under `strict` beside `api.ts`, which library-client.test.ts generates from the OpenAPI document.
import { createHmac } from 'node:crypto';
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const [baseUrl, email, password, secret] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl });

function must<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('The answer was of the other kind.');
  return value;
}

const stranger: string = must((await api.GET('/api/me')).error).error;
const { token } = must((await api.POST('/api/tokens', { body: { email, password } })).data);
api.use({ onRequest: ({ request }) => void request.headers.set('Authorization', `Bearer ${token}`) });
const me = must((await api.GET('/api/me')).data);
const role: 'reader' | 'librarian' = me.role;

const newMember = { name: 'Rea', email: `rea@${new URL(baseUrl).port}.example.org`, password };
const joined: string = must((await api.POST('/api/members', { body: newMember })).data).role;

const [, shelf] = must((await api.GET('/api/shelves')).data);
const details = { title: 'Odes', author: 'John Keats', shelf: shelf.id, price: '7.50', acquiredOn: '2020-05-01' };
const { id } = must((await api.POST('/api/books', { body: details })).data);
const params = { path: { id } };
const changed = must((await api.PATCH('/api/books/{id}', { params, body: { acquiredOn: null } })).data);
const kept: string[] = [changed.title, changed.price, changed.shelf.genre];
const refused = must((await api.PATCH('/api/books/{id}', { params, body: { price: -1 } })).error);
const found = must((await api.GET('/api/books', { params: { query: { q: 'keats', size: 1 } } })).data);

const loan = must((await api.POST('/api/loans', { body: { bookId: id } })).data);
const again: string = must((await api.POST('/api/loans', { body: { bookId: id } })).error).error;
const isListed = must((await api.GET('/api/loans')).data).some((one) => one.id === loan.id);
const body = { loanId: loan.id };
const headers = { 'X-Signature': `sha256=${createHmac('sha256', secret).update(JSON.stringify(body)).digest('hex')}` };
const { status } = (await api.POST('/api/webhooks/returns', { body, headers })).response;
const dueOn: string | null = must((await api.GET('/api/books/{id}', { params })).data).dueOn;

console.log(
  JSON.stringify({
    members: [stranger, role, joined],
    books: [...kept, changed.acquiredOn, refused.details[0].field, found.items[0].id === id],
    loans: [again, isListed, status, dueOn],
  }),
);

export function mistakes(): void {
  // @ts-expect-error No response has the hash.
  void me.passwordHash;
  // @ts-expect-error A new book needs all of its details.
  void api.POST('/api/books', { body: { title: 'Odes' } });
  // @ts-expect-error A title cannot be cleared.
  void api.PATCH('/api/books/{id}', { params, body: { title: null } });
  // @ts-expect-error A request names a shelf by its id.
  void api.PATCH('/api/books/{id}', { params, body: { shelf } });
  // @ts-expect-error Errors are in the API's own format.
  void refused.detail;
}
