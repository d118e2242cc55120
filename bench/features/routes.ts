// The features of a route. Each is timed from a raw message to the handler.
import * as b from 'bindwell';
import { MULTIPART, multipart } from '../multipart.js';
import { type Middleware, type Sent, post, postJson } from '../requests/host.js';
import { bound } from '../requests/middleware.js';
import { type Person, person, personWith } from './base.js';

/** One feature: its middleware, and the request that it gets. */
export interface RouteFeature {
  readonly id: string;
  readonly middleware: Middleware;
  readonly sent: (n: number) => Sent;
}

const json = (n: number): Sent => postJson(person(n));
const body = (): b.Resolver => b.RequestBody(personWith(), b.Valid());
const route = (id: string, args: Record<string, b.Resolver>, options?: b.BindOptions, sent = json): RouteFeature => ({
  id,
  middleware: bound(args, options),
  sent,
});

/** A second argument beside the body. */
const beside = (id: string, extra: b.Resolver, more: (sent: Sent) => Partial<Sent> = () => ({})): RouteFeature =>
  route(id, { extra, value: body() }, {}, (n) => ({ ...json(n), ...more(json(n)) }));

const Owner = b.defineType({ name: 'Owner', async: true, convert: async (id) => ({ id }) });
const Range = b.Model({ price: [b.Model({ min: b.Int, max: b.Int }), b.Valid()] });
const Tenant = b.defineResolver({ name: 'Tenant', resolve: () => 'tenant' });
const asyncRule = b.Check(async (name: string) => name !== 'root', { async: true });

export const plainRoute = route('plain', { value: body() });

export const routeFeatures: RouteFeature[] = [
  route('RequestPart', { value: b.RequestPart(personWith(), b.Valid()) }, {}, (n) =>
    post(MULTIPART, multipart([['value', JSON.stringify(person(n))]])),
  ),
  route('target', { value: b.RequestBody(personWith(), b.Valid(), { target: () => person(0) }) }),
  route('assign', {
    value: b.RequestBody(personWith(), b.Valid(), {
      target: () => person(0),
      assign: (one: Person, changes: Person) => Object.assign(one, changes),
    }),
  }),
  route(
    'target-restricted',
    { value: b.RequestBody(personWith(), b.Valid(), { target: async () => person(0) }) },
    { initBinder: (binder) => binder.setDisallowedFields('score') },
  ),
  route('BindingResultOf', { value: body(), result: b.BindingResultOf('value') }),
  route('initBinder', { value: body() }, { initBinder: (binder) => binder.setDisallowedFields('id') }),
  route(
    'registerConverter',
    { value: body() },
    { initBinder: (binder) => binder.registerConverter(String, 'city', String) },
  ),
  route('timeZone', { value: body() }, { timeZone: () => 'Europe/Oslo' }),
  route('lookup', { value: b.RequestBody(personWith({ age: b.Field(Owner) }), b.Valid()) }),
  route('async-rule', { value: b.RequestBody(personWith({ name: [b.Field(String), asyncRule] }), b.Valid()) }),
  route('form', { value: b.ModelAttribute(personWith(), b.Valid()) }, {}, (n) =>
    post('application/x-www-form-urlencoded', String(new URLSearchParams(person(n) as Record<string, string>))),
  ),
  beside('PathVariable', b.PathVariable(b.Int), () => ({ params: { extra: '7' } })),
  beside('RequestParam', b.RequestParam(b.Int), () => ({ url: '/?extra=7' })),
  beside('param-default', b.RequestParam(b.Int, b.Min(1), { default: 1 })),
  beside('param-absent', b.RequestParam(b.Int, b.Min(1), { required: false })),
  beside('param-list', b.RequestParam(b.ListOf(b.Int)), () => ({ url: '/?extra=1,2,3' })),
  beside('nested-query', b.ModelAttribute(Range, b.Valid()), () => ({ url: '/?price[min]=1&price[max]=9' })),
  beside('RequestHeader', b.RequestHeader(b.Int), ({ headers }) => ({ headers: { ...headers, extra: '7' } })),
  beside('CookieValue', b.CookieValue(b.Int), ({ headers }) => ({ headers: { ...headers, cookie: 'extra=7' } })),
  beside('Pageable', b.Pageable({ sort: ['name'] }), () => ({ url: '/?page=1&size=10&sort=name,desc' })),
  beside('defineResolver', Tenant()),
];
