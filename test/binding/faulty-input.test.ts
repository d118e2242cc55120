import * as z from 'zod';
import {
  AssertTrue,
  BindingResultOf,
  Check,
  DataBinder,
  Field,
  Int,
  Json,
  ListOf,
  LocalDate,
  Min,
  ModelAttribute,
  NotBlank,
  NotNull,
  PathVariable,
  RecordOf,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  SetOf,
  Size,
  UniqueElements,
  Valid,
  createBinder,
  createValidator,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, formData, make, model } from '../support/outcomes.js';

const boom = () => {
  throw new Error('a bug');
};

describe.each(hosts)('$name', (host) => {
  const post = async (type, json, setUp?) =>
    (await host.route({ it: RequestBody(type, Valid()) }, setUp))('/', { json });

  test.each([Json, z.looseObject({})])('a key with no name in it is a key like any other %#', async (type) => {
    expect((await (await host.route({ it: ModelAttribute(type) }))('/?[][]')).body).toEqual({ it: { '[][]': '' } });
  });

  test('a container with a refused element gets no rule that reads its elements', async () => {
    const short = Check((tags) => tags.every((tag) => tag.length < 9));
    const type = model({ tags: [Field(ListOf(String, NotNull())), short, UniqueElements(), Size({ max: 1 })] });
    expect((await post(type, { tags: [1, 2] })).errors).toEqual([
      'tags[0] typeMismatch',
      'tags[1] typeMismatch',
      'tags Size',
    ]);
  });

  test('a rule that throws on an object that has errors leaves the 400 to stand', async () => {
    const reads = (span) => span.from.getTime() > 0;
    const from = [Field(Date), NotNull()];
    for (const rule of [Check(reads), Check(async (span) => reads(span), { async: true })]) {
      expect((await post(model({ from }, rule), { from: 'x' })).errors).toEqual(['from typeMismatch']);
      expect((await post(model({ span: [Field(model({ from })), Valid(), rule] }), { span: {} })).errors).toEqual([
        'span.from NotNull',
      ]);
    }
  });

  test('a getter or an added validator that throws on an object that has errors does so too', async () => {
    class Span {
      @Field(Date) from;
      @NotNull() @AssertTrue() get isLate() {
        return this.from.getTime() > 0;
      }
    }
    const initBinder = (binder) =>
      binder.addValidators({ supports: () => true, validate: (span) => span.from.getTime() });
    expect((await post(Span, { from: 'x' }, { options: { initBinder } })).errors).toEqual(['from typeMismatch']);
    expect((await post(Span, {})).status).toBe(500);
  });

  test('a rule that throws on an object with no errors is a server error, whatever is wrong elsewhere', async () => {
    const type = model({ name: NotBlank(), inner: [Field(model({ a: Field(Int) }, Check(boom))), Valid()] });
    expect((await post(type, { inner: {} })).status).toBe(500);
  });

  test('a locale that is no text falls back', async () => {
    const send = await host.route({ id: RequestParam(Int) }, { options: { locale: (request) => request.query.lang } });
    const { body } = await send('/?lang=de&lang=fr', { headers: { 'accept-language': 'en' } });
    expect(body.errors[0].message).toBe('is required');
  });

  test('keys below a text field give no object to show in the form again', async () => {
    const args = { user: ModelAttribute(model({ name: NotBlank() }), Valid()), result: BindingResultOf() };
    const send = await host.route(args, { handler: ({ result }) => `${result.getFieldValue('name') ?? ''}!` });
    expect([(await send('/?name.toString=x')).body, (await send('/?name=a&name.toString=x')).body]).toEqual([
      '!',
      'a!',
    ]);
  });

  test('text under a key that ends in brackets is never split', async () => {
    const send = await host.route({
      cats: RequestParam(ListOf(String)),
      ids: RequestParam(ListOf(Int), { required: false }),
    });
    expect((await send('/?cats[]=Food,+Drink')).body.cats).toEqual(['Food, Drink']);
    expect((await send('/?cats=a&ids[]=1,250')).errors).toEqual(['ids[0] typeMismatch']);
  });

  test('objects in a list are told that they need an index', async () => {
    const send = await host.route({ tags: RequestParam(ListOf(model({ name: Field(String) }))) });
    expect((await send('/?tags[][name]=Red')).body.errors[0].message).toMatch(/index/);
  });

  test('a default of Json is fresh for each request', async () => {
    const send = await host.route(
      { it: RequestParam(Json, { default: { a: [] } }) },
      { handler: ({ it }) => it.a.push(1) },
    );
    expect([(await send('/')).body, (await send('/')).body]).toEqual([1, 1]);
  });

  test.each([RequestPart, RequestParam])('an empty text part is no list of files %#', async (resolver) => {
    const send = await host.route({ files: resolver(ListOf(File)) });
    expect((await send('/', { multipart: formData(['files', '']) })).errors).toEqual(['files required']);
  });

  test('a list in a header has no empty elements, and is not split inside quotes', async () => {
    const send = await host.route({ ids: RequestHeader(ListOf(Int)), tags: RequestHeader(ListOf(String)) });
    const headers = { ids: ',1,, 2', tags: '"a,b", W/"c\\",d" ,e' };
    expect((await send('/', { headers })).body).toEqual({ ids: [1, 2], tags: ['"a,b"', 'W/"c\\",d"', 'e'] });
  });

  test('the segments of a wildcard are the elements of a list', async () => {
    const path = host.name === 'Express 4' ? '/f/:p(*)' : '/f/*p';
    const send = await host.route({ p: PathVariable(ListOf(String)) }, { path });
    expect([(await send('/f/f/a%2Fb/c,d')).body.p, (await send('/f/a%2Fb')).body.p]).toEqual([
      ['f', 'a/b', 'c,d'],
      ['a/b'],
    ]);
  });

  test("the segments of a wildcard are the elements of a model's list too", async () => {
    const path = host.name === 'Express 4' ? '/f/:p(*)' : '/f/*p';
    const send = await host.route({ it: ModelAttribute(model({ p: Field(ListOf(String)) })) }, { path });
    expect((await send('/f/a/b')).body.it).toEqual({ p: ['a', 'b'] });
  });

  test('a class named File is a class like any other', async () => {
    const { File: Own } = {
      File: class {
        @Field(String) path;
      },
    };
    const send = await host.route({ files: RequestPart(ListOf(Own)), others: RequestParam(ListOf(Own)) });
    const multipart = formData(['files', '{"path":"a"}'], ['others[0].path', 'b']);
    expect((await send('/', { multipart })).body).toEqual({ files: [{ path: 'a' }], others: [{ path: 'b' }] });
  });

  test('a long key does not make a long answer', async () => {
    const validator = createValidator({ messages: { en: { typeMismatch: '{0} is wrong' } } });
    const args = { it: RequestBody(RecordOf(ListOf(Int)), { validator }), result: BindingResultOf() };
    const send = await host.route(args, { handler: ({ result }) => result.fieldErrors });
    const { body, text } = await send('/', {
      json: { [`${'[]'.repeat(64)}${'k'.repeat(100_000)}`]: Array(100).fill('x') },
    });
    expect([body.length, text.length < 100_000]).toEqual([100, true]);
  });
});

test('an error under a long key is still found by its whole path', () => {
  const key = 'k'.repeat(5000);
  expect(createBinder(RecordOf(Int))({ [key]: 'x' }).getFieldValue(`[${key}]`)).toBe('x');
});

test("a blank clears a stored object's field, which is then checked", () => {
  const Pet = model({ birthDate: [Field(LocalDate), NotNull()], legs: Field(Int) });
  const binder = new DataBinder(make(Pet, { birthDate: '2020-01-01', legs: 4 }));
  binder.bind(new URLSearchParams('birthDate='));
  expect([brief(binder.validate()), binder.target]).toEqual([['birthDate NotNull'], { birthDate: null, legs: 4 }]);
});

describe('the async rules of elements', () => {
  test('do not run once their list has failed', async () => {
    const check = vi.fn(async () => true);
    const Line = model({ id: [Field(Int), Check(check, { async: true })] });
    const type = model({
      ids: [Field(ListOf(Int, Check(check, { async: true }))), Size({ max: 1 })],
      lines: [Field(ListOf(Line)), Valid(), Size({ max: 1 })],
    });
    const result = await createBinder(type, Valid()).async({ ids: [1, 2], lines: [{ id: 1 }, { id: 2 }] });
    expect([brief(result), check.mock.calls.length]).toEqual([['ids Size', 'lines Size'], 0]);
  });

  test('are queued only a little ahead of those that run, and keep their order', async () => {
    let [walked, ahead] = [0, 0];
    const note = Check(() => ++walked > 0);
    const isSmall = Check(async (id) => ((ahead = Math.max(ahead, walked - id)), id % 1500 !== 0), { async: true });
    const ids = Array.from({ length: 4000 }, (_, index) => index + 1);
    const result = await createBinder(ListOf(Int, note, isSmall, Min(2))).async(ids);
    expect([brief(result), walked, ahead < 300]).toEqual([['[0] Min', '[1499] Check', '[2999] Check'], 4000, true]);
  });

  test('stop when the report is full', async () => {
    const check = vi.fn(async () => false);
    const result = await createBinder(ListOf(Int, Check(check, { async: true }))).async(
      Array.from({ length: 5000 }, (_, id) => id),
    );
    expect([result.errorCount, result.truncated, check.mock.calls.length < 500]).toEqual([100, true, true]);
  });
});

test('a refused field of an object in a set is not also missing', () => {
  const bind = createBinder(SetOf(model({ count: [Field(Int), NotNull()] })), Valid());
  expect(brief(bind([{ count: 'x' }, {}]))).toEqual(['[0].count typeMismatch', '[].count NotNull']);
});
