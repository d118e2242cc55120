import { isIPv6 } from 'node:net';
import { Email, ISBN, IpAddress, LuhnCheck, Mod10Check, Mod11Check, Url, createValidator } from 'bindwell';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDeclaration } from '../../src/declarations/annotation.js';
import { make, model, passes } from '../support/outcomes.js';
import { testOf } from './rule-tests.js';

const addressOfLength = (length) => `${'a'.repeat(64)}@${'b'.repeat(63)}.${'c'.repeat(63)}.${'d'.repeat(length - 193)}`;
const hidden = ['\u200b', '\u200d', '\u202a', '\u2060', '\u00ad', '\u3164', '\ufe0f', '\ud800', '\udc00', '\u{e0041}'];

const strictEmails = [
  ['ada@example.com', 'Ada@Example.COM', "o'n@a.co.uk", 'анна@пример.рф', 'a@b.xn--p1ai', 'a@उदाहरण.भारत'],
  ['', 'a@localhost', 'a@b.c', 'a@b.c1', 'a@10.0.0.1', 'a@[10.0.0.1]', 'a@b.com.', '"a.bc"@d'],
];
const strictUrls = [
  ['https://example.com', 'ftp://a:b@example.com:21/c?d#e', 'http://例子.测试/路径', 'http://example.com.'],
  ['', 'http://localhost:3000', 'http://a.b', 'http://10.0.0.1', 'http://[::1]', 'http://a.bc@d/e.fg'],
];

test.each([
  [
    'a check character may be a letter',
    Mod11Check({ ignoreNonDigitCharacters: true }),
    ['080442957X', '0-8044-2957-X', '0-306-40615-2 '],
    ['0-306-40615-2X', '0-8044-2957-Y', '--'],
  ],
  [
    'a range counts in the text as it is written',
    LuhnCheck({ startIndex: 3, endIndex: 15 }),
    ['123-7992739871-3', 'abc-7992739871-3-def'],
    ['123-7992739871-4', '123-7992739871-', '123-79927398713'],
  ],
  [
    'the check digit may stand after its range',
    Mod10Check({ startIndex: 0, endIndex: 12, checkDigitIndex: 14 }),
    ['400638-133393/1'],
    ['400638-133393/2', '400638-133393'],
  ],
  [
    'the check digit may stand before the digits',
    LuhnCheck({ startIndex: 1, checkDigitIndex: 0 }),
    ['37992739871'],
    ['37992739872'],
  ],
  [
    'an ISBN has no letters but its label and a last X',
    ISBN('ANY'),
    ['080442957x', '0 8044 2957 X', 'ISBN 978-0-306-40615-7', 'ISBN-10: 0306406152', 'ISBN9780306406157'],
    ['978a0306406157', '03064é06152', '0306406152a', 'a0306406152', '03064０06152', '08044x2957X'],
  ],
  [
    'only an IPv6 address may name a zone',
    IpAddress(),
    ['fe80::1%eth0', 'fe80::1%12', '::ffff:1.2.3.4%eth0.1'],
    ['fe80::1%', 'fe80::1%a%b', 'fe80::1%a b', '10.0.0.1%eth0', '%eth0'],
  ],
  ['an e-mail address has at most 254 characters', Email(), [addressOfLength(254)], [addressOfLength(255)]],
  [
    'an e-mail address has no hidden characters',
    Email(),
    ['می\u200cروم@example.com', '𠮷田@example.com'],
    hidden.flatMap((sign) => [`a${sign}b@example.com`, `"a${sign}"@example.com`, `a@exam${sign}ple.com`]),
  ],
  [
    'a URL has no hidden characters',
    Url(),
    ['https://example.com/❤\ufe0f'],
    [...hidden.map((sign) => `https://exam${sign}ple.com`), 'https://a.bc/\u202e', 'https://a.bc/\ud800'],
  ],
  [
    'a label of a URL has at most 63 characters',
    Url(),
    [`http://${'a'.repeat(63)}.bc/d`],
    [`http://${'a'.repeat(64)}.bc`, `http://${'a'.repeat(64)}.bc/d`],
  ],
  [
    'a host that ends in a number is an address',
    Url(),
    ['http://127.1', 'http://2130706433', 'http://0x7f.1'],
    ['http://4294967296', 'http://1.2.3.4.5', 'http://1.09', 'http://a.1'],
  ],
  ['a strict e-mail address has a dotted host', Email({ strict: true }), ...strictEmails],
  ['a strict URL has a dotted host', Url({ strict: true }), ...strictUrls],
])('%s', (_, rule, valid, invalid) => {
  expect(valid.filter((value) => !passes(rule, value))).toEqual([]);
  expect(invalid.filter((value) => passes(rule, value))).toEqual([]);
});

test('an international host gets the same answer after many calls', () => {
  const isEmail = testOf(Email());
  const answers = new Set();
  for (let call = 0; call < 20_000; call++) answers.add(`${isEmail('a@é.x')} ${isEmail('a@\u0301é.x')}`);
  expect([...answers]).toEqual(['true false']);
});

test("IPv6 addresses are the same as Node's", () => {
  const isAddress = testOf(IpAddress('IPv6'));
  const group = fc.constantFrom('', '0', '1', 'aB', 'ffff', '0db8', '12345', '1.2.3.4');
  const texts = fc.array(group, { maxLength: 10, size: 'max' }).map((groups) => groups.join(':'));
  fc.assert(
    fc.property(texts, (text) => isAddress(text) === isIPv6(text)),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['Email', Email, strictEmails],
  ['Url', Url, strictUrls],
])('the JSON Schema pattern of a strict %s agrees with the rule', (_, factory, [valid, invalid]) => {
  const { constraint, attributes } = findDeclaration(factory({ strict: true }));
  const pattern = new RegExp(constraint.jsonSchema(attributes, 'String').pattern, 'u');
  expect([...valid, ...invalid].filter((text) => pattern.test(text))).toEqual(valid);
});

test('strict is no attribute of a rule that does not use it', () => {
  const found = createValidator().validate(make(model({ a: Email(), b: Url() }), { a: 'x', b: 'x' }));
  expect(found.map(({ attributes }) => Object.keys(attributes))).toEqual([
    ['regexp', 'flags'],
    ['protocol', 'host', 'port', 'regexp', 'flags'],
  ]);
});

test('a wrong option of a format is refused by name', () => {
  expect(() => passes(Email({ strikt: true }), 'a')).toThrow(/no option "strikt".*strict/);
  expect(() => passes(Url({ strict: 'yes' }), 'a')).toThrow(/strict must be true or false/);
});
