import { Readable } from 'node:stream';
import * as onKoa from 'bindwell/koa';
import { openApi } from 'bindwell/openapi';
import Koa from 'koa';
import {
  BindingResultOf,
  Controller,
  DeleteMapping,
  Field,
  GetMapping,
  InitBinder,
  Int,
  Min,
  ModelAttribute,
  NativeRequest,
  NativeResponse,
  NotBlank,
  NotEmpty,
  Params,
  PatchMapping,
  PathVariable,
  PostMapping,
  PutMapping,
  RequestBody,
  RequestParam,
  Valid,
  Validated,
  defineResolver,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts, listen } from '../support/hosts.js';
import { brief } from '../support/outcomes.js';

class User {
  @Field(String, { name: 'user_name' }) @NotBlank() name;
}

function controllerFor({ family }, calls = []) {
  const note = (name) =>
    family === 'koa' ? (_ctx, next) => (calls.push(name), next()) : (_req, _res, next) => (calls.push(name), next());
  const deny = family === 'koa' ? (ctx) => void (ctx.status = 401) : (_req, res) => res.sendStatus(401);

  @Controller('/users/', { middleware: [note('class')] })
  class Users {
    #version = 1n;
    @InitBinder('user') init(binder) {
      calls.push(`init ${binder.objectName}`);
    }
    @GetMapping('/{id}') @Params({ id: PathVariable(Int, Min(1)) }) async find(id) {
      return { id, version: this.#version };
    }
    @GetMapping('/me') me() {
      return 'me';
    }
    @PostMapping('/', { status: 201, middleware: [note('method')] })
    @Params({ user: RequestBody(User, Valid()), page: RequestParam(Int, { default: 1 }) })
    create(user, _page) {
      return user;
    }
    @PutMapping('/:id', { middleware: [deny] }) @Params({ user: RequestBody(User, Valid()) }) replace(_user) {}
    @DeleteMapping('/:id') remove() {}
    @PatchMapping('/:id') @Params({ request: NativeRequest(), response: NativeResponse() }) patch(request, response) {
      response.redirect(`/${request.method}`);
    }
  }
  return new Users();
}

const routerless = {
  name: 'Koa with no router',
  family: 'koa',
  app({ controllers }) {
    const app = new Koa();
    onKoa.mount(app, ...controllers);
    return listen(app.callback());
  },
};

describe.each([...hosts, routerless])('$name', (host) => {
  test('what a method returns is sent as JSON, with wire names and its status', async () => {
    const send = await host.app({ controllers: [controllerFor(host)] });
    expect(await send('/users', { json: { user_name: 'al' } })).toMatchObject({
      status: 201,
      body: { user_name: 'al' },
    });
    expect([(await send('/users/7')).body, (await send('/users/me')).body, (await send('/users/0')).errors]).toEqual([
      { id: 7, version: '1' },
      'me',
      ['id Min'],
    ]);
    expect(await send('/users/7', { method: 'DELETE' })).toMatchObject({ status: 204, text: '' });
    expect((await send('/others')).status).toBe(404);
  });

  test('middleware runs before binding, from the outside in', async () => {
    const calls = [];
    const send = await host.app({
      controllers: [controllerFor(host, calls), { initBinder: ({ objectName }) => calls.push(`mount ${objectName}`) }],
    });
    await send('/users', { json: {} });
    expect(calls).toEqual(['class', 'method', 'mount user', 'init user', 'mount page']);
    expect((await send('/users/1', { method: 'PUT', json: {} })).status).toBe(401);
  });

  test('a method that takes the response answers by itself', async () => {
    const send = await host.app({ controllers: [controllerFor(host)] });
    expect(await send('/users/1', { method: 'PATCH' })).toMatchObject({ status: 302, headers: { location: '/PATCH' } });
  });

  test('a method may set its own status, and return bytes or a stream', async () => {
    const setStatus = (response, status) =>
      host.family === 'koa' ? (response.status = status) : response.status(status);
    @Controller()
    class Files {
      @GetMapping('/missing') @Params({ response: NativeResponse() }) missing(response) {
        setStatus(response, 404);
        return { found: false };
      }
      @GetMapping('/bytes', { status: 203 }) bytes() {
        return Buffer.from('bytes');
      }
      @GetMapping('/stream') stream() {
        return Readable.from(['a', 'b']);
      }
    }
    const send = await host.app({ controllers: [new Files()] });
    const answers = await Promise.all(['/missing', '/bytes', '/stream'].map((path) => send(path)));
    expect(answers.map(({ status, text }) => `${status} ${text}`)).toEqual([
      '404 {"found":false}',
      '203 bytes',
      '200 ab',
    ]);
  });

  test('a validated controller leaves bound arguments to the binder', async () => {
    @Controller()
    @Validated()
    class Checked {
      @GetMapping() @Params({ user: ModelAttribute(User, Valid()), result: BindingResultOf() }) @NotEmpty() list(
        _user,
        result,
      ) {
        return brief(result);
      }
    }
    const send = await host.app({ controllers: [new Checked()] });
    expect((await send('/')).body).toEqual(['user_name NotBlank']);
  });

  test('a method takes resolvers of your own and a target', async () => {
    const Method = defineResolver({ name: 'Method', resolve: (request) => request.method });
    const target = (_request, { args }) => Object.assign(new User(), { name: args.method });
    @Controller()
    class Editor {
      @PatchMapping() @Params({ method: Method(), user: RequestBody(User, Valid(), { target }) }) edit(_method, user) {
        return user;
      }
    }
    const send = await host.app({ controllers: [new Editor()] });
    expect((await send('/', { method: 'PATCH', json: {} })).body).toEqual({ user_name: 'PATCH' });
  });

  test("a mapping changes the status of an error, and keeps the body that mount's format gives it", async () => {
    @Controller('', { errorResponse: { status: 422 } })
    class Strict {
      @GetMapping('/a') @GetMapping('/b', { errorResponse: { status: 409 } }) @Params({ id: RequestParam(Int) }) find(
        _id,
      ) {}
    }
    const send = await host.app({ controllers: [new Strict(), { errorResponse: { body: ({ code }) => ({ code }) } }] });
    const body = { code: 'MethodArgumentNotValid' };
    expect([await send('/a'), await send('/b')].map((answer) => [answer.status, answer.body])).toEqual([
      [422, body],
      [409, body],
    ]);
  });

  test('a class that is named File is bound and written like any other', async () => {
    class File {
      @Field(String) path;
    }
    @Controller()
    class Tree {
      @PostMapping('/', { returns: File }) @Params({ file: ModelAttribute(File) }) add(file) {
        return file;
      }
    }
    const send = await host.app({ controllers: [new Tree()] });
    expect((await send('/', { form: 'path=a' })).body).toEqual({ path: 'a' });
  });

  test('mounting refuses a parameter with no resolver, and a class that is no controller', () => {
    @Controller()
    class Broken {
      @GetMapping() find(id) {
        return id;
      }
    }
    expect(() => host.app({ controllers: [new Broken()] })).toThrow('Broken.find: The argument id needs one resolver');
    expect(() => host.app({ controllers: [new User()] })).toThrow('@Controller');
  });
});

test('the responses of mount, a controller and a mapping add up', () => {
  @Controller('', { responses: { 403: 'Forbidden' } })
  class Guarded {
    @GetMapping('/', { responses: { 404: 'Missing' } }) find() {
      return 1;
    }
  }
  const app = new Koa();
  onKoa.mount(app, new Guarded(), { responses: { 401: 'Anonymous' } });
  const { paths } = openApi({ info: { title: 'a', version: '1' }, routers: { '/': app } });
  expect(Object.keys(paths['/'].get.responses)).toEqual(expect.arrayContaining(['200', '401', '403', '404']));
});
