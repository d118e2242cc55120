import KoaRouter from '@koa/router';
import { Validator } from '@seriousme/openapi-schema-validator';
import { openApi } from 'bindwell/openapi';
import {
  Controller,
  CookieValue,
  Field,
  Int,
  Min,
  ModelAttribute,
  NotBlank,
  OneOf,
  Params,
  PostMapping,
  PathVariable,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  Valid,
  Validated,
  createBinder,
  group,
  toPlain,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { pathTemplates } from '../../src/openapi/path-templates.js';
import { hosts } from '../support/hosts.js';
import { warnings } from '../support/outcomes.js';

const Create = group('Create');
const info = { title: 'Test', version: '1' };
class Card {
  @Field(Int) number;
}
class User {
  @Field(String, { name: 'user_name' }) @NotBlank({ groups: [Create] }) name;
  @Field(() => User) @Valid() boss;
  @Field(OneOf('kind', { card: Card })) pay;
}
class Filter {
  @Field(Int) @Min(1) page = 1;
  @Field(Card) card;
  @Field(Int) team;
}

@Controller('/files', { tags: ['Files'] })
class Files {
  @PostMapping('/', { status: 201 })
  @Params({ file: RequestPart(File), user: RequestPart(User, Valid(), { required: false }) })
  add(_file, _user) {}
}

describe.each(hosts)('$name', ({ family, express, Koa, bind, mount }) => {
  const createRouter = () => (family === 'koa' ? new KoaRouter() : express.Router());
  function describeApi() {
    const router = createRouter();
    router.use('/teams', bind({ key: RequestHeader(String, { name: 'X-Key' }) }));
    router.get(
      '/teams/:team',
      bind({ filter: ModelAttribute(Filter, Valid()), seen: CookieValue(Boolean, { default: 'no' }) }),
      () => {},
    );
    router.post(
      '/users',
      bind({ user: RequestBody(User, Validated(Create)) }, { summary: 'Add', responses: { 201: User, 409: 'Taken' } }),
      () => {},
    );
    router.put('/users/:id', bind({ user: ModelAttribute(User, Valid()) }), () => {});
    router.get('/health', () => {});
    mount(router, new Files());
    return openApi({ info, routers: { '/api': router } });
  }

  test('an outside validator accepts the document', async () => {
    const validator = new Validator();
    expect(await validator.validate(describeApi())).toEqual({ valid: true });
    expect(Object.keys(validator.resolveRefs().paths)).toEqual([
      '/api/teams/{team}',
      '/api/users',
      '/api/users/{id}',
      '/api/files',
    ]);
  });

  test('parameters come from every bind that a request passes', () => {
    const { parameters } = describeApi().paths['/api/teams/{team}'].get;
    expect(parameters.map((one) => [one.in, one.name, one.required, one.schema])).toEqual([
      ['path', 'team', true, { type: 'integer' }],
      ['header', 'X-Key', true, { type: 'string' }],
      ['query', 'page', false, { type: 'integer', minimum: 1, default: 1 }],
      ['query', 'card.number', false, { type: 'integer' }],
      ['cookie', 'seen', false, { type: 'boolean', default: false }],
    ]);
  });

  test('bodies follow their groups, and a route adds its summary and responses', () => {
    const { paths, components } = describeApi();
    const json = (name) => ({ content: { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } } });
    expect(paths['/api/users'].post).toMatchObject({
      summary: 'Add',
      requestBody: json('User_Create'),
      responses: {
        201: json('User'),
        400: { content: { 'application/problem+json': {} } },
        409: { description: 'Taken' },
      },
    });
    expect([components.schemas.User_Create.required, components.schemas.User.required]).toEqual([
      ['user_name'],
      undefined,
    ]);
    expect(components.schemas.User.properties.pay.anyOf[0].discriminator).toEqual({
      propertyName: 'kind',
      mapping: { card: expect.stringMatching(/Card/) },
    });
    expect(paths['/api/users/{id}'].put.requestBody.content).toHaveProperty(['application/x-www-form-urlencoded']);
    expect(paths['/api/files'].post).toMatchObject({
      tags: ['Files'],
      responses: { 201: {} },
      requestBody: {
        content: {
          'multipart/form-data': {
            schema: { required: ['file'], properties: { file: { format: 'binary' } } },
            encoding: { user: { contentType: 'application/json' } },
          },
        },
      },
    });
  });

  test("a route has the binds of its app and of `all`, and an operation's id is written once", () => {
    const router = createRouter();
    router.all('/a/:id', bind({ id: PathVariable(Int) }));
    router.get(['/a/:id', '/b/:id'], bind({ page: RequestParam(Int) }, { operationId: 'find' }), () => {});
    const app = express ? express() : new Koa();
    app.use(bind({ key: RequestHeader(String) }));
    app.use(...(express ? ['/api', router] : [router.routes()]));
    const { paths } = openApi({ info, routers: { '/api': router, '/': app } });
    expect(paths['/api/a/{id}'].get.parameters.map(({ name, schema }) => `${name} ${schema.type}`)).toEqual([
      'id integer',
      'key string',
      'page integer',
    ]);
    expect(Object.values(paths).map(({ get }) => get.operationId)).toEqual(['find', undefined]);
  });

  test.runIf(express)('a nested router whose prefix is not given is left out with a warning', () => {
    const said = warnings();
    const inner = createRouter().get('/a', bind({ id: RequestParam(Int) }), () => {});
    const app = express().use('/v1', inner);
    expect(openApi({ info, routers: { '/': app } }).paths).toEqual({});
    expect(Object.keys(openApi({ info, routers: { '/': app, '/v1': inner } }).paths)).toEqual(['/v1/a']);
    expect(said).toEqual([expect.stringContaining('List it in routers')]);
  });
});

test('a write-only field is bound, but is in no response', () => {
  class Account {
    @Field(String) name;
    @Field(String, { writeOnly: true }) password;
  }
  const router = new KoaRouter().post(
    '/',
    hosts.at(-1).bind({ account: RequestBody(Account) }, { responses: { 200: Account } }),
  );
  const { schemas } = openApi({ info, routers: { '/': router } }).components;
  const { target } = createBinder(Account)({ name: 'a', password: 'p' });
  expect([schemas.Account, schemas.Account_Response].map(({ properties }) => Object.keys(properties))).toEqual([
    ['name', 'password'],
    ['name'],
  ]);
  expect([target.password, toPlain(target)]).toEqual(['p', { name: 'a' }]);
});

test.each([
  ['/a{/:id}', ['/a', '/a/{id}']],
  ['/a/:name.:ext?', ['/a/{name}', '/a/{name}.{ext}']],
  ['/a/:id(\\d+)/', ['/a/{id}']],
  ['/items\\:batch', ['/items:batch']],
  ['/a/*rest', ['/a/{rest}']],
  ['/a/:"b-c"', ['/a/{b-c}']],
])('the path %s is written as %j', (path, templates) => {
  expect(pathTemplates(path)).toEqual(templates);
});
