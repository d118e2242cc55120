import {
  Field,
  Int,
  Json,
  Length,
  Max,
  Min,
  RequestParam,
  Valid,
  createBinder,
  createValidator,
  defineConstraint,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { model } from '../support/outcomes.js';

function messageOf(rule, value, options = {}, locale?) {
  const binder = createBinder(model({ age: [Field(Json), rule] }), Valid(), {
    validator: createValidator(options),
    objectName: 'user',
    locale,
  });
  return binder({ age: value }).allErrors[0].message;
}

test('a value appears in a message exactly as typed', () => {
  const typed = '{max} $& ${1+1} \\{ {Min}';
  expect(messageOf(Length({ max: 1, message: '{validatedValue} is over {max}' }), typed)).toBe(`${typed} is over 1`);
});

test('a template takes attributes, positions, bundle keys and escapes', () => {
  const messages = { en: { unit: 'years ({value})', loop: '{loop}' } };
  expect(messageOf(Min(18, { message: '{0} needs {1} {unit} \\{value\\} {loop} {none}' }), 1, { messages })).toBe(
    'age needs 18 years (18) {value} {loop} {none}',
  );
});

test("the user's most specific code wins, then the constraint's message", () => {
  const codes = ['Min.user.age', 'Min.age', 'Min.Json', 'Min'];
  const found = [0, 1, 2, 3, 4].map((from) =>
    messageOf(Min(1, { message: 'own' }), 0, {
      messages: { en: Object.fromEntries(codes.slice(from).map((code) => [code, code])) },
    }),
  );
  expect(found).toEqual([...codes, 'own']);
});

test("a locale of the user's own falls back to the default locale for what it lacks", () => {
  const options = { messages: { sv: { Min: 'minst {value}' }, en: { 'Odd.age': 'odd' } } };
  expect(messageOf(Min(1), 0, options, 'sv-SE')).toBe('minst 1');
  expect(messageOf(Max(1), 2, options, 'sv')).toBe('must be at most 1');
  expect(messageOf(defineConstraint({ name: 'Odd', validate: () => false })(), 2, options, 'ja')).toBe('odd');
});

describe.each(hosts)('$name', (host) => {
  test.each([
    ['zh', 'zh-CN'],
    ['zh-Hant', 'zh-TW'],
    ['zh-HK', 'zh-TW'],
    ['zh-Hans-HK', 'zh-CN'],
    ['pt', 'pt-BR'],
    ['DE-ch', 'de'],
    ['tlh, fr;q=0.5, ko;q=0.8', 'ko'],
    ['ja;q=0, ru;q=0.1', 'ru'],
    ['*', 'en'],
    ['__proto__;q=x,,', 'en'],
  ])('Accept-Language %j is answered in %s', async (header, locale) => {
    const send = await host.route({ id: RequestParam(Int) });
    const { headers, body } = await send('/?id=x', { headers: { 'accept-language': header } });
    expect(headers).toMatchObject({ 'content-language': locale, vary: 'Accept-Language' });
    expect(body.errors[0].message === 'must be a whole number').toBe(locale === 'en');
  });

  test("a route's locale function wins over the header", async () => {
    const send = await host.route({ id: RequestParam(Int) }, { options: { locale: (request) => request.query.lang } });
    const language = async (path) =>
      (await send(path, { headers: { 'accept-language': 'de' } })).headers['content-language'];
    expect([await language('/?lang=es'), await language('/')]).toEqual(['es', 'de']);
  });
});
