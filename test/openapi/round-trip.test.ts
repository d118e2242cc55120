import SwaggerClient from 'swagger-client';
import * as v from 'valibot';
import * as z from 'zod';
import {
  CookieValue,
  Decimal,
  Duration,
  EnumOf,
  Field,
  Int,
  Json,
  ListOf,
  LocalDate,
  LocalDateTime,
  LocalTime,
  MapOf,
  Model,
  ModelAttribute,
  OneOf,
  PathVariable,
  RecordOf,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  SetOf,
  Valid,
  defineResolver,
  defineType,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';
import { operationOf, serveRoute } from './documents.js';

// A client that has only the document sends a value, and the handler must get the one that was meant.

class Point {
  @Field(Int) x;
  @Field(String) label;
}
class Shape {
  @Field(ListOf(Point)) points;
  @Field(Point) centre;
  @Field(ListOf(String)) tags;
}
class Circle {
  @Field(Int) radius;
}
class Chain {
  @Field(Int) n;
  @Field(() => Chain) next;
}

const point = { x: 1, label: 'a,b & c' };
const shape = { points: [point, { x: 2 }], centre: point, tags: ['a,b'] };
const Slug = defineType({ name: 'Slug', convert: (text) => text.toUpperCase() });
const zodPoint = z.object({ x: z.number(), label: z.string() });

/** A name, a type, its options, what the client is given and, if that is not the same, what the handler answers. */
const values = [
  ['text', String, {}, 'a,b;c=d'],
  ['Int', Int, {}, 0],
  ['Number', Number, {}, -1.125],
  ['Boolean', Boolean, {}, false],
  ['BigInt', BigInt, {}, '12'],
  ['Decimal', Decimal, {}, '1.25'],
  ['an enum', EnumOf(['red', 'green']), {}, 'green'],
  ['Date', Date, {}, '2030-01-31T14:05:09.000Z'],
  ['a Date with a format', Date, { format: 'dd.MM.yyyy' }, '31.01.2030', '2030-01-31T00:00:00.000Z'],
  ['a Date as an epoch', Date, { epoch: 'seconds' }, 86400, expect.toBeOneOf([86400, '1970-01-02T00:00:00.000Z'])],
  ['LocalDate', LocalDate, {}, '2030-01-31'],
  ['LocalTime', LocalTime, {}, '14:05:00'],
  ['LocalDateTime', LocalDateTime, {}, '2030-01-31T14:05:00'],
  ['Duration', Duration, {}, 'PT1M', expect.toBeOneOf([60_000, 'PT1M'])],
  ['a localised number', Number, { locale: 'de' }, '1,125', 1.125],
  ['a type of your own', Slug, {}, 'abc', 'ABC'],
  ["Zod's number", z.number(), {}, 2],
  ["Zod's boolean", z.boolean(), {}, false],
  ["Zod's coerced date", z.coerce.date(), {}, '2030-01-31T14:05:09.000Z'],
  ['a list of numbers', ListOf(Int), {}, [1, 2]],
  ['a list of text', ListOf(String), {}, ['a', 'b']],
  ['a set', SetOf(EnumOf(['a', 'b'])), {}, ['a', 'b']],
  ["Zod's list of one", z.array(z.string()), {}, ['a']],
  ["Zod's list of numbers", z.array(z.number()), {}, [1, 2]],
  ["Valibot's list of one", v.array(v.string()), {}, ['a']],
];

const lists = [
  ['a list of one text with a comma', ListOf(String), {}, ['a,b']],
  ['a list of localised numbers', ListOf(Number), { locale: 'de' }, ['1,5', '2,5'], [1.5, 2.5]],
  ...[',', '|', ' ', ';', false].map((separator) => [
    `a list with the separator "${separator}"`,
    ListOf(String),
    { separator },
    ['a', 'b'],
  ]),
];

const structures = [
  ['a flat class', Point, {}, point],
  ['a nested class', Shape, {}, shape],
  ['a recursive class', Chain, {}, { n: 1, next: { n: 2, next: { n: 3 } } }],
  ['a list of one object', ListOf(Point), {}, [point]],
  ['a list of objects', ListOf(Shape), {}, [shape, shape]],
  ['a list of lists', ListOf(ListOf(Int)), {}, [[1, 2], [3]]],
  ['a map', MapOf(Int), {}, { a: 1, 'b.c': 2 }],
  ['a record of lists', RecordOf(ListOf(Int)), {}, { a: [1, 2] }],
  ['a record of Json', RecordOf(Json), {}, { a: { b: [1] } }],
  ['Json', Json, {}, { a: 'b' }],
  [
    'a OneOf',
    OneOf('kind', { circle: Circle, shape: Shape }),
    {},
    { kind: 'shape', ...shape },
    expect.objectContaining(shape),
  ],
  [
    "a OneOf's default",
    OneOf('kind', { circle: Circle, point: Point }, { default: 'circle' }),
    {},
    { radius: 2 },
    expect.objectContaining({ radius: 2 }),
  ],
  ["Zod's object", zodPoint, {}, point],
  [
    "Zod's nested object",
    z.object({ centre: zodPoint.meta({ id: 'Centre' }), tags: z.array(z.string()) }),
    {},
    { centre: point, tags: ['a'] },
  ],
  ["Zod's list of objects", z.array(zodPoint), {}, [point]],
  ["a list of Zod's objects", ListOf(zodPoint), {}, [point, point]],
];

async function call(document, request) {
  try {
    return (await SwaggerClient.execute({ spec: document, operationId: 'it', ...request })).body;
  } catch (error) {
    return error.response?.body ?? error;
  }
}

/** Fills in the parameters that the document lists, as a person would in Swagger UI. */
function parametersFor(document, value) {
  const at = (name) => name.split('.').reduce((inside, key) => inside?.[key], value);
  return Object.fromEntries(operationOf(document).parameters.map(({ name }) => [name, at(name)]));
}

/** Each way to send one value. It gives what the handler got. */
const named = (resolver, path?) => async (host, type, options, a) => {
  const document = await serveRoute(host, { a: resolver(type, options) }, { path });
  const answer = await call(document, { parameters: { a } });
  return answer.a ?? answer;
};
const inModel = (resolver, requestContentType?) => async (host, type, options, a) => {
  const document = await serveRoute(
    host,
    { it: resolver(model({ a: Field(type, options) })) },
    { method: requestContentType ? 'post' : 'get' },
  );
  const request = requestContentType
    ? { requestBody: { a }, requestContentType }
    : { parameters: parametersFor(document, { a }) };
  const answer = await call(document, request);
  return answer.it?.a ?? answer;
};
const [FORM, MULTIPART] = ['application/x-www-form-urlencoded', 'multipart/form-data'];
const everything = [...values, ...lists, ...structures];

const ways = [
  ['RequestParam', named(RequestParam), everything],
  ['PathVariable', named(PathVariable, '/it/:a'), [...values, lists[0], ["Zod's object", zodPoint, {}, point]]],
  ['RequestHeader', named(RequestHeader), [...values, ["Zod's object", zodPoint, {}, point]]],
  ['CookieValue', named(CookieValue), values],
  ['ModelAttribute in a query', inModel(ModelAttribute), everything],
  ['ModelAttribute in a form', inModel(ModelAttribute, FORM), everything],
  ['RequestBody as multipart', inModel((type) => RequestBody(type, { consumes: [MULTIPART] }), MULTIPART), everything],
  [
    'RequestBody as JSON',
    async (host, type, options, a) => {
      const document = await serveRoute(
        host,
        { it: RequestBody(model({ a: Field(type, options) })) },
        { method: 'post' },
      );
      return (await call(document, { requestBody: { a } })).it.a;
    },
    everything,
  ],
  [
    'RequestPart',
    async (host, type, options, a) => {
      const answer = await call(await serveRoute(host, { a: RequestPart(type, options) }, { method: 'post' }), {
        requestBody: { a },
      });
      return answer.a ?? answer;
    },
    everything,
  ],
];

const file = (name) => new File(['hi'], name, { type: 'text/plain' });
const written = (name) => ({ name, type: 'text/plain', size: 2 });

describe.each(hosts)('$name', (host) => {
  describe.each(ways)('%s', (_, send, cases) => {
    test.each(cases.map(([name, type, options, given, meant = given]) => ({ name, type, options, given, meant })))(
      'gets $name',
      async ({ type, options, given, meant }) => {
        expect(await send(host, type, options, given)).toEqual(meant);
      },
    );
  });

  test.each([
    ['Zod', z.object({ page: z.number().default(1), on: z.boolean(), tags: z.array(z.string()), at: zodPoint })],
    [
      'named Zod',
      z
        .object({ page: z.coerce.number(), on: z.boolean(), tags: z.array(z.string()) })
        .and(z.object({ at: zodPoint }))
        .meta({ id: 'Q' }),
    ],
    [
      'Valibot',
      v.object({
        page: v.number(),
        on: v.boolean(),
        tags: v.array(v.string()),
        at: v.object({ x: v.number(), label: v.string() }),
      }),
    ],
    ['Model', Model({ page: Int, on: Boolean, tags: ListOf(String), at: Point })],
  ])('the members of a %s object are separate parameters', async (_, type) => {
    const value = { page: 2, on: false, tags: ['a'], at: point };
    const document = await serveRoute(host, { it: ModelAttribute(type, Valid()) });
    expect(operationOf(document).parameters.map(({ name }) => name)).toEqual([
      'page',
      'on',
      'tags',
      'at.x',
      'at.label',
    ]);
    expect(await call(document, { parameters: parametersFor(document, value) })).toEqual({ it: value });
  });

  test('the members of every choice of a OneOf are parameters', async () => {
    const document = await serveRoute(host, { it: ModelAttribute(OneOf('kind', { circle: Circle, point: Point })) });
    expect(operationOf(document).parameters[0]).toMatchObject({
      required: true,
      schema: { enum: ['circle', 'point'] },
    });
    expect((await call(document, { parameters: { kind: 'circle', radius: 2 } })).it).toMatchObject({ radius: 2 });
  });

  test('a map takes the whole query', async () => {
    const document = await serveRoute(host, { it: ModelAttribute(RecordOf(Int)) });
    expect(await call(document, { parameters: { it: { a: 1, b: 2 } } })).toEqual({ it: { a: 1, b: 2 } });
  });

  test('a list for a wildcard arrives', async () => {
    const path = host.name === 'Express 4' ? '/it/:a(*)' : '/it/*a';
    expect(await named(PathVariable, path)(host, ListOf(String), {}, ['x', 'y'])).toEqual(['x', 'y']);
  });

  test('a form has files at any depth, beside a path variable', async () => {
    const Owner = model({ photo: Field(File), name: Field(String) });
    const Pet = model({ id: Field(Int), scans: Field(ListOf(File)), tags: Field(ListOf(String)), owner: Field(Owner) });
    const document = await serveRoute(
      host,
      { it: ModelAttribute(Pet), logo: RequestParam(File) },
      { method: 'put', path: '/it/:id' },
    );
    const requestBody = {
      scans: [file('a'), file('b')],
      tags: ['a', 'b'],
      'owner.photo': file('c'),
      'owner.name': 'Al',
      logo: file('d'),
    };
    const { schema } = operationOf(document).requestBody.content[MULTIPART];
    expect([schema, ...schema.allOf].flatMap(({ properties }) => Object.keys(properties))).toEqual(
      Object.keys(requestBody),
    );
    expect(await call(document, { parameters: { id: 7 }, requestBody })).toEqual({
      it: { id: 7, scans: [written('a'), written('b')], tags: ['a', 'b'], owner: { photo: written('c'), name: 'Al' } },
      logo: written('d'),
    });
  });

  test.each([
    ['text', String, ['text/*'], 'a,b', 'a,b'],
    ['bytes', Buffer, undefined, Buffer.from('hi'), { type: 'Buffer', data: [104, 105] }],
    ["a vendor's JSON", Point, ['application/vnd.api+json'], JSON.stringify(point), point],
  ])('a body of %s arrives', async (_, type, consumes, requestBody, meant) => {
    const document = await serveRoute(host, { it: RequestBody(type, { consumes }) }, { method: 'post' });
    expect(await call(document, { requestBody })).toEqual({ it: meant });
  });

  test('the Authorization header is sent through a security scheme', async () => {
    const document = await serveRoute(host, { authorization: RequestHeader(String) });
    const securities = { authorized: { Authorization: 'Token t' } };
    expect(await call(document, { securities })).toEqual({ authorization: 'Token t' });
  });

  test('a resolver of your own gets what its doc asks for', async () => {
    const Caller = defineResolver({
      name: 'Caller',
      resolve: ({ headers }) => [headers.authorization, headers.tenant],
      doc: { security: [{ bearer: [] }], parameters: [{ name: 'Tenant', in: 'header', schema: { type: 'string' } }] },
    });
    const components = { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } };
    const document = await serveRoute(host, { me: Caller() }, { document: { components } });
    const request = { securities: { authorized: { bearer: 't' } }, parameters: { Tenant: 'acme' } };
    expect(await call(document, request)).toEqual({ me: ['Bearer t', 'acme'] });
  });
});
