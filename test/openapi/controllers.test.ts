import { Ajv2020 } from 'ajv/dist/2020.js';
import * as b from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { createApp, operationOf, resolved, serve } from './documents.js';

@b.Naming('snake_case')
class Pet {
  @b.Field(b.Int, { readOnly: true }) @b.NotNull() id;
  @b.Field(String) @b.NotBlank() petName;
  @b.Field(String) @b.Nullable() nickName;
}
class Reason {
  @b.Field(String) @b.NotBlank() reason;
}
class NoSuchPet extends Error {}

const REX = { id: 1, petName: 'Rex', nickName: null };

/** Sends a request, and checks that the operation describes the answer's status, media type and JSON. */
async function statusOf(document, template, path, { method = 'get', ...init } = {}) {
  const answer = await fetch(document.servers[0].url + path, { method: method.toUpperCase(), ...init });
  const { content } = document.paths[template][method].responses[answer.status];
  const type = answer.headers.get('content-type').split(';')[0];
  expect(Object.keys(content)).toContain(type);
  if (!type.endsWith('json')) return answer.status;
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const accepts = ajv.compile({ ...content[type].schema, components: document.components });
  expect(accepts(await answer.json()) || accepts.errors).toBe(true);
  return answer.status;
}

const post = (type, body) => ({ method: 'post', headers: { 'content-type': type }, body });

describe.each(hosts.flatMap((host) => ['app', 'router'].map((on) => ({ ...host, on }))))(
  '$name, on the $on',
  (host) => {
    function documentOf(...controllers) {
      const { app, router, finish } = createApp(host);
      host.mount(host.on === 'app' ? app : router, ...controllers);
      finish();
      return serve(app);
    }

    test("Spring's paths are valid templates, and each path and method has an id of its own", async () => {
      @b.Controller('/pets')
      class Pets {
        @b.RequestMapping(['/', '/all'], { method: ['GET', 'POST'] }) list() {}
        @b.GetMapping('/{pet-id}_thumb.png') thumb() {}
        @b.GetMapping('/codes/{code:[a-z]{3}}') code() {}
        @b.GetMapping('/files/{*rest}') file() {}
      }
      const { paths } = await documentOf(new Pets());
      expect(Object.keys(paths).toSorted()).toEqual([
        '/pets',
        '/pets/all',
        '/pets/codes/{code}',
        '/pets/files/{rest}',
        '/pets/{pet-id}_thumb.png',
      ]);
      const ids = Object.values(paths).flatMap((path) => Object.values(path).map(({ operationId }) => operationId));
      expect(new Set(ids).size).toBe(7);
      expect(paths['/pets/codes/{code}'].get.parameters[0].schema).toEqual({
        type: 'string',
        pattern: '^(?:[a-z]{3})$',
        examples: ['abc'],
      });
    });

    test('conditions are parameters and media types, with the errors that they give', async () => {
      @b.Controller('/pets', { headers: 'X-Version=2' })
      class Pets {
        @b.PostMapping('/', { consumes: 'application/merge-patch+json', produces: 'text/csv', params: ['go', '!dry'] })
        @b.Params({ pet: b.RequestBody(Pet, b.Valid()) })
        add(pet) {
          return pet.petName;
        }
      }
      const document = await documentOf(new Pets());
      const { parameters, requestBody, description } = operationOf(document);
      expect(parameters).toEqual([
        { name: 'go', in: 'query', required: true, schema: { type: 'string' } },
        { name: 'x-version', in: 'header', required: true, schema: { type: 'string', enum: ['2'] } },
      ]);
      expect(Object.keys(requestBody.content)).toEqual(['application/merge-patch+json']);
      expect(description).toContain('`dry`');
      const send = (query, headers = {}) =>
        statusOf(document, '/pets', `/pets${query}`, {
          ...post('', '{"pet_name":"Rex"}'),
          headers: { 'content-type': 'application/merge-patch+json', 'x-version': '2', ...headers },
        });
      expect([
        await send('?go'),
        await send(''),
        await send('?go', { accept: 'image/png' }),
        await send('?go', { 'content-type': 'application/json' }),
      ]).toEqual([200, 400, 406, 415]);
    });

    test('mappings that differ in their conditions share one operation', async () => {
      @b.Controller('/pets')
      class Pets {
        @b.PostMapping('/', { consumes: 'application/json', returns: Pet })
        @b.Params({ pet: b.RequestBody(Pet, b.NotValidated()), key: b.RequestHeader(String) })
        json() {
          return REX;
        }
        @b.PostMapping('/', { consumes: 'application/x-www-form-urlencoded', returns: Reason })
        @b.Params({ pet: b.ModelAttribute(Pet, b.NotValidated()) })
        form() {
          return { reason: 'form' };
        }
      }
      const document = await documentOf(new Pets());
      const { parameters, requestBody } = operationOf(document);
      expect(Object.keys(requestBody.content)).toEqual(['application/json', 'application/x-www-form-urlencoded']);
      expect(parameters).toMatchObject([{ name: 'key', required: false }]);
      const json = { ...post('', '{}'), headers: { 'content-type': 'application/json', key: 'k' } };
      for (const init of [json, post('application/x-www-form-urlencoded', 'pet_name=a')])
        expect(await statusOf(document, '/pets', '/pets', init)).toBe(200);
    });

    test("exception handlers are listed, and one for invalid input takes the 400's place", async () => {
      class Errors {
        @b.ExceptionHandler(b.MethodArgumentNotValidError, { status: 422, returns: Reason })
        invalid() {
          return { reason: 'invalid' };
        }
      }
      @b.Controller('/pets')
      class Pets {
        @b.GetMapping('/{id}', { returns: Pet })
        @b.Params({ id: b.PathVariable(b.Int) })
        find() {
          throw new NoSuchPet();
        }
        @b.ExceptionHandler(NoSuchPet, { status: 404, returns: Reason })
        missing() {
          return { reason: 'missing' };
        }
      }
      const document = await documentOf(new Pets(), { advice: [new Errors()] });
      expect(Object.keys(operationOf(document).responses)).toEqual(['200', '404', '422']);
      expect(await statusOf(document, '/pets/{id}', '/pets/1')).toBe(404);
      expect(await statusOf(document, '/pets/{id}', '/pets/x')).toBe(422);
    });

    test("the advice of problems() describes an invalid request, under the route's own status", async () => {
      class Errors {
        @b.ExceptionHandler(b.MethodArgumentNotValidError, { returns: Reason })
        invalid() {
          return { reason: 'invalid' };
        }
      }
      @b.Controller('/pets', { errorResponse: { status: 422 } })
      class Pets {
        @b.GetMapping('/{id}', { returns: Pet })
        @b.Params({ id: b.PathVariable(b.Int) })
        find(_id) {}
      }
      const { app, router, finish } = createApp(host);
      const problems = host.problems({ advice: [new Errors()] });
      if (host.family === 'koa') app.use(problems);
      host.mount(host.on === 'app' ? app : router, new Pets());
      finish();
      if (host.family === 'express') app.use(problems);
      const document = await serve(app);
      expect(Object.keys(operationOf(document).responses[422].content)).toEqual(['application/json']);
      expect(await statusOf(document, '/pets/{id}', '/pets/x')).toBe(422);
    });

    test("the example of a variable fits its path's expression, and fixed paths are listed as declared", async () => {
      @b.Controller()
      class Rates {
        @b.GetMapping('/a') first() {}
        @b.GetMapping('/longer') second() {}
        @b.GetMapping('/{pair:[A-Z]{3}\\-[A-Z]{3}}')
        @b.Params({ pair: b.PathVariable(String, b.NotBlank()) })
        rate(pair) {
          return pair;
        }
      }
      const document = await documentOf(new Rates());
      expect(Object.keys(document.paths)).toEqual(['/a', '/longer', '/{pair}']);
      const [{ example, schema }] = document.paths['/{pair}'].get.parameters;
      expect(new Ajv2020({ strict: false }).validate(schema, example)).toBe(true);
      expect(await (await fetch(`${document.servers[0].url}/${example}`)).json()).toBe(example);
    });

    test('Pageable is three parameters, and a response whose nulls are omitted has none', async () => {
      @b.Controller('/pets', { nulls: 'omit' })
      class Pets {
        @b.GetMapping('/', { returns: b.ListOf(Pet) })
        @b.Params({ paging: b.Pageable({ sort: ['name'] }) })
        list() {
          return [REX];
        }
      }
      const document = await documentOf(new Pets());
      const { parameters, responses } = operationOf(document);
      expect(parameters.map(({ name }) => name)).toEqual(['page', 'size', 'sort']);
      const { properties, required } = resolved(document, responses[200].content['application/json'].schema.items);
      expect([properties.nick_name.type, required]).toEqual(['string', ['id', 'pet_name']]);
      expect(await statusOf(document, '/pets', '/pets')).toBe(200);
      expect(await statusOf(document, '/pets', '/pets?sort=age')).toBe(400);
    });

    test('a bind in the middleware of a mapping with conditions is listed', async () => {
      @b.Controller('/pets')
      class Pets {
        @b.GetMapping('/', { params: 'all', middleware: [host.bind({ key: b.RequestHeader(String) })] })
        list() {}
      }
      const { parameters } = operationOf(await documentOf(new Pets()));
      expect(parameters.map(({ name }) => name)).toEqual(['key', 'all']);
    });
  },
);

test('a request does not need a readOnly field', () => {
  expect(toJsonSchema(Pet).required).toEqual(['pet_name']);
});

test('the default of a writeOnly field, and one that the clock gives, are not shown', () => {
  class Account {
    @b.Field(String, { writeOnly: true }) password = 'changeit';
    @b.Field(Number) createdAt = Date.now();
    @b.Field(b.Int) rank = 3;
  }
  const defaults = Object.values(toJsonSchema(Account).properties).map((schema) => schema.default);
  expect(defaults).toEqual([undefined, undefined, 3]);
});
