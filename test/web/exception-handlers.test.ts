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
  RequestError,
  RequestParam,
  defineResolver,
  redirect,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { controllerWith, objectWith, targets, warnings } from '../support/controllers.js';
import { hosts } from '../support/hosts.js';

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

  test('refuses an advice that has only an InitBinder, which it could not apply', () => {
    expect(() => host.problems({ advice: [objectWith({ init: [InitBinder(), () => {}] })] })).toThrow(/initBinder/);
  });
});
