import { BindingResultOf, Int, Min, PathVariable, Positive, RequestParam, Valid, defineResolver } from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief } from '../support/outcomes.js';

const Claim = defineResolver({ name: 'Claim', resolve: async (request, { name }) => request.headers[name] });

describe.each(hosts)('$name', (host) => {
  test('with no type, the argument is what resolve gave', async () => {
    const user = new Map();
    const CurrentUser = defineResolver({ name: 'CurrentUser', resolve: () => user });
    const send = await host.route(
      { me: CurrentUser(), role: Claim({ name: 'x-role' }) },
      { handler: ({ me, role }) => [me === user, role] },
    );
    expect((await send('/', { headers: { 'x-role': 'editor' } })).body).toEqual([true, 'editor']);
  });

  test('with a type, it is bound and checked like any argument', async () => {
    const send = await host.route({ tenant: Claim(Int, Positive()), page: Claim(Int, { default: 1 }) });
    const answers = await Promise.all([{ tenant: '7' }, { tenant: '0' }, {}].map((headers) => send('/', { headers })));
    expect(answers.map(({ body, errors }) => errors ?? body)).toEqual([
      { tenant: 7, page: 1 },
      ['tenant Positive'],
      ['tenant required'],
    ]);
  });

  test('its errors say where it was sent if the definition does', async () => {
    const Header = defineResolver({ name: 'Header', in: 'header', resolve: () => 'x' });
    const places = async (resolver) =>
      (await (await host.route({ id: resolver(Int) }))('/')).body.errors.map((error) => error.in);
    expect([await places(Header), await places(Claim)]).toEqual([['header'], [undefined]]);
  });

  test('it gets the arguments before it, those of an earlier bind too', async () => {
    const resolve = vi.fn(() => 0);
    const Spy = defineResolver({ name: 'Spy', resolve });
    const use = [
      host.bind({ a: RequestParam(Int) }),
      host.bind({ id: PathVariable(Int), spy: Spy(), b: RequestParam(Int) }),
    ];
    await (
      await host.app({ routes: [{ path: '/:id', use }] })
    )('/7?a=1&b=2');
    expect(resolve.mock.calls[0][1]).toEqual({ name: 'spy', args: { a: 1, id: 7 } });
  });

  test('it does not run behind errors that will make a 400, but does behind those that the handler takes', async () => {
    const resolve = vi.fn(() => 0);
    const spy = defineResolver({ name: 'Spy', resolve })();
    const refusing = await host.route({ id: RequestParam(Int), spy, page: RequestParam(Int, Min(1)) });
    expect([(await refusing('/?page=0')).errors, resolve.mock.calls.length]).toEqual([['id required', 'page Min'], 0]);
    const handing = await host.route(
      { id: RequestParam(Int), spy, result: BindingResultOf('id') },
      { handler: ({ result }) => brief(result) },
    );
    expect([(await handing('/')).body, resolve.mock.calls.length]).toEqual([['id required'], 1]);
  });

  test('what it throws goes to the host, and stops the later ones', async () => {
    const later = vi.fn();
    const Denied = defineResolver({
      name: 'Denied',
      resolve: () => Promise.reject(Object.assign(new Error('no'), { status: 401 })),
    });
    const send = await host.route(
      { me: Denied(), id: RequestParam(Int), later: defineResolver({ name: 'Later', resolve: later })() },
      { problems: {} },
    );
    expect([(await send('/')).status, later.mock.calls.length]).toEqual([401, 0]);
  });
});

test.each([
  [() => defineResolver({ name: 'Nothing' }), /needs a name and a function/],
  [() => defineResolver({ name: 'Typo', resolve() {}, docs: {} }), /no option "docs"/],
  [() => Claim(Valid()), /takes a type before its rules/],
  [() => hosts[0].bind({ a: Claim({ default: 1 }) }), /has no type, has no option "default"/],
])('mistake %# is named', (declare, message) => {
  expect(declare).toThrow(message);
});
