import {
  Controller,
  ExceptionHandler,
  Field,
  GetMapping,
  HttpMediaTypeNotAcceptableError,
  InitBinder,
  Int,
  MethodArgumentNotValidError,
  ModelAttribute,
  NativeResponse,
  NotFoundError,
  Params,
  RequestBody,
  RequestError,
  RequestParam,
  defineResolver,
  redirect,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { controllerWith, objectWith, targets, warnings } from '../support/controllers.js';
import { hosts, listen } from '../support/hosts.js';

class Missing extends Error {}
class NoSuchOwner extends Missing {}

class User {
  @Field(String) name;
  @Field(String) role;
}

const fail = (error) => () => {
  throw error;
};
const throwing = (error) => [GetMapping('/'), fail(error)];
const handling = (classes, result, options?) => [ExceptionHandler(classes, options), () => result];
const brief = ({ status, body }) => [status, body];

describe.each(targets)('$name', (host) => {
  const answerOf = async (members, options?, url?, request?) =>
    (await host.serve(controllerWith(members), options))(url, request);

  test('a handler gets the error and the request, and its instance as this', async () => {
    @Controller()
    class Owners {
      #kind = 'owner';
      @GetMapping('/') async find() {
        throw new NoSuchOwner('gone');
      }
      @ExceptionHandler([TypeError, Missing], { status: 404 }) async missing(error, request) {
        return [this.#kind, error.message, request.method];
      }
    }
    expect(brief(await (await host.serve(new Owners()))())).toEqual([404, ['owner', 'gone', 'GET']]);
  });

  test("the nearest class wins, and a controller's own handlers come before the advice's", async () => {
    const find = throwing(new NoSuchOwner());
    const advice = [
      objectWith({ far: handling(Error, 'far advice') }),
      objectWith({ near: handling(NoSuchOwner, 'near advice') }),
    ];
    expect((await answerOf({ find, far: handling(Error, 'far'), near: handling(Missing, 'near') })).body).toBe('near');
    expect((await answerOf({ find, far: handling(Error, 'far') }, { advice })).body).toBe('far');
    expect((await answerOf({ find, other: handling(TypeError, 'other') }, { advice })).body).toBe('near advice');
  });

  test("one controller's handlers do not serve another", async () => {
    const send = await host.serve([
      controllerWith({ find: throwing(new Missing()) }),
      controllerWith({ h: handling(Missing, 1, { status: 404 }) }),
    ]);
    expect((await send()).status).toBe(500);
  });

  test('the cause of an error is tried when no handler takes the error', async () => {
    const find = throwing(new Error('outer', { cause: new Missing('inner') }));
    expect((await answerOf({ find, h: [ExceptionHandler(Missing), (error) => error.message] })).body).toBe('inner');
  });

  test.each([
    [new RequestError(409, 'OnLoan', ''), 409],
    [Object.assign(new Error(), { status: 418 }), 500],
  ])('the default status for %s is %i, whatever the mapping says', async (error, status) => {
    const find = [GetMapping('/', { status: 201, returns: User }), fail(error)];
    expect(brief(await answerOf({ find, h: handling(Error, { a: 1 }) }))).toEqual([status, { a: 1 }]);
  });

  test.each([
    ['a resolver', defineResolver({ name: 'Failing', resolve: async () => fail(new Missing())() })(), Missing, 500],
    ['a target', ModelAttribute(User, { target: fail(new Missing()) }), Missing, 500],
    ['a target that finds nothing', ModelAttribute(User, { target: () => undefined }), NotFoundError, 404],
    ['an invalid argument', RequestParam(Int), MethodArgumentNotValidError, 400],
  ])('a handler gets the error of %s', async (_, resolver, type, status) => {
    const find = [GetMapping('/'), Params({ value: resolver }), (_value) => 'called'];
    expect(brief(await answerOf({ find, h: handling(type, 'handled') }))).toEqual([status, 'handled']);
  });

  test("a handler gets the error of a mapping's middleware, and none twice", async () => {
    const seen = [];
    const guard = (request, ...rest) => (request.query.key ? rest.at(-1)() : fail(new Missing('guard'))());
    function h({ message }) {
      seen.push(message);
      return message === 'guard' ? message : fail(new Missing('handler'))();
    }
    const members = { find: throwing(new Missing('method')), h: [ExceptionHandler(Missing, { status: 401 }), h] };
    const send = await host.serve(controllerWith(members), { middleware: [guard] });
    expect([brief(await send('/')), (await send('/?key=1')).status]).toEqual([[401, 'guard'], 500]);
    expect(seen).toEqual(['guard', 'method']);
  });

  test('a handler gets the refusal of a condition', async () => {
    const members = {
      find: [GetMapping('/', { produces: 'a/b' }), () => ''],
      h: handling(HttpMediaTypeNotAcceptableError, 'no'),
    };
    expect(brief(await answerOf(members, {}, '/', { headers: { accept: 'c/d' } }))).toEqual([406, 'no']);
  });

  test('what no handler takes is answered as it is without handlers', async () => {
    const find = [GetMapping('/'), Params({ id: RequestParam(Int) }), fail(new RequestError(409, 'OnLoan', ''))];
    for (const options of [
      {},
      { errorResponse: { status: 422 } },
      { onError: 'throw' },
      { onError: 'throw', problems: {} },
    ]) {
      for (const url of ['/', '/?id=1']) {
        const [without, beside] = [
          await answerOf({ find }, options, url),
          await answerOf({ find, h: handling(Missing, 1) }, options, url),
        ];
        expect([...brief(beside), beside.headers.vary]).toEqual([...brief(without), without.headers.vary]);
      }
    }
  });

  test('what a handler throws goes on, and is not handled again', async () => {
    const members = {
      find: throwing(new Missing()),
      h: [ExceptionHandler(Error), fail(new RequestError(410, 'Gone', ''))],
    };
    expect((await answerOf(members, { problems: {} })).body).toMatchObject({ status: 410, code: 'Gone' });
  });

  test("a result is sent like any method's", async () => {
    const find = throwing(new Missing());
    const cut = handling(Missing, { name: 'a', role: null, hash: 'x' }, { status: 404, returns: User });
    expect(brief(await answerOf({ find, cut }, { nulls: 'omit' }))).toEqual([404, { name: 'a' }]);
    const moved = await answerOf({ find, h: handling(Missing, redirect('/login')) });
    expect([moved.status, moved.headers.location]).toEqual([303, '/login']);
    const empty = await answerOf({ find, h: handling(Missing, undefined, { status: 404 }) });
    expect([empty.status, empty.text]).toEqual([404, '']);
  });

  test('the answer has nothing of the one that failed, but its cookies', async () => {
    function find(response) {
      response.set({ 'Content-Type': 'text/csv', 'Content-Encoding': 'gzip', 'Set-Cookie': 'a=1' });
      if (host.family === 'koa') response.body = 'half';
      throw new Missing();
    }
    const members = {
      find: [GetMapping('/'), Params({ response: NativeResponse() }), find],
      h: handling(Missing, 'no'),
    };
    const { body, headers } = await answerOf(members);
    expect([body, headers['content-encoding'], headers['set-cookie']]).toEqual(['no', undefined, ['a=1']]);
  });

  test("an advice's InitBinder runs for every controller, before the controller's own", async () => {
    const order = [];
    const advice = [
      objectWith({ init: [InitBinder(), (binder) => (order.push('advice'), binder.setDisallowedFields('role'))] }),
    ];
    const members = {
      find: [GetMapping('/'), Params({ user: ModelAttribute(User) }), (user) => user],
      init: [InitBinder('user'), () => order.push('own')],
    };
    expect([(await answerOf(members, { advice }, '/?name=a&role=admin')).body, order]).toEqual([
      { name: 'a' },
      ['advice', 'own'],
    ]);
  });

  test('an InitBinder that names no argument gives a warning', () => {
    const warned = warnings();
    const find = [GetMapping('/'), Params({ user: ModelAttribute(User) }), (user) => user];
    const init = [InitBinder('usr'), () => {}];
    host.mounting(controllerWith({ find, init }))();
    host.mounting(controllerWith({ find }), { advice: [objectWith({ init })] })();
    expect(warned).toEqual(Array(2).fill(expect.stringMatching(/^Sample\.init: .*"usr".*: user\.$/)));
  });

  test.each([
    [{ h: handling(undefined, 1) }, {}, /^Sample\.h: ExceptionHandler takes a class/],
    [{ h: handling([], 1) }, {}, /^Sample\.h: ExceptionHandler takes a class/],
    [{ h: handling(Error, 1, { status: 42 }) }, {}, /^Sample\.h: status/],
    [{ h: handling(Error, 1, { staus: 404 }) }, {}, /^Sample\.h: .*staus/],
    [{ a: handling(Error, 1), b: handling([Missing, Error], 1) }, {}, /^Sample\.b: Sample\.a handles Error too/],
    [{ h: [Params({ id: RequestParam(Int) }), ...handling(Error, 1)] }, {}, /^Sample\.h: .*error and the request/],
    [{}, { advice: [User] }, /list of instances/],
    [{}, { advice: [new User()] }, /User has no method with/],
  ])('mistake %# is refused at mounting', (members, options, message) => {
    expect(host.mounting(controllerWith(members), options)).toThrow(message);
  });
});

describe.each(hosts)('problems on $name', (host) => {
  const advice = [
    objectWith({
      missing: handling(Missing, 'missing', { status: 404 }),
      invalid: [ExceptionHandler(MethodArgumentNotValidError), ({ bindingResults }) => bindingResults.length],
    }),
  ];

  test('asks its advice first, and answers the rest as usual', async () => {
    const errors = [new NoSuchOwner(), new RequestError(409, 'OnLoan', ''), new Error()];
    const handler = ({ index }) => fail(errors[index])();
    const send = await host.route(
      { index: RequestParam(Int) },
      { options: { onError: 'throw' }, handler, problems: { advice } },
    );
    expect([brief(await send('/')), brief(await send('/?index=0'))]).toEqual([
      [400, 1],
      [404, 'missing'],
    ]);
    expect([(await send('/?index=1')).body.code, (await send('/?index=2')).status]).toEqual(['OnLoan', 500]);
  });

  test("gets a bind's own errors, and leaves to the bind those that it has no handler for", async () => {
    const args = { page: RequestParam(Int), user: RequestBody(User, { target: async () => ({}) }) };
    const problems = { advice, errorResponse: { body: () => 'unused' } };
    const send = await host.route(args, { problems, options: { errorResponse: { status: 422 } } });
    expect(brief(await send('/', { json: {} }))).toEqual([422, 1]);
    expect((await send('/?page=1', { form: 'a=1' })).body.code).toBe('HttpMediaTypeNotSupported');
    const all = [objectWith({ any: [ExceptionHandler(RequestError), ({ code }) => code] })];
    const other = await host.route({ user: RequestBody(User) }, { problems: { advice: all } });
    expect(brief(await other('/', { form: 'a=1' }))).toEqual([415, 'HttpMediaTypeNotSupported']);
  });

  test("gets the errors of a controller's arguments that its own handlers leave", async () => {
    const find = [GetMapping('/'), Params({ id: RequestParam(Int) }), (id) => id];
    for (const [own, answer] of [
      [{}, 1],
      [{ h: handling(Missing, 'own') }, 1],
      [{ h: handling(Error, 'own') }, 'own'],
    ]) {
      const send = await host.app({ controllers: [controllerWith({ find, ...own })], problems: { advice } });
      expect(brief(await send())).toEqual([400, answer]);
    }
  });

  const advised = (name) => host.problems({ advice: [objectWith({ h: handling(RequestError, name) })] });
  const answers = (send, paths) => Promise.all(paths.map((path) => send(path).then(({ body }) => body?.code ?? body)));

  test.runIf(host.family === 'express')('a bind asks the problems() that its error would reach', async () => {
    const { express } = host;
    const bound = host.bind({ page: RequestParam(Int) });
    const shared = express.Router().get('/x', bound);
    const inner = () => express().get('/x', bound).use('/x', advised('inner'));
    const app = express()
      .use(advised('too early'))
      .get('/own', bound, advised('own'))
      .use('/one', shared)
      .use('/two/:id', shared)
      .use('/none', shared)
      .use('/used', bound)
      .use('/plain', express.Router().get('/x', bound).use(host.problems()))
      .use('/sub', inner())
      .use('/outer', express().use('/deep', express().get('/x', bound)))
      .use('/router', express.Router().use('/sub', inner()))
      .use('/one', advised('one'))
      .use(['/two', '/used', '/plain', '/sub', '/outer', '/own'], advised('last'));
    const expected = {
      '/own': 'own',
      '/one/x': 'one',
      '/two/7/x?a=b': 'last',
      '/none/x': 'MethodArgumentNotValid',
      '/used/x': 'last',
      '/plain/x': 'MethodArgumentNotValid',
      '/sub/x': 'inner',
      '/outer/deep/x': 'last',
      '/router/sub/x': 'inner',
    };
    expect(await answers(await listen(app), Object.keys(expected))).toEqual(Object.values(expected));
  });

  test.runIf(host.family === 'koa')('a bind asks the last problems() before it', async () => {
    const bound = host.bind({ page: RequestParam(Int) });
    const at = (path, middleware) => (ctx, next) => (ctx.path === path ? middleware(ctx, next) : next());
    const app = new host.Koa()
      .use(at('/early', bound))
      .use(advised('outer'))
      .use(at('/inner', advised('inner')))
      .use(at('/plain', host.problems({ errorResponse: { body: () => 'unused' } })))
      .use(bound);
    expect(await answers(await listen(app.callback()), ['/early', '/', '/inner', '/plain'])).toEqual([
      'MethodArgumentNotValid',
      'outer',
      'inner',
      'MethodArgumentNotValid',
    ]);
  });

  test('warns of an InitBinder, which it cannot apply', () => {
    const warned = warnings();
    host.problems({ advice: [objectWith({ init: [InitBinder(), () => {}], h: handling(Missing, 1) })] });
    expect(warned).toEqual([expect.stringMatching(/^Sample\.init: .*bind\.with\(\{ initBinder/)]);
  });
});
