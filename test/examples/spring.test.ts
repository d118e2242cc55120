import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { springControllers } from '../../examples/spring/controllers.js';
import { listen } from '../support/hosts.js';
import { libraryApps } from './library.js';

describe.each(libraryApps(...springControllers()))('%s', (host, app) => {
  test.each([
    ['/spring/owners/all?sort=name,desc&size=1', {}, 200, [{ id: 2, name: 'Grace' }]],
    ['/spring/owners/9', { form: 'name=Al' }, 404, { message: 'There is no owner 9.' }],
    ['/spring/owners/1', { form: 'name=' }, 400, ['name NotBlank']],
    ['/spring/users/form', { form: 'name=al&profile.city=Oslo' }, 200, { name: 'al', profile: { city: 'Oslo' } }],
    [
      '/spring/users/json',
      { json: { name: 'al', profile: { city: 'Oslo' } } },
      200,
      { name: 'al', profile: { city: 'Oslo' } },
    ],
    [
      '/spring/users/form/create',
      { form: 'name=al&profile.city=' },
      400,
      ['name Length', 'profile.city NotBlank', 'profile.age NotNull'],
    ],
    [
      '/spring/users/json/create',
      { json: { name: 'al', profile: { city: '' } } },
      400,
      ['name Length', 'profile.city NotBlank', 'profile.age NotNull'],
    ],
    ['/spring/members', { json: { name: 'al', email: 'x' } }, 400, ['email Email', 'name name.tooShort']],
    ['/spring/members', { json: {} }, 400, ['name NotNull']],
    ['/spring/password', { json: { password: '12345678', confirmation: '1' } }, 400, ['confirmation Same']],
    [
      '/spring/password/by-hand',
      { json: { password: '1', confirmation: '2' } },
      400,
      ['password Length', 'confirmation Same'],
    ],
    ['/spring/password/by-hand', { json: { password: '12345678', confirmation: '12345678' } }, 204, undefined],
    ['/spring/login', { json: { id: '+4712345678', password: 'A1' } }, 200, { id: '+4712345678' }],
    ['/spring/login', { json: { id: '?', password: 'a' } }, 400, ['id AnyOf', 'password Pattern', 'password Pattern']],
  ])('%s with %j is a %i', async (path, request, status, wanted) => {
    const answer = await (await listen(app))(path, request);
    expect([answer.status, answer.errors ?? answer.body]).toEqual([status, wanted]);
  });

  test('an owner is edited by a form, and shown as JSON or as text', async () => {
    const send = await listen(app);
    await send('/spring/owners/1', { form: `city=${host}&id=5` });
    expect((await send('/spring/owners/1')).body).toEqual({ id: 1, name: 'Ada', city: host });
    expect((await send('/spring/owners/1', { headers: { accept: 'text/plain' } })).text).toBe('Ada');
  });

  test('the added validator words its message with an argument', async () => {
    expect((await (await listen(app))('/spring/members', { json: { name: 'al' } })).body.errors[0].message).toBe(
      'The name needs 4 characters',
    );
  });

  test('submissions are checked against fields that were posted earlier', async () => {
    const send = await listen(app);
    const define = (json) => send(`/spring/forms/${host}`, { method: 'PUT', json });
    const submit = (json) => send(`/spring/forms/${host}/submissions`, { json });
    expect((await submit({})).status).toBe(404);
    expect((await define({ age: { type: 'years' } })).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining('fields.age.type'),
    });
    expect((await define({ age: { type: 'int', constraints: [{ name: 'Min', value: 18 }] } })).status).toBe(204);
    expect([(await submit({ age: '18' })).body, (await submit({ age: 17 })).errors]).toEqual([
      { age: 18 },
      ['age Min'],
    ]);
  });

  test('the OpenAPI document is valid', async () => {
    const { body } = await (await listen(app))('/openapi.json');
    expect(await new Validator().validate(body)).toEqual({ valid: true });
    expect(Object.keys(body.paths)).toEqual(expect.arrayContaining(['/api/books/{id}', '/spring/members']));
  });
});

test.each([
  [
    'method-validation',
    [
      'Hello, Ada (10)',
      'Refused: hello.id: must be at least 10, hello.name: is required',
      'Refused: hello.<return value>: cannot be empty',
      'Refused: save.user.name: cannot be blank',
    ],
  ],
  [
    'start-up',
    [
      expect.stringMatching(/Mailer.*\n {2}host: .*\n {2}port: /),
      expect.stringMatching(/APP_PORT.*\n.*APP_DB_URL.*\n.*APP_DB_POOL_SIZE/),
    ],
  ],
])('the script %s prints its refusals', async (name, lines) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await import(`../../examples/spring/${name}.ts`);
  expect(log.mock.calls.flat()).toEqual(lines);
});
