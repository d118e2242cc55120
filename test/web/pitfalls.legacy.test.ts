import { Expose, Transform } from 'class-transformer';
import iconv from 'iconv-lite';
import { Member } from '../support/circular/member.js';
import { Team } from '../support/circular/team.js';
import {
  Check,
  Email,
  EnumOf,
  Field,
  Int,
  Length,
  ListOf,
  LocalDate,
  Min,
  ModelAttribute,
  NotBlank,
  NotNull,
  OneOf,
  PathVariable,
  Pattern,
  RecordOf,
  RequestBody,
  RequestParam,
  Valid,
  Validated,
  createValidator,
  group,
} from 'bindwell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';

const Create = group('Create');
enum Level {
  Low = 1,
  High,
}
class Line {
  @Field(Int) @Min(1) count: number;
}
class Profile {
  @NotBlank({ groups: [Create] }) nick: string;
}
class Parent {
  @Email() contact: string;
}
class Child extends Parent {
  @Length({ min: 5 }) declare contact: string;
}

class Everything {
  @Field(Boolean) active: boolean;
  @Field(LocalDate) day: string;
  @Field(Date) when: Date;
  @Field(EnumOf(Level)) level: Level;
  @Field(ListOf(String)) tags: string[];
  @Field(Int) age: number;
  @Email() email: string;
  @Field(ListOf(Line)) @Valid() lines: Line[];
  @Field(Profile) @Valid() prefs: Profile;
  @Field(OneOf('kind', { card: Line, bank: Profile })) @Valid() pay: Line | Profile;
  @Transform(({ value }) => value.trim()) @Field(String) name: string;
  @Field(String) word: string;
  @Field(RecordOf(Int)) counts: Record<string, number>;
  @Pattern(/a/g) letter: string;
}

const inCharset = (charset, word) => ({
  form: `word=${iconv.encode(word, charset).toString('hex').replace(/../g, '%$&')}`,
  headers: { 'content-type': `application/x-www-form-urlencoded; charset=${charset}` },
});

describe.each(hosts)('$name', (host) => {
  const serve = (type, setUp?, marker = Valid()) => ({
    json: async (json) => (await host.route({ value: RequestBody(type, marker) }, setUp))('/', { json }),
  });

  test.each([
    ['?active=false', {}, { active: false }],
    ['?active=banana', {}, ['active typeMismatch']],
    ['', { form: 'active=on' }, { active: true }],
    ['', { json: { day: '2023-02-30', when: '2023-02-30' } }, ['day typeMismatch', 'when typeMismatch']],
    ['?level=2', {}, { level: 2 }],
    ['', { json: { level: 'High' } }, { level: 2 }],
    ['?tags=red', {}, { tags: ['red'] }],
    ['?tags[]=a&tags[]=b', {}, { tags: ['a', 'b'] }],
    ['?tags=a%2Cb', {}, { tags: ['a,b'] }],
    ['', { form: 'age=&email=' }, { email: '' }],
    ['', { json: { lines: [{ count: 3 }, { count: 0 }] } }, ['lines[1].count Min']],
    ['', { json: { prefs: [] } }, ['prefs typeMismatch']],
    ['', { json: { pay: { kind: 'cash' } } }, ['pay.kind typeMismatch']],
    ['', { json: { word: 'x', extra: 1 } }, { word: 'x' }],
    ['', { json: { name: 5 } }, ['name typeMismatch']],
    ['', { body: '\uFEFF{"word":"x"}', headers: { 'content-type': 'application/json' } }, { word: 'x' }],
    ['', { form: '\uFEFFword=x' }, { word: 'x' }],
    ['', inCharset('GBK', '汉字'), { word: '汉字' }],
    ['', inCharset('Shift_JIS', '表ソ'), { word: '表ソ' }],
    ['', inCharset('ISO-8859-1', 'Køge'), { word: 'Køge' }],
    ['', { json: { letter: 'a' } }, { letter: 'a' }],
  ])('%s %j gives %j, twice', async (query, request, wanted) => {
    const send = await host.route({
      value: (request.json || request.body ? RequestBody : ModelAttribute)(Everything, Valid()),
    });
    for (const _ of [1, 2]) {
      const { status, body, errors } = await send(`/${query}`, request);
      expect([status, errors ?? body.value]).toEqual([Array.isArray(wanted) ? 400 : 200, wanted]);
    }
  });

  test.each(['abc', '9007199254740993'])('the path variable %s is never NaN or rounded', async (id) => {
    const send = await host.route({ id: PathVariable(Int) }, { path: '/items/:id' });
    expect((await send(`/items/${id}`)).body).toMatchObject({ status: 400, errors: [{ in: 'path', field: 'id' }] });
  });

  test('a partial update holds and checks only what was sent', async () => {
    class Task {
      @Field(String) @NotNull() title: string;
      @Field(String) status = 'open';
    }
    const { json } = serve(Task, { options: { partial: true }, handler: ({ value }) => Object.keys(value) });
    expect([(await json({ title: null })).errors, (await json({})).body, (await json({ title: 'x' })).body]).toEqual([
      ['title NotNull'],
      [],
      ['title'],
    ]);
  });

  test('an exposed field keeps its default, and reports under its wire name', async () => {
    class Paging {
      @Expose({ name: 'page_size' }) pageSize = 20;
    }
    const send = await host.route({ paging: ModelAttribute(Paging) }, { handler: ({ paging }) => paging.pageSize });
    expect([(await send('/')).body, (await send('/?page_size=x')).errors]).toEqual([20, ['page_size typeMismatch']]);
  });

  test("a child has its parent's rules, and the parent none of the child's", async () => {
    expect((await serve(Child).json({ contact: 'abc' })).errors).toEqual(['contact Email', 'contact Length']);
    expect((await serve(Parent).json({ contact: 'abc' })).errors).toEqual(['contact Email']);
  });

  test('a group reaches nested rules', async () => {
    expect((await serve(Everything, {}, Validated(Create)).json({ prefs: {} })).errors).toEqual([
      'prefs.nick NotBlank',
    ]);
  });

  test('an unknown discriminator is answered with the choices', async () => {
    expect((await serve(Everything).json({ pay: { kind: 'cash' } })).body.errors[0].message).toBe(
      'must be one of: card, bank',
    );
  });

  test('files that import each other give instances, from either end', async () => {
    const handler = ({ value }) =>
      (value.lead ? [value.lead, value.lead.team] : [value.team.lead, value.team]).map((one) => one.constructor.name);
    expect((await serve(Team, { handler }).json({ lead: { team: {} } })).body).toEqual(['Member', 'Team']);
    expect((await serve(Member, { handler }).json({ team: { lead: {} } })).body).toEqual(['Member', 'Team']);
  });

  test('unknown keys can be rejected', async () => {
    expect(
      (await serve(Everything, { options: { unknownFields: 'reject' } }).json({ word: 'x', extra: 1 })).errors,
    ).toEqual(['extra unknownField']);
  });

  test('a lookup is made only for a value that passed its other rules, and sees the request', async () => {
    const lookUp = vi.fn(async (_, { request }) => request.method !== 'POST');
    const { json } = serve(model({ code: [NotBlank(), Check(lookUp, { async: true })] }));
    expect((await json({ code: '' })).errors).toEqual(['code NotBlank']);
    expect(lookUp).not.toHaveBeenCalled();
    expect((await json({ code: 'a' })).errors).toEqual(['code Check']);
  });

  test('an upload keeps its name, and an empty file input is no file', async () => {
    const send = await host.route({ form: ModelAttribute(model({ a: Field(File), b: Field(File) })) });
    const part = (name, filename, content) =>
      `--x\r\nContent-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: text/plain\r\n\r\n${content}\r\n`;
    const { body } = await send('/', {
      body: `${part('a', 'résumé.txt', 'hi')}${part('b', '', '')}--x--\r\n`,
      headers: { 'content-type': 'multipart/form-data; boundary=x' },
    });
    expect(body.form).toEqual({ a: { name: 'résumé.txt', type: 'text/plain', size: 2 } });
  });

  test('a POST with no body and no type is a 400', async () => {
    const send = await host.route({ value: RequestBody(Line, Valid()) });
    expect((await send('/', { method: 'POST' })).body).toMatchObject({ status: 400, code: 'HttpMessageNotReadable' });
  });

  test("an unknown language gets the defaultLocale, not the machine's", async () => {
    vi.stubEnv('LC_ALL', 'de_DE.UTF-8');
    onTestFinished(() => void vi.unstubAllEnvs());
    const send = await host.route(
      { id: RequestParam(Int) },
      { options: { validator: createValidator({ defaultLocale: 'fr' }) } },
    );
    expect((await send('/', { headers: { 'accept-language': 'tlh' } })).headers['content-language']).toBe('fr');
  });

  test('the keys of a record are plain data', async () => {
    const handler = ({ value: { counts } }) => [
      Object.entries(counts),
      Object.getPrototypeOf(counts) === Object.prototype,
    ];
    const entries = [
      ['__proto__', 1],
      ['constructor', 2],
      ['toString', 3],
    ];
    expect((await serve(Everything, { handler }).json({ counts: Object.fromEntries(entries) })).body).toEqual([
      entries,
      true,
    ]);
    const send = await host.route({ value: ModelAttribute(Everything, Valid()) }, { handler });
    expect((await send('/?counts[__proto__]=1&counts.constructor=2&counts[toString]=3&__proto__.age=1')).body).toEqual([
      entries,
      true,
    ]);
  });
});
