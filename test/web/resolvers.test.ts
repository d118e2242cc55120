import {
  BindingResultOf,
  Check,
  CookieValue,
  Decimal,
  Email,
  Field,
  FileSize,
  Int,
  Json,
  ListOf,
  Min,
  ModelAttribute,
  NotBlank,
  NotNull,
  NotValidated,
  PathVariable,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  Size,
  Valid,
  Validated,
  group,
  validated,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, formData, model } from '../support/outcomes.js';

class Line {
  @Field(Int, { name: 'a/b' }) @Min(1) count;
}
class Note {
  @NotBlank() title;
  @Field(Int) id;
}

describe.each(hosts)('$name', (host) => {
  test('the errors of all arguments make one problem, which echoes no value', async () => {
    const send = await host.route(
      {
        id: PathVariable(Int),
        page: RequestParam(Int, Min(1)),
        key: RequestHeader(String, { name: 'X-Key' }),
        seen: CookieValue(Boolean),
        lines: RequestBody(ListOf(Line), Valid(), Size({ max: 1 })),
      },
      { path: '/:id' },
    );
    const { headers, body, text } = await send('/secret?page=0', {
      json: [{}, { 'a/b': 0 }],
      headers: { cookie: 'seen=secret' },
    });
    expect(headers['content-type']).toBe('application/problem+json; charset=utf-8');
    expect(body).toMatchObject({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      code: 'MethodArgumentNotValid',
      detail: expect.stringContaining('6'),
    });
    expect(body.errors.map((error) => [error.in, error.field, error.pointer, error.code])).toEqual([
      ['path', 'id', '/id', 'typeMismatch'],
      ['query', 'page', '/page', 'Min'],
      ['header', 'X-Key', '/X-Key', 'required'],
      ['cookie', 'seen', '/seen', 'typeMismatch'],
      ['body', undefined, undefined, 'Size'],
      ['body', '[1].a/b', '/1/a~1b', 'Min'],
    ]);
    expect(text).not.toContain('secret');
  });

  test("a BindingResult takes its own argument's errors, and no others", async () => {
    const send = await host.route(
      { note: ModelAttribute(Note, Valid()), result: BindingResultOf('note'), page: RequestParam(Int) },
      { handler: ({ result }) => brief(result) },
    );
    expect(await send('/?page=1')).toMatchObject({
      status: 200,
      body: ['title NotBlank'],
      headers: { vary: 'Accept-Language' },
    });
    expect((await send('/')).errors).toEqual(['page required']);
  });

  test('path variables win over the query, and each error says where its value was', async () => {
    const send = await host.route(
      { note: ModelAttribute(Note, Valid()), page: RequestParam(Int, { default: 1 }) },
      { path: '/:id/:other', options: { unknownFields: 'reject' } },
    );
    expect((await send('/7/x?id=8&page=2', { form: 'title=a' })).body).toEqual({
      note: { title: 'a', id: 7 },
      page: 2,
    });
    expect(
      (await send('/x/x?extra=1', { form: 'title=' })).body.errors.map((error) => `${error.in} ${error.field}`),
    ).toEqual(['path id', 'query extra', 'body title']);
  });

  test('a list of text in a path or a cookie splits only at commas that were sent as such', async () => {
    const send = await host.route(
      { tags: PathVariable(ListOf(String)), seen: CookieValue(ListOf(String)) },
      { path: '/:other/:tags' },
    );
    expect((await send('/x%2Cy/a,b%2Cc', { headers: { cookie: 'seen=a%2Cb,c' } })).body).toEqual({
      tags: ['a', 'b,c'],
      seen: ['a,b', 'c'],
    });
  });

  test('the JSON parts of an argument count together as its body, and each bind has its own file limits', async () => {
    const multipart = formData(
      ['notes', new Blob([`{"title":"${'a'.repeat(600)}"}`])],
      ['notes', new Blob([`{"title":"${'a'.repeat(600)}"}`])],
    );
    const parts = await host.route({ notes: RequestPart(ListOf(Note), Valid(), { limits: { bodyBytes: 1000 } }) });
    const binds = await host.app({
      routes: [{ use: [20, 1].map((files) => host.bind({ notes: RequestPart(ListOf(File)) }, { limits: { files } })) }],
    });
    expect([(await parts('/', { multipart })).body.detail, (await binds('/', { multipart })).body.detail]).toEqual([
      expect.stringContaining('bodyBytes'),
      expect.stringContaining('"files"'),
    ]);
  });

  test('restrictions are for arguments that have fields, and models do not refuse one another', async () => {
    function initBinder(binder) {
      binder.setAllowedFields('title', 'a/b');
      if (binder.objectName !== 'line') binder.setRequiredFields('title');
    }
    const args = {
      note: ModelAttribute(Note, Valid()),
      line: ModelAttribute(Line, Valid()),
      ids: RequestParam(ListOf(Int)),
      other: RequestParam(Note, Valid()),
    };
    const send = await host.route(args, { options: { initBinder, unknownFields: 'reject' } });
    expect((await send('/?title=t&id=1&a/b=2&ids=1,2&other.title=o&other.id=1')).body).toEqual({
      note: { title: 't' },
      line: { 'a/b': 2 },
      ids: [1, 2],
      other: { title: 'o' },
    });
  });

  test('a text part may start with a bracket, and an empty JSON part is null', async () => {
    const send = await host.route({
      tags: RequestPart(ListOf(String)),
      prices: RequestPart(ListOf(model({ price: Field(Decimal) }))),
    });
    const multipart = formData(['tags', '[draft] a'], ['prices', '{"price":1.0}'], ['prices', '']);
    expect((await send('/', { multipart })).body).toEqual({ tags: ['[draft] a'], prices: [{ price: '1.0' }, null] });
  });

  test('the first marker wins, and with none nothing is validated', async () => {
    const send = await host.route({
      a: ModelAttribute(Note, Validated(group('Other')), Valid()),
      b: ModelAttribute(Note, NotValidated()),
    });
    expect((await send('/')).status).toBe(200);
  });

  test('two binds merge their arguments, share the body and leave the query alone', async () => {
    const bind = host.bind.with({ unknownFields: 'reject' });
    const use = [bind({ page: RequestParam(Int), a: RequestBody(Json) }), bind({ b: RequestBody(Note, Valid()) })];
    const send = await host.app({ routes: [{ use, handler: (args, { query }) => ({ ...args, query }) }] });
    expect((await send('/?page=2', { json: { title: 't' } })).body).toEqual({
      page: 2,
      a: { title: 't' },
      b: { title: 't' },
      query: { page: '2' },
    });
    expect((await send('/?page=2', { json: { title: 't', x: 1 } })).errors).toEqual(['x unknownField']);
  });

  test('a default is a fresh value for each request, and an optional body may be absent', async () => {
    const send = await host.route(
      { ids: RequestParam(ListOf(Int), { default: [1] }), note: RequestBody(Note, Valid(), { required: false }) },
      { handler: ({ ids, note }) => [ids.push(0), note ?? 'none'] },
    );
    for (const _ of [1, 2]) expect((await send('/')).body).toEqual([2, 'none']);
  });

  test('parts are files, text, or JSON for a class', async () => {
    const send = await host.route(
      { note: RequestPart(Note, Valid()), files: RequestPart(ListOf(File, FileSize(3))), count: RequestPart(Int) },
      { handler: async ({ note, files, count }) => [note, count, await files[1].text(), files[1].name] },
    );
    const parts = (note, content) => ({
      multipart: formData(
        ['note', note],
        ['count', '2'],
        ['files', new File(['a'], 'a')],
        ['files', new File([content], '../"b".txt')],
      ),
    });
    expect((await send('/', parts(new Blob(['{"title":"t"}'], { type: 'application/json' }), 'bc'))).body).toEqual([
      { title: 't' },
      2,
      'bc',
      '"b".txt',
    ]);
    expect((await send('/', parts('{}', 'long'))).body.errors).toMatchObject([
      { part: 'note', field: 'title' },
      { field: 'files[1]', code: 'FileSize' },
    ]);
    expect((await send('/', parts('{', ''))).body.detail).toMatch(/The part "note" is not valid JSON/);
    expect((await send('/', { json: {} })).status).toBe(415);
  });

  test('what initBinder sets for one request does not reach another', async () => {
    const initBinder = async (binder, { headers }) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      if (headers.guest) binder.setDisallowedFields('id');
      binder.addValidators({
        supports: () => true,
        validate: async (note, errors, hint) => note.title === 'bad' && errors.rejectValue('title', hint),
      });
    };
    const send = await host.route({ note: RequestBody(Note, Validated('hinted')) }, { options: { initBinder } });
    const answers = await Promise.all(
      [
        ['a', 'yes'],
        ['a', ''],
        ['bad', ''],
        ['bad', ''],
      ].map(([title, guest]) => send('/', { json: { title, id: 1 }, headers: { guest } })),
    );
    expect(answers.map(({ body, errors }) => errors ?? body.note.id)).toEqual([
      undefined,
      1,
      ['title hinted'],
      ['title hinted'],
    ]);
  });

  test("with onError 'throw', the host gets the error, and problems() renders it", async () => {
    const serve = (problems) => host.route({ id: RequestParam(Int) }, { options: { onError: 'throw' }, problems });
    expect(await (await serve(undefined))('/')).toMatchObject({ status: 400, body: undefined });
    expect((await (await serve({}))('/')).errors).toEqual(['id required']);
  });

  test('a rule that throws is a server error', async () => {
    const send = await host.route(
      {
        id: RequestParam(
          Int,
          Check(() => Promise.reject(new Error('down')), { async: true }),
        ),
      },
      { problems: {} },
    );
    expect((await send('/?id=1')).status).toBe(500);
  });

  test("a service's violation reveals nothing, unless parameters are blamed on the client", async () => {
    const find = validated((id) => (id === 5 ? null : id), {
      name: 'find',
      params: { id: Min(1) },
      returns: NotNull(),
    });
    const log = vi.fn();
    const serve = (options) =>
      host.route({ id: RequestParam(Int) }, { handler: ({ id }) => find(id), problems: { log, ...options } });
    const hidden = await (await serve({}))('/?id=0');
    expect([hidden.status, /find|least/.test(hidden.text), log.mock.calls.length]).toEqual([500, false, 1]);
    const blaming = await serve({ parameterViolations: 400 });
    expect([(await blaming('/?id=0')).errors, (await blaming('/?id=5')).status]).toEqual([['find.id Min'], 500]);
  });

  test.each([
    [{ result: BindingResultOf('usr'), user: RequestBody(Note, Valid()) }, {}, /"usr".*user/],
    [{ id: Min(1) }, {}, /needs one resolver/],
    [{ id: RequestParam(Int, { default: 'x' }) }, {}, /default must be a whole number/],
    [{ id: RequestParam(Int, Email()) }, {}, /argument id: Email cannot/],
    [{ id: PathVariable('id') }, {}, /takes a type first/],
    [{ id: ModelAttribute(Int) }, {}, /Use RequestParam/],
    [{}, { partail: true }, /no option "partail"/],
    [{}, { limits: { depth: -1 } }, /limits.depth/],
  ])('mounting refuses mistake %#', (args, options, message) => {
    expect(() => host.bind(args, options)).toThrow(message);
  });
});

test("the other host's bind says so", async () => {
  const [onExpress, onKoa] = [hosts[0], hosts.at(-1)];
  expect(() => onExpress.bind({})({}, () => {})).toThrow("'bindwell/koa'");
  await expect(onKoa.bind({})({}, {}, () => {})).rejects.toThrow("'bindwell/express'");
});
