import { Ajv2020 } from 'ajv/dist/2020.js';
import { openApi } from 'bindwell/openapi';
import * as z from 'zod';
import {
  Controller,
  Decimal,
  DeleteMapping,
  Field,
  GetMapping,
  Int,
  ListOf,
  Min,
  ModelAttribute,
  NativeResponse,
  NotBlank,
  NotNull,
  Nullable,
  Params,
  PathVariable,
  PostMapping,
  RequestBody,
  RequestHeader,
  RequestParam,
  Valid,
  Validated,
  defineResolver,
  defineType,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model, warnings } from '../support/outcomes.js';
import { createApp, expectValid, info, operationOf, resolved, serve, serveRoute } from './documents.js';

class Address {
  @NotBlank() city;
}
class User {
  @NotBlank() name;
  @Field(Address) @NotNull() address;
}
class ApiError {
  @NotBlank() reason;
}

const errorResponse = { status: 422, type: ApiError, body: ({ code }) => ({ reason: code }) };
const components = {
  securitySchemes: { bearer: { type: 'http', scheme: 'bearer' }, key: { type: 'apiKey', in: 'query', name: 'key' } },
};
const jsonOf = ({ content }) => content['application/json'].schema;
const resolverWith = (doc) => defineResolver({ name: 'Own', resolve: () => 1, doc });

/** Sends a request, and checks that the document describes the answer's status, media type and body. */
async function answerIn(document, { path, template = path, method = 'post', body }) {
  const headers = { 'content-type': 'application/json' };
  const answer = await fetch(document.servers[0].url + path, { method: method.toUpperCase(), headers, body });
  const described = document.paths[template][method].responses[answer.status];
  expect(described).toBeDefined();
  const text = await answer.text();
  if (text === '') return answer.status;
  const { schema } = described.content[answer.headers.get('content-type').split(';')[0]];
  const accepts = new Ajv2020({ strict: false, validateFormats: false }).compile({
    ...schema,
    components: document.components,
  });
  expect(accepts(JSON.parse(text)) || accepts.errors).toBe(true);
  return answer.status;
}

describe.each(hosts)('$name', (host) => {
  const describeRoute = async (args, setUp?) => operationOf(await serveRoute(host, args, setUp));
  function serveControllers(...given) {
    const { app, router, finish } = createApp(host);
    host.mount(router, ...given);
    finish();
    return serve(app);
  }

  describe('parameters', () => {
    test('a localised number is text, with its default spelled so and its bound in words', async () => {
      const { parameters } = await describeRoute({ a: RequestParam(Number, Min(1), { locale: 'de', default: '1,5' }) });
      expect(parameters[0].schema).toMatchObject({
        type: 'string',
        default: '1,5',
        description: expect.stringContaining('at least 1'),
      });
    });

    test('a class with a localised number has one schema for JSON and one for forms', async () => {
      const consumes = ['application/json', 'application/x-www-form-urlencoded'];
      const Price = model({ amounts: [Field(ListOf(Number, NotNull()), { locale: 'de' }), NotNull()] });
      const document = await serveRoute(host, { a: RequestBody(Price, Valid(), { consumes }) }, { method: 'post' });
      const schemas = Object.values(operationOf(document).requestBody.content).map(({ schema }) =>
        resolved(document, schema),
      );
      expect(schemas.map(({ properties }) => properties.amounts.items.type)).toEqual(['number', 'string']);
    });

    test.each([
      [',', 'form'],
      ['|', 'pipeDelimited'],
      [' ', 'spaceDelimited'],
    ])('the separator "%s" is the style %s', async (separator, style) => {
      const { parameters } = await describeRoute({ a: RequestParam(ListOf(String), { separator }) });
      expect(parameters[0]).toMatchObject({ style, explode: false });
    });

    test('a header with another separator is text', async () => {
      const { parameters } = await describeRoute({ a: RequestHeader(ListOf(Int), { separator: ';' }) });
      expect(parameters[0].schema).toEqual({ type: 'string', description: 'A list, separated by ";".' });
    });

    test('an example is spelled as it would be sent', async () => {
      const { parameters } = await describeRoute({ a: RequestParam(Number, { locale: 'de', example: 1.125 }) });
      expect(parameters[0].schema.examples).toEqual(['1,125']);
    });

    test("a date's default is spelled in the route's time zone", async () => {
      const a = RequestParam(Date, { format: 'dd.MM.yyyy', default: '01.02.2030' });
      const { parameters } = await describeRoute({ a }, { options: { timeZone: 'Asia/Tokyo' } });
      expect(parameters[0].schema.default).toBe('01.02.2030');
    });

    test('aliases are named in the description', async () => {
      const { parameters } = await describeRoute({ size: RequestParam(Int, { aliases: ['limit'] }) });
      expect(parameters).toMatchObject([{ name: 'size', description: 'Also accepted as limit.' }]);
    });

    test('a path variable may go by an alias', async () => {
      const { parameters } = await describeRoute({ id: PathVariable(Int, { aliases: ['key'] }) }, { path: '/:key' });
      expect(parameters).toMatchObject([{ name: 'key', schema: { type: 'integer' } }]);
    });

    test('the default of a lookup is shown without a call', async () => {
      const Team = defineType({ name: 'Team', async: true, convert: () => expect.unreachable() });
      expect((await describeRoute({ team: RequestParam(Team, { default: 'red' }) })).parameters[0].schema.default).toBe(
        'red',
      );
    });

    test('a schema that has a default is not required', async () => {
      const { parameters } = await describeRoute({
        a: RequestParam(z.number().default(1)),
        b: RequestParam(z.coerce.string()),
      });
      expect(parameters.map(({ required }) => required)).toEqual([false, true]);
    });

    test('Accept and Content-Type are no parameters', async () => {
      const args = { accept: RequestHeader(String), type: RequestHeader(String, { name: 'Content-Type' }) };
      expect(await describeRoute(args)).not.toHaveProperty('parameters');
    });

    test('a class that is spread over the query leaves no schema behind', async () => {
      const document = await serveRoute(host, { it: ModelAttribute(User, Valid()) });
      expect(Object.keys(document.components.schemas)).toEqual(['ValidationProblem']);
    });
  });

  describe('security', () => {
    test('an optional Authorization header may be left out', async () => {
      const { security } = await describeRoute({ authorization: RequestHeader(String, { required: false }) });
      expect(security).toEqual([{ Authorization: [] }, {}]);
    });

    test.each([
      ['stands for the Authorization header if it sets it', 'bearer', undefined],
      ['is kept beside the Authorization header', 'key', [{ Authorization: [], key: [] }]],
    ])("the document's scheme %s", async (_, scheme, expected) => {
      const document = { components, security: [{ [scheme]: [] }] };
      expect((await describeRoute({ authorization: RequestHeader(String) }, { document })).security).toEqual(expected);
    });

    test('a route needs what it and each of its resolvers need', async () => {
      const args = {
        a: resolverWith({ security: [{ bearer: ['read'] }] })(),
        b: resolverWith({ security: [{ key: [] }] })(Int),
      };
      const { security } = await describeRoute(args, {
        options: { security: [{ bearer: ['write'] }] },
        document: { components },
      });
      expect(security).toEqual([{ bearer: ['write', 'read'], key: [] }]);
    });

    test('a scheme that the document lacks gets a warning', async () => {
      const said = warnings();
      await describeRoute({ a: resolverWith({ security: [{ bearer: [] }] })() });
      expect(said).toEqual([expect.stringContaining('components.securitySchemes')]);
    });
  });

  test("a resolver's doc adds to the route's", async () => {
    const doc = { summary: 'No', description: 'Signed in.', tags: ['Private'], responses: { 401: 'Who?', 403: 'No' } };
    const options = { summary: 'Yes', description: 'Reads.', tags: ['Books'], responses: { 403: 'Not yours' } };
    expect(await describeRoute({ a: resolverWith(doc)() }, { options })).toMatchObject({
      summary: 'Yes',
      description: 'Reads.\n\nSigned in.',
      tags: ['Books', 'Private'],
      responses: { 401: { description: 'Who?' }, 403: { description: 'Not yours' } },
    });
  });

  describe('bodies', () => {
    test('a patch requires nothing, but for the elements of its lists', async () => {
      const Team = model({
        size: [Field(Int), NotNull()],
        seat: [Field(Address), NotNull(), Valid()],
        sites: [Field(ListOf(Address, NotNull())), Valid(), NotNull()],
      });
      const document = await serveRoute(
        host,
        { it: RequestBody(Team, Valid(), { target: () => undefined }) },
        { method: 'patch' },
      );
      const { required, properties } = resolved(document, jsonOf(operationOf(document).requestBody));
      expect([
        required,
        resolved(document, properties.seat).required,
        resolved(document, properties.sites.items).required,
      ]).toEqual([undefined, undefined, ['city']]);
    });

    test('a target adds the 404 that is sent', async () => {
      const setUp = { method: 'patch', options: { responses: { 404: 'No such user' } } };
      const document = await serveRoute(host, { it: RequestBody(User, { target: () => undefined }) }, setUp);
      expect(await answerIn(document, { path: '/it', method: 'patch', body: '{}' })).toBe(404);
    });

    test.each([
      ['bytes', { a: RequestBody(Buffer) }, ['application/octet-stream']],
      ['bytes beside JSON', { a: RequestBody(User), b: RequestBody(Buffer) }, ['application/json']],
      ['images', { a: RequestBody(Buffer, { consumes: ['image/*'] }) }, ['image/*']],
      ['any text', { a: RequestBody(String, { consumes: ['*'] }) }, ['text/plain', '*/*']],
    ])('the media types of %s are listed', async (_, args, mediaTypes) => {
      expect(Object.keys((await describeRoute(args, { method: 'post' })).requestBody.content)).toEqual(mediaTypes);
    });
  });

  describe('errors', () => {
    const user = { user: RequestBody(User, Valid()) };
    const statuses = async (document) => [
      await answerIn(document, { path: '/it', body: '{}' }),
      await answerIn(document, { path: '/it', body: '{' }),
    ];

    test.each([
      ['the usual format', undefined, [400, 400]],
      ['another status', { status: 422 }, [422, 400]],
      ['a body with no type', { body: errorResponse.body }, [400, 400]],
      ['a body with a type', errorResponse, [422, 400]],
      ['another media type', { ...errorResponse, contentType: 'application/vnd.api+json' }, [422, 400]],
    ])('%s is described as it is sent', async (_, format, expected) => {
      expect(
        await statuses(await serveRoute(host, user, { method: 'post', options: { errorResponse: format } })),
      ).toEqual(expected);
    });

    test('the usual format has no schema if no route sends it', async () => {
      const document = await serveRoute(host, user, { method: 'post', options: { errorResponse } });
      expect(document.components.schemas).not.toHaveProperty('ValidationProblem');
    });

    test.each([
      ['throw', [422, 400]],
      ['respond', [400, 400]],
    ])('under onError: %s, the format of problems() is described where it is sent', async (onError, expected) => {
      const { app, router, finish } = createApp(host);
      router.post('/it', host.bind(user, { onError }), () => {});
      if (host.Koa) app.use(host.problems({ errorResponse }));
      finish();
      if (host.express) app.use(host.problems({ errorResponse }));
      expect(await statuses(await serve(app))).toEqual(expected);
    });
  });

  test('a type that has print and no JSON Schema is text in a response', async () => {
    const Size = defineType({ name: 'Size', convert: Number, print: String });
    const document = await serveRoute(host, {}, { method: 'get', options: { responses: { 200: Size } } });
    expect(jsonOf(Object.values(document.paths)[0].get.responses[200])).toEqual({ title: 'Size', type: 'string' });
  });

  test.each([
    ['are not null', ListOf(String), 'string'],
    ['may be null if they are Nullable', ListOf(String, Nullable()), ['string', 'null']],
  ])('the elements of a response that is a list %s', async (_, list, type) => {
    const document = await serveRoute(host, {}, { method: 'get', options: { responses: { 200: list } } });
    expect(jsonOf(Object.values(document.paths)[0].get.responses[200]).items.type).toEqual(type);
  });

  describe('controllers', () => {
    class Loan {
      @Field(Date, { format: 'dd.MM.yyyy' }) @NotNull() due;
      @Field(Decimal) @NotNull() fee;
      @Field(User) @NotNull() user;
      @Field(String, { writeOnly: true }) pin;
    }
    @Controller('/loans', { responses: { 403: 'Not yours' } })
    @Validated()
    class LoanController {
      @GetMapping('/one', { returns: Loan, responses: { 200: 'The loan', 410: 'Gone' } })
      @GetMapping('/other', { returns: Loan })
      find() {
        return { due: new Date(0), fee: '1.50', pin: '1', user: { name: 'a', address: { city: 'b' } } };
      }
      @PostMapping('/touch')
      @Params({ times: RequestParam(Int, Min(1), { default: 1 }) })
      async touch(times) {
        if (times > 1) return;
        await Promise.resolve();
      }
      @GetMapping('/count', { operationId: 'count', tags: ['Figures'] }) count() {
        return 1;
      }
      @DeleteMapping('/all') clear() {
        return Promise.resolve();
      }
      @GetMapping('/file', { returns: Buffer }) file() {
        return Buffer.from('a');
      }
      @GetMapping('/raw') @Params({ response: NativeResponse() }) raw(_response) {}
    }
    const operations = async () => {
      const { paths } = await serveControllers(new LoanController());
      return Object.fromEntries(
        Object.entries(paths).map(([path, item]) => [path.slice('/loans/'.length), Object.values(item)[0]]),
      );
    };

    test('ids and tags come from the names, unless they are given', async () => {
      const { one, other, touch, count } = await operations();
      expect([one.operationId, other.operationId].toSorted()).toEqual(['Loan_find', 'Loan_find_2']);
      expect([touch, count]).toMatchObject([
        { operationId: 'Loan_touch', tags: ['Loan'] },
        { operationId: 'count', tags: ['Figures'] },
      ]);
    });

    test('a method that declares no result may answer 200 or 204', async () => {
      const { touch, count, all, raw } = await operations();
      const successes = ({ responses }) => Object.keys(responses).filter((status) => status < 300);
      expect([touch, count, all, raw].map(successes)).toEqual([
        ['200', '204'],
        ['200', '204'],
        ['200', '204'],
        ['200'],
      ]);
    });

    test('the responses of mount, the controller and the mapping add up', async () => {
      const { paths } = await serveControllers(new LoanController(), { responses: { 401: 'Who?' } });
      expect(Object.keys(paths['/loans/one'].get.responses)).toEqual(['200', '401', '403', '410']);
    });

    test('a result is described as it is written', async () => {
      const document = await serveControllers(new LoanController());
      expect(await answerIn(document, { path: '/loans/one', method: 'get' })).toBe(200);
      expect(resolved(document, jsonOf(document.paths['/loans/one'].get.responses[200])).properties).toEqual({
        due: { type: 'string', format: 'date-time' },
        fee: expect.objectContaining({ type: 'string' }),
        user: { $ref: expect.stringContaining('User') },
      });
    });

    test('a nested response class keeps its rules and its name with no Valid', async () => {
      const { schemas } = (await serveControllers(new LoanController())).components;
      expect(schemas.Address).toMatchObject({ required: ['city'], properties: { city: { type: 'string' } } });
      expect(Object.keys(schemas).filter((name) => name.includes('Unchecked'))).toEqual([]);
    });

    test('bytes are no JSON', async () => {
      expect(Object.keys((await operations()).file.responses[200].content)).toEqual(['application/octet-stream']);
    });
  });
});

test("Zod's named and recursive schemas become components", async () => {
  const Place = z.object({ city: z.string() }).meta({ id: 'Place' });
  const Tree = z.object({
    get below() {
      return z.array(Tree);
    },
  });
  const Person = z.object({ home: Place, tree: Tree, born: z.coerce.date() }).meta({ id: 'Person' });
  const host = hosts[0];
  const { router } = createApp(host);
  router.post('/a', host.bind({ it: RequestBody(Person) }, { responses: { 200: Place } }));
  router.post('/b', host.bind({ it: RequestBody(z.array(Place)) }));
  const document = openApi({ info, routers: { '/': router } });
  await expectValid(document);
  expect(JSON.stringify(document)).not.toContain('$defs');
  expect(Object.keys(document.components.schemas).toSorted()).toEqual([
    'Person',
    'Place',
    'Place_Response',
    'Schema',
    'ValidationProblem',
  ]);
});
